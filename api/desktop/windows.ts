import { backend, requireScreen } from "../backend/select.ts";
import { GtkwinError } from "../errors.ts";
import type { Controller } from "../window/controller.ts";
import { controllerById } from "../window/foreign.ts";
import { ownWindows } from "../window/registry.ts";
import { matchesIdentity, type Selector } from "./selector.ts";

/** Every window that is shown and that we can see: on Wayland, only our own. One that goes meanwhile is left out. */
export function shownWindows(): Controller[] {
  const listed = backend().screen?.windowIds().flatMap((xid) => controllerById(xid) ?? []) ?? [];
  // No window manager lists a window that bypasses it.
  return [...new Set([...listed, ...ownWindows])].filter((controller) => !controller.wishes && !controller.ended);
}

/** The windows that a selector picks out. X11 only. */
export function selectWindows(selector: Selector): Controller[] {
  const screen = requireScreen("foreignWindows");
  if (selector.by !== "xid" && selector.by !== "active") {
    return shownWindows().filter((each) => each.unlessLost(() => matchesIdentity(selector, each.identity())));
  }
  const xid = selector.by === "xid" ? selector.value : screen.activeId();
  const found = xid ? controllerById(xid) : undefined;
  return found ? [found] : [];
}

/** Throws `unsupported` if there may be windows that we cannot see. `action` follows "Cannot" in the message. */
export function requireWholeView(action: string): void {
  const reason = backend().missing("allWindows");
  if (reason) throw new GtkwinError("unsupported", `Cannot ${action} ${reason}`);
}

let warned = false;

/** Says on standard error, once, that a list of windows is not the whole desktop's. */
export function warnIfPartial(): void {
  const reason = warned ? null : backend().missing("allWindows");
  if (!reason) return;
  warned = true;
  console.warn(`gtkwin: warning: Some windows may be left out. Cannot see every window ${reason}`);
}
