import { sameSize } from "../geometry/rect.ts";
import type { Size } from "../geometry/types.ts";

/**
 * How near a window is to what was asked. `near` is within the window manager's rounding error. `rounded` is smaller by
 * less than a character cell, as when a terminal rounds its size down.
 */
export type Match = "exact" | "near" | "rounded" | "none";

/** A requested size, and the reasons why a window may not take exactly that size. */
export interface SizeGoal {
  asked: Size;
  /** The size that the window had before it was first asked for this one. */
  before: Size;
  /** How many pixels the window manager may be off on each side. */
  slack: number;
  /** Whether the program may round the size down without saying by how much, as a native terminal does. */
  mayRound: boolean;
  /** Whether the size comes from a frame to fill, such as a tile's. */
  fillsFrame: boolean;
}

/** More pixels than a terminal's character cell has. */
const LARGEST_CELL = 32;

/** How near a window's size is to a goal. */
export function matchSize(actual: Size, { asked, before, slack, mayRound, fillsFrame }: SizeGoal): Match {
  if (sameSize(actual, asked)) return "exact";
  const shortfalls = [asked.width - actual.width, asked.height - actual.height];
  const isNear = (shortfall: number): boolean => Math.abs(shortfall) <= slack;
  if (shortfalls.every(isNear)) return "near";
  // An unchanged size may only mean that the program has not answered yet, so accept a rounded size once it has
  // changed. The exception is a frame to fill: a terminal that is tiled again already has the largest size that fits.
  const hasAnswered = fillsFrame || !sameSize(actual, before);
  const isRounded = (shortfall: number): boolean => shortfall >= 0 && shortfall < LARGEST_CELL;
  return mayRound && hasAnswered && shortfalls.every((each) => isNear(each) || isRounded(each)) ? "rounded" : "none";
}
