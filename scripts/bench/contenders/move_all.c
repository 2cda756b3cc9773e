// The floor for moving windows: asks for all of them to go to X,Y at once, and ends when each has been told of its move.
// Every window must be somewhere else at the start.
//
//   move_all X Y
#include <X11/Xatom.h>
#include <X11/Xlib.h>
#include <stdlib.h>

// In _NET_MOVERESIZE_WINDOW: north-west gravity, a position and no size, and a request of the user's.
enum { MOVE_FLAGS = NorthWestGravity | 0x300 | 2 << 12, MAX_WINDOWS = 4096 };

int main(int count, char **words) {
  Display *display = XOpenDisplay(NULL);
  if (!display || count != 3) return 1;
  Window root = DefaultRootWindow(display), *windows;
  Atom type, list = XInternAtom(display, "_NET_CLIENT_LIST", False);
  int format;
  unsigned long total, unread;
  XGetWindowProperty(display, root, list, 0, MAX_WINDOWS, False, XA_WINDOW, &type, &format, &total, &unread,
                     (unsigned char **)&windows);
  XEvent request = {.xclient = {.type = ClientMessage, .format = 32}};
  request.xclient.message_type = XInternAtom(display, "_NET_MOVERESIZE_WINDOW", False);
  request.xclient.data.l[0] = MOVE_FLAGS;
  request.xclient.data.l[1] = atoi(words[1]);
  request.xclient.data.l[2] = atoi(words[2]);
  for (unsigned long index = 0; index < total; index++) {
    request.xclient.window = windows[index];
    XSelectInput(display, windows[index], StructureNotifyMask);
    XSendEvent(display, root, False, SubstructureRedirectMask | SubstructureNotifyMask, &request);
  }
  for (unsigned long moved = 0; moved < total;) {
    XEvent event;
    XNextEvent(display, &event);
    if (event.type == ConfigureNotify) moved++;
  }
}
