import type { Monitor } from "../desktop/monitor.ts";
import type { Feature } from "../features.ts";
import type { Placement } from "../geometry/placement.ts";
import type { Point, Size } from "../geometry/types.ts";
import type { StateOptions } from "../options/placement.ts";
import type { WindowProperties } from "../options/table.ts";
import type { Handle } from "../runtime/handle.ts";
import type { Steps } from "../runtime/requests.ts";
import type { Geometry, StateName, WindowInfo, WindowState } from "../window/state.ts";

/** All that differs between window systems. A method is only called if `missing` has let its feature through. */
export interface Backend {
  /** Why a feature is not there, in words that follow "Cannot move a window", or `null` if it is. */
  missing(feature: Feature): string | null;
  /** The window manager's name, if there is one and it says. */
  windowManager(): string | null;
  monitors(): Monitor[];
  /** Calls back whenever the monitors, the work areas or the workspace may have changed. */
  watchScreen(callback: () => void): Disposable;
  createDriver(host: WindowHost): WindowDriver;
  /** The parts that need a view of the whole screen, which only X11 gives. */
  readonly screen: Screen | null;
}

/** The screen as a whole. */
export interface Screen {
  pointer(): Point;
  workspaces(): { count: number; current: number } | null;
  showWorkspace(workspace: number): void;
  /** Every program's windows, oldest first. */
  windowIds(): readonly number[];
  activeId(): number | null;
  /** Calls back whenever windows may have come or gone. */
  watchWindows(callback: () => void): Disposable;
  /** A driver for another program's window, or `null` if there is no such window. */
  createDriver(xid: number, observer: Observer): ForeignDriver | null;
}

/** What a driver tells about its window. */
export interface Observer {
  /** Something about the window may be different now. */
  changed(): void;
  /** Someone has written the title. */
  renamed(title: string): void;
  /** The window is gone. */
  lost(): void;
}

/** A request that is ready to send, and how to tell that it has taken effect. */
export interface Plan {
  /** What is asked for, in words that follow "Asked for". */
  readonly asked: string;
  /** What is, in words that follow "the window is". */
  actual(): string;
  holds(): boolean;
  send(): void;
}

/** Reads and asks about one window that is shown, whoever it belongs to. */
export interface Driver extends Disposable {
  readonly xid: number | null;
  /** As {@linkcode Backend.missing}, for this window. */
  missing(feature: Feature): string | null;
  geometry(): Geometry;
  state(): WindowState;
  identity(): Pick<WindowInfo, "title" | "pid" | "wmClass" | "wmInstance" | "role">;
  /** The index of the monitor that has most of the window. */
  monitor(monitors: Monitor[]): number | null;
  /** The X id of the window that this one is transient for. */
  parentId(): number | null;
  planPlacement(placement: Placement): Plan;
  planFullscreen(target: Monitor | "all" | undefined): Plan;
  planStacking(side: "above" | "below", sibling: number | null): Plan;
  sendState(name: StateName, on: boolean): void;
  sendWorkspace(workspace: number): void;
  sendFocus(): void;
  /** Waits until the window manager has dealt with all that was sent, and the window has followed. */
  settle(): Steps;
}

/** The driver of another program's window. */
export interface ForeignDriver extends Driver {
  exists(): boolean;
  sendTitle(title: string): void;
  sendClose(): void;
}

/** What a hidden window is to be like when it is shown. */
export interface Wishes {
  placement: Placement;
  states: StateOptions;
  /** The monitor for `fullscreen`. */
  monitor?: Monitor;
}

/** What a driver needs of one of our own windows. */
export interface WindowHost extends Observer {
  readonly handle: Handle;
  /** The properties as they were last set. */
  readonly values: Readonly<WindowProperties>;
}

/** The driver of one of our own windows. */
export interface WindowDriver extends Driver {
  /** Starts work on the window's `GdkSurface`, which exists from the first show on. */
  attach(surface: Handle): void;
  /** Tells the window system the hints, constraints and shape in `values`. */
  applyHints(): void;
  /** The size that the window's own area takes when it is asked for this one. */
  constrain(size: Size): Size;
  show(wishes: Wishes, manner: { focus: boolean; raise: boolean }): Steps;
  hide(): Steps;
  /** Whether the window system has taken the window on, even if `show` has not finished. */
  onScreen(): boolean;
  /** Whether something that the user did has left work for `settle`. */
  unsettled?(): boolean;
}
