import type { AspectRange, Constraints, Size } from "./types.ts";

/** The sizes that one direction allows: `min`, `min + step`, and so on up to `max`. */
interface Axis {
  min: number;
  max: number;
  step: number;
  /** What does not count towards the aspect ratio. */
  base: number;
}

/** The arithmetic of `constrainSize`, by ICCCM 4.1.2.3, for values that are already checked. */
export function constrain(size: Size, constraints: Partial<Constraints>): Size {
  const [across, down] = [axis(constraints, "Width"), axis(constraints, "Height")];
  let [width, height] = [snap(size.width, across), snap(size.height, down)];
  if (constraints.aspect) {
    const { min, max } = aspectRange(constraints.aspect);
    [width, height] = limitRatio([width, across], [height, down], max);
    [height, width] = limitRatio([height, down], [width, across], 1 / min);
  }
  return { width, height };
}

/** An aspect as a range, whichever way it was given. */
export function aspectRange(aspect: number | AspectRange): AspectRange {
  return typeof aspect === "number" ? { min: aspect, max: aspect } : aspect;
}

// Sizes are base + n × increment, and base and minimum stand in for each other.
function axis(constraints: Partial<Constraints>, side: "Width" | "Height"): Axis {
  const [least, greatest, base] = [constraints[`min${side}`], constraints[`max${side}`], constraints[`base${side}`]];
  const step = (side === "Width" ? constraints.widthIncrement : constraints.heightIncrement) || 1;
  const origin = base ?? least ?? 0;
  const min = origin + Math.ceil((Math.max(least ?? origin, 1) - origin) / step) * step;
  const max = origin + Math.floor(((greatest ?? Infinity) - origin) / step) * step;
  return { min, max: Math.max(min, max), step, base: base ?? 0 };
}

function snap(length: number, { min, max, step }: Axis): number {
  return Math.min(max, min + Math.floor(Math.max(0, length - min) / step) * step);
}

// Shrinks a side that is more than `ratio` times the other. Only if its minimum is in the way does the other grow.
function limitRatio([long, a]: [number, Axis], [short, b]: [number, Axis], ratio: number): [number, number] {
  const longest = a.base + Math.round((short - b.base) * ratio);
  const shortest = (length: number): number => b.base + Math.round((length - a.base) / ratio);
  // Within a step is as near as the sizes can come; going on would shrink the window each time it is asked.
  if (long < longest + a.step || short + b.step > shortest(long)) return [long, short];
  return longest < a.min ? [a.min, snap(shortest(a.min), b)] : [snap(longest + a.step - 1, a), short];
}
