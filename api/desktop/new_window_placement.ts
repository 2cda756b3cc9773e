import { applyOptions } from "../core/apply_options.ts";
import type { Controller } from "../core/controller.ts";
import { chosenMonitor } from "../core/placing.ts";
import { GtkwinError } from "../model/errors.ts";
import type { DesktopWindowOptions } from "../model/options/table.ts";
import { waitOn } from "../runtime/waiting.ts";

/** A window counts as placed once it has not moved for this long. */
const STILL_MILLISECONDS = 700;
/** How long a window is placed again and again while its program keeps moving it. One last attempt follows. */
const RETRY_MILLISECONDS = 4000;
/**
 * The timeout of one attempt. It is short, since a program may undo a request before we have seen it take effect, but
 * longer than the wait after which a terminal's rounded size is accepted.
 */
const ATTEMPT_MILLISECONDS = 400;

/** Applies options to a program's new window, and repeats that if the program moves the window as it starts up. */
export async function placeNewWindow(
  window: Controller,
  given: DesktopWindowOptions,
  signal: AbortSignal | undefined,
): Promise<void> {
  if (Object.keys(given).length === 0) return;
  // The monitor is resolved once, or "next" would take the window one monitor further at each attempt.
  const changes = given.monitor === undefined ? given : { ...given, monitor: chosenMonitor(window, given.monitor) };
  const deadline = performance.now() + RETRY_MILLISECONDS;
  while (performance.now() < deadline) {
    try {
      await applyOptions(window, changes, { timeout: ATTEMPT_MILLISECONDS, signal });
      if (await staysStill(window, signal)) return;
    } catch (error) {
      if (!(error instanceof GtkwinError && error.code === "refused")) throw error;
    }
  }
  await applyOptions(window, changes, { signal });
}

// Resolves with `false` as soon as the window moves, resizes or closes, and with `true` if the time passes first.
function staysStill(window: Controller, signal: AbortSignal | undefined): Promise<boolean> {
  const subscribe = (resolve: (stays: boolean) => void): Disposable => {
    using listeners = new DisposableStack();
    for (const name of ["move", "resize", "closed"] as const) {
      listeners.use(window.commonEvents.on(name, () => resolve(false)));
    }
    return listeners.move();
  };
  return waitOn(subscribe, { timeout: STILL_MILLISECONDS, signal }, () => true);
}
