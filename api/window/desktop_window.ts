import { requireFeature } from "../backend/mod.ts";
import { applyOptions } from "../core/apply_options.ts";
import { perform, submit } from "../core/submitting.ts";
import type { Controller } from "../core/controller.ts";
import { restoreWindow, writeLayout } from "../core/layout_file.ts";
import { chosenMonitor, placementRequest, resolvePlacement } from "../core/placing.ts";
import { controllerOf } from "../core/registry.ts";
import { moveBy, moveToMonitor, resizeBy, toggleState } from "../core/relative_requests.ts";
import type { WindowRequest } from "../core/request.ts";
import {
  focusRequest,
  fullscreenRequest,
  stackingRequest,
  stateRequest,
  workspaceRequest,
} from "../core/state_requests.ts";
import { cycleTiles } from "../core/tile_cycle.ts";
import type { DesktopWindowEvents } from "../model/events.ts";
import { filePath } from "../model/files.ts";
import type { Gravity, Length, Rect, Tile } from "../model/geometry/types.ts";
import { boolean, oneOf } from "../model/options/kinds.ts";
import {
  type CenterTarget,
  centerTarget,
  type MonitorRef,
  type PlacementOptions,
  workspace as workspaceKind,
} from "../model/options/placement.ts";
import type { DesktopWindowOptions } from "../model/options/table.ts";
import { type StateName, TOGGLED_STATES, type ToggledState } from "../model/state.ts";
import { conflict } from "../model/wording.ts";
import { checkRequest, type RequestOptions } from "../runtime/waiting.ts";
import { WindowView } from "./window_view.ts";
import * as geometry from "../model/options/geometry_kinds.ts";

/** Options of a request that has to do with a monitor. */
export interface MonitorOptions extends RequestOptions {
  /** The monitor to go to or count from. The default is the one that the window is on. */
  monitor?: MonitorRef;
}

/** Options of `move`. With `monitor`, pixels count from that monitor's top-left corner. */
export interface MoveOptions extends MonitorOptions {
  /** The point of the frame that goes to the position. The default is its top-left corner. */
  gravity?: Gravity;
  /** Moves by the given amounts, once earlier requests are done. It excludes `gravity` and `monitor`. */
  relative?: boolean;
}

/** Options of `resize`. */
export interface ResizeOptions extends MonitorOptions {
  /** Grows or shrinks by the given amounts, once earlier requests are done. It excludes `monitor`. */
  relative?: boolean;
}

/** Options of `center`. */
export interface CenterOptions extends MonitorOptions {
  /** What to centre on. The default is the monitor's work area. */
  on?: CenterTarget;
}

/** Options of `tile`. */
export interface TileOptions extends MonitorOptions {
  /** The pixels to leave between tiles, and at the edges of the work area. The default is 0. */
  gap?: number;
}

const { monitor, gap, gravity, coordinate, extent, growth } = geometry;

/**
 * A window on the desktop, which on X11 may be any program's. Each request resolves once it has taken effect, and at
 * once if it already holds. It rejects with `unsupported`, before anything changes, where it cannot be done, and with
 * `refused` if the window manager has not complied by the timeout. A newer request for the same thing supersedes a
 * pending one, and the two settle together. A hidden window notes what is asked of it for its next show.
 */
export class DesktopWindow<Events extends DesktopWindowEvents = DesktopWindowEvents> extends WindowView<Events> {
  /** Windows come from `desktop.windows()` and `desktop.find()`. */
  protected constructor() {
    super();
  }

  /** Changes several things at once. Nothing changes unless all of them are valid and supported. */
  set(changes: DesktopWindowOptions, options?: RequestOptions): Promise<void> {
    return perform(this, (controller) => applyOptions(controller, changes, checkRequest(options)));
  }

  /**
   * Moves the frame's top-left corner. A maximized one is restored first. Not on bare Wayland. On X11:
   * `_NET_MOVERESIZE_WINDOW`.
   */
  move(x: Length, y: Length, options?: MoveOptions): Promise<void> {
    return perform(this, (controller) => {
      const { relative, ...checked } = checkRequest(options, { monitor, gravity, relative: boolean });
      const point = { x: coordinate.check(x, "x"), y: coordinate.check(y, "y") };
      if (!relative) return submitPlacement(controller, { ...checked, ...point }, checked);
      return moveBy(controller, point.x, point.y, checkRelativeOptions(checked));
    });
  }

  /**
   * Resizes the window's own area, as far as its constraints allow. A maximized window is restored first. Sends
   * `_NET_MOVERESIZE_WINDOW`, or calls `gtk_window_set_default_size`.
   */
  resize(width: Length, height: Length, options?: ResizeOptions): Promise<void> {
    return perform(this, (controller) => {
      const { relative, ...checked } = checkRequest(options, { monitor, relative: boolean });
      const kind = relative ? growth : extent;
      const size = { width: kind.check(width, "width"), height: kind.check(height, "height") };
      if (!relative) return submitPlacement(controller, { ...checked, ...size }, checked);
      return resizeBy(controller, size.width, size.height, checkRelativeOptions(checked));
    });
  }

