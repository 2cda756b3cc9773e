import { mustBe } from "../model/options/kinds.ts";
import type { WindowId } from "../model/state.ts";
import type { OwnWindow } from "./own_window.ts";
import { controllerOf } from "./registry.ts";

/** Our own windows that are not destroyed, oldest first. This is what keeps one alive when the program forgets it. */
export const ownWindows: Set<OwnWindow> = new Set();

/** Called with each of our own windows whenever it is shown. */
export const showWatchers: Set<(core: OwnWindow) => void> = new Set();

/** The windows that ask for a password. They tell nobody of their keys, and hand out no widget. */
export const secretWindows: WeakSet<OwnWindow> = new WeakSet();

/** The workings of one of our own windows. Throws `invalid` for anything else, and `destroyed`. */
export function coreOf(window: unknown, name = "this"): OwnWindow {
  const controller = controllerOf(window, name);
  controller.assertAlive();
  if (!ownWindows.has(controller as OwnWindow)) throw mustBe(name, "a window of this program", window);
  return controller as OwnWindow;
}

/** The one of our own windows that the manager knows by an id. */
export function ownWindowById(id: WindowId): OwnWindow | undefined {
  return [...ownWindows].find(({ driver }) => driver.id === id);
}
