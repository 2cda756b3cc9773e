import type { Controller } from "../core/controller.ts";
import { setWindowLookup } from "../core/current_monitor.ts";
import { ForeignController, foreignControllers } from "../core/foreign_controller.ts";
import { ownControllerById } from "../core/own_controllers.ts";
import type { WindowId } from "../model/state.ts";
import { DesktopWindow } from "./desktop_window.ts";

// From the workings of a window to the public object that stands for it.

class OtherProgramsWindow extends DesktopWindow {
  // The base class keeps its own from being called.
  constructor() {
    super();
  }
}

/** The public object of a window. */
export function wrapperOf(controller: Controller): DesktopWindow {
  return controller.wrapper as DesktopWindow;
}

/** The controller of the window with an id, ours or another program's, or `undefined` if there is none. */
export function controllerById(id: WindowId): Controller | undefined {
  const own = ownControllerById(id);
  if (own) return own;
  const known = foreignControllers.get(id);
  return known && !known.gone() ? known : ForeignController.create(id, new OtherProgramsWindow());
}

setWindowLookup(controllerById);
