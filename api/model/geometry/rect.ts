import type { Gravity, Insets, Length, Point, Rect, Size } from "./types.ts";

/** Every gravity, in the order of the X protocol, where the first is 1. */
export const GRAVITIES: readonly Gravity[] = [
  "north-west",
  "north",
  "north-east",
  "west",
  "center",
  "east",
  "south-west",
  "south",
  "south-east",
  "static",
];

/** No thickness on any side. */
export const NO_INSETS: Insets = { left: 0, right: 0, top: 0, bottom: 0 };

/** Adds insets around a rectangle, or takes them off with a `sign` of -1. */
export function grow(rect: Rect, { left, right, top, bottom }: Insets, sign: 1 | -1 = 1): Rect {
  return {
    x: rect.x - sign * left,
    y: rect.y - sign * top,
    width: rect.width + sign * (left + right),
    height: rect.height + sign * (top + bottom),
  };
}

/** Turns device pixels into logical ones. */
export function toLogical({ x, y, width, height }: Rect, scale: number): Rect {
  const down = (length: number): number => Math.floor(length / scale);
  return { x: down(x), y: down(y), width: down(width), height: down(height) };
}

/** The part that two rectangles share. Its size is zero if they do not touch. */
export function intersect(a: Rect, b: Rect): Rect {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  return {
    x,
    y,
    width: Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x),
    height: Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y),
  };
}

/** The number of pixels that two rectangles share. */
export function overlap(a: Rect, b: Rect): number {
  const { width, height } = intersect(a, b);
  return width * height;
}

/** The smallest rectangle that holds all the given ones. */
export function bounds(rects: readonly Rect[]): Rect {
  const x = Math.min(...rects.map((r) => r.x));
  const y = Math.min(...rects.map((r) => r.y));
  return {
    x,
    y,
    width: Math.max(...rects.map((r) => r.x + r.width)) - x,
    height: Math.max(...rects.map((r) => r.y + r.height)) - y,
  };
}

/** The middle of a rectangle. */
export function middle(rect: Rect): Point {
  return { x: rect.x + Math.floor(rect.width / 2), y: rect.y + Math.floor(rect.height / 2) };
}

/** How far a gravity's reference point is from the top-left corner of a frame with these decorations. */
export function gravityOffset(gravity: Gravity, frame: Size, decorations: Insets): Point {
  if (gravity === "static") return { x: decorations.left, y: decorations.top };
  // The other nine gravities are listed as a grid of three by three, row by row.
  const index = GRAVITIES.indexOf(gravity);
  const column = index % 3;
  const row = Math.floor(index / 3);
  return { x: Math.floor(frame.width * column / 2), y: Math.floor(frame.height * row / 2) };
}

/** Moves a rectangle as little as it takes to lie in an area. If it is too large, its top-left corner stays in. */
export function slideInto(rect: Rect, area: Rect): Rect {
  return {
    ...rect,
    x: Math.max(area.x, Math.min(rect.x, area.x + area.width - rect.width)),
    y: Math.max(area.y, Math.min(rect.y, area.y + area.height - rect.height)),
  };
}

/** Shrinks a rectangle, then moves it, until it lies in an area. */
export function fitInto(rect: Rect, area: Rect): Rect {
  const size = { width: Math.min(rect.width, area.width), height: Math.min(rect.height, area.height) };
  return slideInto({ ...rect, ...size }, area);
}

/**
 * Moves a rectangle from one area to the matching place in another, and shrinks it if need be. The free space on its
 * two sides keeps its proportion, so a rectangle that touches an edge or is centred stays that way.
 */
export function carryOver(rect: Rect, from: Rect, to: Rect): Rect {
  const width = Math.min(rect.width, to.width);
  const height = Math.min(rect.height, to.height);
  const offset = (oldOffset: number, oldFreeSpace: number, newFreeSpace: number): number => {
    const share = oldFreeSpace > 0 ? Math.max(0, Math.min(1, oldOffset / oldFreeSpace)) : 0;
    return Math.round(newFreeSpace * share);
  };
  return {
    x: to.x + offset(rect.x - from.x, from.width - rect.width, to.width - width),
    y: to.y + offset(rect.y - from.y, from.height - rect.height, to.height - height),
    width,
    height,
  };
}

/** A length in pixels, given what 100% is. */
export function toPixels(length: Length, whole: number): number {
  return typeof length === "number" ? length : Math.round(parseFloat(length) * whole / 100);
}

/** Whether two things have the same width and height. */
export function sameSize(a: Size, b: Size): boolean {
  return Object.is(a.width, b.width) && Object.is(a.height, b.height);
}

/** Whether two things have the same position and size, or lack the same parts of those. */
export function sameRect(a: Partial<Rect>, b: Partial<Rect>): boolean {
  return a.x === b.x && a.y === b.y && a.width === b.width && a.height === b.height;
}

/** Converts a point from logical pixels to units of which `scale` make one logical pixel. */
export function scalePoint({ x, y }: Point, scale: number): Point {
  return { x: x * scale, y: y * scale };
}
