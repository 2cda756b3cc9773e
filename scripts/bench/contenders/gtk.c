// The work of typed.ts, in C.
#include <gtk/gtk.h>
#include <stdio.h>
#include <unistd.h>

enum { LAPS = 5, WIDTH = 1280, HEIGHT = 720, UNTIMED_FRAMES = 20, TIMED_FRAMES = 90 };

static const char *const titles[] = {"Compiling main.c", "Linking the program"};
static long heard;

static void on_title(void) { heard++; }

static void on_motion(void) {
  if (write(STDOUT_FILENO, ".", 1) < 0) exit(1);
}

static long read_modal(GtkWindow *window, long count) {
  long sum = 0;
  for (long index = 0; index < count; index++) sum += gtk_window_get_modal(window);
  return sum;
}

static long set_title(GtkWindow *window, long count) {
  for (long index = 0; index < count; index++) gtk_window_set_title(window, titles[index & 1]);
  return g_str_equal(gtk_window_get_title(window), titles[1]) ? count : 0;
}

static long set_title_heard(GtkWindow *window, long count) {
  heard = 0;
  set_title(window, count);
  return heard;
}

static int laps(long (*work)(GtkWindow *, long), GtkWindow *window, long count) {
  for (int lap = 0; lap < LAPS; lap++) {
    gint64 started = g_get_monotonic_time();
    if (work(window, count) != count) return 1;
    printf("%f\n", (g_get_monotonic_time() - started) * 1e3 / count);
  }
  return 0;
}

static gboolean on_frame(GtkWidget *picture, GdkFrameClock *clock, gpointer data) {
  static guint32 pixels[WIDTH * HEIGHT];
  static gint64 started;
  static int frame;
  if (frame == UNTIMED_FRAMES) started = g_get_monotonic_time();
  if (frame++ == UNTIMED_FRAMES + TIMED_FRAMES) {
    printf("%f\n", TIMED_FRAMES * 1e6 / (g_get_monotonic_time() - started));
    exit(0);
  }
  for (int index = 0; index < WIDTH * HEIGHT; index++) pixels[index] = 0xff000000 + frame;
  g_autoptr(GBytes) bytes = g_bytes_new(pixels, sizeof pixels);
  g_autoptr(GdkTexture) texture = gdk_memory_texture_new(WIDTH, HEIGHT, GDK_MEMORY_R8G8B8A8, bytes, WIDTH * 4);
  gtk_picture_set_paintable(GTK_PICTURE(picture), GDK_PAINTABLE(texture));
  return G_SOURCE_CONTINUE;
}

int main(int argc, char **argv) {
  const char *work = argv[1];
  long count = argc > 2 ? atol(argv[2]) : 0;
  gtk_init();
  GtkWindow *window = GTK_WINDOW(gtk_window_new());
  if (g_str_equal(work, "modal")) {
    gtk_window_set_modal(window, TRUE);
    return laps(read_modal, window, count);
  }
  if (g_str_equal(work, "title")) return laps(set_title, window, count);
  if (g_str_equal(work, "listener")) {
    g_signal_connect(window, "notify::title", on_title, NULL);
    return laps(set_title_heard, window, count);
  }

  gtk_window_set_title(window, "Bench");
  if (g_str_equal(work, "pixels")) {
    GtkWidget *picture = gtk_picture_new();
    gtk_widget_add_tick_callback(picture, on_frame, NULL, NULL);
    gtk_window_set_child(window, picture);
    gtk_window_set_default_size(window, WIDTH, HEIGHT);
  } else {
    gtk_window_set_child(window, gtk_label_new("Hello"));
    gtk_window_set_default_size(window, 400, 300);
  }
  if (g_str_equal(work, "input")) {
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect(motion, "motion", on_motion, NULL);
    gtk_widget_add_controller(GTK_WIDGET(window), motion);
  }
  gtk_window_present(window);
  for (;;) g_main_context_iteration(NULL, TRUE);
}
