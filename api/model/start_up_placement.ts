import { GtkwinError } from "./errors.ts";

// No desktop says who has moved a window. So `run` and the host's rules take a move just after a window has opened for
// its program's, and place the window again.

/** How long after its window has opened a program may still be placing the window itself. */
export const START_UP_MILLISECONDS = 4000;
/** A window counts as placed once it has not moved for this long. */
export const STILL_MILLISECONDS = 700;
/**
 * The timeout of one attempt. It is short, since a program may undo a request before we have seen it take effect, but
 * longer than the wait after which a terminal's rounded size is accepted.
 */
const ATTEMPT_MILLISECONDS = 400;

/** Makes a placement that can still be repeated, so a refusal is not yet a failure. Resolves with whether it held. */
export async function attemptPlacement(place: (timeout: number) => Promise<void>): Promise<boolean> {
  try {
    await place(ATTEMPT_MILLISECONDS);
    return true;
  } catch (error) {
    if (error instanceof GtkwinError && error.code === "refused") return false;
    throw error;
  }
}

/** Calls back when a window moves, resizes or closes, until the result is disposed. */
export function onLeavingPlace(
  window: { on(name: "move" | "resize" | "closed", listener: () => void): Disposable },
  callback: () => void,
): Disposable {
  using listeners = new DisposableStack();
  for (const name of ["move", "resize", "closed"] as const) listeners.use(window.on(name, () => callback()));
  return listeners.move();
}
