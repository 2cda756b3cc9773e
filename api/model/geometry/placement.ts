import { gravityOffset, grow, slideInto } from "./rect.ts";
import type { Gravity, Insets, Point, Rect, Size } from "./types.ts";

/** Where a window should be, in logical pixels. What is absent stays as it is. */
export interface Placement extends Partial<Rect> {
  /** The point of the frame that `x` and `y` name. The default is its top-left corner. */
  gravity?: Gravity;
  /** An area that the frame is slid into. */
  within?: Rect;
  /** Whether `width` and `height` are the frame's, not those of the window's own area. */
  outer?: boolean;
}

/** A window's frame before a placement is applied. */
export interface PresentFrame {
  frame: Rect;
  decorations: Insets;
  /** The point that stays still on a resize. */
  gravity: Gravity;
}

/** Whether a placement says anything about position. */
export function hasPosition(placement: Placement): boolean {
  return placement.x !== undefined || placement.y !== undefined;
}

/** Whether a placement says anything about size. */
export function hasSize(placement: Placement): boolean {
  return placement.width !== undefined || placement.height !== undefined;
}

/**
 * Combines two placements, of which the second wins. A coordinate or length that only the first has is kept if it
 * still means the same, which is when both have the same `gravity` or the same `outer`.
 */
export function mergePlacements(first: Placement, second: Placement): Placement {
  const sameAnchor = (first.gravity ?? "north-west") === (second.gravity ?? "north-west");
  const position = hasPosition(second) ? second : first;
  const size = hasSize(second) ? second : first;
  const sameMeasure = !first.outer === !second.outer;
  // A tile's `within` holds for the tile's own size, and must not slide a window that is resized afterwards.
  const outgrowsTile = position.outer && position !== size;
  return {
    x: position.x ?? (sameAnchor ? first.x : undefined),
    y: position.y ?? (sameAnchor ? first.y : undefined),
    gravity: position.gravity,
    within: outgrowsTile ? undefined : position.within,
    width: size.width ?? (sameMeasure ? first.width : undefined),
    height: size.height ?? (sameMeasure ? first.height : undefined),
    outer: size.outer,
  };
}

/** The size of the window's own area that a placement asks for, before any constraint. */
export function wantedSize({ width, height, outer }: Placement, present: Size, decorations: Insets): Size {
  const across = outer ? decorations.left + decorations.right : 0;
  const down = outer ? decorations.top + decorations.bottom : 0;
  return {
    width: width === undefined ? present.width : Math.max(1, width - across),
    height: height === undefined ? present.height : Math.max(1, height - down),
  };
}

/** Where the frame's top-left corner goes when a window follows a placement and its own area takes `size`. */
export function wantedPosition(placement: Placement, size: Size, { frame, decorations, gravity }: PresentFrame): Point {
  const next = grow({ x: 0, y: 0, ...size }, decorations);
  const offset = gravityOffset(placement.gravity ?? "north-west", next, decorations);
  // Without a new coordinate, the point that the window's own gravity names stays still while the size changes.
  const before = gravityOffset(gravity, frame, decorations);
  const after = gravityOffset(gravity, next, decorations);
  next.x = placement.x === undefined ? frame.x + before.x - after.x : placement.x - offset.x;
  next.y = placement.y === undefined ? frame.y + before.y - after.y : placement.y - offset.y;
  const { x, y } = placement.within ? slideInto(next, placement.within) : next;
  return { x, y };
}

/** A size and a position in words, as in "300x200 at 40,40". Either may be absent. */
export function describeGeometry(size: Size | null, position: Point | null): string {
  const parts: string[] = [];
  if (size) parts.push(`${size.width}x${size.height}`);
  if (position) parts.push(`at ${position.x},${position.y}`);
  return parts.join(" ");
}

/** How a window is to be shown, for a manager that learns the size of the window's frame only as it appears. */
export interface FirstPlace {
  /** Where a point of the frame goes. `across` and `down` name that point, as 0, 0.5 or 1 of the width and height. */
  point?: Point & { across: number; down: number };
  /** The frame's size, if the request was for the size of the frame and not of the window's own area. */
  size?: Size;
  /** Whether any size was asked for. */
  sized: boolean;
  workspace?: number;
  states: ("alwaysOnTop" | "keepBelow" | "sticky" | "skipTaskbar" | "skipPager")[];
}
