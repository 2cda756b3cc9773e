import type { AspectRange, Constraints, Size } from "./types.ts";

/** The sizes that one direction allows: `min`, `min + step`, and so on up to `max`. */
interface Axis {
  min: number;
  max: number;
  step: number;
  /** The length that is subtracted before the aspect ratio is applied. */
  base: number;
}

/** A width or a height, with the sizes that it may take. */
interface Side {
  length: number;
  readonly allowed: Axis;
}

/** The arithmetic of `constrainSize`, by ICCCM 4.1.2.3, for values that are already checked. */
export function constrain(size: Size, constraints: Partial<Constraints>): Size {
  const width = snappedSide(size.width, axis(constraints, "Width"));
  const height = snappedSide(size.height, axis(constraints, "Height"));
  if (constraints.aspect) {
    const { min, max } = aspectRange(constraints.aspect);
    limitRatio(width, height, max);
    limitRatio(height, width, 1 / min);
  }
  return { width: width.length, height: height.length };
}

/** An aspect as a range, whichever way it was given. */
export function aspectRange(aspect: number | AspectRange): AspectRange {
  return typeof aspect === "number" ? { min: aspect, max: aspect } : aspect;
}

/** In ICCCM, the allowed sizes are base + n × increment. A missing base defaults to the minimum, and the reverse. */
function axis(constraints: Partial<Constraints>, side: "Width" | "Height"): Axis {
  const least = constraints[`min${side}`];
  const greatest = constraints[`max${side}`];
  const base = constraints[`base${side}`];
  const step = (side === "Width" ? constraints.widthIncrement : constraints.heightIncrement) || 1;
  const origin = base ?? least ?? 0;
  const min = origin + Math.ceil((Math.max(least ?? origin, 1) - origin) / step) * step;
  const max = origin + Math.floor(((greatest ?? Infinity) - origin) / step) * step;
  return { min, max: Math.max(min, max), step, base: base ?? 0 };
}

function snappedSide(length: number, allowed: Axis): Side {
  return { length: snap(length, allowed), allowed };
}

/** The largest allowed length that is no more than `length`, or else the minimum. */
function snap(length: number, { min, max, step }: Axis): number {
  return Math.min(max, min + Math.floor(Math.max(0, length - min) / step) * step);
}

/**
 * Shrinks `long` if it is more than `ratio` times `short`. Where the minimum of `long` prevents that, `short` grows.
 */
function limitRatio(long: Side, short: Side, ratio: number): void {
  const longest = long.allowed.base + Math.round((short.length - short.allowed.base) * ratio);
  const shortestFor = (length: number): number => short.allowed.base + Math.round((length - long.allowed.base) / ratio);
  // Accept a size within one increment of the ratio. Otherwise a window would shrink each time it is constrained.
  if (long.length < longest + long.allowed.step) return;
  if (short.length + short.allowed.step > shortestFor(long.length)) return;
  if (longest < long.allowed.min) {
    long.length = long.allowed.min;
    short.length = snap(shortestFor(long.allowed.min), short.allowed);
  } else {
    long.length = snap(longest + long.allowed.step - 1, long.allowed);
  }
}
