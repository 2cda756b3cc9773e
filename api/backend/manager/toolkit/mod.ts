import { disposable } from "../../../runtime/handle.ts";
import { gdkMonitors, watchGdkMonitors } from "../../gdk_monitors.ts";
import { missingOnWayland } from "../../wayland_features.ts";
import type { Manager } from "../manager.ts";
import { cannot, ToolkitWindow } from "./window.ts";

/** What GTK alone can do on Wayland, where a program sees its own windows and nothing else. */
export const toolkitManager: Manager = {
  name: () => null,
  missing: missingOnWayland,
  monitors: gdkMonitors,
  watchScreen: watchGdkMonitors,
  pointer: () => cannot("pointer"),
  workspaces: () => null,
  showWorkspace: () => cannot("workspaces"),
  windowIds: () => [],
  recentIds: () => [],
  activeId: () => null,
  blockedBy: () => null,
  sendFocus: () => cannot("foreignWindows"),
  // No other program's window is ever seen, so there is nothing to watch.
  watchWindows: () => disposable(() => {}),
  grabKey: () => cannot("hotkeys"),
  pickWindow: () => cannot("pick"),
  follow: () => null,
  /** Starts to manage one of our own windows. */
  adopt: (surface) => new ToolkitWindow(surface),
};
