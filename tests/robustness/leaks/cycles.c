/* The plain cycles of main.ts in C. Prints the bytes of heap that each one kept. */
#include <gtk/gtk.h>
#include <malloc.h>
#include <stdlib.h>

static void note_paint(GdkFrameClock *clock, gboolean *painted) {
  *painted = TRUE;
}

static long repeat(int times, gboolean shown) {
  for (int turn = 0; turn < times; turn++) {
    GtkWidget *window = gtk_window_new();
    gboolean painted = !shown;
    gtk_window_set_title(GTK_WINDOW(window), "Plain");
    if (shown) {
      gtk_widget_set_visible(window, TRUE);
      g_signal_connect(gtk_widget_get_frame_clock(window), "after-paint", G_CALLBACK(note_paint), &painted);
    }
    while (!painted) g_main_context_iteration(NULL, TRUE);
    gtk_window_destroy(GTK_WINDOW(window));
    while (g_main_context_iteration(NULL, FALSE));
  }
  struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

int main(int argc, char **argv) {
  gboolean shown = g_str_equal(argv[1], "shown");
  int count = atoi(argv[2]);
  gtk_init();
  long before = repeat(count / 4, shown);
  g_print("%ld\n", (repeat(count, shown) - before) / count);
  return 0;
}
