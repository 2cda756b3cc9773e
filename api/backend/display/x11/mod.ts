import { gdk, gtk, X } from "../../../../ffi/mod.ts";
import { overlap, toLogical } from "../../../model/geometry/rect.ts";
import type { Rect } from "../../../model/geometry/types.ts";
import { destroyed } from "../../../runtime/handle.ts";
import { asIfOutsideSignals, beforeOtherCode } from "../../../runtime/signals.ts";
import { isSwayProgram } from "../../../runtime/socket_peer.ts";
import { runtime } from "../../../runtime/start.ts";
import { displayPeer } from "../../display_peer.ts";
import { gdkMonitors, screenScale } from "../../gdk_monitors.ts";
import { reportBrokenGrabsOnLeave } from "../../xlib/broken_grabs.ts";
import { grabServer, openConnection } from "../../xlib/connection.ts";
import { listen, startEvents } from "../../xlib/events.ts";
import { outputs } from "../../xlib/outputs.ts";
import { missingOnX11 } from "../../xlib/window_manager.ts";
import { attributesOf, keyboardIsFree, pointerIsOverWindow, rectOf } from "../../xlib/windows.ts";
import { isXwayland } from "../../xlib/xwayland.ts";
import type { Display } from "../display.ts";
import { swayWouldCrash } from "../sway_without_monitor.ts";
import { restatePlace } from "./restate_place.ts";
import { X11Window } from "./window.ts";

/** The display of an X server, XWayland included. */
export function createX11Display(gdkDisplay: Deno.PointerValue): Display {
  openConnection(gdkDisplay);
  startEvents(gdkDisplay);
  reportBrokenGrabsOnLeave();
  const onSway = isSwayProgram(displayPeer()?.program);
  return {
    missing: missingOnX11,
    offers: () => true,
    needsSquareIcons: false,
    // On X11, inhibiting shortcuts grabs the keyboard. GDK should end the grab when the window loses the focus, but
    // counts the grab itself as having the focus.
    inhibitionOutlastsFocus: true,
    createWindow: (host) => new X11Window(host),
    requireSafeToShow() {
      if (onSway && outputs().length === 0) throw swayWouldCrash();
    },
    xidOf,
    watchSurface: (surface, listener) =>
      listen(xidOf(surface), (type) => {
        // GDK handles DestroyNotify right after us, and warns unless we have destroyed the surface by then.
        if (type === X.DestroyNotify) asIfOutsideSignals(() => listener("destroyed"));
        else listener(type === X.FocusOut ? "lost-keyboard" : "changed");
      }),
    isViewable: (surface) => attributesOf(xidOf(surface))?.viewable === true,
    // Once the pointer has left the X11 windows, XWayland keeps reporting the position where it left.
    seesPointer: () => !isXwayland() || pointerIsOverWindow(),
    canAnchor,
    restatePlace: (surface, changed) => restatePlace(xidOf(surface), changed),
    keyboardIsTaken,
    protect,
    // On X11, presenting the toplevel would also raise it.
    requestLayout: (surface) => gdk.gdk_surface_request_layout(surface),
    beforeDestroy,
  };
}

function xidOf(surface: Deno.PointerValue): number {
  return Number(gdk.gdk_x11_surface_get_xid(surface));
}

// GDK lays a popup out on the anchor's monitor, and does not check that there is one.
function canAnchor(parent: Deno.PointerValue, anchor: Rect): boolean {
  // `anchor` is relative to the parent, and the monitors to the screen.
  const inside = rectOf(xidOf(parent));
  if (!inside) throw destroyed("window");
  const { x, y } = toLogical(inside, screenScale());
  return gdkMonitors().some((monitor) => overlap(monitor, { ...anchor, x: x + anchor.x, y: y + anchor.y }) > 0);
}

// Before 4.20, GDK does not show a popup whose grab has failed. Later versions do, and nothing would close that popup.
function keyboardIsTaken(parent: Deno.PointerValue): boolean {
  if (gtk.gtk_get_minor_version() < 20) return false;
  const { display } = runtime();
  const keyboard = gdk.gdk_seat_get_keyboard(gdk.gdk_display_get_default_seat(display));
  return !gdk.gdk_display_device_is_grabbed(display, keyboard) && !keyboardIsFree(xidOf(parent));
}

// A server grab keeps other clients from destroying the window. Xwayland ignores grabs, so there the check that the
// window exists only makes the race shorter.
function protect(surface: Deno.PointerValue): Disposable {
  const grabbed = new DisposableStack();
  grabbed.use(grabServer());
  beforeOtherCode(() => grabbed.dispose());
  if (attributesOf(xidOf(surface))) return grabbed;
  grabbed.dispose();
  throw destroyed("window");
}

// A GdkSurface outlives its GtkWindow, and a layout that GDK has queued would still run. Only hiding cancels the
// layout.
function beforeDestroy(window: Deno.PointerValue): void {
  const surface = gtk.gtk_native_get_surface(window);
  if (surface && !gtk.gtk_widget_get_mapped(window) && !gdk.gdk_surface_is_destroyed(surface)) {
    gdk.gdk_surface_hide(surface);
  }
}
