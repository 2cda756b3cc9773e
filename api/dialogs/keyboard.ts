import { manager, missing } from "../backend/mod.ts";
import type { Controller } from "../core/controller.ts";
import { ownControllerOf, ownControllers } from "../core/own_controllers.ts";
import { closeAll, openPopovers } from "../core/popovers.ts";
import { focusRequest } from "../core/state_requests.ts";
import { submit } from "../core/submitting.ts";
import { GtkwinError, unlessUnreachable } from "../model/errors.ts";
import type { WindowId } from "../model/state.ts";
import { defer } from "../runtime/loop.ts";
import type { WindowOptions } from "../window/types.ts";
import type { Window } from "../window/window.ts";
import { controllerById } from "../window/wrappers.ts";

// A user who sees a question starts to type. If another window kept the keyboard, a password would go there.

/** How long a question may be without the keyboard before it tells the user, in milliseconds. */
const FOCUS_TIMEOUT = 500;

/** Closes the open menus of all our windows. GTK sends an open menu the keys that are typed in any of those windows. */
export function closeMenus(): void {
  for (const { handle } of [...ownControllers]) {
    if (!handle.disposed) closeAll(openPopovers(handle.pointer));
  }
}

/** Requests the focus for a shown question, unless its options say not to. Resolves with whether it has the focus. */
export async function takeKeyboard(
  window: Window,
  { focusOnMap, minimized, workspace }: WindowOptions,
): Promise<boolean> {
  try {
    const isOutOfSight = typeof workspace === "number" && !ownControllerOf(window).driver.isWorkspaceShown();
    if (focusOnMap === false || minimized || isOutOfSight) return window.focused;
    await window.focus({ timeout: FOCUS_TIMEOUT });
    return true;
  } catch (error) {
    if (error instanceof GtkwinError) return false;
    throw error;
  }
}

/** Gives the focus to the next window of any program that opens with this title, until the result is disposed. */
export function focusNextWindow(title: string): Disposable | null {
  if (missing("foreignWindows")) return null;
  const earlierIds = unlessUnreachable(() => new Set(manager().windowIds()));
  if (!earlierIds) return null;
  const watching = new DisposableStack();
  const focusIfOpen = (): void => {
    if (watching.disposed) return;
    const ids = unlessUnreachable(() => manager().windowIds()) ?? [];
    const newIds = ids.filter((id) => !earlierIds.has(id));
    const found = unlessUnreachable(() => windowTitled(title, newIds));
    if (!found) return;
    watching.dispose();
    // A window that is denied the focus can still be clicked, so a refusal is no reason to end the question.
    submit(found, focusRequest(found), {}).catch(() => {});
  };
  watching.use(manager().watchWindows(() => defer(focusIfOpen)));
  return watching;
}

function windowTitled(title: string, ids: readonly WindowId[]): Controller | undefined {
  return ids.map(controllerById).find((window) => window?.unlessEnded(() => window.title()) === title);
}
