import { requireFeature } from "../backend/mod.ts";
import { matchesIdentity, type Selector } from "../model/selector.ts";
import type { Controller } from "./controller.ts";

/** Whether a selector holds of a window. A sticky window is on every workspace. */
export function matches(controller: Controller, selector: Selector): boolean {
  controller.assertAlive();
  if (selector.by === "id") return controller.driver.id === selector.value;
  if (selector.by === "active") return controller.state().focused;
  if (selector.by !== "workspace") return matchesIdentity(selector, controller.identity());
  requireFeature("workspaces", controller.driver);
  const { sticky, workspace } = controller.state();
  if (sticky) return true;
  if (selector.value !== "current") return workspace === selector.value;
  return !controller.isHidden && controller.driver.isOnCurrentWorkspace();
}
