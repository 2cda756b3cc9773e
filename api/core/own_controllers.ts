import { mustBe } from "../model/options/kinds.ts";
import type { WindowId } from "../model/state.ts";
import type { OwnController } from "./own_controller.ts";
import { controllerOf } from "./registry.ts";

/** Our own windows that are not destroyed, oldest first. This is what keeps one alive when the program forgets it. */
export const ownControllers: Set<OwnController> = new Set();

/** Called with each of our own windows whenever it is shown. */
export const showWatchers: Set<(controller: OwnController) => void> = new Set();

/** The windows that ask for a password. They emit no key events, and `widget()` refuses them. */
export const secretWindows: WeakSet<OwnController> = new WeakSet();

/** The controller of one of our own windows. Throws `invalid` for anything else, and `destroyed`. */
export function ownControllerOf(window: unknown, name = "this"): OwnController {
  const controller = controllerOf(window, name);
  controller.assertAlive();
  if (!ownControllers.has(controller as OwnController)) throw mustBe(name, "a window of this program", window);
  return controller as OwnController;
}

/** The one of our own windows that the manager knows by an id. */
export function ownControllerById(id: WindowId): OwnController | undefined {
  return [...ownControllers].find(({ driver }) => driver.id === id);
}
