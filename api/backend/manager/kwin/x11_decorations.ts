import { grow } from "../../../model/geometry/rect.ts";
import type { Insets, Rect } from "../../../model/geometry/types.ts";
import { frameInsets, measure } from "../../xlib/frames.ts";

/** KWin scales X11 windows in steps of 5%. */
const SCALE_STEPS = 20;

/**
 * An X11 window's decorations in KWin's logical pixels, read from the X server, since KWin 5 tells its scripts only the
 * frame. Where KWin scales X11 windows, the X server may have the decorations in either kind of pixel.
 */
export function measureX11Decorations(xid: number, frame: Rect): Insets | null {
  const measures = measure(xid);
  if (!measures) return null;
  const { area, decorations } = measures;
  const scale = Math.round(SCALE_STEPS * grow(area, decorations).width / frame.width) / SCALE_STEPS;
  const isScaled = scale > 1;
  // If the title bar's height as KWin states it is less than as measured on the X server, it is in logical pixels.
  if (!isScaled || decorations.top < frameInsets(xid, area).top) return decorations;
  const logical = (length: number): number => Math.round(length / scale);
  const { left, right, top, bottom } = decorations;
  return { left: logical(left), right: logical(right), top: logical(top), bottom: logical(bottom) };
}
