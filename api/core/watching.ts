import { disposable } from "../runtime/handle.ts";
import { defer } from "../runtime/loop.ts";
import type { SignalHandler } from "../runtime/signals.ts";
import type { OwnWindow } from "./own_window.ts";

// Ways for a feature to hear of what happens to its window.

/** Connects to signals of a window's surface, now or once there is one, until the result is disposed. */
export function onSurface(core: OwnWindow, signals: readonly string[], handler: SignalHandler): Disposable {
  const stack = new DisposableStack();
  stack.use(core.withSurface((surface) => signals.forEach((name) => stack.use(surface.connect(name, handler, true)))));
  return stack;
}

/** Calls back after each change of a window, until the result is disposed. */
export function onChange(core: OwnWindow, callback: () => void): Disposable {
  // Any read may find that another program has just destroyed the window.
  const watcher = (): void => void core.unlessLost(callback);
  core.watchers.add(watcher);
  return disposable(() => core.watchers.delete(watcher));
}

/** Calls back once GTK is off the stack after these signals of a window's surface, as it is unsafe in a layout. */
export function afterSurface(core: OwnWindow, signals: readonly string[], callback: () => void): Disposable {
  const task = (): void => {
    if (!core.ended) callback();
  };
  return onSurface(core, signals, () => defer(task));
}

/** Has the window's moves looked for, where the manager does not tell of them, until the result is disposed. */
export function watchMoves(core: OwnWindow): Disposable {
  const stack = new DisposableStack();
  stack.use(core.withSurface(() => stack.use(core.driver.watchMoves())));
  return stack;
}
