import { glib, gtk } from "../../ffi/mod.ts";
import type { OwnController } from "./own_controller.ts";
import { ownControllers } from "./own_controllers.ts";

/** Applies a window's `transientFor` and `group`. They are set together, as GTK puts a window in its parent's group. */
export function relate(controller: OwnController): void {
  const window = controller.handle.pointer;
  const { transientFor, group: name } = controller.values;
  // GTK takes a window out of its group when it loses its parent, and complains if it is in none by then.
  gtk.gtk_window_set_transient_for(window, null);
  if (gtk.gtk_window_has_group(window)) gtk.gtk_window_group_remove_window(gtk.gtk_window_get_group(window), window);
  if (transientFor) gtk.gtk_window_set_transient_for(window, transientFor.handle);
  if (name === null) return;
  // Only its windows keep a GtkWindowGroup alive, so the group is found through a member and freed with the last one.
  const member = [...ownControllers].find((other) => other !== controller && other.values.group === name);
  const group = member
    ? glib.g_object_ref(gtk.gtk_window_get_group(member.handle.pointer))
    : gtk.gtk_window_group_new();
  gtk.gtk_window_group_add_window(group, window);
  glib.g_object_unref(group);
}
