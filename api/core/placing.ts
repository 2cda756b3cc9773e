import { manager, managerWith, requireFeature } from "../backend/mod.ts";
import { GtkwinError, invalid } from "../model/errors.ts";
import { parseGeometry } from "../model/geometry/geometry_string.ts";
import { hasPosition, hasSize, mergePlacements, type Placement } from "../model/geometry/placement.ts";
import { bounds, middle, toPixels } from "../model/geometry/rect.ts";
import { insideGap, tileRect } from "../model/geometry/tiles.ts";
import type { Length, Rect } from "../model/geometry/types.ts";
import { findMonitor, type Monitor, monitorAt, neighbour, requireMonitors, usableArea } from "../model/monitor.ts";
import type { CenterTarget, MonitorRef, PlacementOptions } from "../model/options/placement.ts";
import { isSizedByManager } from "../model/state.ts";
import { option, optionError, words } from "../model/wording.ts";
import type { Steps } from "../runtime/pending_tasks.ts";
import type { Controller } from "./controller.ts";
import { currentMonitor } from "./current_monitor.ts";
import type { WindowRequest } from "./request.ts";

/** Turns checked options into pixels. `parent` gives the frame of the window's transient parent. */
export function resolvePlacement(
  controller: Controller,
  options: PlacementOptions,
  parent: () => Rect | null,
): Placement {
  const { x, y, width, height, center, tile, gap, gravity } = options;
  const geometry = options.geometry === undefined ? undefined : parseGeometry(options.geometry);
  if (geometry?.size && (width ?? height) !== undefined) {
    throw invalid("Cannot give a size in geometry and also beside it.");
  }
  if (geometry?.offset && (center || (x ?? y) !== undefined)) {
    throw invalid("Cannot give a position in geometry and also beside it.");
  }
  const givesPosition = tile || center || geometry?.offset || (x ?? y) !== undefined;
  if (givesPosition) requireFeature("position", controller.driver);

  const chosen = options.monitor === undefined ? undefined : chosenMonitor(controller, options.monitor);
  let cached: Rect | undefined;
  const area = (): Rect => {
    cached ??= usableArea(chosen ?? monitorOfCorner(controller, options) ?? presentMonitor(controller));
    return cached;
  };
  // A window whose minimum size is larger than the tile is kept in the work area, and off the next monitor.
  if (tile) return { ...tileRect(tile, area(), gap), outer: true, within: insideGap(area(), gap) };

  const extent = (length: Length | undefined, side: "width" | "height"): number | undefined =>
    typeof length === "string" ? Math.max(1, toPixels(length, area()[side])) : length;
  const size = geometry?.size ?? { width: extent(width, "width"), height: extent(height, "height") };
  if (center) return { ...size, ...centered(center === true ? "monitor" : center, area, parent) };
  if (geometry?.offset) {
    const screen = chosen ?? bounds(requireMonitors(manager().monitors()));
    const { offset, gravity } = geometry;
    return {
      ...size,
      x: gravity.endsWith("east") ? screen.x + screen.width - offset.x : screen.x + offset.x,
      y: gravity.startsWith("south") ? screen.y + screen.height - offset.y : screen.y + offset.y,
      gravity,
    };
  }
  const coordinate = (length: Length | undefined, axis: "x" | "y", side: "width" | "height"): number | undefined => {
    if (typeof length === "string") return area()[axis] + toPixels(length, area()[side]);
    return length === undefined ? undefined : length + (chosen?.[axis] ?? 0);
  };
  return { ...size, x: coordinate(x, "x", "width"), y: coordinate(y, "y", "height"), gravity };
}

/** The monitor that a checked `monitor` option names for a window. Throws `not-found` or `unavailable`. */
export function chosenMonitor(controller: Controller, wanted: MonitorRef): Monitor {
  return monitorFrom(() => presentMonitor(controller), wanted);
}

