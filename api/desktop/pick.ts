import { managerWith } from "../backend/mod.ts";
import { GtkwinError } from "../model/errors.ts";
import type { WindowId } from "../model/state.ts";
import { checkRequest, timedOut, waitOn } from "../runtime/waiting.ts";
import type { DesktopWindow } from "../window/desktop_window.ts";
import { controllerById, wrapperOf } from "../window/wrappers.ts";

let isPicking = false;

/** Waits for the user to click a window. Resolves with `null` if they press Escape, or click beside every window. */
export async function pick(options: unknown): Promise<DesktopWindow | null> {
  const checked = checkRequest(options);
  const manager = managerWith("pick");
  if (isPicking) throw new GtkwinError("refused", "Cannot pick a window: another pick is waiting for its click.");
  isPicking = true;
  try {
    const expire = timedOut("a click on a window", checked);
    const id = await waitOn<WindowId | null>((resolve, reject) => manager.pickWindow(resolve, reject), checked, expire);
    const controller = id === null ? undefined : controllerById(id);
    return controller ? wrapperOf(controller) : null;
  } finally {
    isPicking = false;
  }
}
