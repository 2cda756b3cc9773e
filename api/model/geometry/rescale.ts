import type { Placement } from "./placement.ts";
import type { Constraints, Rect } from "./types.ts";

const PLACES: readonly string[] = ["x", "y"] satisfies (keyof Rect)[];
const EXTENTS: readonly string[] = [
  ...["width", "height", "minWidth", "minHeight", "maxWidth", "maxHeight"] as const,
  ...["baseWidth", "baseHeight", "widthIncrement", "heightIncrement"] as const,
] satisfies (keyof (Rect & Constraints))[];

/** A copy with each coordinate, size and constraint multiplied and made whole. No size shrinks to nothing. */
export function rescale<T extends object>(values: T, factor: number, round = Math.round): T {
  if (factor === 1) return values;
  const entries = Object.entries(values).map(([name, value]) => {
    if (typeof value !== "number") return [name, value];
    if (PLACES.includes(name)) return [name, round(value * factor)];
    return [name, EXTENTS.includes(name) && value > 0 ? Math.max(1, round(value * factor)) : value];
  });
  return Object.fromEntries(entries);
}

/** The same for a placement. */
export function rescalePlacement(placement: Placement, factor: number): Placement {
  return { ...rescale(placement, factor), within: placement.within && rescale(placement.within, factor) };
}
