import type { Action, Confirmation } from "../model/confirmation/confirmation.ts";
import { type Steps, wakeAfter } from "../runtime/pending_tasks.ts";

/** The functions that carry out a confirmation's actions on one window. */
export interface Effects {
  send(): void;
  flush(): Steps;
  redraw(): Steps;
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
  // The condition is first tested at once. The confirmation has only just read the window, so it is not asked then.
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
