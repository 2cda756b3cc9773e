import { GtkwinError, quote } from "./errors.ts";
import { overlap } from "./geometry/rect.ts";
import type { Point, Rect } from "./geometry/types.ts";

/** A snapshot of a monitor: its rectangle on the screen in logical pixels, and what else is known of it. */
export interface Monitor extends Rect {
  /** Its place in `monitors()`, counted from 0. */
  index: number;
  /** Its connector, such as `HDMI-1`. */
  name: string;
  /** Whether it is the primary monitor. Bare Wayland has none. */
  primary: boolean;
  /** The part that panels leave free. `null` on bare Wayland, which does not say. */
  workArea: Rect | null;
  /** How many device pixels make one logical pixel. */
  scale: number;
  /** The manufacturer, if the monitor reports one. */
  manufacturer: string | null;
  /** The model, if the monitor reports one. */
  model: string | null;
  /** Frames a second, if known. */
  refreshRate: number | null;
}

/** Where a monitor is, without what takes longer to find out. */
export type MonitorRect = Rect & Pick<Monitor, "index">;

/** Returns the given monitors, or throws `unavailable` if the list is empty. */
export function requireMonitors(monitors: readonly Monitor[]): readonly Monitor[] {
  if (monitors.length > 0) return monitors;
  throw new GtkwinError("unavailable", "Cannot place a window: no monitor is connected. Try again when one is.");
}

/**
 * The monitor with an index or a name. `"primary"` is the main one, or else the first. Throws `not-found`, or
 * `unavailable` if there is none at all.
 */
export function findMonitor(wanted: number | string, monitors: readonly Monitor[]): Monitor {
  requireMonitors(monitors);
  const found = monitors.find(({ index, name }) => wanted === index || wanted === name);
  if (found) return found;
  if (wanted === "primary") return monitors.find(({ primary }) => primary) ?? monitors[0];
  const known = monitors.map(({ index, name }) => `${index} (${quote(name)})`).join(", ");
  throw new GtkwinError("not-found", `There is no monitor ${quote(wanted)}. The monitors are: ${known}.`);
}

/** The monitor after or before `from`, ordered left to right and then top to bottom. The order wraps around. */
export function neighbour(step: "next" | "previous", from: Monitor, monitors: readonly Monitor[]): Monitor {
  const inOrder = monitors.toSorted((a, b) => a.x - b.x || a.y - b.y);
  const at = inOrder.findIndex(({ index }) => index === from.index) + (step === "next" ? 1 : -1);
  return inOrder.at(at % inOrder.length) ?? from;
}

/** The monitor that shows most of a rectangle, or `undefined` if the rectangle is off every monitor. */
export function monitorUnder<T extends Rect>(rect: Rect, monitors: readonly T[]): T | undefined {
  const touched = monitors.filter((monitor) => overlap(monitor, rect) > 0);
  return touched.sort((a, b) => overlap(b, rect) - overlap(a, rect))[0];
}

/** The monitor that contains a point, if any does. */
export function monitorAt({ x, y }: Point, monitors: readonly Monitor[]): Monitor | undefined {
  return monitorUnder({ x, y, width: 1, height: 1 }, monitors);
}

/** The part of a monitor that windows may use. */
export function usableArea({ workArea, x, y, width, height }: Monitor): Rect {
  return workArea ?? { x, y, width, height };
}
