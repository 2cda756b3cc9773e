// Loaded into a headless GNOME Shell, which has no other way to lose a monitor. It gives the shell one monitor, and then
// as many as each digit that is written to the FIFO named by HOTPLUG_FIFO says.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <glib-object.h>
#include <glib-unix.h>
#include <stdio.h>
#include <stdlib.h>

// mutter exports these for its own tests, and has no headers for them.
#define CALL(result, name, ...) ((result (*)())dlsym(RTLD_DEFAULT, name))(__VA_ARGS__)
typedef gpointer (*NewInfo)(int width, int height, float rate, const char *vendor, const char *product,
                            const char *serial);

static GObject *monitors[9];
static int count;

static gpointer new_info(void) {
  NewInfo make = dlsym(RTLD_DEFAULT, "meta_virtual_monitor_info_new_simple");
  if (!make) make = dlsym(RTLD_DEFAULT, "meta_virtual_monitor_info_new");
  char serial[16];
  snprintf(serial, sizeof serial, "%d", count);
  return make(WIDTH, HEIGHT, 60, "Test", "Monitor", serial);
}

static void set_count(int wanted) {
  gpointer backend;
  g_object_get(CALL(gpointer, "shell_global_get"), "backend", &backend, NULL);
  gpointer manager = CALL(gpointer, "meta_backend_get_monitor_manager", backend);
  for (; count < wanted; count++) {
    monitors[count] = CALL(gpointer, "meta_monitor_manager_create_virtual_monitor", manager, new_info(), NULL);
  }
  while (count > wanted) g_object_unref(monitors[--count]);
  CALL(void, "meta_monitor_manager_reload", manager);
}

static gboolean on_digit(int fifo, GIOCondition condition, gpointer data) {
  char digit;
  if (read(fifo, &digit, 1) == 1) set_count(digit - '0');
  return G_SOURCE_CONTINUE;
}

// The shell may run its main loop for a moment before it has a backend.
static gboolean plug_first(gpointer data) {
  gpointer global = CALL(gpointer, "shell_global_get");
  gpointer backend = NULL;
  if (global) g_object_get(global, "backend", &backend, NULL);
  if (!backend) return G_SOURCE_CONTINUE;
  set_count(1);
  return G_SOURCE_REMOVE;
}

__attribute__((constructor)) static void start(void) {
  unsetenv("LD_PRELOAD");
  g_unix_fd_add(open(getenv("HOTPLUG_FIFO"), O_RDWR | O_CLOEXEC), G_IO_IN, on_digit, NULL);
  g_timeout_add(10, plug_first, NULL);
}
