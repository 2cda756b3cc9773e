import { cString, gdk, glib, gtk, structs, ToplevelState } from "../../ffi/mod.ts";
import { display } from "../backend/mod.ts";
import { submit } from "../core/submitting.ts";
import type { OwnController } from "../core/own_controller.ts";
import { onChange, onSurface } from "../core/watching.ts";
import { GtkwinError } from "../model/errors.ts";
import { boolean } from "../model/options/kinds.ts";
import { ignoreComplaint } from "../runtime/complaints.ts";
import { connect } from "../runtime/signals.ts";
import { runtime } from "../runtime/start.ts";
import { checkRequest, type RequestOptions, timedOut, waitOn } from "../runtime/waiting.ts";
import { seatDevice } from "./gdk_events.ts";

// What a program asks of the desktop around its windows: its shortcuts, its bell, its launcher, and GTK's inspector.

// The inspector is slow to open the first time, because GTK builds all of its pages then.
const INSPECTOR_TIMEOUT = 30_000;
// The key under which GTK keeps the inspector's window on the GdkDisplay.
const INSPECTOR_KEY = "-gtk-inspector";

/** Whether the desktop's own shortcuts go to a window. */
export function shortcutsInhibited({ surface }: OwnController): boolean {
  if (!surface) return false;
  // A zeroed GValue takes on the property's type. It holds a boolean, so it needs no g_value_unset.
  const value = glib.g_malloc0(BigInt(structs.GValue.size));
  glib.g_object_get_property(surface.pointer, cString("shortcuts-inhibited"), value);
  const inhibited = glib.g_value_get_boolean(value) !== 0;
  glib.g_free(value);
  return inhibited;
}

/** Asks for the desktop's own shortcuts to go to a window, or gives them back. */
export async function inhibitShortcuts(controller: OwnController, on: boolean, options: RequestOptions): Promise<void> {
  const verb = `${on ? "inhibit" : "restore"} the desktop's shortcuts for`;
  if (on && !(display().offers("shortcutInhibition") && seatDevice("keyboard"))) {
    throw new GtkwinError(
      "unsupported",
      `Cannot ${verb} a window: this compositor has no keyboard or no such request.`,
    );
  }
  const surface = (): Deno.PointerValue => controller.surface?.pointer ?? null;
  const focused = (): boolean =>
    controller.state().focused &&
    (gdk.gdk_toplevel_get_state(surface()) & ToplevelState.GDK_TOPLEVEL_STATE_FOCUSED) > 0;
  if (on) controller.use(InhibitionWatch);
  await submit(controller, {
    key: "shortcuts",
    verb,
    // A hidden window inhibits no shortcuts, so restoring them succeeds with nothing to do.
    remember: on ? undefined : () => {},
    *prepare() {
      // GDK drops the request of a window that it does not yet know to have the focus.
      if (on) yield focused;
      // GDK allows one inhibition request at a time, so cancel any that the compositor has yet to answer.
      if (!on || !shortcutsInhibited(controller)) gdk.gdk_toplevel_restore_system_shortcuts(surface());
    },
    plan: () => ({
      asked: on ? "every key" : "the usual keys",
      actual: () => focused() ? "getting the same keys as before" : "not focused",
      holds: () => shortcutsInhibited(controller) === on,
      send: () => {
        if (!on) return;
        // The event is optional, yet newer GDK versions warn as they read its time, and then use the current time.
        ignoreComplaint(/gdk_event_get_time/, () => gdk.gdk_toplevel_inhibit_system_shortcuts(surface(), null));
      },
    }),
  }, options);
}

/** Rechecks a window's pending requests when the inhibition changes. On X11, also ends it when the focus is lost. */
class InhibitionWatch {
  constructor(controller: OwnController) {
    onSurface(controller, ["notify::shortcuts-inhibited"], () => controller.changed());
    if (!display().inhibitionOutlastsFocus) return;
    onChange(controller, () => {
      if (controller.ended || !shortcutsInhibited(controller) || controller.state().focused) return;
      gdk.gdk_toplevel_restore_system_shortcuts(controller.surface?.pointer ?? null);
    });
  }
}

/** Rings the bell for a window. */
export function beep(controller: OwnController): void {
  if (!display().offers("bell")) {
    throw new GtkwinError("unsupported", "Cannot beep: this Wayland compositor has no bell. Use --backend x11.");
  }
  if (controller.surface && !controller.isHidden) gdk.gdk_surface_beep(controller.surface.pointer);
  else gdk.gdk_display_beep(runtime().display);
}

/**
 * Whether showing a window tells the launcher that the program has started, which it does by default. Turn it off
 * around a splash screen. Calls `gtk_window_set_auto_startup_notification`.
 */
export function setAutoStartupNotification(on: boolean): void {
  const checked = boolean.check(on, "The setting");
  runtime();
  gtk.gtk_window_set_auto_startup_notification(Number(checked));
}

/**
 * Opens or closes GTK's inspector, and resolves when it has. It is not one of `Window.list()`, and does not keep the
 * process alive. The default timeout is 30 s. Calls `gtk_window_set_interactive_debugging`.
 */
export async function setInspectorVisible(visible: boolean, options?: RequestOptions): Promise<void> {
  const on = boolean.check(visible, "visible");
  const request = { timeout: INSPECTOR_TIMEOUT, ...checkRequest(options) };
  const gdkDisplay = runtime().display;
  gtk.gtk_window_set_interactive_debugging(Number(on));
  const inspector = glib.g_object_get_data(gdkDisplay, cString(INSPECTOR_KEY));
  if (!inspector) return;
  // The inspector has a display connection of its own, so that is the one to sync.
  if (!on) return gdk.gdk_display_sync(gtk.gtk_root_get_display(inspector));
  const subscribe = (resolve: () => void): Disposable => {
    const stack = new DisposableStack();
    stack.use(connect(gtk.gtk_widget_get_frame_clock(inspector), "after-paint", () => resolve()));
    // If a later call closes the inspector before its first frame, this call resolves too.
    stack.use(connect(inspector, "unmap", () => resolve()));
    gtk.gtk_widget_queue_draw(inspector);
    return stack;
  };
  await waitOn<void>(subscribe, request, timedOut("the inspector to appear", request));
}
