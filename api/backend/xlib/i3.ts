import type { Point } from "../../model/geometry/types.ts";
import { root } from "./connection.ts";
import { frameInsets } from "./frames.ts";
import { deleteProperty, readNumbers, readText, typeAtom, typeOf, writeNumbers } from "./properties.ts";
import { managerIs } from "./window_manager.ts";
import { rectOf } from "./windows.ts";

// How i3 differs from other window managers on the X server. What needs its socket is in manager/i3/.

/** The property that i3 sets on each window that floats. */
export const FLOATING_PROPERTY = "I3_FLOATING_WINDOW";

/** Whether i3 tiles a window. A dock, which is on no workspace, is no tile. */
export function isTiledByI3(window: number): boolean {
  return readNumbers(window, FLOATING_PROPERTY).length === 0 && readNumbers(window, "_NET_WM_DESKTOP").length > 0;
}

/** Tells i3 whether a window that is about to be mapped is to float, so that no tile is resized for it. */
export function prepareMapOnI3(window: number, floats: boolean): void {
  // i3 leaves the first of these on a window that is hidden, and 4.22 never corrects its estimate of the second.
  deleteProperty(window, FLOATING_PROPERTY);
  deleteProperty(window, "_NET_FRAME_EXTENTS");
  // i3 floats a window that has "utility" anywhere among its types. Its type, for i3 as for all others, is the first.
  const type = typeOf(window);
  const types = floats && type !== "utility" ? [type, "utility"] as const : [type];
  writeNumbers(window, "_NET_WM_WINDOW_TYPE", "ATOM", types.map(typeAtom));
}

/**
 * The position to put in an X request that is to take a frame's corner to a point. On i3 that is the corner of the
 * window inside the frame, whatever the gravity.
 */
export function insideOfFrame(window: number, corner: Point): Point {
  const inside = managerIs("i3") ? rectOf(window) : null;
  if (!inside) return corner;
  const { left, top } = frameInsets(window, inside);
  return { x: corner.x + left - inside.border, y: corner.y + top - inside.border };
}

/**
 * A workspace as `_NET_WM_DESKTOP` counts it. i3 counts only those in use there, and the name of each starts with its
 * number. `undefined` for one that is not in use.
 */
export function ewmhIndexOf(workspace: number | undefined): number | undefined {
  if (workspace === undefined || !managerIs("i3")) return workspace;
  const names = readText(root, "_NET_DESKTOP_NAMES")?.split("\0") ?? [];
  const index = names.findIndex((name) => parseInt(name, 10) === workspace + 1);
  return index < 0 ? undefined : index;
}
