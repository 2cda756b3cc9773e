import { GtkwinError, quote } from "./errors.ts";
import { overlap } from "./geometry/rect.ts";
import type { Point, Rect } from "./geometry/types.ts";

/** A snapshot of a monitor: its rectangle on the screen in logical pixels, and what else is known of it. */
export interface Monitor extends Rect {
  /** Its place in `monitors()`, counted from 0. */
  index: number;
  /** Its connector, such as `HDMI-1`. */
  name: string;
  /** Whether it is the main one. Bare Wayland has no such thing. */
  primary: boolean;
  /** The part that panels leave free. `null` on bare Wayland, which does not say. */
  workArea: Rect | null;
  /** Device pixels to a logical one. */
  scale: number;
  /** Who made it, if it says. */
  manufacturer: string | null;
  /** Its model, if it says. */
  model: string | null;
  /** Frames a second, if it says. */
  refreshRate: number | null;
}

/** Gives some monitors back, or throws `unavailable` if there is none. */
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
  const found = monitors.find(({ index, name }) => wanted === index || wanted === name) ??
    (wanted === "primary" ? monitors.find(({ primary }) => primary) ?? monitors[0] : undefined);
  if (found) return found;
  const known = monitors.map(({ index, name }) => `${index} (${quote(name)})`).join(", ");
  throw new GtkwinError("not-found", `There is no monitor ${quote(wanted)}. The monitors are: ${known}.`);
}

/** The monitor after or before one, from left to right, then from top to bottom, and round again. */
export function neighbour(step: "next" | "previous", from: Monitor, monitors: readonly Monitor[]): Monitor {
  const inOrder = monitors.toSorted((a, b) => a.x - b.x || a.y - b.y);
  const at = inOrder.findIndex(({ index }) => index === from.index) + (step === "next" ? 1 : -1);
  return inOrder.at(at % inOrder.length) ?? from;
}

/** The monitor that has most of a rectangle, if any has a part. */
export function monitorUnder(rect: Rect, monitors: readonly Monitor[]): Monitor | undefined {
  return monitors.filter((each) => overlap(each, rect) > 0).sort((a, b) => overlap(b, rect) - overlap(a, rect))[0];
}

/** The monitor that has a point, if any has. */
export function monitorAt({ x, y }: Point, monitors: readonly Monitor[]): Monitor | undefined {
  return monitorUnder({ x, y, width: 1, height: 1 }, monitors);
}

/** The part of a monitor that windows may use. */
export function usableArea({ workArea, x, y, width, height }: Monitor): Rect {
  return workArea ?? { x, y, width, height };
}
