import { unlessUnreachable } from "../model/errors.ts";
import { keepAlive, wakeLoop } from "./loop.ts";
import { DEFAULT_TIMEOUT, type RequestOptions, untilAborted } from "./waiting.ts";

/**
 * Work that yields each condition that it must wait for. Unlike an async function, a generator goes on the moment the
 * condition holds, and never takes another step once it is superseded. It may be dropped at any yield without its
 * `finally` blocks running, so it must not keep anything that needs releasing across a yield.
 */
export type Steps<Result = void> = Generator<() => boolean, Result, void>;

/** A request that is submitted and then awaited. */
export interface Task {
  /** Does the work. `superseding` says that an earlier request for the same thing may still be on its way. */
  steps(superseding: boolean): Steps;
  /** Called at the timeout. Throws the error to reject with, or returns if the request has taken effect after all. */
  expire(timeout: number): void;
  /** Whether the task is still waiting behind other work. If so at the timeout, the timeout starts again. */
  queued?(): boolean;
}

interface Pending<T> {
  readonly outcome: PromiseWithResolvers<void>;
  /** Ends the `keepAlive` of the main loop. */
  readonly release: () => void;
  task: T;
  steps: Steps;
  /** What must hold before the next step. */
  condition: () => boolean;
  /** How many callers await the outcome. The task is dropped when all of them have aborted. */
  callers: number;
  timer?: ReturnType<typeof setTimeout>;
}

// A timer that fires this late shows that the program blocked the event loop, so the desktop's answer may be unread.
// The request then gets its timeout once more.
const LATE_MILLISECONDS = 250;

/** The pending requests of one object, at most one for each key. */
export class Requests<T extends Task = Task> {
  readonly #pending = new Map<string, Pending<T>>();
  readonly #beforeResolve: () => void;
  #checking = false;
  #needsAnotherRound = false;

  /** `beforeResolve` runs when a task is done, so that its events come before its promise resolves. */
  constructor(beforeResolve: () => void = () => {}) {
    this.#beforeResolve = beforeResolve;
  }

  /** The task that is pending under a key. */
  task(key: string): T | undefined {
    return this.#pending.get(key)?.task;
  }

  /** The keys that have a task pending, in the order that those tasks came. */
  keys(): string[] {
    return [...this.#pending.keys()];
  }

  /** A promise for the end of each pending task. */
  outcomes(): Promise<void>[] {
    return [...this.#pending.values()].map(({ outcome }) => outcome.promise);
  }

  /** Starts a task. One that is pending under the same key is dropped, and its promise settles with this one. */
  submit(key: string, task: T, { timeout = DEFAULT_TIMEOUT, signal }: RequestOptions): Promise<void> {
    const earlier = this.#pending.get(key);
    const start = { task, steps: task.steps(earlier !== undefined), condition: () => true };
    if (earlier) clearTimeout(earlier.timer);
    const pending = earlier ? Object.assign(earlier, start) : createPending(start);
    // Deleting first moves the key to the end, which keeps the map in the order of submission.
    this.#pending.delete(key);
    this.#pending.set(key, pending);
    pending.callers++;
    this.check();
    if (this.#pending.get(key)?.task === task) this.#startTimer(key, pending, timeout);
    if (!signal) return pending.outcome.promise;
    return untilAborted(pending.outcome.promise, signal, () => {
      pending.callers--;
      if (pending.callers === 0 && this.#pending.get(key) === pending) this.finish(key);
    });
  }

  /** Lets each task go on as far as its conditions hold. */
  check(): void {
    // A step may run a listener that submits a request, which calls `check` again. A running generator cannot be
    // entered twice, so the inner call only asks the outer one for another round.
    this.#needsAnotherRound = true;
    if (this.#checking) return;
    this.#checking = true;
    while (this.#needsAnotherRound) {
      this.#needsAnotherRound = false;
      for (const [key, pending] of this.#pending) this.#advance(key, pending);
    }
    this.#checking = false;
    wakeLoop();
  }

  /** Ends the task under a key: with an error if one is given, and otherwise with success. */
  finish(key: string, error?: unknown): void {
    const pending = this.#pending.get(key);
    if (!pending) return;
    this.#pending.delete(key);
    clearTimeout(pending.timer);
    pending.release();
    if (error === undefined) pending.outcome.resolve();
    else pending.outcome.reject(error);
    if (this.#pending.size > 0) this.check();
  }

  /** Rejects every pending task. */
  failAll(error: unknown): void {
    const all = [...this.#pending.values()];
    this.#pending.clear();
    for (const pending of all) {
      clearTimeout(pending.timer);
      pending.release();
      pending.outcome.reject(error);
    }
  }

  #advance(key: string, pending: Pending<T>): void {
    const { steps } = pending;
    const isCurrent = (): boolean => this.#pending.get(key)?.steps === steps;
    try {
      while (isCurrent() && pending.condition()) {
        const next = steps.next();
        if (!isCurrent()) return;
        if (next.done) {
          this.finish(key);
          this.#beforeResolve();
        } else pending.condition = next.value;
      }
    } catch (error) {
      if (isCurrent()) this.finish(key, error);
    }
  }

  #startTimer(key: string, pending: Pending<T>, timeout: number, mayExtend = true): void {
    if (timeout === Infinity) return;
    const { task } = pending;
    const due = performance.now() + timeout;
    pending.timer = setTimeout(() => {
      if (task.queued?.()) return this.#startTimer(key, pending, timeout);
      if (mayExtend && performance.now() - due > LATE_MILLISECONDS) {
        return this.#startTimer(key, pending, timeout, false);
      }
      try {
        task.expire(timeout);
        this.finish(key);
        this.#beforeResolve();
      } catch (error) {
        this.finish(key, error);
      }
    }, timeout);
  }
}

function createPending<T>(start: Pick<Pending<T>, "task" | "steps" | "condition">): Pending<T> {
  const outcome = Promise.withResolvers<void>();
  // A failure that no caller awaits any more must not end the program as an unhandled rejection.
  outcome.promise.catch(() => {});
  return { outcome, release: keepAlive(), callers: 0, ...start };
}

/** Calls back after a time, without keeping the process alive. Disposing the result cancels the call. */
export function wakeAfter(milliseconds: number, callback: () => void): Disposable {
  const timer = setTimeout(callback, milliseconds);
  Deno.unrefTimer(timer);
  return { [Symbol.dispose]: () => clearTimeout(timer) };
}

/** Waits for a condition, or until a time is up. `recheck` must make the task's `Requests` check its conditions. */
export function* waitAtMost(milliseconds: number, condition: () => boolean, recheck: () => void): Steps {
  let late = false;
  const timer = wakeAfter(milliseconds, () => {
    late = true;
    recheck();
  });
  yield () => late || condition();
  timer[Symbol.dispose]();
}

/** Runs steps, and returns whether they finished. They stop at the first that finds the compositor unreachable. */
export function* untilUnreachable(steps: Steps): Steps<boolean> {
  let unreachable = false;
  const holdsOrIsUnreachable = (condition: () => boolean): boolean => {
    const holds = unlessUnreachable(condition);
    unreachable = holds === null;
    return holds ?? true;
  };
  while (!unreachable) {
    const step = unlessUnreachable(() => steps.next());
    if (!step || step.done) return step !== null;
    yield () => holdsOrIsUnreachable(step.value);
  }
  return false;
}
