import { X } from "../../../ffi/mod.ts";
import { thickness } from "../../model/geometry/measures.ts";
import type { Point, Size } from "../../model/geometry/types.ts";
import { shadowOf } from "./frames.ts";
import { FROM_USER, sendMessage } from "./properties.ts";
import { supports } from "./window_manager.ts";
import { configure } from "./windows.ts";

/** Asks for the frame's corner, the own area's size or both, in device pixels. */
export function sendGeometry(window: number, unmanaged: boolean, corner?: Point, size?: Size): void {
  const shadow = shadowOf(window);
  const extra = thickness(shadow);
  const outer = size && { width: size.width + extra.width, height: size.height + extra.height };
  const origin = corner && { x: corner.x - shadow.left, y: corner.y - shadow.top };
  if (unmanaged || !supports("_NET_MOVERESIZE_WINDOW")) return configure(window, { ...origin, ...outer });
  // Unlike a plain configure request, this message names its own gravity, so the window's does not matter.
  const flags = X.NorthWestGravity | (origin ? 0x300 : 0) | (outer ? 0xc00 : 0) | FROM_USER << 12;

  sendMessage(window, "_NET_MOVERESIZE_WINDOW", [
    flags,
    origin?.x ?? 0,
    origin?.y ?? 0,
    outer?.width ?? 0,
    outer?.height ?? 0,
  ]);
}
