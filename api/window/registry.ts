import { mustBe } from "../options/kinds.ts";
import type { Controller } from "./controller.ts";
import type { WindowCore } from "./core.ts";

// The public classes hold nothing that users could reach. This ties each of them to its workings.

const controllers = new WeakMap<object, Controller>();

/** Our own windows that are not destroyed, oldest first. This is what keeps one alive when the program forgets it. */
export const ownWindows: Set<WindowCore> = new Set();

/** Called with each of our own windows whenever it is shown. */
export const showWatchers: Set<(core: WindowCore) => void> = new Set();

/** Ties a public window to its controller. */
export function register(window: object, controller: Controller): void {
  controllers.set(window, controller);
}

/** The controller of a public window, alive or not. `name` is for the `invalid` error if it is no window. */
export function controllerOf(window: unknown, name = "this"): Controller {
  const controller = controllers.get(window as object);
  if (!controller) throw mustBe(name, "a window", window);
  return controller;
}

/** The workings of one of our own windows. Throws `invalid` for anything else, and `destroyed`. */
export function coreOf(window: unknown, name = "this"): WindowCore {
  const controller = controllerOf(window, name);
  controller.assertAlive();
  if (!ownWindows.has(controller as WindowCore)) throw mustBe(name, "a window of this program", window);
  return controller as WindowCore;
}
