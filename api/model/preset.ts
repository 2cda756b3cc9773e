// A preset is the part of a window rule that a compositor carries out by itself, before it first paints a new window.
import { GtkwinError } from "./errors.ts";
import type { FirstPlace } from "./geometry/placement.ts";
import { middle, toPixels } from "./geometry/rect.ts";
import { tileRect } from "./geometry/tiles.ts";
import type { Length, Rect } from "./geometry/types.ts";
import { findMonitor, type Monitor, monitorAt, usableArea } from "./monitor.ts";
import type { PlacementOptions, StateOptions } from "./options/placement.ts";
import type { Selector } from "./selector.ts";

/**
 * The key of a private method of `desktop`, for the command's background process (cli/host). The method takes every
 * {@linkcode PresetRule} that is in force, in order, and replaces those of the last call.
 */
export const SET_PRESETS: unique symbol = Symbol("set presets");

/** A window rule, from which a preset may be made. */
export interface PresetRule {
  readonly selectors: readonly Selector[];
  readonly options: PlacementOptions & StateOptions;
}

/** Where new windows of a class go. It holds only for normal windows that have no parent and open in no special state. */
export interface Preset {
  /** Each must equal one of the two names in the window's `WM_CLASS`. Case is ignored unless `exact` is set. */
  classes: { name: string; exact: boolean }[];
  /** For each monitor, the place of a window that opens there. */
  places: { monitor: Rect; place: FirstPlace }[];
}

/** The longest class name that our GNOME extension and KWin script take. */
const MAX_CLASS_LENGTH = 255;
/** The extension and the script give no preset to a window that opens in one of these states. */
const EXCLUDED_STATES: readonly string[] = ["fullscreen", "maximized", "minimized"];

/** The preset for a rule, or `null` if the rule's windows or their place cannot be known before they open. */
export function presetOf({ selectors, options }: PresetRule, monitors: readonly Monitor[]): Preset | null {
  const classes: Preset["classes"] = [];
  for (const selector of selectors) {
    if (selector.by === "class" && selector.sign !== "~" && selector.value.length <= MAX_CLASS_LENGTH) {
      classes.push({ name: selector.value, exact: selector.sign === "=" });
    } else if (!matchesAllEligibleWindows(selector)) {
      return null;
    }
  }
  const places = placesOf(options, monitors);
  return classes.length > 0 && places.length > 0 ? { classes, places } : null;
}

// Only normal windows in no special state are eligible for a preset, so a selector that says just that adds nothing.
function matchesAllEligibleWindows(selector: Selector): boolean {
  if (selector.by === "type") return selector.value === "normal";
  if (selector.by !== "not") return false;
  const negated = selector.value;
  if (negated.by === "type") return negated.value !== "normal";
  return negated.by === "state" && EXCLUDED_STATES.includes(negated.value);
}

function placesOf(options: PresetRule["options"], monitors: readonly Monitor[]): Preset["places"] {
  if (options.maximized || options.fullscreen || options.geometry !== undefined) return [];
  const places: Preset["places"] = [];
  try {
    for (const monitor of monitors) {
      // "current", "next" and "previous" name no fixed monitor, so `findMonitor` throws for those.
      const wanted = typeof options.monitor === "object" ? options.monitor.index : options.monitor;
      const target = wanted === undefined ? monitor : findMonitor(wanted, monitors);
      const geometry = geometryOn(target, options);
      if (!geometry?.point || !monitorAt(geometry.point, monitors)) return [];
      places.push({ monitor, place: { ...geometry, sized: geometry.size !== undefined, states: [] } });
    }
  } catch (error) {
    // A monitor may be missing, or too small for a tile. The host reports that when it applies the rule to a window.
    if (error instanceof GtkwinError) return [];
    throw error;
  }
  return places;
}

// This must agree with `resolvePlacement` in api/core/placing.ts, which places the same window again a moment later.
function geometryOn(monitor: Monitor, options: PlacementOptions): Pick<FirstPlace, "point" | "size"> | null {
  const { x, y, center, tile, gap, gravity = "north-west" } = options;
  const area = usableArea(monitor);
  if (tile) {
    const frame = tileRect(tile, area, gap);
    return {
      point: { x: frame.x, y: frame.y, across: 0, down: 0 },
      size: { width: frame.width, height: frame.height },
    };
  }
  const hasOnlyMonitor = options.monitor !== undefined && x === undefined && y === undefined;
  if (center || hasOnlyMonitor) {
    const resizes = options.width !== undefined || options.height !== undefined;
    if (resizes || center === "parent" || center === "pointer") return null;
    return { point: { ...middle(area), across: 0.5, down: 0.5 } };
  }
  if (x === undefined || y === undefined || gravity !== "north-west") return null;
  const coordinate = (length: Length, axis: "x" | "y", side: "width" | "height"): number => {
    if (typeof length === "string") return area[axis] + toPixels(length, area[side]);
    return options.monitor === undefined ? length : monitor[axis] + length;
  };
  return { point: { x: coordinate(x, "x", "width"), y: coordinate(y, "y", "height"), across: 0, down: 0 } };
}
