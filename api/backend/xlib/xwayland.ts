import { cString, xlib } from "../../../ffi/mod.ts";
import type { Feature } from "../../model/features.ts";
import { leadsToSway } from "../../runtime/socket_peer.ts";
import { wayOut } from "../way_out.ts";
import { display } from "./connection.ts";
import { outputs } from "./outputs.ts";

// Inside a Wayland compositor the X server holds only a part of the desktop, and answers as if that were all.

const WAY_OUT = "Use an X11 session for that.";
const OUT_OF_SIGHT: Partial<Record<Feature, string>> = {
  allWindows: "it shows only X11 programs' windows, and not native Wayland ones",
  pointer: "it loses sight of the pointer outside X11 windows",
  stacking: "it cannot tell where native Wayland windows are in the stack",
};

/** wlroots writes these states into a window's properties when it is asked, though sway has none of them. */
const FEIGNED_BY_SWAY: readonly Feature[] = [
  "maximize",
  "minimize",
  "alwaysOnTop",
  "keepBelow",
  "sticky",
  "skipTaskbar",
  "skipPager",
];

let found: { rootless: boolean; sway: boolean } | undefined;

/** Whether the X server is the XWayland of a Wayland desktop. One that has a screen of its own does not count. */
export function isXwayland(): boolean {
  return (found ??= detect()).rootless;
}

/** Whether that desktop is sway. */
export function isSway(): boolean {
  return (found ??= detect()).sway;
}

/** Why a feature is not there through XWayland, or `null`. */
export function missingThroughXwayland(feature: Feature): string | null {
  if (!isXwayland()) return null;
  if (isSway() && FEIGNED_BY_SWAY.includes(feature)) {
    return `on sway: it has no such state for X11 windows. Use another desktop.`;
  }
  return OUT_OF_SIGHT[feature] ? `through XWayland: ${OUT_OF_SIGHT[feature]}. ${wayOut(feature, WAY_OUT)}` : null;
}

function detect(): { rootless: boolean; sway: boolean } {
  const unused = new Int32Array(1);
  // The extension came with Xwayland 23.1, and the outputs had these names until then.
  const xwayland = xlib.XQueryExtension(display, cString("XWAYLAND"), unused, unused, unused) !== 0 ||
    outputs().some(({ name }) => name.startsWith("XWAYLAND"));
  const rootless = xwayland &&
    ["WL_SURFACE_ID", "WL_SURFACE_SERIAL"].some((name) => xlib.XInternAtom(display, cString(name), 1) !== 0n);
  return { rootless, sway: rootless && leadsToSway(xlib.XConnectionNumber(display)) };
}
