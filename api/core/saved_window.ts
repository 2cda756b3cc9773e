import { manager } from "../backend/mod.ts";
import { carryOver } from "../model/geometry/rect.ts";
import type { Rect, Size } from "../model/geometry/types.ts";
import { fitSaved, type SavedIdentity } from "../model/layout/fitting.ts";
import type { SavedWindow } from "../model/layout/format.ts";
import { MAX_COORDINATE, MAX_DIMENSION, MAX_NAME_BYTES } from "../model/limits.ts";
import { type Monitor, monitorUnder, usableArea } from "../model/monitor.ts";
import { type StateOptions, stateOptions } from "../model/options/placement.ts";
import { type Geometry, isSizedByManager, TOGGLED_STATES, type ToggledState } from "../model/state.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import { applyOptions } from "./apply_options.ts";
import { submit } from "./submitting.ts";
import type { Controller } from "./controller.ts";
import { whileRestored } from "./relative_requests.ts";
import { maximizeAlongRequest } from "./state_requests.ts";

// No character takes more bytes than this in UTF-8.
const MAX_CHARACTER_BYTES = 4;

/** What is the same for every window of a layout. */
export interface LayoutContext {
  monitors: readonly Monitor[];
  options: RequestOptions;
}

/** Reads the monitors once for a whole layout: their work areas may take a look at every window. */
export function layoutContext(options: RequestOptions): LayoutContext {
  return { monitors: manager().monitors(), options };
}

/** What a layout recognizes a window by. Another program's texts may be of any length, so they are cut to fit. */
export function identityOf(controller: Controller, name: string | null): SavedIdentity {
  const { wmClass, wmInstance, role, type, title } = controller.identity();
  const cut = (text: string | null): string | null =>
    text && text.replaceAll("\0", "").slice(0, MAX_NAME_BYTES / MAX_CHARACTER_BYTES).toWellFormed();
  return { name, wmClass: cut(wmClass), wmInstance: cut(wmInstance), role: cut(role), type, title: cut(title) ?? "" };
}

/** Describes a window for a layout. Our own windows are read before the first `await`, so they may then close. */
export async function capture(
  controller: Controller,
  name: string | null,
  { monitors, options }: LayoutContext,
): Promise<SavedWindow> {
  controller.requireResizing();
  const identity = identityOf(controller, name);
  const state = controller.state();
  const states = { ...controller.nextShow?.states ?? state };
  const present = controller.monitor();
  const maximizedAlong = controller.isHidden ? null : controller.driver.maximizedAlong();
  // "Normal" is the geometry that the window has while it is not maximized, fullscreen or tiled.
  const normalIsUnknown = !controller.isHidden && isSizedByManager(state) && !controller.normalGeometry.geometry;
  // A window that is out of sight may not follow an unmaximize, so its present size is saved and marked as unknown.
  const sizeUnknown = normalIsUnknown && controller.driver.isAsleep();
  let normalGeometry: Geometry | null;
  if (controller.isHidden) normalGeometry = controller.geometryAtShow();
  else if (!isSizedByManager(state) || sizeUnknown) normalGeometry = controller.geometry();
  else normalGeometry = controller.normalGeometry.geometry;
  // No window manager reports the size that a window had before it was maximized, so unmaximize it for a moment.
  normalGeometry ??= await whileRestored(controller, options, (wasMaximized) => {
    states.maximized = wasMaximized;
    return controller.geometry();
  });
  const presentMonitor = present === null ? undefined : monitors[present];
  const frame = normalGeometry.frame && carriedTo(presentMonitor, normalGeometry.frame, monitors);
  const monitor = (frame && monitorUnder(frame, monitors)) ?? presentMonitor;
  const toggled = Object.fromEntries(TOGGLED_STATES.map((each) => [each, Boolean(states[each])]));
  return {
    ...identity,
    size: withinLimits(normalGeometry.size),
    frame: frame && { ...withinLimits(frame), x: clampCoordinate(frame.x), y: clampCoordinate(frame.y) },
    // The key is left out of the layout file unless it is true.
    ...(sizeUnknown ? { sizeUnknown } : {}),
    monitor: monitor
      ? { name: monitor.name, x: monitor.x, y: monitor.y, width: monitor.width, height: monitor.height }
      : null,
    ...toggled as Record<ToggledState, boolean>,
    maximizedAlong,
    workspace: states.workspace ?? null,
  };
}

/** Puts a window as it was saved. What this desktop cannot do, such as a position on bare Wayland, is left out. */
export async function applySaved(controller: Controller, saved: SavedWindow, context: LayoutContext): Promise<void> {
  const { driver } = controller;
  const { monitors, options } = context;
  const { x, y, ...size } = fitSaved(saved, monitors);
  const position = driver.missing("position") ? {} : { x, y };
  const isOnItsMonitor = (): boolean =>
    monitorUnder({ x: x ?? 0, y: y ?? 0, ...size }, monitors)?.index === controller.monitor();
  let placement: { x?: number; y?: number; width?: number; height?: number } = { ...size, ...position };
  // Without a normal size, the window is only taken to its saved monitor.
  if (saved.sizeUnknown) placement = isOnItsMonitor() ? {} : position;
  const states: StateOptions = {};
  for (const name of statesToSet(controller, saved)) {
    // Every state names the feature that it needs. The fallback is only for the type, in which `needs` is optional.
    if (!driver.missing(stateOptions[name].needs ?? "position")) states[name] = saved[name];
  }
  // A window is not first shown minimized or on another workspace, or its program would seem not to have started.
  if (controller.isHidden) delete states.minimized;
  else if (saved.workspace !== null && !saved.sticky && !driver.missing("workspaces")) {
    states.workspace = Math.min(saved.workspace, (manager().workspaces()?.count ?? 1) - 1);
  }
  await applyOptions(controller, { ...placement, ...states }, options);
  const canMaximizeOneWay = !controller.isHidden && !driver.missing("maximize") && !driver.missing("position");
  if (saved.maximizedAlong && canMaximizeOneWay) {
    await submit(controller, maximizeAlongRequest(controller, saved.maximizedAlong), options);
  }
}

// Most windows have none of the states, and asking for each to be off would take most of the time of a large layout.
function statesToSet(controller: Controller, saved: SavedWindow): readonly ToggledState[] {
  if (controller.isHidden || controller.requests.keys().length > 0) return TOGGLED_STATES;
  const present = controller.state();
  const mayBeOn = (name: ToggledState): boolean => name === "maximized" ? isSizedByManager(present) : present[name];
  return TOGGLED_STATES.filter((name) => saved[name] || mayBeOn(name));
}

// A window may have been taken to another monitor while it was maximized or fullscreen, and is to come back there.
function carriedTo(present: Monitor | undefined, frame: Rect, monitors: readonly Monitor[]): Rect {
  const former = monitorUnder(frame, monitors);
  if (!present || !former || former === present) return frame;
  const { x, y } = carryOver(frame, usableArea(former), usableArea(present));
  return { ...frame, x, y };
}

// Another program's window may be larger, or farther off screen, than a layout file allows.
function withinLimits({ width, height }: Size): Size {
  const fit = (side: number): number => Math.max(1, Math.min(side, MAX_DIMENSION));
  return { width: fit(width), height: fit(height) };
}

function clampCoordinate(coordinate: number): number {
  return Math.max(-MAX_COORDINATE, Math.min(coordinate, MAX_COORDINATE));
}
