import type { Placement } from "./placement.ts";
import type { Constraints, Rect } from "./types.ts";

const PLACES: readonly string[] = ["x", "y"] satisfies (keyof Rect)[];
const EXTENTS: readonly string[] = [
  "width",
  "height",
  "minWidth",
  "minHeight",
  "maxWidth",
  "maxHeight",
  "baseWidth",
  "baseHeight",
  "widthIncrement",
  "heightIncrement",
] satisfies (keyof (Rect & Constraints))[];

/**
 * A copy with each coordinate, size and constraint multiplied by a factor and rounded. A positive size stays at least
 * 1.
 */
export function rescale<T extends object>(values: T, factor: number, round = Math.round): T {
  if (factor === 1) return values;
  const entries = Object.entries(values).map(([name, value]) => {
    if (typeof value !== "number") return [name, value];
    if (PLACES.includes(name)) return [name, round(value * factor)];
    if (EXTENTS.includes(name) && value > 0) return [name, Math.max(1, round(value * factor))];
    return [name, value];
  });
  return Object.fromEntries(entries);
}

/** As {@linkcode rescale}, for a placement and its `within` area. */
export function rescalePlacement(placement: Placement, factor: number): Placement {
  return { ...rescale(placement, factor), within: placement.within && rescale(placement.within, factor) };
}
