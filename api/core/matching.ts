import { manager, requireFeature } from "../backend/mod.ts";
import { findMonitor } from "../model/monitor.ts";
import { matchesIdentity, type Selector } from "../model/selector.ts";
import type { ToggledState } from "../model/state.ts";
import type { Controller } from "./controller.ts";
import { currentMonitor } from "./current_monitor.ts";

/** Whether a selector holds of a window. Throws `invalid` for a pattern that takes too long. */
export function matches(controller: Controller, selector: Selector): boolean {
  controller.assertAlive();
  switch (selector.by) {
    case "id":
      return controller.driver.id === selector.value;
    case "active":
      return controller.state().focused;
    case "state":
      return isInState(controller, selector.value);
    case "workspace":
      return isOnWorkspace(controller, selector.value);
    case "monitor":
      return isOnMonitor(controller, selector.value);
    case "not":
      return !matches(controller, selector.value);
    default:
      return matchesIdentity(selector, controller.identity());
  }
}

function isInState(controller: Controller, state: ToggledState): boolean {
  // Bare Wayland minimizes windows without saying so. Any other state that a desktop lacks is simply off.
  if (state === "minimized") requireFeature("minimize", controller.driver);
  return controller.state()[state];
}

// A sticky window is on every workspace.
function isOnWorkspace(controller: Controller, wanted: number | "current"): boolean {
  requireFeature("workspaces", controller.driver);
  const { sticky, workspace } = controller.state();
  if (sticky) return true;
  if (wanted !== "current") return workspace === wanted;
  return !controller.isHidden && controller.driver.isOnCurrentWorkspace();
}

// A monitor that is not connected has no windows. That is no error, since a wait or a rule may outlast its absence.
function isOnMonitor(controller: Controller, wanted: number | string): boolean {
  const index = controller.monitor();
  const monitors = manager().monitors();
  if (index === null || index >= monitors.length) return false;
  if (wanted === "current") return index === currentMonitor(monitors).index;
  if (wanted === "primary") return index === findMonitor(wanted, monitors).index;
  return wanted === index || wanted === monitors[index].name;
}
