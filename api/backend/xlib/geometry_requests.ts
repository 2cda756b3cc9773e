import { thickness } from "../../model/geometry/measures.ts";
import { GRAVITIES, NO_INSETS } from "../../model/geometry/rect.ts";
import type { Point, Size } from "../../model/geometry/types.ts";
import { readInsets, shadowOf } from "./frames.ts";
import { inGravity } from "./openbox.ts";
import { FROM_USER, sendMessage } from "./properties.ts";
import { isShaded, sendShaded } from "./shading.ts";
import { readSizeHints } from "./size_hints.ts";
import { managerIs, supports } from "./window_manager.ts";
import { configure } from "./windows.ts";

// The first value of _NET_MOVERESIZE_WINDOW has the gravity in bits 0-7, which fields are given in bits 8-11, and the
// source of the request from bit 12 on.
const HAS_POSITION = 0x300;
const HAS_SIZE = 0xc00;
const SOURCE_SHIFT = 12;

/** Asks for the frame's corner, the own area's size or both, in device pixels. */
export function sendGeometry(window: number, unmanaged: boolean, corner?: Point, size?: Size): void {
  const shadow = shadowOf(window);
  const extra = thickness(shadow);
  const outer = size && { width: size.width + extra.width, height: size.height + extra.height };
  const origin = corner && { x: corner.x - shadow.left, y: corner.y - shadow.top };
  if (unmanaged || !supports("_NET_MOVERESIZE_WINDOW")) return configure(window, { ...origin, ...outer });
  // _NET_MOVERESIZE_WINDOW names its own gravity, so north-west works for any window. Only Openbox needs the window's
  // own.
  const gravity = managerIs("Openbox") ? readSizeHints(window, extra).gravity : "north-west";
  const point = origin && inGravity(origin, gravity, readInsets(window, "_NET_FRAME_EXTENTS") ?? NO_INSETS);
  // Openbox applies gravity with the window's original X border, which it has removed and does not report. Set it to 0.
  if (point && gravity !== "north-west") configure(window, { border_width: 0 });
  let flags = (GRAVITIES.indexOf(gravity) + 1) | (FROM_USER << SOURCE_SHIFT);
  if (point) flags |= HAS_POSITION;
  if (outer) flags |= HAS_SIZE;
  const values = [point?.x, point?.y, outer?.width, outer?.height].map((value) => value ?? 0);
  // While a window is shaded, IceWM delays a new width and drops a new height. So unshade the window for the request.
  const unshade = outer !== undefined && managerIs("IceWM") && isShaded(window);
  if (unshade) sendShaded(window, false);
  sendMessage(window, "_NET_MOVERESIZE_WINDOW", [flags, ...values]);
  if (unshade) sendShaded(window, true);
}