/** The monitor that a checked `monitor` option names. `origin` gives the one that "next" and "previous" count from. */
export function monitorFrom(origin: () => Monitor, wanted: MonitorRef): Monitor {
  const monitors = manager().monitors();
  // A monitor's real name wins over a keyword such as "current".
  const named = monitors.find(({ name }) => name === wanted);
  if (named) return named;
  if (wanted === "current") return currentMonitor(monitors);
  if (wanted === "next" || wanted === "previous") return neighbour(wanted, origin(), monitors);
  // While the compositor is away, the list is the display's own, which may lag behind or have other names.
  const isListed = wanted === "primary" || monitors.some(({ index }) => index === wanted);
  const problem = isListed ? null : manager().problem?.();
  if (problem && !manager().missing("allWindows")) throw new GtkwinError("unavailable", problem);
  return findMonitor(wanted as number | string, monitors);
}

/** The request for a placement. It is merged with a placement that is still pending. */
export function placementRequest(controller: Controller, placement: Placement): WindowRequest {
  controller.requireResizing();
  return {
    key: "geometry",
    verb: verbFor(placement),
    awaitsRest: hasSize(placement),
    placement,
    after: (pending) => placementRequest(controller, mergePlacements(pending.placement ?? {}, placement)),
    remember(nextShow): void {
      nextShow.placement = mergePlacements(nextShow.placement, placement);
      nextShow.states.maximized = false;
      nextShow.states.fullscreen = false;
    },
    *prepare(): Steps {
      yield* freeForPlacement(controller, placement);
      yield* controller.settleFrame();
      yield* controller.driver.leaveHiddenSnap(placement);
    },
    plan: () => controller.driver.plan.placement(placement),
  };
}

/** Takes a window out of fullscreen, the maximized state and tiling, so that it can be given a placement. */
export function* freeForPlacement({ driver }: Controller, placement?: Placement): Steps {
  if (driver.state().fullscreen) {
    driver.sendState("fullscreen", false);
    yield () => !driver.state().fullscreen;
    yield* driver.settle();
  }
  if (!isSizedByManager(driver.state())) return;
  const canMaximize = !driver.missing("maximize");
  if (canMaximize) {
    driver.sendState("maximized", false);
    yield () => !driver.state().maximized && !driver.maximizedAlong();
    yield* driver.settle();
    return;
  }
  // A manager that cannot maximize (sway) sizes the window by tiling it. Leave it tiled if it is in place already.
  if (placement && driver.plan.placement(placement).holds()) return;
  const wasTiled = driver.untile();
  if (wasTiled) yield* driver.settle();
}

/** The monitor that a window is on, or is to be shown on. Throws `unavailable` if there is none. */
export function presentMonitor(controller: Controller): Monitor {
  const monitors = manager().monitors();
  if (!controller.nextShow) return findMonitor(controller.driver.monitor() ?? "primary", monitors);
  const { x, y } = controller.nextShow.placement;
  const atCorner = x !== undefined && y !== undefined ? monitorAt({ x, y }, monitors) : undefined;
  return atCorner ?? currentMonitor(monitors);
}

function verbFor(placement: Placement): string {
  if (!hasSize(placement)) return "move";
  return hasPosition(placement) ? "place" : "resize";
}

// A hidden window that is given a position in pixels is shown on the monitor at that position, not on the current one.
function monitorOfCorner({ isHidden }: Controller, { x, y }: PlacementOptions): Monitor | undefined {
  if (!isHidden || typeof x !== "number" || typeof y !== "number") return undefined;
  return monitorAt({ x, y }, manager().monitors());
}

// The placement that centres a window on the work area, on its parent, or else on the pointer.
function centered(target: CenterTarget, area: () => Rect, parent: () => Rect | null): Placement {
  if (target === "monitor") return { ...middle(area()), gravity: "center", within: area() };
  const frame = target === "parent" ? parent() : null;
  if (target === "parent" && !frame) {
    const parentOption = option("transientFor");
    throw optionError(
      "invalid",
      words`Cannot centre on the parent: the window is not transient for one that is shown. Set ${parentOption}.`,
    );
  }
  const point = frame ? middle(frame) : managerWith("pointer").pointer();
  const monitor = monitorAt(point, requireMonitors(manager().monitors()));
  return { ...point, gravity: "center", within: monitor && usableArea(monitor) };
}
