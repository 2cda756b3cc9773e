/** A point, in logical pixels. */
export interface Point {
  /** The distance from the left edge. */
  x: number;
  /** The distance from the top edge. */
  y: number;
}

/** A size, in logical pixels. */
export interface Size {
  /** The extent from left to right. */
  width: number;
  /** The extent from top to bottom. */
  height: number;
}

/** A rectangle: its top-left corner and its size. */
export interface Rect extends Point, Size {}

/** Logical pixels, or a share of the monitor's work area such as `"50%"`. */
export type Length = number | `${number}%`;

/** A reference point of a window's frame. `"static"` is the top-left corner inside the decorations. */
export type Gravity =
  | "north-west"
  | "north"
  | "north-east"
  | "west"
  | "center"
  | "east"
  | "south-west"
  | "south"
  | "south-east"
  | "static";

/**
 * A part of a work area: a half, a quarter, all of it, or cells of a grid as `COLSxROWS:CELL[-CELL]`. Cells count from 1,
 * row by row, and two cells are opposite corners. `"3x1:1-2"` is the left two thirds.
 */
export type Tile =
  | "left"
  | "right"
  | "top"
  | "bottom"
  | "top-left"
  | "top-right"
  | "bottom-left"
  | "bottom-right"
  | "full"
  | `${number}x${number}:${number}`
  | `${number}x${number}:${number}-${number}`;

/** The least and the greatest width divided by height. */
export interface AspectRange {
  /** The tallest shape allowed. */
  min: number;
  /** The widest shape allowed. */
  max: number;
}

/** Limits on a window's own area, in logical pixels. `null` is no limit. */
export interface Constraints {
  /** The least width. Content may need more. Calls `gtk_widget_set_size_request`. */
  minWidth: number | null;
  /** The least height. Content may need more. Calls `gtk_widget_set_size_request`. */
  minHeight: number | null;
  /** The greatest width. X11 only: `WM_NORMAL_HINTS`. */
  maxWidth: number | null;
  /** The greatest height. X11 only: `WM_NORMAL_HINTS`. */
  maxHeight: number | null;
  /** The width that increments count from; the minimum if there is none. X11 only: `WM_NORMAL_HINTS`. */
  baseWidth: number | null;
  /** The height that increments count from; the minimum if there is none. X11 only: `WM_NORMAL_HINTS`. */
  baseHeight: number | null;
  /** The step that the width changes by. X11 only: `WM_NORMAL_HINTS`. */
  widthIncrement: number | null;
  /** The step that the height changes by. X11 only: `WM_NORMAL_HINTS`. */
  heightIncrement: number | null;
  /** Width divided by height, such as `16 / 9`, or a range of that. X11 only: `WM_NORMAL_HINTS`. */
  aspect: number | AspectRange | null;
}

/** The thickness of something on each side of a rectangle. */
export interface Insets {
  left: number;
  right: number;
  top: number;
  bottom: number;
}
