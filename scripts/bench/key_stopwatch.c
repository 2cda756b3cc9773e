// Presses Super+Alt with each of some keys in turn, as a keyboard would, and prints the milliseconds from each press
// until the window manager has moved a window. Each key must move the window to where it is not.
//
//   key_stopwatch KEY...
#include <X11/Xlib.h>
#include <X11/keysym.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

// From libXtst. Its header is in a package that nothing else here needs.
int XTestFakeKeyEvent(Display *display, unsigned keycode, Bool is_press, unsigned long delay);

// The pause lets the last command end, and leaves the programs asleep, as a user's press finds them.
enum { LIMIT_SECONDS = 60, PAUSE_MICROSECONDS = 100000 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static void send_key(Display *display, KeySym keysym, Bool is_press) {
  XTestFakeKeyEvent(display, XKeysymToKeycode(display, keysym), is_press, 0);
}

static void send_modifiers(Display *display, Bool is_press) {
  send_key(display, XK_Super_L, is_press);
  send_key(display, XK_Alt_L, is_press);
}

static double time_press(Display *display, KeySym keysym) {
  XEvent event;
  usleep(PAUSE_MICROSECONDS);
  XSync(display, True);
  double started = now();
  send_key(display, keysym, True);
  send_key(display, keysym, False);
  do XNextEvent(display, &event);
  while (event.type != ConfigureNotify);
  return now() - started;
}

int main(int count, char **words) {
  alarm(LIMIT_SECONDS);
  Display *display = XOpenDisplay(NULL);
  if (!display) {
    fputs("key_stopwatch: cannot open the display\n", stderr);
    return 1;
  }
  XSelectInput(display, DefaultRootWindow(display), SubstructureNotifyMask);
  send_modifiers(display, True);
  XSync(display, False);
  for (int index = 1; index < count; index++) printf("%f\n", time_press(display, XStringToKeysym(words[index])));
  send_modifiers(display, False);
  XCloseDisplay(display);
}
