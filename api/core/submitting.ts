import type { Confirmation, Goal } from "../model/confirmation/confirmation.ts";
import { GtkwinError } from "../model/errors.ts";
import type { Steps } from "../runtime/pending_tasks.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import type { Controller } from "./controller.ts";
import type { Plan } from "./planner.ts";
import { controllerOf } from "./registry.ts";
import { VISIBILITY, type WindowRequest } from "./request.ts";

// The keys of the requests that can change a window's size.
const SIZING = ["geometry", "maximized", "fullscreen"];
// The requests in one group could undo each other. They take turns, so that un-awaited calls end as if each had been
// awaited.
const CONFLICTING_KEYS = [SIZING, ["alwaysOnTop", "keepBelow"], ["sticky", "workspace"], ["minimized", "focus"]];

// The keys of requests for what only one window can have at a time.
const EXCLUSIVE_KEYS = ["focus", "stacking"];
// The window that last made each exclusive request, by the request's verb.
const lastRequesters = new Map<string, WeakRef<Controller>>();
// The windows whose last placement replaced a pending one. Their programs may still answer the replaced placement
// after the newer one has resolved.
const mayAnswerLate = new WeakSet<Controller>();

/** Sends a request and resolves once it has taken effect. Rejects with `refused` at the timeout. */
export function submit(controller: Controller, wanted: WindowRequest, options: RequestOptions): Promise<void> {
  const { requests, driver } = controller;
  const pending = requests.task(wanted.key)?.request;
  const request = pending && wanted.after ? wanted.after(pending) : wanted;
  const conflicting = CONFLICTING_KEYS.find((keys) => keys.includes(request.key)) ?? [];
  // Every request waits for a show or hide. One that takes the window out of sight also waits for resizes, which the
  // program might ignore there.
  const awaited = request.hides ? [VISIBILITY, ...SIZING] : [VISIBILITY];
  // Whether an earlier request with one of these keys is still pending.
  const isBehind = (keys: readonly string[]): boolean => {
    const order = requests.keys();
    return order.slice(0, order.indexOf(request.key)).some((key) => keys.includes(key));
  };
  const finishSuperseded = supersedeOtherWindow(controller, request);
  let mayGetLateAnswer = false;
  // `delete` both reads and clears the mark.
  if (request.placement) mayGetLateAnswer = mayAnswerLate.delete(controller);
  let plan: Plan | undefined;
  let confirmation: Confirmation | undefined;
  const outcome = requests.submit(request.key, {
    request,
    *steps(replacing: boolean): Steps {
      const superseding = replacing || finishSuperseded !== undefined || mayGetLateAnswer;
      if (replacing && request.placement) mayAnswerLate.add(controller);
      // Wait for this request's turn.
      yield () => !isBehind([...awaited, ...conflicting]);
      if (controller.isHidden) return controller.remember(request);
      if (request.prepare) yield* request.prepare();
      plan = request.plan();
      confirmation = driver.confirmationOf(goalOf(request, plan, superseding));
      yield* driver.confirm(confirmation, plan.send);
    },
    queued: () => isBehind(awaited),
    expire(timeout: number): void {
      const { asked, actual, holds } = plan ?? request.plan();
      if (confirmation?.isMet(performance.now()) ?? holds()) return;
      const cause = SIZING.includes(request.key) && driver.isAsleep()
        ? "It is out of sight, and its program may follow only when it is seen again."
        : "The window manager has the last word.";
      throw new GtkwinError(
        "refused",
        `Cannot ${request.verb} the window: asked for ${asked}, and after ${timeout} ms it is ${actual()}. ${cause}`,
      );
    },
  }, options);
  if (finishSuperseded) outcome.then(finishSuperseded, () => {});
  return outcome;
}

/** Has a window's next placement sent again if its program answers with an earlier size. */
export function expectLateAnswer(controller: Controller): void {
  mayAnswerLate.add(controller);
}

function goalOf(request: WindowRequest, plan: Plan, supersedes: boolean): Goal {
  return {
    match: () => plan.match?.() ?? (plan.holds() ? "exact" : "none"),
    actual: plan.actual,
    places: request.placement !== undefined,
    awaitsRest: request.awaitsRest === true,
    supersedes,
  };
}

// Only one window can have the focus or be on top, so a newer request supersedes another window's too. Returns the
// function that resolves the other window's request, if one is pending.
function supersedeOtherWindow(controller: Controller, { key, verb }: WindowRequest): (() => void) | undefined {
  if (!EXCLUSIVE_KEYS.includes(key)) return undefined;
  const other = lastRequesters.get(verb)?.deref();
  lastRequesters.set(verb, new WeakRef(controller));
  const task = other?.requests.task(key);
  if (!other || other === controller || task?.request?.verb !== verb) return undefined;
  return () => {
    if (other.requests.task(key) === task) other.requests.finish(key);
  };
}

/**
 * Runs the body of a public method of a window, and turns what it throws into a rejection. If the window ends while the
 * request is pending and nobody awaits it, that is not reported as an unhandled rejection: a user may close a window
 * in the middle of any animation.
 */
export function perform<T>(window: unknown, body: (controller: Controller) => Promise<T>): Promise<T> {
  let controller: Controller | undefined;
  const result: Promise<T> = Promise.try(() => {
    controller = controllerOf(window);
    controller.assertAlive();
    return body(controller);
  }).catch((error) => {
    // The empty handler marks the rejection as handled. A caller that awaits `result` still gets it.
    if (error === controller?.interruption) result.catch(() => {});
    throw error;
  });
  return result;
}
