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

/** Asks for the frame's corner, the own area's size or both, in device pixels. */
export function sendGeometry(window: number, unmanaged: boolean, corner?: Point, size?: Size): void {
  const shadow = shadowOf(window);
  const extra = thickness(shadow);
  const outer = size && { width: size.width + extra.width, height: size.height + extra.height };
  const origin = corner && { x: corner.x - shadow.left, y: corner.y - shadow.top };
  if (unmanaged || !supports("_NET_MOVERESIZE_WINDOW")) return configure(window, { ...origin, ...outer });
  // Unlike a plain configure request, this message names its own gravity, so the window's need not matter.
  const gravity = managerIs("Openbox") ? readSizeHints(window, extra).gravity : "north-west";
  const point = origin && inGravity(origin, gravity, readInsets(window, "_NET_FRAME_EXTENTS") ?? NO_INSETS);
  // Openbox counts with the border that the window first had, which it has taken off and does not tell.
  if (point && gravity !== "north-west") configure(window, { border_width: 0 });
  const flags = GRAVITIES.indexOf(gravity) + 1 | (point ? 0x300 : 0) | (outer ? 0xc00 : 0) | FROM_USER << 12;
  const values = [point?.x, point?.y, outer?.width, outer?.height].map((value) => value ?? 0);
  // IceWM gives a shaded window a new width only when it is unrolled, and drops a new height.
  const unrolls = outer !== undefined && managerIs("IceWM") && isShaded(window);
  if (unrolls) sendShaded(window, false);
  sendMessage(window, "_NET_MOVERESIZE_WINDOW", [flags, ...values]);
  if (unrolls) sendShaded(window, true);
}
