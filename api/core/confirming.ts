import type { Action, Confirmation } from "../model/confirmation/confirmation.ts";
import { type Steps, wakeAfter } from "../runtime/pending_tasks.ts";

/** What the actions of a confirmation stand for on one window. */
export interface Effects {
  send(): void;
  flush(): Steps;
  redraw(): Steps;
  restore(): void;
  /** Has the window's pending requests looked at again. */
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

// Asks again at each piece of news and at the deadline, and gives the first action that is not this same wait.
function* wait(until: number, next: () => Action, wake: () => void): Steps<Action> {
  let action: Action = { kind: "wait", until };
  let hasRung = false;
  const ring = (): void => {
    hasRung = true;
    wake();
  };
  const timer = until === Infinity ? undefined : wakeAfter(Math.ceil(until - performance.now()), ring);
  // The confirmation has only just looked at the window, so the first test of the condition passes that over.
  let isFirstTest = true;
  yield () => {
    if (!isFirstTest) action = next();
    isFirstTest = false;
    // A timer can ring a little early. The wait that follows then sets a new one.
    return hasRung || action.kind !== "wait" || action.until !== until;
  };
  timer?.[Symbol.dispose]();
  return action;
}
