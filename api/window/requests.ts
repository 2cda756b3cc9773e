import type { Plan, Wishes } from "../backend/backend.ts";
import { GtkwinError, invalid } from "../errors.ts";
import type { Placement } from "../geometry/placement.ts";
import type { Steps } from "../runtime/requests.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import type { Controller } from "./controller.ts";
import { controllerOf } from "./registry.ts";

/** The key of a show or a hide. */
export const VISIBILITY = "visibility";

/** Something to ask of the window manager. */
export interface WindowRequest {
  /** What it is about. A newer request with the same key supersedes it. */
  readonly key: string;
  /** What it does, in words that follow "Cannot" and come before "a window". */
  readonly verb: string;
  /** Whether a change of size follows, which the window has to catch up with. */
  readonly resizes?: boolean;
  readonly placement?: Placement;
  /** Notes it for a hidden window's next show. Without this, it makes no sense for one. */
  remember?(wishes: Wishes): void;
  /** What has to happen first. */
  prepare?(): Steps;
  plan(): Plan;
}

// Requests that could undo each other take turns, so that un-awaited calls end as if each had been awaited.
const LANES = [["geometry", "maximized", "fullscreen"], ["alwaysOnTop", "keepBelow"], ["sticky", "workspace"], [
  "minimized",
  "focus",
]];

const CONTESTED = ["focus", "stacking"];
const lastAskers = new Map<string, WeakRef<Controller>>();

/** Sends a request and resolves once it has taken effect. Rejects with `refused` at the timeout. */
export function ask(controller: Controller, request: WindowRequest, options: RequestOptions): Promise<void> {
  const { requests, driver } = controller;
  const lane = LANES.find((keys) => keys.includes(request.key)) ?? [];
  const isBehind = (keys: readonly string[]): boolean => {
    const order = requests.keys();
    return order.slice(0, order.indexOf(request.key)).some((key) => keys.includes(key));
  };
  const finishRival = takeOverFromRival(controller, request);
  let plan: Plan | undefined;
  const outcome = requests.submit(request.key, {
    request,
    *steps(replacing: boolean): Steps {
      const superseding = replacing || finishRival !== undefined;
      yield () => !isBehind([VISIBILITY, ...lane]);
      if (controller.wishes) return rememberFor(controller.wishes, request);
      if (request.prepare) yield* request.prepare();
      const { holds, send } = plan = request.plan();
      if (!superseding && holds()) return;
      send();
      // What holds now may be about to be undone by the request that this one replaces.
      if (superseding) yield* driver.settle();
      else if (request.placement) {
        // A new geometry always comes with an event, and looking before it would only keep the window manager waiting.
        const { changes } = controller;
        yield () => controller.changes !== changes;
      }
      do {
        yield holds;
        if (!request.resizes) return;
        yield* driver.settle();
      } while (!holds());
    },
    queued: () => isBehind([VISIBILITY]),
    expire(timeout: number): void {
      const { asked, actual, holds } = plan ?? request.plan();
      if (holds()) return;
      throw new GtkwinError(
        "refused",
        `Cannot ${request.verb} the window: asked for ${asked}, and after ${timeout} ms it is ${actual()}. ` +
          `The window manager has the last word.`,
      );
    },
  }, options);
  if (finishRival) outcome.then(finishRival, () => {});
  return outcome;
}

// Only one window can have the focus or be on top, so a newer request supersedes another window's too.
function takeOverFromRival(controller: Controller, { key, verb }: WindowRequest): (() => void) | undefined {
  if (!CONTESTED.includes(key)) return undefined;
  const rival = lastAskers.get(verb)?.deref();
  lastAskers.set(verb, new WeakRef(controller));
  const task = rival?.requests.task(key);
  if (!rival || rival === controller || task?.request?.verb !== verb) return undefined;
  return () => rival.requests.task(key) === task && rival.requests.finish(key);
}

/** Notes a request for a hidden window, or throws `invalid` if it needs one that is shown. */
export function rememberFor(wishes: Wishes, request: WindowRequest): void {
  if (!request.remember) throw invalid(`Cannot ${request.verb} a window that is hidden. Show it first.`);
  request.remember(wishes);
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
    if (error === controller?.interruption) result.catch(() => {});
    throw error;
  });
  return result;
}
