import { grow, NO_INSETS } from "../../geometry/rect.ts";
import type { Insets, Rect, Size } from "../../geometry/types.ts";
import { MAX_DIMENSION } from "../../limits.ts";
import { root } from "./connection.ts";
import { readNumbers } from "./properties.ts";
import { outermost, parentOf, rectOf } from "./windows.ts";

/** How an X window lies on the screen, in device pixels. */
export interface Measures {
  /** The window's own area: the X window less its shadow. */
  area: Rect;
  /** The invisible margin that a window with its own decorations draws its shadow in. */
  shadow: Insets;
  /** What the window manager draws around the window, or else its X border. */
  decorations: Insets;
}

/** Measures a window, or gives `null` if it is gone. */
export function measure(window: number): Measures | null {
  const inside = rectOf(window);
  if (!inside) return null;
  const claimed = shadowOf(window);
  const { width, height } = thickness(claimed);
  const shadow = width < inside.width && height < inside.height ? claimed : NO_INSETS;
  // The property outlasts the frame if the window manager is killed, and on mutter also if decorations are turned off.
  const stated = readInsets(window, "_NET_FRAME_EXTENTS");
  const decorations = stated && parentOf(window) !== root ? stated : frameInsets(window, inside);
  return { area: grow(inside, shadow, -1), shadow, decorations };
}

/** The margin that a window keeps for its shadow. */
export function shadowOf(window: number): Insets {
  return readInsets(window, "_GTK_FRAME_EXTENTS") ?? NO_INSETS;
}

/** Reads a property that holds left, right, top and bottom. */
export function readInsets(window: number, name: string): Insets | null {
  const sides = readNumbers(window, name);
  const [left, right, top, bottom] = sides;
  return sides.length === 4 && sides.every((side) => side >= 0 && side <= MAX_DIMENSION)
    ? { left, right, top, bottom }
    : null;
}

/** How much insets add to a size. */
export function thickness({ left, right, top, bottom }: Insets): Size {
  return { width: left + right, height: top + bottom };
}

/** Insets in logical pixels. Opposite sides are rounded together, so a frame's size does not depend on its place. */
export function logicalInsets({ left, right, top, bottom }: Insets, scale: number): Insets {
  const down = (length: number): number => Math.floor(length / scale);
  return {
    left: down(left),
    right: down(left + right) - down(left),
    top: down(top),
    bottom: down(top + bottom) - down(top),
  };
}

function frameInsets(window: number, inside: Rect): Insets {
  const found = rectOf(outermost(window));
  if (!found) return NO_INSETS;
  const { border } = found;
  const frame = grow(found, { left: border, right: border, top: border, bottom: border });
  const [left, top] = [inside.x - frame.x, inside.y - frame.y];
  return { left, top, right: frame.width - inside.width - left, bottom: frame.height - inside.height - top };
}
