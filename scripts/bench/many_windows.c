// Shows as many windows as its argument says, until it is ended. One program has them all, since an X server takes
// only 256 clients.
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char **words) {
  Display *display = XOpenDisplay(NULL);
  if (!display || count != 2) return 1;
  for (int index = 0; index < atoi(words[1]); index++) {
    XSizeHints place = {.flags = USPosition, .x = index % 20 * 80, .y = index / 20 * 60};
    Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), place.x, place.y, 200, 100, 0, 0, 0);
    char title[32];
    snprintf(title, sizeof title, "Window %d", index);
    XStoreName(display, window, title);
    XSetClassHint(display, window, &(XClassHint){"many", "Many"});
    XSetWMNormalHints(display, window, &place);
    XMapWindow(display, window);
  }
  for (XEvent event;;) XNextEvent(display, &event);
}
