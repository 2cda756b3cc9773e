import { manager, managerWith, requireFeature, startFor } from "../backend/mod.ts";
import { quote } from "../model/errors.ts";
import type { Point } from "../model/geometry/types.ts";
import type { Monitor } from "../model/monitor.ts";
import { checkFields } from "../model/options/kinds.ts";
import { mayMatchUnseen } from "../model/selector.ts";
import type { Listenable } from "../runtime/emitter.ts";
import { checkRequest, type RequestOptions, timedOut, waitOn } from "../runtime/waiting.ts";
import type { DesktopWindow } from "../window/desktop_window.ts";
import { wrapperOf } from "../window/wrappers.ts";
import { desktopEvents, watchMatches } from "./events.ts";
import { methodsForHost } from "./for_host.ts";
import { hotkey } from "./hotkeys.ts";
import { jump, type JumpOptions } from "./jump.ts";
import { pick } from "./pick.ts";
import { run, type RunOptions } from "./run.ts";
import type { DesktopEvents } from "./tracker.ts";
import {
  type FindOptions,
  parseSelectors,
  requireWholeView,
  selectWindows,
  shownWindows,
  warnIfPartial,
  where,
  type WindowMatch,
} from "./windows.ts";
import { switchWorkspace } from "./workspaces.ts";

/** The screen that all programs share. A listener on it keeps the process alive until it is disposed. */
export interface Desktop extends Listenable<DesktopEvents> {
  /** Every program's windows that are shown, oldest first. Not on bare Wayland. On X11: `_NET_CLIENT_LIST`. */
  windows(): DesktopWindow[];
  /**
   * The windows that a selector picks out: `0x1a00004`, `title:TEXT`, `class:TEXT`, `pid:N`, `type:dialog`,
   * `workspace:N`, `state:maximized`, `monitor:MONITOR`, `active` or `not:SELECTOR`. `title:` matches any part of a
   * title and `class:` the whole class, both in any case. `title=TEXT` and `class=TEXT` are exact. `title~PATTERN` and
   * `class~PATTERN` take a regular expression with no backreferences, and throw `invalid` if matching takes too many
   * steps. The desktop's background is picked only by its id or type. Not on bare Wayland.
   */
  find(selector: string, options?: FindOptions): DesktopWindow[];
  /** Resolves with the first window that a selector picks out, at once if there is one. Not on bare Wayland. */
  waitFor(selector: string, options?: FindOptions & RequestOptions): Promise<DesktopWindow>;
  /**
   * Starts a program, through no shell, and resolves with its new window once that is placed and has stayed so for a
   * moment. The program outlives this one, and its input and output are closed. A missing program is `not-found`, and one
   * that fails is `refused`. Needs `--allow-run`. Not on bare Wayland. On X11: `_NET_WM_PID` and `XResQueryClientIds`.
   */
  run(command: readonly string[], options?: RunOptions): Promise<DesktopWindow>;
  /**
   * Focuses the matching window that was used last, or the next one if a match has the focus. With no match it starts
   * `command`, and calls that come before the window appears share that start. With neither a match nor a command it
   * rejects with `not-found`. Not on bare Wayland.
   */
  jump(match: WindowMatch, options?: JumpOptions): Promise<DesktopWindow>;
  /**
   * Calls a listener whenever a key such as `Super+Alt+H` is pressed, whichever window has the focus, until the result is
   * disposed. Until then it keeps the process alive. If the listener returns a promise, presses are dropped until that
   * settles. Throws `refused` if the desktop or another program has the key, and `invalid` for a key that types
   * text. Needs X11, GNOME, KWin or sway. On X11: `XGrabKey`.
   */
  hotkey(key: string, listener: () => unknown): Disposable;
  /**
   * Waits for the user to click a window, and resolves with it, or with `null` after Escape. Not every Wayland desktop
   * allows this: see `capabilities()`. On X11: `XGrabPointer`.
   */
  pick(options?: RequestOptions): Promise<DesktopWindow | null>;
  /** Where the pointer is on the screen. Needs X11, GNOME or KWin. On X11: `XQueryPointer`. */
  pointer(): Point;
  /** How many workspaces there are, and which is on screen. `null` where there are none, and on bare Wayland. */
  workspaces(): { count: number; current: number } | null;
  /** Puts a workspace on screen, and resolves once it is. Not on bare Wayland. On X11: `_NET_CURRENT_DESKTOP`. */
  setWorkspace(workspace: number | "current", options?: RequestOptions): Promise<void>;
}

/**
 * Every program's windows, and what happens to them.
 *
 * ```ts
 * import { desktop } from "@gtkwin/gtkwin";
 *
 * const terminal = await desktop.run(["xterm"], { tile: "left" });
 * await terminal.close();
 * ```
 */
export const desktop: Desktop = {
  windows(): DesktopWindow[] {
    requireFeature("foreignWindows");
    warnIfPartial();
    return shownWindows().map(wrapperOf);
  },
  find(selector, options): DesktopWindow[] {
    const selectors = parseSelectors(selector, checkFields(options, { where }, "the options").where);
    const found = selectWindows(selectors);
    // The active window may be one that we cannot see: an XWayland client does not see native Wayland windows.
    if (selectors[0].by === "active" && !manager().activeId()) requireWholeView("tell which window is active");
    if (selectors.every(mayMatchUnseen)) warnIfPartial();
    return found.map(wrapperOf);
  },
  async waitFor(selector, options): Promise<DesktopWindow> {
    const checked = checkRequest(options, { where });
    const selectors = parseSelectors(selector, checked.where);
    requireFeature("foreignWindows");
    return await waitOn<DesktopWindow>(
      (resolve, reject) =>
        watchMatches(selectors, () => {
          const [found] = selectWindows(selectors);
          if (found) resolve(wrapperOf(found));
        }, reject),
      checked,
      () => {
        // At the timeout: the window may have come where we cannot see it. If so, say that instead.
        if (selectors[0].by !== "id") requireWholeView(`tell whether a window ${quote(selector)} has appeared`);
        return timedOut(`a window ${quote(selector)} to appear`, checked)();
      },
    );
  },
  run,
  jump,
  hotkey,
  pick,
  pointer: () => managerWith("pointer").pointer(),
  workspaces() {
    startFor(["workspaces"]);
    return manager().workspaces() ?? null;
  },
  setWorkspace: switchWorkspace,
  ...methodsForHost,
  on: (name, listener) => desktopEvents.on(name, listener),
  once: (name, options) => desktopEvents.once(name, options),
  events: (...names) => desktopEvents.events(...names),
};

/** A snapshot of each monitor. Calls `XRRGetMonitors` on X11, and on bare Wayland `gdk_display_get_monitors`. */
export function monitors(): Monitor[] {
  return manager().monitors();
}
