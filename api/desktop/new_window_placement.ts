import { applyOptions } from "../core/apply_options.ts";
import type { Controller } from "../core/controller.ts";
import { chosenMonitor } from "../core/placing.ts";
import type { DesktopWindowOptions } from "../model/options/table.ts";
import {
  attemptPlacement,
  onLeavingPlace,
  START_UP_MILLISECONDS,
  STILL_MILLISECONDS,
} from "../model/start_up_placement.ts";
import { waitOn } from "../runtime/waiting.ts";

/** Applies options to a program's new window, and repeats that if the program moves the window as it starts up. */
export async function placeNewWindow(
  window: Controller,
  given: DesktopWindowOptions,
  signal: AbortSignal | undefined,
): Promise<void> {
  if (Object.keys(given).length === 0) return;
  // The monitor is resolved once, or "next" would take the window one monitor further at each attempt.
  const changes = given.monitor === undefined ? given : { ...given, monitor: chosenMonitor(window, given.monitor) };
  const deadline = performance.now() + START_UP_MILLISECONDS;
  while (performance.now() < deadline) {
    const isPlaced = await attemptPlacement((timeout) => applyOptions(window, changes, { timeout, signal }));
    if (isPlaced && await staysStill(window, signal)) return;
  }
  await applyOptions(window, changes, { signal });
}

// Resolves with `false` as soon as the window moves, resizes or closes, and with `true` if the time passes first.
function staysStill(window: Controller, signal: AbortSignal | undefined): Promise<boolean> {
  const subscribe = (resolve: (stays: boolean) => void): Disposable =>
    onLeavingPlace(window.commonEvents, () => resolve(false));
  return waitOn(subscribe, { timeout: STILL_MILLISECONDS, signal }, () => true);
}
