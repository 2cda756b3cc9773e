import { cString, gdk, gtk, ToplevelCapabilities } from "../../ffi/mod.ts";
import type { Feature } from "../model/features.ts";
import { drain } from "../runtime/loop.ts";
import { connect } from "../runtime/signals.ts";
import { leadsToSway } from "../runtime/socket_peer.ts";
import { runtime } from "../runtime/start.ts";
import { compositorSocket } from "../runtime/wayland_socket.ts";
import { wayOut } from "./way_out.ts";

const STACKS = "the compositor stacks windows";
const WORKSPACES = "the compositor keeps workspaces to itself";
const OWN_ONLY = "a program sees only its own";
const NO_REQUEST = "it has no such request";

/** Why plain Wayland lacks each feature, or `null` for a feature that it has. */
const REASONS: Record<Feature, string | null> = {
  position: "the compositor places windows",
  maximize: null,
  minimize: "the compositor never says whether it did, and cannot be asked to undo it",
  fullscreen: null,
  fullscreenAllMonitors: NO_REQUEST,
  alwaysOnTop: STACKS,
  keepBelow: STACKS,
  sticky: WORKSPACES,
  workspaces: WORKSPACES,
  skipTaskbar: NO_REQUEST,
  skipPager: NO_REQUEST,
  stacking: STACKS,
  constraints: "GTK 4 only passes on a minimum size",
  hints: "they belong to X11",
  shape: "windows are rectangles there, though they can be transparent",
  transparency: null,
  interactiveMove: null,
  windowMenu: null,
  icon: "that takes GTK 4.20, and a compositor with xdg-toplevel-icon",
  foreignWindows: OWN_ONLY,
  allWindows: OWN_ONLY,
  pointer: "a program sees it only over its own windows",
};

const CAPABILITY_BITS: Partial<Record<Feature, number>> = {
  maximize: ToplevelCapabilities.GDK_TOPLEVEL_CAPABILITIES_MAXIMIZE,
  fullscreen: ToplevelCapabilities.GDK_TOPLEVEL_CAPABILITIES_FULLSCREEN,
  windowMenu: ToplevelCapabilities.GDK_TOPLEVEL_CAPABILITIES_WINDOW_MENU,
};

const ALL_CAPABILITIES = Object.values(CAPABILITY_BITS).reduce((all, bit) => all | bit);

let capabilities = ALL_CAPABILITIES;

/** Whether no Wayland compositor can be counted on for a feature. It needs no running GTK. */
export function needsX11(feature: Feature): boolean {
  return REASONS[feature] !== null;
}

/** Why a feature is not there on Wayland, or `null`. */
export function missingOnWayland(feature: Feature): string | null {
  const bit = CAPABILITY_BITS[feature];
  if (bit && !(capabilities & bit)) {
    return "under this Wayland compositor: it does not offer that. Use one that does.";
  }
  const reason = feature === "icon" && takesIcons() ? null : REASONS[feature];
  return reason && `on Wayland: ${reason}. ${wayOut(feature, 'Use --backend x11, or init({ backend: "x11" }).')}`;
}

function takesIcons(): boolean {
  return gtk.gtk_get_minor_version() >= 20 &&
    gdk.gdk_wayland_display_query_registry(runtime().display, cString("xdg_toplevel_icon_manager_v1")) !== 0;
}

/**
 * Finds out whether the compositor offers maximizing, fullscreen and a window menu. Runs the main loop, so call it
 * first.
 */
export function learnCapabilities(): void {
  const { display } = runtime();
  if (!gdk.gdk_toplevel_get_capabilities) {
    // This GTK is too old to report capabilities. sway is known to offer only fullscreen.
    if (leadsToSway(compositorSocket(display))) {
      capabilities = ToplevelCapabilities.GDK_TOPLEVEL_CAPABILITIES_FULLSCREEN;
    }
    return;
  }
  // A compositor sends its capabilities to each toplevel before the first frame. This toplevel never draws a frame, so
  // the user does not see it.
  const surface = gdk.gdk_surface_new_toplevel(display);
  const layout = gdk.gdk_toplevel_layout_new();
  using _ = connect(surface, "compute-size", (emission) => gdk.gdk_toplevel_size_set_size(emission.pointer(1), 1, 1));
  gdk.gdk_toplevel_present(surface, layout);
  gdk.gdk_toplevel_layout_unref(layout);
  gdk.gdk_display_sync(display);
  drain();
  const reported = gdk.gdk_toplevel_get_capabilities(surface) & ALL_CAPABILITIES;
  // An old compositor reports no capabilities at all, and is assumed to have every one.
  capabilities = reported || ALL_CAPABILITIES;
  gdk.gdk_surface_hide(surface);
  gdk.gdk_surface_destroy(surface);
}

/**
 * Whether the compositor is Weston, which sometimes sends a wrong size and disconnects a client that does not take it.
 */
export function isWeston(): boolean {
  return gdk.gdk_wayland_display_query_registry(runtime().display, cString("weston_desktop_shell")) !== 0;
}
