import { gdk, gtk, Orientation, ToplevelState } from "../../ffi/mod.ts";
import { constrain } from "../model/geometry/constrain.ts";
import { scaledHints, type SizeHints } from "../model/geometry/measures.ts";
import type { Constraints, Size } from "../model/geometry/types.ts";
import type { Monitor } from "../model/monitor.ts";
import type { StateOptions } from "../model/options/placement.ts";
import { type Edge, noState, type WindowState } from "../model/state.ts";
import type { WindowHost } from "./display/display.ts";
import { gdkMonitors, monitorPointers } from "./gdk_monitors.ts";

// GTK calls about one of our own windows that the X11 and Wayland displays share.

const { GTK_ORIENTATION_HORIZONTAL: HORIZONTAL, GTK_ORIENTATION_VERTICAL: VERTICAL } = Orientation;
const EDGES: readonly Edge[] = ["top", "right", "bottom", "left"];

/** The state of a `GdkToplevel`, as GDK knows it. */
export function toplevelState(surface: Deno.PointerValue): WindowState {
  const bits = surface ? gdk.gdk_toplevel_get_state(surface) : 0;
  const has = (name: string): boolean =>
    (bits & ToplevelState[`GDK_TOPLEVEL_STATE_${name}` as keyof typeof ToplevelState]) !== 0;
  return {
    ...noState(),
    maximized: has("MAXIMIZED"),
    fullscreen: has("FULLSCREEN"),
    focused: has("FOCUSED"),
    suspended: has("SUSPENDED"),
    tiled: EDGES.filter((edge) => has(`${edge.toUpperCase()}_TILED`)),
  };
}

/** Whether a window has a constraint that GTK 4 does not know of. */
export function hasOwnConstraints(values: Constraints): boolean {
  const { maxWidth, maxHeight, baseWidth, baseHeight, widthIncrement, heightIncrement, aspect } = values;
  return (maxWidth ?? maxHeight ?? baseWidth ?? baseHeight ?? widthIncrement ?? heightIncrement ?? aspect) !== null;
}

/**
 * A window's constraints, raised to the size that its content needs, which wins over a maximum. `contentScale` is the
 * number of GTK's pixels per pixel of the constraints.
 */
export function effectiveConstraints({ handle, values }: WindowHost, contentScale = 1): Constraints {
  const needed = (orientation: number): number => Math.ceil(measure(handle.peek, orientation).least / contentScale);
  const minWidth = Math.max(needed(HORIZONTAL), values.minWidth ?? values.baseWidth ?? 1);
  const minHeight = Math.max(needed(VERTICAL), values.minHeight ?? values.baseHeight ?? 1);
  return {
    minWidth,
    minHeight,
    maxWidth: values.maxWidth && Math.max(values.maxWidth, minWidth),
    maxHeight: values.maxHeight && Math.max(values.maxHeight, minHeight),
    baseWidth: values.baseWidth ?? incrementBase(values.minWidth, values.widthIncrement),
    baseHeight: values.baseHeight ?? incrementBase(values.minHeight, values.heightIncrement),
    widthIncrement: values.widthIncrement,
    heightIncrement: values.heightIncrement,
    aspect: values.aspect,
  };
}

// Size increments count from the minimum that the user set, not from the content's minimum, which changes. X11 also
// subtracts the base size before it applies an aspect ratio, so use the smallest base that gives the same steps.
function incrementBase(minimum: number | null, increment: number | null): number | null {
  return increment && (minimum ?? 0) % increment;
}

/**
 * Whether a window's minimum size exceeds the one that GTK knows. That happens where GTK's pixels are smaller than
 * ours.
 */
export function hasOwnMinimum({ handle, values: { minWidth, minHeight } }: WindowHost): boolean {
  const exceeds = (length: number | null, orientation: number): boolean =>
    length !== null && length > measure(handle.peek, orientation).least;
  return exceeds(minWidth, HORIZONTAL) || exceeds(minHeight, VERTICAL);
}

/** A window's constraints as hints, at the scale of its display. */
export function ownSizeHints(host: WindowHost, scale: number): SizeHints {
  return scaledHints(effectiveConstraints(host), host.values.gravity, scale);
}

/** The size of a surface as GDK has it, with any shadow. */
export function surfaceSize(surface: Deno.PointerValue): Size {
  return { width: gdk.gdk_surface_get_width(surface), height: gdk.gdk_surface_get_height(surface) };
}

/** The largest size that fits the monitor, as a `GdkToplevelSize` gives it. Calls `gdk_toplevel_size_get_bounds`. */
export function toplevelBounds(toplevelSize: Deno.PointerValue): Size {
  const width = new Int32Array(1);
  const height = new Int32Array(1);
  gdk.gdk_toplevel_size_get_bounds(toplevelSize, width, height);
  return { width: width[0], height: height[0] };
}

/** The size that a hidden window would be shown with: its default size, or else what its content would like. */
export function hiddenSize(host: WindowHost, constrained = true): Size {
  const window = host.handle.pointer;
  const defaultWidth = new Int32Array(1);
  const defaultHeight = new Int32Array(1);
  gtk.gtk_window_get_default_size(window, defaultWidth, defaultHeight);
  const [monitor = { width: Infinity, height: Infinity }] = gdkMonitors();
  const width = defaultWidth[0] > 0 ? defaultWidth[0] : Math.min(measure(window, HORIZONTAL).natural, monitor.width);
  const forWidth = Math.max(width, measure(window, HORIZONTAL).least);
  const height = defaultHeight[0] > 0
    ? defaultHeight[0]
    : Math.min(measure(window, VERTICAL, forWidth).natural, monitor.height);
  return constrained ? constrain({ width, height }, effectiveConstraints(host)) : { width, height };
}

/**
 * Sets whether a hidden window is shown maximized or fullscreen. GTK would otherwise reuse the states it had before.
 */
export function setStatesBeforeShow(window: Deno.PointerValue, { maximized, fullscreen }: StateOptions): void {
  if (maximized) gtk.gtk_window_maximize(window);
  else gtk.gtk_window_unmaximize(window);
  if (fullscreen) gtk.gtk_window_fullscreen(window);
  else gtk.gtk_window_unfullscreen(window);
}

/** Has GTK make a window fullscreen: on a monitor, or where it is. */
export function fullscreenOn(window: Deno.PointerValue, monitor: Monitor | undefined): void {
  // A manager may number the monitors differently from GDK, so match by name first.
  const index = monitor && (gdkMonitors().find(({ name }) => name === monitor.name) ?? monitor).index;
  const pointer = monitorPointers()[index ?? -1];
  if (pointer) gtk.gtk_window_fullscreen_on_monitor(window, pointer);
  else gtk.gtk_window_fullscreen(window);
}

/** A widget's minimum and natural length. `forSize` is its length in the other direction, or -1 if that is open. */
export function measure(
  widget: Deno.PointerValue,
  orientation: number,
  forSize = -1,
): { least: number; natural: number } {
  const least = new Int32Array(1);
  const natural = new Int32Array(1);
  gtk.gtk_widget_measure(widget, orientation, forSize, least, natural, null, null);
  return { least: least[0], natural: natural[0] };
}
