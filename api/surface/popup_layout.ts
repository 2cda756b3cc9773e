import { AnchorHints, gdk } from "../../ffi/mod.ts";
import { GRAVITIES } from "../model/geometry/rect.ts";
import type { Gravity, Point, Rect } from "../model/geometry/types.ts";
import { MAX_COORDINATE, MAX_DIMENSION } from "../model/limits.ts";
import { boolean, checkFields, integer, type Kind, mustBe, oneOf } from "../model/options/kinds.ts";
import { contentKinds, type SurfaceContent } from "./painter.ts";

/** What a popup shows and where it goes. To fit the monitor's work area it flips, then slides, then shrinks. */
export interface PopupOptions extends SurfaceContent {
  /** The rectangle or point of the parent's own area to open beside. The default is all of it. */
  anchor?: Point | Rect;
  /** The point of the anchor that the popup is put on. The default is `"south"`. */
  anchorGravity?: Exclude<Gravity, "static">;
  /** The point of the popup that is put there. The default is `"north"`, so that it hangs below the anchor. */
  gravity?: Exclude<Gravity, "static">;
  /** How far to move it from there. A flip reverses it. */
  offset?: Point;
  /** The width. The default fits the text. */
  width?: number;
  /** The height. The default fits the text. */
  height?: number;
  /** Whether it may go to the anchor's other side, or on which axis. The default is `true`. */
  flip?: boolean | "x" | "y";
  /** Whether it may move along the edge of the work area, or on which axis. The default is `true`. */
  slide?: boolean | "x" | "y";
  /** Whether it may shrink, or on which axis. The default is `true`. */
  resize?: boolean | "x" | "y";
  /**
   * Whether it takes the pointer and the keyboard, and closes on Escape or a click elsewhere. It opens once no button
   * is held, and closes the last such popup. A Wayland compositor may only allow it in answer to a click or a key. The
   * default is `false`.
   */
  autohide?: boolean;
}

const extent = integer(1, MAX_DIMENSION);
const distance = integer(-MAX_COORDINATE, MAX_COORDINATE);
const corner = oneOf(GRAVITIES.filter((name) => name !== "static"), "GRAVITY");
const axes: Kind<boolean | "x" | "y"> = {
  ...boolean,
  check(value, name) {
    if (typeof value === "boolean" || value === "x" || value === "y") return value;
    throw mustBe(name, "one of true, false, x, y", value);
  },
};
// Accepts fractions and ignores unknown fields, so that a pointer event can be passed as the anchor.
const area: Kind<Rect> = {
  parse: (word) => word,
  check(value, name) {
    if (typeof value !== "object" || value === null) throw mustBe(name, "an object with x and y", value);
    const { x, y, width = 1, height = 1 } = value as Record<string, unknown>;
    const whole = (given: unknown): unknown => typeof given === "number" ? Math.floor(given) : given;
    return {
      x: distance.check(whole(x), `${name}.x`),
      y: distance.check(whole(y), `${name}.y`),
      width: Math.max(1, integer(0, MAX_DIMENSION).check(whole(width), `${name}.width`)),
      height: Math.max(1, integer(0, MAX_DIMENSION).check(whole(height), `${name}.height`)),
    };
  },
};
const popupKinds = {
  ...contentKinds,
  anchor: area,
  anchorGravity: corner,
  gravity: corner,
  offset: area,
  width: extent,
  height: extent,
  flip: axes,
  slide: axes,
  resize: axes,
  autohide: boolean,
};

/** Checks the options of a popup. An anchor that is a point becomes a rectangle of one pixel. */
export function checkPopupOptions(given: unknown): PopupOptions & { anchor?: Rect } {
  return checkFields(given, popupKinds, "the popup options");
}

// GdkGravity has the order of GRAVITIES, and starts at 1.
function gdkGravity(gravity: Gravity): number {
  return GRAVITIES.indexOf(gravity) + 1;
}

/** A new `GdkPopupLayout`, for an anchor in the coordinates of the parent's surface. */
export function createLayout({ x, y, width, height }: Rect, options: PopupOptions): Deno.PointerValue {
  const { anchorGravity = "south", gravity = "north", offset = { x: 0, y: 0 } } = options;
  const anchor = Int32Array.of(x, y, width, height);
  const layout = gdk.gdk_popup_layout_new(anchor, gdkGravity(anchorGravity), gdkGravity(gravity));
  let hints = 0;
  for (const way of ["FLIP", "SLIDE", "RESIZE"] as const) {
    const allowed = options[way.toLowerCase() as Lowercase<typeof way>] ?? true;
    if (allowed === true || allowed === "x") hints |= AnchorHints[`GDK_ANCHOR_${way}_X`];
    if (allowed === true || allowed === "y") hints |= AnchorHints[`GDK_ANCHOR_${way}_Y`];
  }
  gdk.gdk_popup_layout_set_anchor_hints(layout, hints);
  gdk.gdk_popup_layout_set_offset(layout, offset.x, offset.y);
  return layout;
}
