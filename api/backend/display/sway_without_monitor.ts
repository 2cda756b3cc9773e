import { GtkwinError } from "../../model/errors.ts";

/**
 * The error for showing a window while sway has no monitor. If no other window has kept a workspace alive, sway 1.7 to
 * 1.12 fails an assertion in `select_workspace` and the whole session ends.
 */
export function swayWouldCrash(): GtkwinError {
  return new GtkwinError(
    "unavailable",
    "Cannot show a window: no monitor is connected, and sway may crash on a new window then. Try again when one is.",
  );
}
