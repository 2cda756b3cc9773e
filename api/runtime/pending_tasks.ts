import { unlessUnreachable } from "../model/errors.ts";
import { keepAlive, wakeLoop } from "./loop.ts";
import { DEFAULT_TIMEOUT, type RequestOptions, untilAborted } from "./waiting.ts";

/**
 * Work that yields each condition that it must wait for. A generator, not an async function, so that it goes on the
 * moment the condition holds, and never takes another step once it is superseded. It may be dropped at any
 * yield, so it must hold nothing across one.
 */
export type Steps<Result = void> = Generator<() => boolean, Result, void>;

/** Something that is asked for and then awaited. */
export interface Task {
  /** Does the work. `superseding` says that an earlier request for the same thing may still be on its way. */
  steps(superseding: boolean): Steps;
  /** Called at the timeout. Throws the error to reject with, or returns if the request has taken effect after all. */
  expire(timeout: number): void;
  /** Whether it is still behind other work, so that its time should start again. */
  queued?(): boolean;
}

interface Pending<T> {
  readonly outcome: PromiseWithResolvers<void>;
  readonly release: () => void;
  task: T;
  steps: Steps;
  condition: () => boolean;
  callers: number;
  timer?: ReturnType<typeof setTimeout>;
}

// A timer that is this late was held up by the program, which has not read the answer either.
const LATE_MILLISECONDS = 250;

/** The pending requests of one object, at most one for each key. */
export class Requests<T extends Task = Task> {
  readonly #pending = new Map<string, Pending<T>>();
  readonly #beforeResolve: () => void;
  #checking = false;
  #again = false;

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
    const pending: Pending<T> = earlier ??
      { outcome: Promise.withResolvers(), release: keepAlive(), callers: 0, ...start };
    if (earlier) clearTimeout(earlier.timer);
    else pending.outcome.promise.catch(() => {});
    this.#pending.delete(key);
    this.#pending.set(key, Object.assign(pending, start));
    pending.callers++;
    this.check();
    if (this.#pending.get(key)?.task === task) this.#arm(key, pending, timeout);
    if (!signal) return pending.outcome.promise;
    return untilAborted(pending.outcome.promise, signal, () => {
      if (--pending.callers === 0 && this.#pending.get(key) === pending) this.finish(key);
    });
  }

  /** Lets each task go on as far as its conditions hold. */
  check(): void {
    // A step may run a listener that makes a request, and a generator cannot be entered twice.
    this.#again = true;
    if (this.#checking) return;
    this.#checking = true;
    while (this.#again) {
      this.#again = false;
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
    const current = (): boolean => this.#pending.get(key)?.steps === steps;
    try {
      while (current() && pending.condition()) {
        const next = steps.next();
        if (!current()) return;
        if (next.done) {
          this.finish(key);
          this.#beforeResolve();
        } else pending.condition = next.value;
      }
    } catch (error) {
      if (current()) this.finish(key, error);
    }
  }

  #arm(key: string, pending: Pending<T>, timeout: number, forgiving = true): void {
    if (timeout === Infinity) return;
    const { task } = pending;
    const due = performance.now() + timeout;
    pending.timer = setTimeout(() => {
      if (task.queued?.()) return this.#arm(key, pending, timeout);
      if (forgiving && performance.now() - due > LATE_MILLISECONDS) return this.#arm(key, pending, timeout, false);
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

/** Calls back after a time, if the process lasts that long. Disposing the result calls that off. */
export function wakeAfter(milliseconds: number, callback: () => void): Disposable {
  const timer = setTimeout(callback, milliseconds);
  Deno.unrefTimer(timer);
  return { [Symbol.dispose]: () => clearTimeout(timer) };
}

/** Waits for a condition that may never hold, for at most a time. `recheck` has the waiting task looked at again. */
export function* waitAtMost(milliseconds: number, condition: () => boolean, recheck: () => void): Steps {
  let late = false;
  const timer = wakeAfter(milliseconds, () => {
    late = true;
    recheck();
  });
  yield () => late || condition();
  timer[Symbol.dispose]();
}

/** Takes some steps, and says whether it got to their end. It stops at the first that finds the compositor away. */
export function* untilUnreachable(steps: Steps): Steps<boolean> {
  let isAway = false;
  const holdsOrIsAway = (condition: () => boolean): boolean => {
    const holds = unlessUnreachable(condition);
    isAway = holds === null;
    return holds ?? true;
  };
  while (!isAway) {
    const step = unlessUnreachable(() => steps.next());
    if (!step || step.done) return step !== null;
    yield () => holdsOrIsAway(step.value);
  }
  return false;
}
