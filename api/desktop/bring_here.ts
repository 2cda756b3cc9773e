import type { Controller } from "../core/controller.ts";
import { placementRequest, presentMonitor, resolvePlacement } from "../core/placing.ts";
import { carriedPlacement, moveToMonitor, whileRestored } from "../core/relative_requests.ts";
import { focusRequest, workspaceRequest } from "../core/state_requests.ts";
import { submit } from "../core/submitting.ts";
import { hasPosition, hasSize, mergePlacements } from "../model/geometry/placement.ts";
import type { Rect } from "../model/geometry/types.ts";
import { type Monitor, usableArea } from "../model/monitor.ts";
import type { PlacementOptions } from "../model/options/placement.ts";
import { isSizedByManager } from "../model/state.ts";
import type { RequestOptions } from "../runtime/waiting.ts";

/** Where a jump brings a window. */
export interface Destination {
  monitor: Monitor;
  /** The placement to make there, if the window comes from another monitor. */
  placement: PlacementOptions;
}

/** Brings a window to the current workspace and to a monitor, and focuses it. With no destination it keeps its place. */
export async function bringHere(
  window: Controller,
  destination: Destination | undefined,
  options: RequestOptions,
): Promise<void> {
  const { driver } = window;
  const focus = (): Promise<void> => submit(window, focusRequest(window), options);
  // On sway a change of workspace can change the monitor too, so the move is worked out before that.
  const move = destination && !driver.missing("position") ? prepareMove(window, destination, options) : undefined;
  const startsOn = window.monitor();
  if (!window.state().sticky) await submit(window, workspaceRequest(window, "current"), options);
  const isThere = [startsOn, window.monitor()].every((index) => index === destination?.monitor.index);
  if (!move || isThere) return await focus();

  // A window is moved before it is shown where possible, but a native Wayland one takes no new size while out of sight.
  if (driver.isAsleep()) await focus();
  try {
    await move();
  } finally {
    await focus();
  }
}

/** Takes a window that is in sight to a monitor, unless it is there. */
export async function moveHere(window: Controller, destination: Destination, options: RequestOptions): Promise<void> {
  if (window.driver.missing("position") || window.monitor() === destination.monitor.index) return;
  await prepareMove(window, destination, options)();
}

// Reads where the window is now, and returns the function that takes it from there to the destination.
function prepareMove(
  window: Controller,
  { monitor, placement }: Destination,
  options: RequestOptions,
): () => Promise<void> {
  const state = window.state();
  const carried = carriedPlacement(window.geometry().frame as Rect, presentMonitor(window), monitor);
  return async () => {
    const given = resolvePlacement(window, { ...placement, monitor: monitor.index }, () => window.parentFrame());
    const isManagerPlaced = isSizedByManager(state) || window.driver.plan.monitor(monitor) !== null;
    if (isManagerPlaced && !hasPosition(given) && !hasSize(given)) {
      return await moveToMonitor(window, monitor.index, options);
    }
    // What the placement leaves open is carried over from the old monitor.
    const merged = { ...mergePlacements(carried, given), within: given.within ?? usableArea(monitor) };
    const place = (): Promise<void> => submit(window, placementRequest(window, merged), options);
    if (state.maximized || state.fullscreen) await whileRestored(window, options, place);
    else await place();
  };
}
