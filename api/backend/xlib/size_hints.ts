import { X } from "../../../ffi/mod.ts";
import { aspectRange } from "../../model/geometry/constrain.ts";
import type { SizeHints } from "../../model/geometry/measures.ts";
import { GRAVITIES } from "../../model/geometry/rect.ts";
import type { Point, Size } from "../../model/geometry/types.ts";
import { readNumbers, writeNumbers } from "./properties.ts";

// WM_NORMAL_HINTS (ICCCM 4.1.2.3) counts device pixels of the whole X window, shadow included. These functions take and
// give device pixels without the shadow. Their `shadow` parameter is the width and height that the shadow adds.

/** The content of `WM_NORMAL_HINTS`. */
export interface NormalHints extends SizeHints {
  /** The place that the user chose, for a window that is about to be mapped. */
  position?: Point;
}

/** The index of each field in the property. Word 0 has the flags that say which fields are set. */
const AT = { position: 1, min: 5, max: 7, increment: 9, minAspect: 11, maxAspect: 13, base: 15, gravity: 17 };
const LENGTH = 18;
const UNLIMITED = 32767;
const ASPECT_PRECISION = 10080; // Divisible by the height of every common ratio, so those stay exact.

/** Reads a window's size hints. */
export function readSizeHints(window: number, shadow: Size): SizeHints {
  const words = readNumbers(window, "WM_NORMAL_HINTS");
  const readSize = (flag: number, at: number, { width, height }: Size = shadow): [number | null, number | null] => {
    const given = (value: number, less: number): number | null => value > 0 ? Math.max(0, value - less) : null;
    return words[0] & flag ? [given(words[at], width), given(words[at + 1], height)] : [null, null];
  };
  const flags = words[0];
  const [minWidth, minHeight] = readSize(X.PMinSize, AT.min);
  const [maxWidth, maxHeight] = readSize(X.PMaxSize, AT.max);
  const [baseWidth, baseHeight] = flags & X.PBaseSize ? readSize(X.PBaseSize, AT.base).map((side) => side ?? 0) : [];
  const [widthIncrement, heightIncrement] = readSize(X.PResizeInc, AT.increment, { width: 0, height: 0 });
  const min = words[AT.minAspect] / words[AT.minAspect + 1];
  const max = words[AT.maxAspect] / words[AT.maxAspect + 1];
  const isValidRange = min > 0 && min <= max && max < Infinity;
  const aspect = flags & X.PAspect && isValidRange ? { min, max } : null;
  const gravity = flags & X.PWinGravity ? GRAVITIES[words[AT.gravity] - 1] : undefined;
  return {
    constraints: {
      minWidth,
      minHeight,
      maxWidth,
      maxHeight,
      baseWidth,
      baseHeight,
      widthIncrement,
      heightIncrement,
      aspect,
    },
    gravity: gravity ?? "north-west",
  };
}

/** Replaces a window's size hints with what {@linkcode encodeSizeHints} gave. */
export function writeSizeHints(window: number, words: readonly number[]): void {
  writeNumbers(window, "WM_NORMAL_HINTS", "WM_SIZE_HINTS", words);
}

/** Size hints as the words of the property. */
export function encodeSizeHints({ constraints, gravity, position }: NormalHints, shadow: Size): number[] {
  const { minWidth, minHeight, maxWidth, maxHeight, baseWidth, baseHeight, widthIncrement, heightIncrement } =
    constraints;
  const words = new Array<number>(LENGTH).fill(0);
  const put = (flag: number, at: number, ...values: number[]): void => {
    words[0] |= flag;
    words.splice(at, values.length, ...values);
  };
  const withShadow = (width: number, height: number): number[] =>
    [width + shadow.width, height + shadow.height].map((side) => Math.min(side, UNLIMITED));

  put(X.PWinGravity, AT.gravity, GRAVITIES.indexOf(gravity) + 1);
  put(X.PMinSize, AT.min, ...withShadow(minWidth ?? 1, minHeight ?? 1));
  if (position) put(X.USPosition | X.PPosition, AT.position, position.x, position.y);
  if (maxWidth || maxHeight) put(X.PMaxSize, AT.max, ...withShadow(maxWidth ?? UNLIMITED, maxHeight ?? UNLIMITED));
  if (widthIncrement || heightIncrement) put(X.PResizeInc, AT.increment, widthIncrement ?? 1, heightIncrement ?? 1);
  // A window manager subtracts the base size before it applies an aspect ratio, which keeps the shadow out of the
  // ratio.
  if (baseWidth != null || baseHeight != null || constraints.aspect) {
    put(X.PBaseSize, AT.base, ...withShadow(baseWidth ?? 0, baseHeight ?? 0));
  }
  if (constraints.aspect) {
    const { min, max } = aspectRange(constraints.aspect);
    put(X.PAspect, AT.minAspect, ...fraction(min), ...fraction(max));
  }
  return words;
}

// A ratio as a fraction in lowest terms. Window managers multiply the terms by a size in 32 bits, so they must be
// small.
function fraction(ratio: number): [number, number] {
  const numerator = Math.round(ratio * ASPECT_PRECISION);
  const divisor = greatestCommonDivisor(numerator, ASPECT_PRECISION);
  return [numerator / divisor, ASPECT_PRECISION / divisor];
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
