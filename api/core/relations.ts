import { glib, gtk } from "../../ffi/mod.ts";
import type { OwnController } from "./own_controller.ts";
import { ownControllers } from "./own_controllers.ts";

/** Gives a window the parent and the group in its `values`. They go together, as a parent brings its own group. */
export function relate(controller: OwnController): void {
  const [window, { transientFor, group: name }] = [controller.handle.pointer, controller.values];
  // GTK takes a window out of its group when it loses its parent, and complains if it is in none by then.
  gtk.gtk_window_set_transient_for(window, null);
  if (gtk.gtk_window_has_group(window)) gtk.gtk_window_group_remove_window(gtk.gtk_window_get_group(window), window);
  if (transientFor) gtk.gtk_window_set_transient_for(window, transientFor.handle);
  if (name === null) return;
  // The members own a GtkWindowGroup, so it is found through one of them and goes with the last.
  const member = [...ownControllers].find((other) => other !== controller && other.values.group === name);
  const group = member
    ? glib.g_object_ref(gtk.gtk_window_get_group(member.handle.pointer))
    : gtk.gtk_window_group_new();
  gtk.gtk_window_group_add_window(group, window);
  glib.g_object_unref(group);
}
