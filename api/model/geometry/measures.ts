import { constrain } from "./constrain.ts";
import { hasSize, type Placement, wantedPosition, wantedSize } from "./placement.ts";
import { grow, NO_INSETS, toLogical } from "./rect.ts";
import type { Constraints, Gravity, Insets, Point, Rect, Size } from "./types.ts";

// A manager counts in units of its own, such as the device pixels of X11. Everything above it counts logical pixels.

/** How a window lies on the screen, in a manager's units. */
export interface Measures {
  /** The window's own area: what is inside the window manager's decorations, without any shadow. */
  area: Rect;
  /** The title bar and borders that the window manager draws around the area. */
  decorations: Insets;
  /** How many of the manager's units make one logical pixel. */
  scale: number;
  /** Whether the position is known. Where it is not, `area` starts at 0,0. */
  positionKnown: boolean;
}

/** The limits on a window's own area in a manager's units, and the point that stays still when it is resized. */
export interface SizeHints {
  constraints: Partial<Constraints>;
  gravity: Gravity;
  /** Whether the window may round its size to increments that it does not report, as a Wayland terminal does. */
  mayRound?: boolean;
}

/** Where a placement puts a window. */
export interface Target {
  /** The frame's top-left corner, in logical pixels. */
  position: Point;
  /** The size of the window's own area, in logical pixels. */
  size: Size;
  /** The same size, in the manager's units. */
  deviceSize: Size;
}

/** The measures of a window of which nothing is known. Its size is NaN, which JSON writes as `null`. */
export const UNKNOWN_MEASURES: Measures = {
  area: { x: 0, y: 0, width: NaN, height: NaN },
  decorations: NO_INSETS,
  scale: 1,
  positionKnown: false,
};

/** The hints of a window that has no limits. */
export const NO_HINTS: SizeHints = { constraints: {}, gravity: "north-west" };

/** Whether two readings of a window are the same. Sizes that are both unknown count as the same. */
export function sameMeasures(a: Measures, b: Measures): boolean {
  return a.scale === b.scale && a.positionKnown === b.positionKnown && sameLengths(a.area, b.area) &&
    sameLengths(a.decorations, b.decorations);
}

function sameLengths<Lengths extends Rect | Insets>(a: Lengths, b: Lengths): boolean {
  const names = Object.keys(a) as (keyof Lengths)[];
  return names.every((name) => a[name] === b[name] || (Number.isNaN(a[name]) && Number.isNaN(b[name])));
}

/** How much insets add to a size. */
export function thickness({ left, right, top, bottom }: Insets): Size {
  return { width: left + right, height: top + bottom };
}

/** Insets in logical pixels. Opposite sides are rounded together, so a frame's size does not depend on its place. */
function logicalInsets({ left, right, top, bottom }: Insets, scale: number): Insets {
  const down = (length: number): number => Math.floor(length / scale);
  return {
    left: down(left),
    right: down(left + right) - down(left),
    top: down(top),
    bottom: down(top + bottom) - down(top),
  };
}

/** A window's frame and size in logical pixels. */
export function logicalGeometry({ area, decorations, scale }: Measures): { frame: Rect; size: Size } {
  const { width, height } = toLogical(area, scale);
  const { x, y } = toLogical(grow(area, decorations), scale);
  const extra = thickness(logicalInsets(decorations, scale));
  return { size: { width, height }, frame: { x, y, width: width + extra.width, height: height + extra.height } };
}

/** Works out where a placement puts a window that has these measures and hints. */
export function targetOf(placement: Placement, measures: Measures, { constraints, gravity }: SizeHints): Target {
  const { scale } = measures;
  const { frame, size: present } = logicalGeometry(measures);
  const decorations = logicalInsets(measures.decorations, scale);
  const wanted = wantedSize(placement, present, decorations);
  const deviceSize = hasSize(placement)
    ? constrain({ width: wanted.width * scale, height: wanted.height * scale }, constraints)
    : { width: measures.area.width, height: measures.area.height };
  const size = { width: Math.floor(deviceSize.width / scale), height: Math.floor(deviceSize.height / scale) };
  return { position: wantedPosition(placement, size, { frame, decorations, gravity }), size, deviceSize };
}

/** Constraints in logical pixels as hints in a manager's units. */
export function scaledHints({ aspect, ...lengths }: Constraints, gravity: Gravity, scale: number): SizeHints {
  const constraints: Partial<Constraints> = { aspect };
  for (const name of Object.keys(lengths) as (keyof typeof lengths)[]) {
    constraints[name] = lengths[name] === null ? null : lengths[name] * scale;
  }
  // GTK can only draw whole logical pixels, so a scaled window must resize in steps of the scale.
  if (scale > 1) {
    constraints.widthIncrement ??= scale;
    constraints.heightIncrement ??= scale;
  }
  return { constraints, gravity };
}

/** Whether decorations include a title bar, which makes the top thicker than the plain borders. */
export function hasTitleBar({ top, left, bottom }: Insets): boolean {
  return top > Math.max(left, bottom);
}
