import { GRAVITIES } from "../../model/geometry/rect.ts";
import type { Gravity, Insets, Point } from "../../model/geometry/types.ts";
import type { BorderedRect } from "./cache.ts";
import { root } from "./connection.ts";
import { isShaded } from "./shading.ts";
import { parentOf, rectInParent, rectOf } from "./windows.ts";

// Workarounds for how Openbox reports and takes window geometry.

/** How long to wait for Openbox's minimize animation, which takes a sixth of a second. */
const ANIMATION_TIMEOUT_MILLISECONDS = 500;
const POLL_MILLISECONDS = 8;
// Never notified: Atomics.wait on it is a blocking sleep.
const sleeper = new Int32Array(new SharedArrayBuffer(4));

/**
 * A window's client area on the screen, once no animation is moving it. Openbox animates minimizing by moving the real
 * frame, shrunk to its title bar, and reports neither the end of the animation nor the window's true place. So this
 * polls.
 */
export function restingRect(window: number, decorations: Insets): BorderedRect | null {
  const deadline = performance.now() + ANIMATION_TIMEOUT_MILLISECONDS;
  while (true) {
    const inside = rectOf(window);
    const parent = parentOf(window);
    const frame = parent && parent !== root ? rectInParent(parent) : null;
    if (!inside || !frame) return inside;
    // A shaded window's frame is also only a title bar, but keeps its full width.
    const isAnimating = frame.height <= decorations.top &&
      (!isShaded(window) || frame.width !== inside.width + decorations.left + decorations.right);
    // The animation may have ended since `inside` was read.
    if (!isAnimating || performance.now() >= deadline) return rectOf(window);
    Atomics.wait(sleeper, 0, 0, POLL_MILLISECONDS);
  }
}

/**
 * The position to request so that the frame's corner lands on a point, for a window with a gravity and no X border.
 * Openbox accepts another gravity in a request, but stores the coordinates and later reads them with the window's own.
 */
export function inGravity({ x, y }: Point, gravity: Gravity, { left, right, top, bottom }: Insets): Point {
  if (gravity === "static") return { x: x + left, y: y + top };
  const index = GRAVITIES.indexOf(gravity);
  // GRAVITIES lists a 3x3 grid row by row, from north-west to south-east.
  const column = index % 3;
  const row = Math.floor(index / 3);
  return { x: x + gravityShift(column, left, right), y: y + gravityShift(row, top, bottom) };
}

// The shift along one axis. `cell` is 0, 1 or 2 for the start, middle or end, and `near` and `far` are the frame's
// sides.
function gravityShift(cell: number, near: number, far: number): number {
  if (cell === 0) return 0;
  return cell === 1 ? Math.trunc((far - near) / 2) : near + far;
}
