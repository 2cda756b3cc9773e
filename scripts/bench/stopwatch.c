// Times a program from outside, and prints milliseconds. It is C so that starting the program adds next to nothing:
// a cost shared by all contenders would pull every ratio towards 1.
//
//   stopwatch exit PROGRAM...    until it ends
//   stopwatch map PROGRAM...     until the window manager puts a window on the screen
//   stopwatch input PROGRAM...   from each move of the pointer over its window to the byte that it then prints
#define _GNU_SOURCE
#include <X11/Xlib.h>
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

enum { LIMIT_SECONDS = 60, UNTIMED_MOVES = 10, TIMED_MOVES = 40, QUIET_MS = 25 };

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

int main(int count, char **words) {
  if (count < 3) fail("give exit, map or input, and a program");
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
  else printf("%f\n", now() - started);
  // Time to write its caches, as it would have in real use.
  usleep(100000);
  kill(child, SIGKILL);
  waitpid(child, &status, 0);
}
