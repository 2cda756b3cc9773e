// Times a program from outside, and prints milliseconds. It is C so that starting the program adds next to nothing:
// a cost shared by all contenders would pull every ratio towards 1.
//
//   stopwatch exit PROGRAM...    until it ends
//   stopwatch map PROGRAM...     until the window manager puts a window on the screen
//   stopwatch input PROGRAM...   from each move of the pointer over its window to the byte that it then prints
//   stopwatch keys PROGRAM...    from each key that is pressed to a change of the pixels in the middle of its window
#define _GNU_SOURCE
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/keysym.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { LIMIT_SECONDS = 60, UNTIMED_MOVES = 10, TIMED_MOVES = 40, QUIET_MS = 25, TIMED_KEYS = 12, STRIP_HEIGHT = 40 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static void fail(const char *message) {
  fprintf(stderr, "stopwatch: %s\n", message);
  exit(1);
}

static pid_t start(char **command, int output) {
  pid_t child = fork();
  if (child < 0) fail("cannot fork");
  if (child > 0) return child;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  dup2(output, STDOUT_FILENO);
  execvp(command[0], command);
  perror(command[0]);
  _exit(127);
}

static Window next_mapped(Display *display) {
  XEvent event;
  do XNextEvent(display, &event);
  while (event.type != MapNotify);
  return event.xmap.window;
}

// Pauses between moves for longer than a frame, since GTK merges the moves that fall into one.
static void time_input(Display *display, Window frame, int replies) {
  struct pollfd reply = {replies, POLLIN, 0};
  char bytes[256];
  usleep(500000);
  for (int move = 0; move < UNTIMED_MOVES + TIMED_MOVES; move++) {
    while (poll(&reply, 1, QUIET_MS + move % 17) > 0) {
      if (read(replies, bytes, sizeof bytes) <= 0) fail("the program ended");
    }
    double started = now();
    XWarpPointer(display, None, frame, 0, 0, 0, 0, 100 + move, 100);
    XFlush(display);
    int heard = poll(&reply, 1, 2000) > 0;
    if (move < UNTIMED_MOVES) continue;
    if (!heard) fail("the listener was not called");
    printf("%f\n", now() - started);
  }
}

// A strip across the middle of a window, which is below the blinking cursor of a menu's entry.
static XImage *middle_of(Display *display, Window window) {
  XWindowAttributes size;
  XGetWindowAttributes(display, window, &size);
  return XGetImage(display, window, 0, size.height / 2, size.width, STRIP_HEIGHT, AllPlanes, ZPixmap);
}

static void wait_for_change(Display *display, Window window, XImage *before) {
  for (int same = 1; same; usleep(same ? 500 : 0)) {
    XImage *after = middle_of(display, window);
    same = after->width == before->width && !memcmp(after->data, before->data, before->bytes_per_line * STRIP_HEIGHT);
    XDestroyImage(after);
  }
}

// Types a digit and takes it back, so that each key filters the whole list and changes its rows.
static void time_keys(Display *display, Window window) {
  // xdotool brings this library, but not its headers.
  void *library = dlopen("libXtst.so.6", RTLD_LAZY);
  if (!library) fail("cannot load libXtst");
  int (*fake_key)(Display *, unsigned, Bool, unsigned long) = dlsym(library, "XTestFakeKeyEvent");
  sleep(1);
  for (int key = 0; key < TIMED_KEYS; key++) {
    unsigned code = XKeysymToKeycode(display, key % 2 ? XK_BackSpace : XK_1 + key / 2);
    XImage *before = middle_of(display, window);
    double started = now();
    fake_key(display, code, True, 0);
    fake_key(display, code, False, 0);
    wait_for_change(display, window, before);
    printf("%f\n", now() - started);
    XDestroyImage(before);
    usleep(200000);
  }
}

int main(int count, char **words) {
  if (count < 3) fail("give exit, map, input or keys, and a program");
  alarm(LIMIT_SECONDS);
  int status, nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
  if (!strcmp(words[1], "exit")) {
    double started = now();
    waitpid(start(words + 2, nowhere), &status, 0);
    printf("%f\n", now() - started);
    return status != 0;
  }

  Display *display = XOpenDisplay(NULL);
  if (!display) fail("cannot open the display");
  XSelectInput(display, DefaultRootWindow(display), SubstructureNotifyMask);
  XSync(display, False);
  int replies[2], input = !strcmp(words[1], "input");
  if (pipe2(replies, O_CLOEXEC)) fail("cannot make a pipe");
  double started = now();
  pid_t child = start(words + 2, input ? replies[1] : nowhere);
  Window frame = next_mapped(display);
  if (input) time_input(display, frame, replies[0]);
  else if (!strcmp(words[1], "keys")) time_keys(display, frame);
  else printf("%f\n", now() - started);
  // Time to write its caches, as it would have in real use.
  usleep(100000);
  kill(child, SIGKILL);
  waitpid(child, &status, 0);
}
