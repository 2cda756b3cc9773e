import { atom } from "./connection.ts";
import { FROM_USER, readNumbers, sendMessage } from "./properties.ts";

// A shaded window is rolled up to its title bar. gtkwin has no such state, but a user may have put any window in it.

const SHADED = "_NET_WM_STATE_SHADED";

/** Whether a window is shaded. */
export function isShaded(window: number): boolean {
  return readNumbers(window, "_NET_WM_STATE").includes(atom(SHADED));
}

/** Asks the window manager to shade a window, or to unroll it. */
export function sendShaded(window: number, on: boolean): void {
  sendMessage(window, "_NET_WM_STATE", [Number(on), atom(SHADED), 0, FROM_USER]);
}