  /**
   * Takes the window to the same place on another monitor, shrunk if it does not fit. One that is maximized or
   * fullscreen stays so. Not on bare Wayland. On X11: `_NET_MOVERESIZE_WINDOW`.
   */
  moveToMonitor(target: MonitorRef, options?: RequestOptions): Promise<void> {
    return perform(
      this,
      (controller) => moveToMonitor(controller, monitor.check(target, "The monitor"), checkRequest(options)),
    );
  }

  /**
   * Moves and resizes the window so that this is its `frame`. Not on bare Wayland. On X11: `_NET_MOVERESIZE_WINDOW`.
   */
  setFrame(frame: Rect, options?: RequestOptions): Promise<void> {
    return submitBuilt(this, options, (controller) => {
      const rect = geometry.rect.check(frame, "frame");
      requireFeature("position", controller.driver);
      return placementRequest(controller, { ...rect, outer: true });
    });
  }

  /** Centres the frame, and keeps it in the work area. Not on bare Wayland. On X11: `_NET_MOVERESIZE_WINDOW`. */
  center(options?: CenterOptions): Promise<void> {
    return perform(this, (controller) => {
      const checked = checkRequest(options, { monitor, on: centerTarget });
      return submitPlacement(controller, { ...checked, center: checked.on ?? true }, checked);
    });
  }

  /**
   * Fills a part of the work area with the frame. Given several tiles, it waits for earlier requests and then takes the
   * tile after the one that the window fills, or else the first. Not on bare Wayland. On X11: `_NET_MOVERESIZE_WINDOW`.
   */
  tile(tiles: Tile | readonly Tile[], options?: TileOptions): Promise<void> {
    return perform(this, (controller) => {
      const checked = checkRequest(options, { monitor, gap });
      const tile = geometry.tileOrTiles.check(tiles, "The tile");
      if (typeof tile === "string") return submitPlacement(controller, { ...checked, tile }, checked);
      return cycleTiles(controller, tile, checked);
    });
  }

  /**
   * Turns a state off if it is on, and else on, once earlier requests are done: two at once are two toggles. It has the
   * limits of the request for that state.
   */
  toggle(state: ToggledState, options?: RequestOptions): Promise<void> {
    return perform(
      this,
      (controller) => toggleState(controller, states.check(state, "The state"), checkRequest(options)),
    );
  }

  /** Makes the window fill the work area. Sends `_NET_WM_STATE`, or calls `gtk_window_maximize`. */
  maximize(options?: RequestOptions): Promise<void> {
    return setState(this, "maximized", true, options);
  }

  /**
   * Undoes `maximize`, also for a window that is maximized in one direction only. Sends `_NET_WM_STATE`, or calls
   * `gtk_window_unmaximize`.
   */
  unmaximize(options?: RequestOptions): Promise<void> {
    return setState(this, "maximized", false, options);
  }

  /** Minimizes the window. Not on bare Wayland, which never says whether it happened. On X11: `WM_CHANGE_STATE`. */
  minimize(options?: RequestOptions): Promise<void> {
    return setState(this, "minimized", true, options);
  }

  /**
   * Brings a minimized window back on its own workspace, and activates it if that is on screen. Not on bare Wayland. On
   * X11: `_NET_ACTIVE_WINDOW`.
   */
  unminimize(options?: RequestOptions): Promise<void> {
    return submitBuilt(this, options, (controller) => {
      requireFeature("minimize", controller.driver);
      return stateRequest(controller, "minimized", false);
    });
  }

  /**
   * Makes the window cover a monitor. `monitor: "all"` spans every one, on X11 and sway. Sends `_NET_WM_STATE`, or calls
   * `gtk_window_fullscreen_on_monitor`.
   */
  fullscreen(options?: MonitorOptions): Promise<void> {
    return perform(this, (controller) => {
      const checked = checkRequest(options, { monitor });
      const wanted = checked.monitor;
      const target = wanted === "all" || wanted === undefined ? wanted : chosenMonitor(controller, wanted);
      return submit(controller, fullscreenRequest(controller, target), checked);
    });
  }

  /** Undoes `fullscreen`. Sends `_NET_WM_STATE`, or calls `gtk_window_unfullscreen`. */
  unfullscreen(options?: RequestOptions): Promise<void> {
    return setState(this, "fullscreen", false, options);
  }

  /** Keeps the window above others, or stops. Not on sway or bare Wayland. On X11: `_NET_WM_STATE_ABOVE`. */
  setAlwaysOnTop(on: boolean, options?: RequestOptions): Promise<void> {
    return setState(this, "alwaysOnTop", on, options);
  }

  /** Keeps the window below others, or stops. Needs X11 or KWin. On X11: `_NET_WM_STATE_BELOW`. */
  setKeepBelow(on: boolean, options?: RequestOptions): Promise<void> {
    return setState(this, "keepBelow", on, options);
  }

