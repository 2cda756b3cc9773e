import { GRAVITIES } from "../../model/geometry/rect.ts";
import type { Gravity, Insets, Point } from "../../model/geometry/types.ts";
import { cachedPlace } from "./cache.ts";
import { root } from "./connection.ts";
import { isShaded } from "./shading.ts";
import { parentOf, rectInParent, rectOf } from "./windows.ts";

// Where Openbox has to be met halfway.

/** Its animation of minimizing takes a sixth of a second. */
const ANIMATION_PATIENCE = 500;
const PAUSE = 8;
const sleeper = new Int32Array(new SharedArrayBuffer(4));

/**
 * A window's inside on the screen, once it is at rest. Openbox animates minimizing by flying the frame itself, cut down
 * to its title bar, and says neither when that ends nor where the window really is. So this waits for it.
 */
export function restingRect(window: number, decorations: Insets): ReturnType<typeof rectOf> {
  const parent = parentOf(window);
  if (!parent || parent === root) return rectOf(window);
  return cachedPlace(window, () => {
    for (const end = performance.now() + ANIMATION_PATIENCE;; Atomics.wait(sleeper, 0, 0, PAUSE)) {
      const [inside, frame] = [rectInParent(window), rectInParent(parent)];
      if (!inside || !frame) return inside;
      const isCutDown = frame.height <= decorations.top &&
        (!isShaded(window) || frame.width !== inside.width + decorations.left + decorations.right);
      if (isCutDown && performance.now() < end) continue;
      return { ...inside, x: frame.x + inside.x + inside.border, y: frame.y + inside.y + inside.border };
    }
  });
}

/**
 * The position to ask for so that a frame's corner is at a point, for a window with a gravity and no border. Openbox
 * takes another gravity in a request, but keeps the numbers and reads them by the window's own from then on.
 */
export function inGravity({ x, y }: Point, gravity: Gravity, { left, right, top, bottom }: Insets): Point {
  if (gravity === "static") return { x: x + left, y: y + top };
  const index = GRAVITIES.indexOf(gravity);
  const shift = (third: number, near: number, far: number): number =>
    [0, Math.trunc((far - near) / 2), near + far][third];
  return { x: x + shift(index % 3, left, right), y: y + shift(Math.floor(index / 3), top, bottom) };
}
