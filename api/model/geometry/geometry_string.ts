import { invalid, quote } from "../errors.ts";
import { MAX_COORDINATE, MAX_DIMENSION } from "../limits.ts";
import type { Gravity, Point, Size } from "./types.ts";

/** What an X geometry string says. The offset is measured inwards from the corner that `gravity` names. */
export interface GeometryString {
  size?: Size;
  offset?: Point;
  gravity: Gravity;
}

/** The groups are the width, the height, and for each of x and y the edge's sign and an offset that may have a sign. */
const PATTERN = /^=?(?:(\d{1,6})[xX](\d{1,6}))?(?:([+-])([+-]?\d{1,6})([+-])([+-]?\d{1,6}))?$/;

/** Parses `WxH`, `+X+Y` or both. A minus counts from the right or bottom edge, so `-0-0` is not `+0+0`. */
export function parseGeometry(text: string): GeometryString {
  const [, width, height, horizontal, x, vertical, y] = PATTERN.exec(text) ?? [];
  if (width === undefined && x === undefined) {
    throw invalid(`Cannot read the geometry ${quote(text)}. Write it like 300x200, +10+10 or 300x200-10-10.`);
  }
  const parsed: GeometryString = {
    gravity: `${vertical === "-" ? "south" : "north"}-${horizontal === "-" ? "east" : "west"}`,
  };
  if (width !== undefined) parsed.size = { width: Number(width), height: Number(height) };
  // Adding 0 turns -0 into 0.
  if (x !== undefined) parsed.offset = { x: Number(x) + 0, y: Number(y) + 0 };
  if (Object.values(parsed.size ?? {}).some((length) => length < 1 || length > MAX_DIMENSION)) {
    throw invalid(`The size in the geometry ${quote(text)} must be from 1 to ${MAX_DIMENSION} each way.`);
  }
  if (Object.values(parsed.offset ?? {}).some((distance) => Math.abs(distance) > MAX_COORDINATE)) {
    throw invalid(`The offsets in the geometry ${quote(text)} must be at most ${MAX_COORDINATE}.`);
  }
  return parsed;
}
