import type { Action, Confirmation } from "../model/confirmation/confirmation.ts";
import { type Steps, wakeAfter } from "../runtime/pending_tasks.ts";

/** The functions that carry out a confirmation's actions on one window. */
export interface Effects {
  /** Sends the request that is to be confirmed. */
  send(): void;
  /** Waits until the window manager has dealt with all that was sent. */
  flush(): Steps;
  /** Waits until the window's program has laid itself out. */
  redraw(): Steps;
  /** Asks for the geometry that the window had before it was maximized or fullscreen. */
  restore(): void;
  /** Makes the window's pending requests test their conditions again. */
  wake(): void;
}

/** Carries out what a confirmation decides, with the real clock, until it is done. */
export function* runConfirmation(confirmation: Confirmation, effects: Effects): Steps {
  const next = (): Action => confirmation.next(performance.now());
  let action = next();
  while (action.kind !== "finish") {
    if (action.kind === "wait") {
      action = yield* wait(action.until, next, effects.wake);
      continue;
    }
    if (action.kind === "flush" || action.kind === "redraw") yield* effects[action.kind]();
    else effects[action.kind]();
    action = next();
  }
}

// Asks the confirmation for its next action at each change and at the deadline, until the answer is not this wait.
function* wait(until: number, next: () => Action, wake: () => void): Steps<Action> {
  let action: Action = { kind: "wait", until };
  let timerHasFired = false;
  const onTimer = (): void => {
    timerHasFired = true;
    wake();
  };
  const timer = until === Infinity ? undefined : wakeAfter(Math.ceil(until - performance.now()), onTimer);
  // The yielded condition is tested at once, and again at each change. The first test skips `next`, since the
  // confirmation has only just read the window.
  let isFirstTest = true;
  yield () => {
    if (!isFirstTest) action = next();
    isFirstTest = false;
    // A timer can fire a little early. The wait that follows then sets a new one.
    return timerHasFired || action.kind !== "wait" || action.until !== until;
  };
  timer?.[Symbol.dispose]();
  return action;
}
