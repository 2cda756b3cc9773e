import { hasPosition, hasSize } from "../model/geometry/placement.ts";
import type { Rect } from "../model/geometry/types.ts";
import { stateOptions } from "../model/options/placement.ts";
import type { DesktopWindowOptions, OptionValues } from "../model/options/table.ts";
import type { StateName } from "../model/state.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import { submit } from "./submitting.ts";
import type { Controller } from "./controller.ts";
import { chosenMonitor, placementRequest, resolvePlacement } from "./placing.ts";
import { controllerOf } from "./registry.ts";
import type { WindowRequest } from "./request.ts";
import { fullscreenRequest, stateRequest, workspaceRequest } from "./state_requests.ts";

/** Applies any options to a window. All that can be checked is checked before the first of them takes effect. */
export async function applyOptions(controller: Controller, given: unknown, options: RequestOptions): Promise<void> {
  using prepared = controller.prepare(given);
  const requests = requestsFor(controller, prepared.options);
  const committed = prepared.commit(options);
  const submitted = controller.ended ? [] : requests.map((request) => submit(controller, request, options));
  await Promise.all([committed, ...submitted]);
}

/** The requests that the placement and state options stand for, in the order to make them. */
export function requestsFor(controller: Controller, options: DesktopWindowOptions & OptionValues): WindowRequest[] {
  const { fullscreen, workspace, monitor, transientFor } = options;
  const parent = (): Rect | null => {
    if (transientFor === undefined) return controller.parentFrame();
    return transientFor && controllerOf(transientFor).geometry().frame;
  };
  let placement = resolvePlacement(controller, options, parent);
  if (monitor !== undefined && !fullscreen && !hasPosition(placement)) {
    placement = resolvePlacement(controller, { ...options, center: true }, parent);
  }
  const chosen = monitor === undefined ? undefined : chosenMonitor(controller, monitor);
  const names = Object.keys(stateOptions).filter((name) => name !== "workspace") as StateName[];
  const turned = (on: boolean): StateName[] => names.filter((name) => name in options && Boolean(options[name]) === on);
  // Weston 14 does not unmaximize a fullscreen window, so fullscreen is turned off first.
  const off = turned(false).sort((a, b) => Number(b === "fullscreen") - Number(a === "fullscreen"));
  const requests = off.map((name) => stateRequest(controller, name, false));
  if (hasPosition(placement) || hasSize(placement)) requests.push(placementRequest(controller, placement));
  if (workspace !== undefined) requests.push(workspaceRequest(controller, workspace));
  for (const name of turned(true)) {
    if (name === "fullscreen") requests.push(fullscreenRequest(controller, fullscreen === "all" ? "all" : chosen));
    else requests.push(stateRequest(controller, name, true));
  }
  return requests;
}
