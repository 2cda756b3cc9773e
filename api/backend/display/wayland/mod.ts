import { cString, gdk, gtk } from "../../../../ffi/mod.ts";
import { disposable } from "../../../runtime/handle.ts";
import { isSwayProgram } from "../../../runtime/socket_peer.ts";
import { runtime } from "../../../runtime/start.ts";
import { displayPeer } from "../../display_peer.ts";
import { monitorPointers } from "../../gdk_monitors.ts";
import { learnCapabilities, missingOnWayland } from "../../wayland_features.ts";
import type { Display, Service } from "../display.ts";
import { swayWouldCrash } from "../sway_without_monitor.ts";
import { WaylandWindow } from "./window.ts";

/** The display of a Wayland compositor. No other program can touch our surfaces there. */
export function createWaylandDisplay(): Display {
  learnCapabilities();
  const onSway = isSwayProgram(displayPeer()?.program);
  return {
    missing: missingOnWayland,
    offers,
    needsSquareIcons: true,
    inhibitionOutlastsFocus: false,
    createWindow: (host) => new WaylandWindow(host),
    requireSafeToShow() {
      if (!onSway) return;
      // The round trip brings GDK's list of monitors up to date.
      gdk.gdk_display_sync(runtime().display);
      if (monitorPointers().length === 0) throw swayWouldCrash();
    },
    // The members from here to `protect` serve X11's needs, and have nothing to do or to check on Wayland.
    xidOf: () => null,
    watchSurface: () => disposable(() => {}),
    isViewable: () => true,
    seesPointer: () => true,
    canAnchor: () => true,
    keyboardIsTaken: () => false,
    protect: () => null,
    // On Wayland, GDK computes a toplevel's size again only when the toplevel is presented.
    requestLayout: (_, present) => present(),
    beforeDestroy() {},
  };
}

// Each service needs a Wayland protocol. Where the compositor lacks that protocol, GDK silently does nothing.
function offers(service: Service): boolean {
  const has = (protocol: string): boolean =>
    gdk.gdk_wayland_display_query_registry(runtime().display, cString(protocol)) !== 0;
  if (service === "bell") {
    // GTK can use the standard bell protocol from 4.18 on. Before that it needs its own, which GNOME offers.
    return has("gtk_shell1") || (gtk.gtk_get_minor_version() >= 18 && has("xdg_system_bell_v1"));
  }
  return service === "shortcutInhibition" && has("zwp_keyboard_shortcuts_inhibit_manager_v1");
}
