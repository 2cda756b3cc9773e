import { manager, managerWith, requireFeature, startFor } from "../backend/mod.ts";
import { showWatchers } from "../core/own_windows.ts";
import { quote } from "../model/errors.ts";
import type { Point } from "../model/geometry/types.ts";
import type { Monitor } from "../model/monitor.ts";
import { mayMatchUnseen, parseSelector } from "../model/selector.ts";
import { Emitter, type Listenable } from "../runtime/emitter.ts";
import { checkRequest, type RequestOptions, timedOut, waitOn } from "../runtime/waiting.ts";
import type { DesktopWindow } from "../window/desktop_window.ts";
import { faceOf } from "../window/faces.ts";
import { type DesktopEvents, type TrackedEvent, trackScreen, WindowTracker } from "./tracker.ts";
import { requireWholeView, selectWindows, shownWindows, warnIfPartial } from "./windows.ts";
import { switchWorkspace } from "./workspaces.ts";

/** The screen that all programs share. A listener on it keeps the process alive until it is disposed. */
export interface Desktop extends Listenable<DesktopEvents> {
  /** Every program's windows that are shown, oldest first. Not on bare Wayland. On X11: `_NET_CLIENT_LIST`. */
  windows(): DesktopWindow[];
  /**
   * The windows that a selector picks out: `0x1a00004`, `title:TEXT` (contains it), `class:TEXT` (is it), `pid:N` or
   * `active`. Text is literal, and case is ignored. Not on bare Wayland.
   */
  find(selector: string): DesktopWindow[];
  /** Resolves with the first window that a selector picks out, at once if there is one. Not on bare Wayland. */
  waitFor(selector: string, options?: RequestOptions): Promise<DesktopWindow>;
  /** Where the pointer is on the screen. Needs X11, GNOME or KWin. On X11: `XQueryPointer`. */
  pointer(): Point;
  /** How many workspaces there are, and which is on screen. `null` where there are none, and on bare Wayland. */
  workspaces(): { count: number; current: number } | null;
  /** Puts a workspace on screen, and resolves once it is. Not on bare Wayland. On X11: `_NET_CURRENT_DESKTOP`. */
  setWorkspace(workspace: number, options?: RequestOptions): Promise<void>;
}

let tracker: WindowTracker | undefined;

function windowSource(name: TrackedEvent): () => Disposable {
  return () => {
    startFor(["foreignWindows"]);
    if (!tracker || tracker.ended) tracker = new WindowTracker(emitter);
    return tracker.want(name);
  };
}

const emitter: Emitter<DesktopEvents> = new Emitter({
  what: "desktop",
  sources: {
    opened: windowSource("opened"),
    closed: windowSource("closed"),
    focused: windowSource("focused"),
    unfocused: windowSource("unfocused"),
    renamed: windowSource("renamed"),
    moved: windowSource("moved"),
    resized: windowSource("resized"),
    state: windowSource("state"),
    monitors: () => trackScreen(monitors, (monitors) => emitter.emit("monitors", { monitors })),
    workspace: () =>
      trackScreen(() => desktop.workspaces()?.current ?? 0, (workspace) => emitter.emit("workspace", { workspace })),
  },
});

/**
 * Every program's windows, and what happens to them.
 *
 * ```ts
 * import { desktop } from "@gtkwin/gtkwin";
 *
 * const terminal = await desktop.waitFor("class:xterm", { timeout: 5000 });
 * await terminal.tile("left");
 * ```
 */
export const desktop: Desktop = {
  windows(): DesktopWindow[] {
    requireFeature("foreignWindows");
    warnIfPartial();
    return shownWindows().map(faceOf);
  },
  find(selector): DesktopWindow[] {
    const parsed = parseSelector(selector);
    const found = selectWindows(parsed);
    if (parsed.by === "active" && found.length === 0) requireWholeView("tell which window is active");
    if (mayMatchUnseen(parsed)) warnIfPartial();
    return found.map(faceOf);
  },
  async waitFor(selector, options): Promise<DesktopWindow> {
    const [parsed, checked] = [parseSelector(selector), checkRequest(options)];
    requireFeature("foreignWindows");
    return await waitOn<DesktopWindow>(
      (resolve) => {
        const look = (): void => selectWindows(parsed).slice(0, 1).forEach((found) => resolve(faceOf(found)));
        // Listening first leaves no moment in which a window could appear unseen.
        const listeners = new DisposableStack();
        for (const name of ["opened", "renamed", "focused"] as const) listeners.use(emitter.on(name, look));
        showWatchers.add(look);
        listeners.defer(() => showWatchers.delete(look));
        look();
        return listeners;
      },
      checked,
      () => {
        if (parsed.by !== "id") requireWholeView(`tell whether a window ${quote(selector)} has appeared`);
        return timedOut(`a window ${quote(selector)} to appear`, checked)();
      },
    );
  },
  pointer: () => managerWith("pointer").pointer(),
  workspaces() {
    startFor(["workspaces"]);
    return manager().workspaces() ?? null;
  },
  setWorkspace: switchWorkspace,
  on: (name, listener) => emitter.on(name, listener),
  once: (name, options) => emitter.once(name, options),
  events: (...names) => emitter.events(...names),
};

/** A snapshot of each monitor. Calls `XRRGetMonitors` on X11, and on bare Wayland `gdk_display_get_monitors`. */
export function monitors(): Monitor[] {
  return manager().monitors();
}
