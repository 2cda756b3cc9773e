import type { Backend } from "../backend.ts";
import { gdkMonitors, watchGdkMonitors } from "../gdk_monitors.ts";
import { learnCapabilities, missing } from "./features.ts";
import { WaylandWindowDriver } from "./window_driver.ts";

/** The backend for a Wayland compositor, where a program sees its own windows and nothing else. */
export function createWaylandBackend(): Backend {
  learnCapabilities();
  return {
    missing,
    windowManager: () => null,
    monitors: gdkMonitors,
    watchScreen: watchGdkMonitors,
    createDriver: (host) => new WaylandWindowDriver(host),
    screen: null,
  };
}
