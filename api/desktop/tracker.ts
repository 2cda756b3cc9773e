import { manager } from "../backend/mod.ts";
import type { Controller } from "../core/controller.ts";
import { ownWindows, showWatchers } from "../core/own_windows.ts";
import type { Point, Size } from "../model/geometry/types.ts";
import type { Monitor } from "../model/monitor.ts";
import type { WindowState } from "../model/state.ts";
import type { Emitter } from "../runtime/emitter.ts";
import { defer, hold } from "../runtime/loop.ts";
import type { DesktopWindow } from "../window/desktop_window.ts";
import { faceOf } from "../window/faces.ts";
import { shownWindows } from "./windows.ts";

/** An event about one window. */
export interface AboutWindow {
  /** The window: a `Window` if it is one of our own. */
  window: DesktopWindow;
}

/** The events of the desktop, by name. Those about a window cover every program's on X11, and ours on Wayland. */
export interface DesktopEvents {
  /** A window came on screen for the first time. */
  opened: AboutWindow;
  /** A window is gone, so nothing can be read from it any more. */
  closed: AboutWindow;
  /** A window got the keyboard focus. */
  focused: AboutWindow;
  /** A window lost the keyboard focus. */
  unfocused: AboutWindow;
  /** A window's title changed. */
  renamed: AboutWindow & { title: string };
  /** A window moved. */
  moved: AboutWindow & Point;
  /** A window changed size. */
  resized: AboutWindow & Size;
  /** A window's state changed. */
  state: AboutWindow & WindowState;
  /** A monitor came, went or changed, or its work area did. */
  monitors: { monitors: Monitor[] };
  /** Another workspace is on screen. X11 only. */
  workspace: { workspace: number };
}

/** Passes the events of every window on to the desktop's listeners, until it is disposed. */
export function trackWindows(emitter: Emitter<DesktopEvents>): Disposable {
  const tracked = new Map<Controller, DisposableStack>();
  const stack = new DisposableStack();

  const track = (controller: Controller): boolean => {
    if (tracked.has(controller) || stack.disposed) return false;
    const [window, { common }] = [faceOf(controller), controller];
    using listeners = new DisposableStack();
    try {
      listeners.use(common.on("title", (event) => emitter.emit("renamed", { window, ...event })));
      listeners.use(common.on("move", (event) => emitter.emit("moved", { window, ...event })));
      listeners.use(common.on("resize", (event) => emitter.emit("resized", { window, ...event })));
      listeners.use(common.on("state", (event) => emitter.emit("state", { window, ...event })));
      listeners.use(common.on("focus", () => emitter.emit("focused", { window })));
      listeners.use(common.on("blur", () => emitter.emit("unfocused", { window })));
      listeners.use(common.on("closed", () => {
        tracked.delete(controller);
        emitter.emit("closed", { window });
      }));
    } catch (error) {
      if (controller.ended) return false;
      throw error;
    }
    tracked.set(controller, listeners.move());
    return true;
  };

  const scan = (): void => {
    if (stack.disposed) return;
    for (const controller of shownWindows()) {
      if (!track(controller)) continue;
      // It may have got the focus before we knew of it.
      const focused = controller.unlessLost(() => controller.state().focused);
      emitter.emit("opened", { window: faceOf(controller) });
      if (focused && !controller.ended) emitter.emit("focused", { window: faceOf(controller) });
    }
  };
  const onOwnShown = (controller: Controller): void => {
    if (track(controller)) emitter.emit("opened", { window: faceOf(controller) });
  };

  stack.use(manager().watchWindows(() => defer(scan)));
  stack.defer(hold());
  showWatchers.add(onOwnShown);
  stack.defer(() => showWatchers.delete(onOwnShown));
  stack.defer(() => tracked.forEach((listeners) => listeners.dispose()));
  [...shownWindows(), ...[...ownWindows].filter((core) => core.visibility.everShown)].forEach(track);
  return stack;
}

/** Emits an event whenever the JSON of what `read` gives has changed, until the result is disposed. */
export function trackScreen<T>(read: () => T, emit: (value: T) => void): Disposable {
  const stack = new DisposableStack();
  let last = JSON.stringify(read());
  const compare = (): void => {
    if (stack.disposed) return;
    const [before, value] = [last, read()];
    last = JSON.stringify(value);
    if (last !== before) emit(value);
  };
  stack.use(manager().watchScreen(() => defer(compare)));
  stack.defer(hold());
  return stack;
}
