/**
 * Private desktops for tests, and ways to ask the X server what it sees. Nothing here imports the library: the verdict
 * comes from outside it. Queries are synchronous and actions are not; both default to the desktop started last.
 *
 * @module
 */

export { Child, type Result } from "./child.ts";
export type { SeenWindow } from "./compositors/compositor.ts";
export {
  type Desktop,
  DESKTOP_NAMES,
  type DesktopName,
  type DesktopOptions,
  startDesktop,
  WAYLAND_DESKTOPS,
  WLR_DESKTOPS,
} from "./desktop.ts";
export { changeEnv, type Env, headlessEnv } from "./environment.ts";
export { i3Command, i3Window, i3Windows, i3Workspaces } from "./i3.ts";
export { launch, type Program } from "./launch.ts";
export { setMonitors } from "./monitors.ts";
export { type Outcome, recordOutcome } from "./outcomes.ts";
export { addPanel } from "./panel.ts";
export { DENO_COMMAND, GTKWIN, gtkwin, ROOT, runScript, SCRIPT, spawnGtkwin, spawnScript } from "./programs.ts";
export { activeWindow, netState, sizeHints, xprop, xpropNumbers } from "./properties.ts";
export { readImage, screenshot } from "./screenshot.ts";
export { endStrays, environmentOf, strays } from "./strays.ts";
export { type Place, wmctrl, xdotool } from "./tool.ts";
export { eventually, until } from "./until.ts";
export { useDesktop } from "./use_desktop.ts";
export { assertNoGtkWarnings, gtkWarnings, withoutGpuNotice } from "./warnings.ts";
export { allWindows, type Rectangle, stackingOrder, visibleFrame, windowExists, xwininfo } from "./windows.ts";
