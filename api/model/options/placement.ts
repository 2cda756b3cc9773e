import type { Gravity, Length, Tile } from "../geometry/types.ts";
import { coordinate, extent, gap, geometryString, gravity, monitor, tile, TILE_FORMS } from "./geometry_kinds.ts";
import { boolean, integer, type Kind, mustBe, oneOf } from "./kinds.ts";
import type { OptionSpecs } from "./spec.ts";

/**
 * A monitor, its index in `monitors()` or its name. `"primary"` is the primary one, and `"current"` the one that the
 * user works on: the focused window's, or else the pointer's. `"next"` and `"previous"` count from the one that the
 * window is on, from left to right and round again.
 */
export type MonitorRef = number | string | { readonly index: number };

/** What to centre a window on: a monitor's work area, its transient parent or the pointer. */
export type CenterTarget = "monitor" | "parent" | "pointer";

/** Where a window goes and how large it is. Bare Wayland takes only `width` and `height`. */
export interface PlacementOptions {
  /** The left edge of the visible frame. */
  x?: Length;
  /** The top edge of the visible frame. */
  y?: Length;
  /** The width of the window's own area. */
  width?: Length;
  /** The height of the window's own area. */
  height?: Length;
  /** An X geometry string, such as `300x200-10-10`. */
  geometry?: string;
  /** Centres the frame. `true` is `"monitor"`. */
  center?: boolean | CenterTarget;
  /** Fills a part of the work area with the frame. */
  tile?: Tile;
  /** With `tile`: the pixels to leave between tiles, and at the edges of the work area. */
  gap?: number;
  /**
   * The monitor that the other options count from. Alone, it centres the window there. The default is the one that
   * the window is on, and `"current"` for a new window.
   */
  monitor?: MonitorRef;
  /** The point of the frame that `x` and `y` name when they are given with it. */
  gravity?: Gravity;
}

/** The states that the window manager decides. Bare Wayland has only `maximized` and `fullscreen`. */
export interface StateOptions {
  /** Fills the work area. */
  maximized?: boolean;
  /** Puts the window away in the taskbar. */
  minimized?: boolean;
  /** Covers a monitor, or with `"all"` every monitor. */
  fullscreen?: boolean | "all";
  /** Keeps the window above others. */
  alwaysOnTop?: boolean;
  /** Keeps the window below others. */
  keepBelow?: boolean;
  /** Shows the window on every workspace. */
  sticky?: boolean;
  /** Leaves the window out of the taskbar. */
  skipTaskbar?: boolean;
  /** Leaves the window out of the workspace pager. */
  skipPager?: boolean;
  /** The workspace, counted from 0, or the one that is on screen. */
  workspace?: number | "current";
}

/** What a window can be centred on. */
export const centerTarget: Kind<CenterTarget> = oneOf(["monitor", "parent", "pointer"], "TARGET");

/**
 * A boolean or one of some words. On the command line it is a flag with an optional value, as in `--center=pointer`.
 */
function booleanOr(choices: readonly string[]): Kind {
  return {
    choices,
    check(value, name) {
      if (typeof value === "boolean" || choices.includes(value as string)) return value;
      throw mustBe(name, `one of true, false, ${choices.join(", ")}`, value);
    },
    parse: boolean.parse,
  };
}

/** The specs of {@linkcode PlacementOptions}. */
export const placementOptions: OptionSpecs<PlacementOptions> = {
  x: { kind: coordinate, needs: "position", foreign: true, help: "Left edge of the frame, in pixels or percent" },
  y: { kind: coordinate, needs: "position", foreign: true, help: "Top edge of the frame, in pixels or percent" },
  width: { kind: extent, foreign: true, help: "Width of the window's own area, in pixels or percent" },
  height: { kind: extent, foreign: true, help: "Height of the window's own area, in pixels or percent" },
  geometry: { kind: geometryString, foreign: true, help: "X geometry string, such as 300x200-10-10" },
  center: {
    kind: booleanOr(centerTarget.choices ?? []),
    needs: "position",
    initial: false,
    foreign: true,
    help: "Centre on the monitor, the parent or the pointer",
  },
  tile: { kind: tile, needs: "position", foreign: true, help: `Fill a part of the work area: ${TILE_FORMS}` },
  gap: { kind: gap, foreign: true, help: "With a tile: pixels to leave between tiles and at the edges" },
  monitor: {
    kind: monitor,
    foreign: true,
    help: "Monitor to place on or count from: index, name, current, primary, next or previous",
  },
  gravity: {
    kind: gravity,
    needs: "position",
    initial: "north-west",
    foreign: true,
    help: "Point of the frame that a position given with it names, and that resizing keeps still",
  },
};

/** The number of a workspace. */
export const workspaceNumber: Kind<number> = integer(0, 1023);

/** A workspace: its number, or `"current"`. */
export const workspace: Kind<number | "current"> = {
  ...workspaceNumber,
  check: (value, name) => value === "current" ? value : workspaceNumber.check(value, name),
};

const state = { kind: boolean, initial: false, foreign: true };

/** The specs of {@linkcode StateOptions}. */
export const stateOptions: OptionSpecs<StateOptions> = {
  maximized: { ...state, needs: "maximize", help: "Fill the work area" },
  minimized: { ...state, needs: "minimize", help: "Put away in the taskbar" },
  fullscreen: { ...state, kind: booleanOr(["all"]), needs: "fullscreen", help: "Cover a monitor, or all of them" },
  alwaysOnTop: { ...state, needs: "alwaysOnTop", help: "Keep above other windows" },
  keepBelow: { ...state, needs: "keepBelow", help: "Keep below other windows" },
  sticky: { ...state, needs: "sticky", help: "Show on every workspace" },
  skipTaskbar: { ...state, needs: "skipTaskbar", help: "Leave out of the taskbar" },
  skipPager: { ...state, needs: "skipPager", help: "Leave out of the workspace pager" },
  workspace: { kind: workspace, needs: "workspaces", foreign: true, help: "Workspace, counted from 0, or current" },
};
