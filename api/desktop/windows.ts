import { manager, managerWith } from "../backend/mod.ts";
import type { Controller } from "../core/controller.ts";
import { ownWindows } from "../core/own_windows.ts";
import { GtkwinError } from "../model/errors.ts";
import { matchesIdentity, mayMatchUnseen, type Selector } from "../model/selector.ts";
import { controllerById } from "../window/faces.ts";

/**
 * Every window that is shown and that we can see: on bare Wayland, only our own. One that goes meanwhile is left out.
 */
export function shownWindows(): Controller[] {
  const listed = manager().windowIds().flatMap((id) => controllerById(id) ?? []);
  // No window manager lists a window that bypasses it.
  return [...new Set([...listed, ...ownWindows])].filter((controller) => !controller.wishes && !controller.ended);
}

/** The windows that a selector picks out. Not on bare Wayland. */
export function selectWindows(selector: Selector): Controller[] {
  const windows = managerWith("foreignWindows");
  if (mayMatchUnseen(selector)) {
    return shownWindows().filter((each) => each.unlessLost(() => matchesIdentity(selector, each.identity())));
  }
  const id = selector.by === "id" ? selector.value : windows.activeId();
  const found = id ? controllerById(id) : undefined;
  return found ? [found] : [];
}

/** Throws `unsupported` if there may be windows that we cannot see. `action` follows "Cannot" in the message. */
export function requireWholeView(action: string): void {
  const reason = manager().missing("allWindows");
  if (reason) throw new GtkwinError("unsupported", `Cannot ${action} ${reason}`);
}

let warned = false;

/** Says on standard error, once, that a list of windows is not the whole desktop's. */
export function warnIfPartial(): void {
  const reason = warned ? null : manager().missing("allWindows");
  if (!reason) return;
  warned = true;
  console.warn(`gtkwin: warning: Some windows may be left out. Cannot see every window ${reason}`);
}
