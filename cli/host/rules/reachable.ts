import { isUnreachable } from "../../../api/model/errors.ts";

/** How often a compositor that is locked or stalled is tried again. The library has no event for its return. */
const RETRY_MILLISECONDS = 500;

/** Runs an action at once, and again for as long as it finds the compositor locked, stalled or without a monitor. */
export async function whenReachable<T>(action: () => T | Promise<T>): Promise<T> {
  while (true) {
    try {
      return await action();
    } catch (error) {
      if (!isUnreachable(error)) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
}
