import { cString, xlib } from "../../../ffi/mod.ts";
import type { Feature } from "../../model/features.ts";
import { leadsToSway } from "../../runtime/socket_peer.ts";
import { wayOut } from "../way_out.ts";
import { display } from "./connection.ts";
import { outputs } from "./outputs.ts";

// XWayland sees only the X11 windows of a Wayland desktop, but answers as if they were the whole desktop.

const ADVICE = "Use an X11 session for that.";
const XWAYLAND_LIMITS: Partial<Record<Feature, string>> = {
  allWindows: "it shows only X11 programs' windows, and not native Wayland ones",
  pointer: "it loses sight of the pointer outside X11 windows",
  stacking: "it cannot tell where native Wayland windows are in the stack",
};

/** wlroots writes these states into a window's properties when it is asked, though sway has none of them. */
const STATES_SWAY_LACKS: readonly Feature[] = [
  "maximize",
  "minimize",
  "alwaysOnTop",
  "keepBelow",
  "sticky",
  "skipTaskbar",
  "skipPager",
];

interface ServerKind {
  /** Whether the server is an XWayland whose windows are part of a Wayland desktop. */
  rootless: boolean;
  sway: boolean;
}

let detected: ServerKind | undefined;

/** Whether the X server is the XWayland of a Wayland desktop. One that has a screen of its own does not count. */
export function isXwayland(): boolean {
  return serverKind().rootless;
}

/** Whether the X server is sway's XWayland. */
export function isSway(): boolean {
  return serverKind().sway;
}

/** Why a feature is not there through XWayland, or `null`. */
export function missingThroughXwayland(feature: Feature): string | null {
  if (!isXwayland()) return null;
  if (isSway() && STATES_SWAY_LACKS.includes(feature)) {
    return `on sway: it has no such state for X11 windows. Use another desktop.`;
  }
  return XWAYLAND_LIMITS[feature] ? `through XWayland: ${XWAYLAND_LIMITS[feature]}. ${wayOut(feature, ADVICE)}` : null;
}

function serverKind(): ServerKind {
  detected ??= detect();
  return detected;
}

function detect(): ServerKind {
  const unused = new Int32Array(1);
  // Xwayland has the XWAYLAND extension from 23.1 on. Earlier versions name their outputs XWAYLAND0 and so on.
  const xwayland = xlib.XQueryExtension(display, cString("XWAYLAND"), unused, unused, unused) !== 0 ||
    outputs().some(({ name }) => name.startsWith("XWAYLAND"));
  // These atoms exist only where a compositor matches X windows to Wayland surfaces.
  const rootless = xwayland &&
    ["WL_SURFACE_ID", "WL_SURFACE_SERIAL"].some((name) => xlib.XInternAtom(display, cString(name), 1) !== 0n);
  return { rootless, sway: rootless && leadsToSway(xlib.XConnectionNumber(display)) };
}
