import type { Rect } from "../geometry/types.ts";
import { region } from "./geometry_kinds.ts";
import { boolean, nullable, number, oneOf } from "./kinds.ts";
import type { OptionSpecs } from "./spec.ts";

/** A cursor, by its name in CSS. */
export type Cursor =
  | "none"
  | "default"
  | "help"
  | "pointer"
  | "context-menu"
  | "progress"
  | "wait"
  | "cell"
  | "crosshair"
  | "text"
  | "vertical-text"
  | "alias"
  | "copy"
  | "no-drop"
  | "move"
  | "not-allowed"
  | "grab"
  | "grabbing"
  | "all-scroll"
  | "zoom-in"
  | "zoom-out"
  | `${"col" | "row" | "n" | "e" | "s" | "w" | "ne" | "nw" | "sw" | "se" | "ew" | "ns" | "nesw" | "nwse"}-resize`;

/** How a window looks, and where it takes the pointer. */
export interface LookProperties {
  /** From 0, invisible, to 1. Needs a compositor. Calls `gtk_widget_set_opacity`. */
  opacity: number;
  /** Whether the background is see-through. Needs a compositor. Calls `gtk_widget_add_css_class`. */
  transparent: boolean;
  /** Whether clicks pass to what is below. Calls `gdk_surface_set_input_region`. */
  clickThrough: boolean;
  /** The parts of the window's own area that take clicks; `null` is all. Calls `gdk_surface_set_input_region`. */
  inputRegion: readonly Rect[] | null;
  /** The parts of the window's own area that exist; `null` is all. X11 only: `XShapeCombineRectangles`. */
  shape: readonly Rect[] | null;
  /** Whether GTK draws the title bar, not the window manager. Fixed once shown. Calls `gtk_window_set_titlebar`. */
  headerBar: boolean;
  /** The cursor over the window; `null` is the usual one. Calls `gtk_widget_set_cursor_from_name`. */
  cursor: Cursor | null;
}

const RESIZE_DIRECTIONS = "col row n e s w ne nw sw se ew ns nesw nwse".split(" ");
const CURSORS = [
  ..."none default help pointer context-menu progress wait cell crosshair text vertical-text alias copy".split(" "),
  ..."no-drop move not-allowed grab grabbing all-scroll zoom-in zoom-out".split(" "),
  ...RESIZE_DIRECTIONS.map((direction) => `${direction}-resize`),
];

/** The specs of {@linkcode LookProperties}. */
export const lookOptions: OptionSpecs<LookProperties> = {
  opacity: { kind: number(0, 1), needs: "transparency", initial: 1, foreign: true, help: "Opacity, from 0 to 1" },
  transparent: { kind: boolean, needs: "transparency", initial: false, help: "Make the background see-through" },
  clickThrough: { kind: boolean, initial: false, help: "Let clicks pass to what is below" },
  inputRegion: { kind: nullable(region), initial: null, help: "Rectangles that take clicks" },
  shape: { kind: nullable(region), needs: "shape", initial: null, help: "Rectangles that the window is cut to" },
  headerBar: { kind: boolean, initial: false, fixed: true, help: "Let GTK draw the title bar" },
  cursor: { kind: nullable(oneOf(CURSORS, "CURSOR")), initial: null, help: "Cursor, by its name in CSS" },
};
