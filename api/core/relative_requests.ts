import { manager, requireFeature } from "../backend/mod.ts";
import { GtkwinError, invalid } from "../model/errors.ts";
import { carryOver, sameSize, toPixels } from "../model/geometry/rect.ts";
import type { Placement } from "../model/geometry/placement.ts";
import type { Length, Rect } from "../model/geometry/types.ts";
import { MAX_COORDINATE, MAX_DIMENSION } from "../model/limits.ts";
import { type Monitor, usableArea } from "../model/monitor.ts";
import { type MonitorRef, stateOptions } from "../model/options/placement.ts";
import type { Geometry, ToggledState } from "../model/state.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import { applyOptions } from "./apply_options.ts";
import { submit } from "./submitting.ts";
import type { Controller } from "./controller.ts";
import { chosenMonitor, placementRequest, presentMonitor } from "./placing.ts";
import { maximizeAlongRequest } from "./state_requests.ts";

// Requests that depend on the window's present geometry or state, such as a toggle. They never supersede each other:
// each waits for all earlier requests, and only then reads the window.

const lastQueued = new WeakMap<Controller, Promise<unknown>>();

/** Does some work once the window's pending requests, and all work that was queued here before, have settled. */
export function afterEarlierRequests(
  controller: Controller,
  { signal }: RequestOptions,
  work: () => Promise<void>,
): Promise<void> {
  const turn = Promise.allSettled([lastQueued.get(controller), ...controller.requests.outcomes()]).then(() => {
    if (controller.interruption) throw controller.interruption;
    signal?.throwIfAborted();
    return work();
  });
  lastQueued.set(controller, turn);
  return turn;
}

/** Turns a state off if it is on, and else on. */
export function toggleState(controller: Controller, name: ToggledState, options: RequestOptions): Promise<void> {
  // Every state names the feature that it needs. The fallback is only for the type, in which `needs` is optional.
  requireFeature(stateOptions[name].needs ?? "position", controller.driver);
  return afterEarlierRequests(controller, options, () => {
    const states = controller.nextShow?.states ?? controller.state();
    return applyOptions(controller, { [name]: !states[name] }, options);
  });
}

/** Moves a window by an amount. A percentage is of the work area. */
export function moveBy(controller: Controller, x: Length, y: Length, options: RequestOptions): Promise<void> {
  requireFeature("position", controller.driver);
  const shifted = (start: number, by: Length, whole: number): number =>
    clamp(start + toPixels(by, whole), -MAX_COORDINATE, MAX_COORDINATE);
  return placeFrom(controller, options, ({ frame }, area) => {
    if (!frame) throw invalid("Cannot move a hidden window by so much: it has no position yet. Show it first.");
    return { x: shifted(frame.x, x, area.width), y: shifted(frame.y, y, area.height) };
  });
}

/** Resizes a window by an amount. A percentage is of the work area. */
export function resizeBy(
  controller: Controller,
  width: Length,
  height: Length,
  options: RequestOptions,
): Promise<void> {
  controller.requireResizing();
  const grown = (start: number, by: Length, whole: number): number =>
    clamp(start + toPixels(by, whole), 1, MAX_DIMENSION);
  return placeFrom(controller, options, ({ size }, area) => ({
    width: grown(size.width, width, area.width),
    height: grown(size.height, height, area.height),
  }));
}

/** Takes a window to the same place on another monitor, in the state that it has. */
export function moveToMonitor(controller: Controller, wanted: MonitorRef, options: RequestOptions): Promise<void> {
  requireFeature("position", controller.driver);
  return afterEarlierRequests(controller, options, async () => {
    const from = presentMonitor(controller);
    const to = chosenMonitor(controller, wanted);
    if (controller.isHidden) throw invalid("Cannot move a hidden window to another monitor. Show it first.");
    if (controller.monitor() === to.index) return;
    const plan = controller.driver.plan.monitor(to);
    if (plan) {
      return await submit(controller, {
        key: "geometry",
        verb: "move",
        awaitsRest: true,
        plan: () => plan,
      }, options);
    }
    await whileRestored(controller, options, () => {
      // A window that was maximized on one monitor may be on another once it is unmaximized.
      const frame = controller.geometry().frame as Rect;
      const start = manager().monitors()[controller.monitor() ?? from.index] ?? from;
      return submit(controller, placementRequest(controller, carriedPlacement(frame, start, to)), options);
    });
  });
}

/** The placement that takes a frame to the same place on another monitor. It has a size only if the frame must shrink. */
export function carriedPlacement(frame: Rect, from: Monitor, to: Monitor): Placement {
  const { x, y, ...size } = carryOver(frame, usableArea(from), usableArea(to));
  return sameSize(size, frame) ? { x, y } : { x, y, ...size, outer: true };
}

/** Does something while a window is neither maximized nor fullscreen, and then puts it back in those states. */
export async function whileRestored<T>(
  controller: Controller,
  options: RequestOptions,
  work: (wasMaximized: boolean) => T | Promise<T>,
): Promise<T> {
  const { driver } = controller;
  const { fullscreen } = controller.state();
  if (!controller.state().maximized && !fullscreen && !driver.maximizedAlong()) return await work(false);
  // A program that is out of sight would keep its maximized size, and the compositor would record that as the size
  // to go back to.
  if (driver.isAsleep()) {
    throw new GtkwinError(
      "unsupported",
      "Cannot move a maximized or fullscreen window while it is out of sight: its program does not follow. Show it first.",
    );
  }
  // Openbox says that a window is maximized only once it is no longer fullscreen.
  await applyOptions(controller, { fullscreen: false }, options);
  const { maximized } = controller.state();
  const axis = driver.maximizedAlong();
  await applyOptions(controller, { maximized: false }, options);
  try {
    return await work(maximized);
  } finally {
    if (axis) await submit(controller, maximizeAlongRequest(controller, axis), options);
    const states: { maximized?: boolean; fullscreen?: boolean } = {};
    if (maximized) states.maximized = true;
    if (fullscreen) states.fullscreen = true;
    await applyOptions(controller, states, options);
  }
}

// Once earlier requests are done, unmaximizes the window and gives it the placement that `place` makes of its geometry.
function placeFrom(
  controller: Controller,
  options: RequestOptions,
  place: (present: Geometry, area: Rect) => Placement,
): Promise<void> {
  return afterEarlierRequests(controller, options, async () => {
    await leaveFullscreenAndMaximized(controller, options);
    const present = controller.isHidden ? controller.geometryAtShow() : controller.geometry();
    await submit(
      controller,
      placementRequest(controller, place(present, usableArea(presentMonitor(controller)))),
      options,
    );
  });
}

function leaveFullscreenAndMaximized(controller: Controller, options: RequestOptions): Promise<void> {
  return applyOptions(controller, { fullscreen: false }, options)
    .then(() => applyOptions(controller, { maximized: false }, options));
}

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}
