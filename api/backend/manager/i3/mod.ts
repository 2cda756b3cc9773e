import { GtkwinError, unlessUnreachable } from "../../../model/errors.ts";
import { toLogical } from "../../../model/geometry/rect.ts";
import type { Monitor } from "../../../model/monitor.ts";
import { defer } from "../../../runtime/loop.ts";
import { onShutdown } from "../../../runtime/start.ts";
import { attributesOf } from "../../xlib/windows.ts";
import { showWorkspaceCommand } from "../i3_ipc/commands.ts";
import type { Manager } from "../manager.ts";
import { missingOnI3 } from "./features.ts";
import { I3ForeignWindow } from "./foreign_window.ts";
import { I3Link } from "./link.ts";
import { type I3Output, outputOf } from "./tree.ts";
import { I3Window } from "./window.ts";

/** How old a tree may be to give the work areas, in milliseconds. i3 sends no event when a dock changes its height. */
const MAX_WORK_AREA_AGE = 250;
const COVERED =
  "Cannot switch workspace on i3 while a window is fullscreen on all monitors. End that fullscreen first.";

/** The EWMH manager, and on top of it what i3 gives through its socket, for as long as i3 manages the display. */
export function createI3Manager(ewmh: Manager): Manager {
  const link = new I3Link();
  onShutdown(() => link[Symbol.dispose]());
  let lastOutputs: I3Output[] = [];
  return {
    ...ewmh,
    missing: (feature) => missingOnI3(link, feature, ewmh),
    problem: () => link.problem(),
    monitors() {
      // While i3 is stalled or restarting, its docks are taken to stay as they were.
      lastOutputs = unlessUnreachable(() => link.desktop(MAX_WORK_AREA_AGE)?.outputs ?? []) ?? lastOutputs;
      return ewmh.monitors().map((monitor) => withWorkArea(monitor, lastOutputs));
    },
    focusedMonitor() {
      const focused = link.desktop()?.outputs.filter((output) => output.focused) ?? [];
      return ewmh.monitors().find((monitor) => outputOf(monitor, focused))?.index ?? null;
    },
    watchScreen(callback) {
      const stack = new DisposableStack();
      const notify = (): void => {
        if (!stack.disposed) callback();
      };
      // A deferred task that finds i3 stalled runs again when i3 is back.
      stack.use(link.watch("screen", () => defer(notify)));
      stack.use(ewmh.watchScreen(() => defer(notify)));
      return stack;
    },
    // EWMH counts only the workspaces that are in use, so there a workspace's number changes as others come and go.
    workspaces: () => link.desktop()?.workspaces ?? ewmh.workspaces(),
    showWorkspace(workspace) {
      const wasSent = link.run(({ fullscreen }) => {
        if (fullscreen?.spans) throw new GtkwinError("unsupported", COVERED);
        return [showWorkspaceCommand(workspace)];
      });
      if (!wasSent) ewmh.showWorkspace(workspace);
    },
    follow(id, observer) {
      const window = ewmh.follow(id, observer);
      if (!window || attributesOf(Number(id))?.overrideRedirect) return window;
      return new I3ForeignWindow(link, window, observer);
    },
    adopt(surface, observer) {
      const window = ewmh.adopt(surface, observer);
      return surface.unmanaged ? window : new I3Window(link, window, observer);
    },
  };
}

// i3 states no work area on the X server, and leaves docks out of its list of windows, so their struts are not found.
function withWorkArea(monitor: Monitor, outputs: readonly I3Output[]): Monitor {
  const output = outputOf(monitor, outputs);
  // i3 gives any dock the whole width, so a panel that is made for a side can leave nothing.
  if (!output || output.workArea.height <= 0) return monitor;
  return { ...monitor, workArea: toLogical(output.workArea, monitor.scale) };
}
