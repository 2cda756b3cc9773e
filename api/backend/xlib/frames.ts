import { type Measures, thickness } from "../../model/geometry/measures.ts";
import { grow, NO_INSETS } from "../../model/geometry/rect.ts";
import type { Insets, Rect } from "../../model/geometry/types.ts";
import { MAX_DIMENSION } from "../../model/limits.ts";
import { screenScale } from "../gdk_monitors.ts";
import { root } from "./connection.ts";
import { restingRect } from "./openbox.ts";
import { readNumbers } from "./properties.ts";
import { managerIs, managerName } from "./window_manager.ts";
import { outermost, parentOf, rectOf } from "./windows.ts";
import { isXwayland } from "./xwayland.ts";

/** How an X window lies on the screen, in device pixels. */
export interface X11Measures extends Measures {
  /** The invisible margin that a window with its own decorations draws its shadow in. */
  shadow: Insets;
}

/** Measures a window, or gives `null` if it is gone. */
export function measure(window: number): X11Measures | null {
  // _NET_FRAME_EXTENTS can be stale: it stays when the window manager is killed, and on mutter when decorations are
  // turned off. So it is believed only for a window that is in a frame.
  const stated = readInsets(window, "_NET_FRAME_EXTENTS");
  const inside = stated && managerIs("Openbox") ? restingRect(window, stated) : rectOf(window);
  if (!inside) return null;
  const claimed = shadowOf(window);
  const { width, height } = thickness(claimed);
  // A shadow that would leave nothing of the window cannot be right, and is ignored.
  const shadow = width < inside.width && height < inside.height ? claimed : NO_INSETS;
  // KWin 6.7 draws decorations around an XWayland window without reparenting the window into a frame.
  const isFramed = stated && (parentOf(window) !== root || (isXwayland() && managerName() === "KWin"));
  const decorations = isFramed ? stated : frameInsets(window, inside);
  return { area: grow(inside, shadow, -1), shadow, decorations, scale: screenScale(), positionKnown: true };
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

/** What the window manager's frame really adds around a window's inside, whatever it states. */
export function frameInsets(window: number, inside: Rect): Insets {
  const found = rectOf(outermost(window));
  if (!found) return NO_INSETS;
  const { border } = found;
  const frame = grow(found, { left: border, right: border, top: border, bottom: border });
  const left = inside.x - frame.x;
  const top = inside.y - frame.y;
  return { left, top, right: frame.width - inside.width - left, bottom: frame.height - inside.height - top };
}
