import { mergePlacements, type Placement } from "./geometry/placement.ts";
import { overlap } from "./geometry/rect.ts";
import type { Point, Rect, Size } from "./geometry/types.ts";
import type { Monitor } from "./monitor.ts";
import type { StateOptions } from "./options/placement.ts";
import type { WindowType } from "./window_type.ts";

/** A side of a window. */
export type Edge = "top" | "right" | "bottom" | "left";

/** The states that the window manager has put a window in. For a hidden window, all is `false`, empty or `null`. */
export interface WindowState {
  /** It fills the work area. */
  maximized: boolean;
  /** It is put away in the taskbar. Always `false` on bare Wayland, which does not say. */
  minimized: boolean;
  /** It covers a monitor, or all of them. */
  fullscreen: boolean;
  /** It has the keyboard focus. */
  focused: boolean;
  /** It is kept above other windows. */
  alwaysOnTop: boolean;
  /** It is kept below other windows. */
  keepBelow: boolean;
  /** It shows on every workspace. */
  sticky: boolean;
  /** It is left out of the taskbar. */
  skipTaskbar: boolean;
  /** It is left out of the workspace pager. */
  skipPager: boolean;
  /** The compositor says that it cannot be seen, so it need not draw. Needs GTK 4.12. */
  suspended: boolean;
  /** The edges that the window manager's own tiling holds in place. */
  tiled: Edge[];
  /** Its workspace, counted from 0. `null` if it is sticky, or there are none. */
  workspace: number | null;
}

/** A snapshot of a window that is plain JSON. */
export interface WindowInfo extends WindowState {
  /** The title. */
  title: string;
  /** The X window id. `null` for a native Wayland window, and before the first show. */
  xid: number | null;
  /** The id of its process, if known. */
  pid: number | null;
  /** The class in `WM_CLASS`. */
  wmClass: string | null;
  /** The instance name in `WM_CLASS`. */
  wmInstance: string | null;
  /** Its `WM_WINDOW_ROLE`. */
  role: string | null;
  /** What it is for. A window that sets no type is `"normal"`, or `"dialog"` if it belongs to another window. */
  type: WindowType;
  /** The left edge of the visible frame, where it can be known. */
  x: number | null;
  /** The top edge of the visible frame, where it can be known. */
  y: number | null;
  /** The width of its own area. */
  width: number;
  /** The height of its own area. */
  height: number;
  /** The whole visible rectangle, where it can be known. */
  frame: Rect | null;
  /** The index of the monitor that has most of it. */
  monitor: number | null;
  /** Whether it is shown. A window that is minimized, or on another workspace, still is. */
  visible: boolean;
}

/** The states that a request can turn on or off. */
export type StateName = Exclude<keyof WindowState, "focused" | "suspended" | "tiled" | "workspace">;

/** A state that `toggle` turns on or off. */
export type ToggledState = "maximized" | "minimized" | "fullscreen" | "alwaysOnTop" | "keepBelow" | "sticky";

/** Every state that `toggle` takes. These are also the states that a layout saves. */
export const TOGGLED_STATES: readonly ToggledState[] = [
  "maximized",
  "minimized",
  "fullscreen",
  "alwaysOnTop",
  "keepBelow",
  "sticky",
];

/** A direction in which a window can be maximized alone. */
export type Axis = "horizontal" | "vertical";

/** Where a window is. */
export interface Geometry {
  size: Size;
  frame: Rect | null;
}

/** The state of a window that no window manager is managing, such as a hidden one. */
export function noState(): WindowState {
  return {
    maximized: false,
    minimized: false,
    fullscreen: false,
    focused: false,
    alwaysOnTop: false,
    keepBelow: false,
    sticky: false,
    skipTaskbar: false,
    skipPager: false,
    suspended: false,
    tiled: [],
    workspace: null,
  };
}

/** Whether the window manager, not the window, decides its size in this state. */
export function isSizedByManager(state: WindowState): boolean {
  return state.maximized || state.fullscreen || state.tiled.length > 0;
}

/** The direction in which a window is maximized, if only in one. That shows as just two opposite edges being tiled. */
export function maximizedAlong({ tiled }: WindowState): Axis | null {
  if (tiled.length !== 2) return null;
  if (tiled.includes("top") && tiled.includes("bottom")) return "vertical";
  if (tiled.includes("left") && tiled.includes("right")) return "horizontal";
  return null;
}

/** The top-left corner of a frame. */
export function positionOf(frame: Rect | null): Point | null {
  return frame && { x: frame.x, y: frame.y };
}

/** What the manager calls a window, which also works as a selector. An X11 window's is its X id in hexadecimal. */
export type WindowId = string;

/** What a window is known by. */
export type Identity = Pick<WindowInfo, "title" | "pid" | "wmClass" | "wmInstance" | "role" | "type">;

/** The placement and states that a hidden window is to be shown with. */
export interface NextShow {
  placement: Placement;
  states: Omit<StateOptions, "workspace"> & { workspace?: number };
  /** The monitor for `fullscreen`. */
  monitor?: Monitor;
}

/**
 * The placement that a window is shown with. A window goes fullscreen on the monitor that it is on, so a window that
 * is not placed on its fullscreen monitor is moved there.
 */
export function firstPlacement({ placement, monitor }: NextShow): Placement {
  if (!monitor) return placement;
  const corner = { x: placement.x ?? -Infinity, y: placement.y ?? -Infinity, width: 1, height: 1 };
  const isOnMonitor = overlap(monitor, corner) > 0;
  return isOnMonitor ? placement : mergePlacements(placement, { x: monitor.x, y: monitor.y });
}

/** An X window id as the X tools write it, which is also the window's {@linkcode WindowId}. */
export function hex(xid: number): WindowId {
  return `0x${xid.toString(16)}`;
}

/** The {@linkcode WindowId} of a native Wayland window, from what its compositor calls it. */
export function nativeId(key: string): WindowId {
  return `wl:${key}`;
}
