import type { Controller } from "../core/controller.ts";
import { setWindowLookup } from "../core/current_monitor.ts";
import { ForeignController, foreignControllers } from "../core/foreign_controller.ts";
import { ownControllerById } from "../core/own_controllers.ts";
import type { WindowId } from "../model/state.ts";
import { DesktopWindow } from "./desktop_window.ts";

// A wrapper is the public object that stands for a window. This file finds wrappers, and makes other programs' ones.

class OtherProgramsWindow extends DesktopWindow {
  // The constructor of `DesktopWindow` is protected, so that users cannot call it. This one is public.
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