  /** Shows the window on every workspace, or only on this one. Not on bare Wayland. On X11: `_NET_WM_DESKTOP`. */
  setSticky(on: boolean, options?: RequestOptions): Promise<void> {
    return setState(this, "sticky", on, options);
  }

  /** Leaves the window out of the taskbar, or puts it back. Needs X11 or KWin. On X11: `_NET_WM_STATE_SKIP_TASKBAR`. */
  setSkipTaskbar(on: boolean, options?: RequestOptions): Promise<void> {
    return setState(this, "skipTaskbar", on, options);
  }

  /**
   * Leaves the window out of the workspace pager, or puts it back. Needs X11 or KWin. On X11:
   * `_NET_WM_STATE_SKIP_PAGER`.
   */
  setSkipPager(on: boolean, options?: RequestOptions): Promise<void> {
    return setState(this, "skipPager", on, options);
  }

  /** Sends the window to a workspace, counted from 0. Not on bare Wayland. On X11: `_NET_WM_DESKTOP`. */
  setWorkspace(workspace: number | "current", options?: RequestOptions): Promise<void> {
    return submitBuilt(
      this,
      options,
      (controller) => workspaceRequest(controller, workspaceKind.check(workspace, "workspace")),
    );
  }

  /**
   * Gives the window the keyboard focus, and goes to its workspace. A Wayland compositor may well refuse. Sends
   * `_NET_ACTIVE_WINDOW`, or calls `gdk_toplevel_focus`.
   */
  focus(options?: RequestOptions): Promise<void> {
    return submitBuilt(this, options, focusRequest);
  }

  /** Puts the window above the others of its layer. Needs X11, GNOME or KWin 6. On X11: `_NET_RESTACK_WINDOW`. */
  raise(options?: RequestOptions): Promise<void> {
    return submitBuilt(this, options, (controller) => stackingRequest(controller, "above"));
  }

  /** Puts the window below the others of its layer. Needs X11, GNOME or KWin 6. On X11: `_NET_RESTACK_WINDOW`. */
  lower(options?: RequestOptions): Promise<void> {
    return submitBuilt(this, options, (controller) => stackingRequest(controller, "below"));
  }

  /** Puts the window directly above or below another. Needs X11, GNOME or KWin 6. On X11: `_NET_RESTACK_WINDOW`. */
  restack(side: "above" | "below", sibling: WindowView, options?: RequestOptions): Promise<void> {
    return submitBuilt(
      this,
      options,
      (controller) => stackingRequest(controller, sides.check(side, "The side"), controllerOf(sibling, "sibling")),
    );
  }

  /** Saves the window's place, size and state in a file of its own, as the function `saveLayout` does. */
  saveLayout(file: string | URL, options?: RequestOptions): Promise<void> {
    return perform(
      this,
      (controller) => writeLayout(filePath.check(file, "file"), [{ controller, name: null }], checkRequest(options)),
    );
  }

  /**
   * Puts the window back as `saveLayout` found it. Before the first show, that makes it come up there. Resolves with
   * `false` if there is no such file, as on a program's first run; a damaged or newer one is `invalid`.
   */
  restoreLayout(file: string | URL, options?: RequestOptions): Promise<boolean> {
    return perform(this, (controller) => restoreWindow(controller, file, checkRequest(options)));
  }

  /**
   * Asks the window to close, as its close button does, and resolves with whether it did: `false` if one of our own
   * `"close-request"` listeners prevented it. Another program's window that stays is `refused`. Sends
   * `_NET_CLOSE_WINDOW`, or does what `gtk_window_close` does.
   */
  close(options?: RequestOptions): Promise<boolean> {
    return perform(this, (controller) => controller.close(checkRequest(options)));
  }
}

// `fullscreen` is also an option, so `win.fullscreen = true` is an easy slip that would silently replace the method.
Object.defineProperty(DesktopWindow.prototype, "fullscreen", { writable: false });

const sides = oneOf(["above", "below"], "SIDE");
const states = oneOf(TOGGLED_STATES, "STATE");

// The body of a method that makes one request. What `build` throws becomes a rejection.
function submitBuilt(
  window: object,
  options: unknown,
  build: (controller: Controller) => WindowRequest,
): Promise<void> {
  return perform(window, (controller) => submit(controller, build(controller), checkRequest(options)));
}

function setState(window: object, name: StateName, on: unknown, options: unknown): Promise<void> {
  return submitBuilt(window, options, (controller) => stateRequest(controller, name, boolean.check(on, name)));
}

function submitPlacement(controller: Controller, wanted: PlacementOptions, options: RequestOptions): Promise<void> {
  const placement = resolvePlacement(controller, wanted, () => controller.parentFrame());
  return submit(controller, placementRequest(controller, placement), options);
}

function checkRelativeOptions(options: MoveOptions): RequestOptions {
  const absoluteOption = ["monitor", "gravity"].find((name) => name in options);
  if (absoluteOption) throw conflict("relative", absoluteOption);
  return options;
}
