import { glib, gtk } from "../../ffi/mod.ts";
import { missing } from "../backend/mod.ts";
import { invalid } from "../model/errors.ts";
import type { WindowRef } from "../model/options/spec.ts";
import { option, optionError, words } from "../model/wording.ts";
import { gtkReaders } from "./gtk_properties.ts";
import type { OwnController } from "./own_controller.ts";
import { ownControllers } from "./own_controllers.ts";
import { controllerOf } from "./registry.ts";

/** For each window whose parent is another program's, the subscription to that parent's "closed" event. */
const parentWatches = new WeakMap<OwnController, Disposable>();

/** Throws unless a window can be made transient for `parent`: `invalid`, `destroyed` or `unsupported`. */
export function checkParent(controller: OwnController, parent: WindowRef): void {
  controllerOf(parent, "transientFor").assertAlive();
  // On Wayland, only a window's own program can export the handle that a child of another program would need.
  // Only X11 has the "hints" feature, so its absence means that our own window is a Wayland one.
  if (!ownControllerWith(parent) && (missing("hints") || parent.xid === null)) {
    throw optionError(
      "unsupported",
      words`Cannot use another program's window as ${
        option("transientFor")
      } unless both are X11 windows: Wayland does not allow it. Use ${option("alwaysOnTop")}.`,
    );
  }
  // Walks up the chain of parents, to refuse a cycle.
  for (let above = ownControllerWith(parent); above; above = ownControllerWith(above.values.transientFor)) {
    if (above === controller) {
      throw invalid("Cannot make a window transient for itself, or for a window that belongs to it.");
    }
  }
}

/** Applies a window's `transientFor` and `group`. They are set together, as GTK puts a window in its parent's group. */
export function relate(controller: OwnController): void {
  const window = controller.handle.pointer;
  const { transientFor, group: name } = controller.values;
  // GTK takes a window out of its group when it loses its parent, and complains if it is in none by then.
  gtk.gtk_window_set_transient_for(window, null);
  if (gtk.gtk_window_has_group(window)) gtk.gtk_window_group_remove_window(gtk.gtk_window_get_group(window), window);
  parentWatches.get(controller)?.[Symbol.dispose]();
  const ownParent = ownControllerWith(transientFor);
  if (ownParent) gtk.gtk_window_set_transient_for(window, ownParent.handle.pointer);
  else if (transientFor) watchForeignParent(controller, transientFor);
  if (name === null) return;
  // Only its windows keep a GtkWindowGroup alive, so the group is found through a member and freed with the last one.
  const member = [...ownControllers].find((other) => other !== controller && other.values.group === name);
  const group = member
    ? glib.g_object_ref(gtk.gtk_window_get_group(member.handle.pointer))
    : gtk.gtk_window_group_new();
  gtk.gtk_window_group_add_window(group, window);
  glib.g_object_unref(group);
}

// The controller behind a public `Window` of ours. `undefined` for another program's window.
function ownControllerWith(wrapper: WindowRef | null): OwnController | undefined {
  return wrapper ? [...ownControllers].find((controller) => controller.wrapper === wrapper) : undefined;
}

// GTK knows nothing of another program's window. The X11 display writes the hint, and this reacts when it closes.
function watchForeignParent(controller: OwnController, parent: WindowRef): void {
  const watch = controllerOf(parent).commonEvents.on("closed", () => {
    if (gtkReaders.destroyWithParent(controller.handle.peek)) controller.destroy();
    else controller.assign({ transientFor: null });
  });
  parentWatches.set(controller, controller.handle.own(watch));
}
