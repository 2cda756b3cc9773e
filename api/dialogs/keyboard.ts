import { manager, missing } from "../backend/mod.ts";
import { submit } from "../core/submitting.ts";
import type { Controller } from "../core/controller.ts";
import { ownControllerOf, ownControllers } from "../core/own_controllers.ts";
import { closeAll, openPopovers } from "../core/popovers.ts";
import { focusRequest } from "../core/state_requests.ts";
import { GtkwinError, unlessUnreachable } from "../model/errors.ts";
import type { WindowId } from "../model/state.ts";
import { defer } from "../runtime/loop.ts";
import { controllerById } from "../window/wrappers.ts";
import type { WindowOptions } from "../window/types.ts";
import type { Window } from "../window/window.ts";

// A user who sees a question starts to type. If another window kept the keyboard, a password would go there.

/** How long a question may be without the keyboard before it says so, in milliseconds. */
const PATIENCE = 500;

/** Closes the open menus of all our windows. GTK sends such a menu the keys that are typed in any of them. */
export function closeMenus(): void {
  for (const { handle } of [...ownControllers]) if (!handle.disposed) closeAll(openPopovers(handle.pointer));
}

/** Asks for the focus, unless a shown question's options say not to. Resolves with whether it has it. */
export async function takeKeyboard(
  window: Window,
  { focusOnMap, minimized, workspace }: WindowOptions,
): Promise<boolean> {
  try {
    const isElsewhere = typeof workspace === "number" && !ownControllerOf(window).driver.isInView();
    if (focusOnMap === false || minimized || isElsewhere) return window.focused;
    await window.focus({ timeout: PATIENCE });
    return true;
  } catch (error) {
    if (error instanceof GtkwinError) return false;
    throw error;
  }
}

/** Gives the focus to the next window with a title, until the result is disposed. It is for another program's dialog. */
export function focusNextWindow(title: string): Disposable | null {
  if (missing("foreignWindows")) return null;
  const earlier = unlessUnreachable(() => new Set(manager().windowIds()));
  if (!earlier) return null;
  const watching = new DisposableStack();
  const look = (): void => {
    if (watching.disposed) return;
    const ids = unlessUnreachable(() => manager().windowIds()) ?? [];
    const found = unlessUnreachable(() => windowTitled(title, ids.filter((id) => !earlier.has(id))));
    if (!found) return;
    watching.dispose();
    submit(found, focusRequest(found), {}).catch(() => {});
  };
  watching.use(manager().watchWindows(() => defer(look)));
  return watching;
}

function windowTitled(title: string, ids: readonly WindowId[]): Controller | undefined {
  return ids.map(controllerById).find((window) => window?.unlessLost(() => window.title()) === title);
}
