import { gdk, glib, readString } from "../../ffi/mod.ts";
import type { Monitor } from "../model/monitor.ts";
import { connect } from "../runtime/signals.ts";
import { runtime } from "../runtime/start.ts";

const MILLIHERTZ_PER_HERTZ = 1000;

/** The `GdkMonitor` of each monitor. The display owns them, so use them before the main loop runs again. */
export function monitorPointers(): Deno.PointerValue[] {
  const list = gdk.gdk_display_get_monitors(runtime().display);
  return Array.from({ length: glib.g_list_model_get_n_items(list) }, (_, index) => {
    const monitor = glib.g_list_model_get_item(list, index);
    glib.g_object_unref(monitor);
    return monitor;
  });
}

/** The monitors as GDK knows them. GDK 4 reports no work area and no primary monitor. */
export function gdkMonitors(): Monitor[] {
  return monitorPointers().map((monitor, index) => {
    const geometry = new Int32Array(4);
    gdk.gdk_monitor_get_geometry(monitor, geometry);
    const [x, y, width, height] = geometry;
    const model = readString(gdk.gdk_monitor_get_model(monitor));
    return {
      index,
      name: readString(gdk.gdk_monitor_get_connector(monitor)) ?? model ?? String(index),
      primary: false,
      x,
      y,
      width,
      height,
      workArea: null,
      scale: gdk.gdk_monitor_get_scale_factor(monitor),
      manufacturer: readString(gdk.gdk_monitor_get_manufacturer(monitor)),
      model,
      refreshRate: gdk.gdk_monitor_get_refresh_rate(monitor) / MILLIHERTZ_PER_HERTZ || null,
    };
  });
}

let lastScale = 1;

/**
 * Device pixels per logical pixel on X11, where all monitors share one scale. With no monitor, the last known scale.
 */
export function screenScale(): number {
  const [monitor] = monitorPointers();
  if (monitor) lastScale = gdk.gdk_monitor_get_scale_factor(monitor);
  return lastScale;
}

/** Calls back when a monitor comes, goes or changes. */
export function watchGdkMonitors(callback: () => void): Disposable {
  let connections = new DisposableStack();
  const connectToMonitors = (): void => {
    connections.dispose();
    connections = new DisposableStack();
    for (const monitor of monitorPointers()) connections.use(connect(monitor, "notify", () => callback()));
  };
  connectToMonitors();
  const stack = new DisposableStack();
  stack.defer(() => connections.dispose());
  stack.use(connect(gdk.gdk_display_get_monitors(runtime().display), "items-changed", () => {
    connectToMonitors();
    callback();
  }));
  return stack;
}

/** The index of the monitor that GDK takes a surface to be on. */
export function monitorOf(surface: Deno.PointerValue): number | null {
  const monitor = gdk.gdk_display_get_monitor_at_surface(runtime().display, surface);
  const index = monitorPointers().findIndex((each) => monitor && Deno.UnsafePointer.equals(each, monitor));
  return index < 0 ? null : index;
}
