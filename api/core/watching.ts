import { disposable } from "../runtime/handle.ts";
import { defer } from "../runtime/loop.ts";
import type { SignalHandler } from "../runtime/signals.ts";
import type { OwnController } from "./own_controller.ts";

// Helpers with which content and input code subscribes to the changes of its window.

/** Connects to signals of a window's surface, now or once there is one, until the result is disposed. */
export function onSurface(controller: OwnController, signals: readonly string[], handler: SignalHandler): Disposable {
  const stack = new DisposableStack();
  stack.use(
    controller.withSurface((surface) => signals.forEach((name) => stack.use(surface.connect(name, handler, true)))),
  );
  return stack;
}

/** Calls back after each change of a window, until the result is disposed. */
export function onChange(controller: OwnController, callback: () => void): Disposable {
  // Any read may find that another program has just destroyed the window.
  const watcher = (): void => {
    controller.unlessEnded(callback);
  };
  controller.watchers.add(watcher);
  return disposable(() => controller.watchers.delete(watcher));
}

/** Like `onSurface`, but calls back after GTK's code has returned: changing widgets during GTK's layout is unsafe. */
export function afterSurface(controller: OwnController, signals: readonly string[], callback: () => void): Disposable {
  const task = (): void => {
    if (!controller.ended) callback();
  };
  return onSurface(controller, signals, () => defer(task));
}

/** Polls for the window's moves until the result is disposed, where the manager (sway) sends no events for them. */
export function watchMoves(controller: OwnController): Disposable {
  const stack = new DisposableStack();
  stack.use(controller.withSurface(() => stack.use(controller.driver.watchMoves())));
  return stack;
}
