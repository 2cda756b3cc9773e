import { mustBe } from "../model/options/kinds.ts";
import type { Controller } from "./controller.ts";

// A public window object does not expose its controller to users. This map leads from the one to the other.

const controllers = new WeakMap<object, Controller>();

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
