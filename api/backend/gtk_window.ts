import { gdk, gtk, Orientation, ToplevelState } from "../../ffi/mod.ts";
import { constrain } from "../model/geometry/constrain.ts";
import { scaledHints, type SizeHints } from "../model/geometry/measures.ts";
import type { Constraints, Size } from "../model/geometry/types.ts";
import type { Monitor } from "../model/monitor.ts";
import type { StateOptions } from "../model/options/placement.ts";
import { type Edge, noState, type WindowState } from "../model/state.ts";
import type { WindowHost } from "./display/display.ts";
import { gdkMonitors, monitorPointers } from "./gdk_monitors.ts";

// What every display asks of GTK about one of our own windows.

const { GTK_ORIENTATION_HORIZONTAL: ACROSS, GTK_ORIENTATION_VERTICAL: DOWN } = Orientation;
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
 * A window's constraints with the room that its content needs, which wins over a maximum. `contentScale` is GTK's
 * pixels to one of the constraints'.
 */
export function effectiveConstraints({ handle, values }: WindowHost, contentScale = 1): Constraints {
  const needed = (orientation: number): number => Math.ceil(measure(handle.peek, orientation).least / contentScale);
  const minWidth = Math.max(needed(ACROSS), values.minWidth ?? values.baseWidth ?? 1);
  const minHeight = Math.max(needed(DOWN), values.minHeight ?? values.baseHeight ?? 1);
  // Steps count from the minimum that was asked for, not from one that changes with the content. The least base that
  // gives those steps is used, since a base is also left out of the aspect ratio.
  const origin = (least: number | null, step: number | null): number | null => step && (least ?? 0) % step;
  return {
    minWidth,
    minHeight,
    maxWidth: values.maxWidth && Math.max(values.maxWidth, minWidth),
    maxHeight: values.maxHeight && Math.max(values.maxHeight, minHeight),
    baseWidth: values.baseWidth ?? origin(values.minWidth, values.widthIncrement),
    baseHeight: values.baseHeight ?? origin(values.minHeight, values.heightIncrement),
    widthIncrement: values.widthIncrement,
    heightIncrement: values.heightIncrement,
    aspect: values.aspect,
  };
}

/** Whether a window's least size is more than GTK has been told, as it is where GTK's pixels are smaller. */
export function hasOwnMinimum({ handle, values: { minWidth, minHeight } }: WindowHost): boolean {
  const exceeds = (length: number | null, orientation: number): boolean =>
    length !== null && length > measure(handle.peek, orientation).least;
  return exceeds(minWidth, ACROSS) || exceeds(minHeight, DOWN);
}

/** A window's constraints as hints, at the scale of its display. */
export function ownSizeHints(host: WindowHost, scale: number): SizeHints {
  return scaledHints(effectiveConstraints(host), host.values.gravity, scale);
}

/** The size of a surface as GDK has it, with any shadow. */
export function surfaceSize(surface: Deno.PointerValue): Size {
  return { width: gdk.gdk_surface_get_width(surface), height: gdk.gdk_surface_get_height(surface) };
}

/** The size that a hidden window would be shown with: its default size, or else what its content would like. */
export function hiddenSize(host: WindowHost, constrained = true): Size {
  const window = host.handle.pointer;
  const [across, down] = [new Int32Array(1), new Int32Array(1)];
  gtk.gtk_window_get_default_size(window, across, down);
  const [monitor = { width: Infinity, height: Infinity }] = gdkMonitors();
  const width = across[0] > 0 ? across[0] : Math.min(measure(window, ACROSS).natural, monitor.width);
  const forWidth = Math.max(width, measure(window, ACROSS).least);
  const height = down[0] > 0 ? down[0] : Math.min(measure(window, DOWN, forWidth).natural, monitor.height);
  return constrained ? constrain({ width, height }, effectiveConstraints(host)) : { width, height };
}

/** Tells a hidden window whether to come up maximized or fullscreen. GTK would otherwise go by how it was hidden. */
export function setStatesBeforeShow(window: Deno.PointerValue, { maximized, fullscreen }: StateOptions): void {
  (maximized ? gtk.gtk_window_maximize : gtk.gtk_window_unmaximize)(window);
  (fullscreen ? gtk.gtk_window_fullscreen : gtk.gtk_window_unfullscreen)(window);
}

/** Has GTK make a window fullscreen: on a monitor, or where it is. */
export function fullscreenOn(window: Deno.PointerValue, monitor: Monitor | undefined): void {
  // A manager may count the monitors in another order.
  const index = monitor && (gdkMonitors().find(({ name }) => name === monitor.name) ?? monitor).index;
  const pointer = monitorPointers()[index ?? -1];
  if (pointer) gtk.gtk_window_fullscreen_on_monitor(window, pointer);
  else gtk.gtk_window_fullscreen(window);
}

/** The least length that a widget needs and the one that it would like, given its other side or -1. */
export function measure(
  widget: Deno.PointerValue,
  orientation: number,
  forSize = -1,
): { least: number; natural: number } {
  const [least, natural] = [new Int32Array(1), new Int32Array(1)];
  gtk.gtk_widget_measure(widget, orientation, forSize, least, natural, null, null);
  return { least: least[0], natural: natural[0] };
}
