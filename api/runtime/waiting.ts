import { GtkwinError } from "../model/errors.ts";
import { MAX_TIMEOUT } from "../model/limits.ts";
import { checkFields, type Fields, instanceOf, type Kind, number } from "../model/options/kinds.ts";
import { keepAlive } from "./loop.ts";

/** How long to wait for something, and how to stop waiting. Neither takes back a request that was sent. */
export interface RequestOptions {
  /**
   * Milliseconds, or `Infinity`. The default is 2000 for a change such as a move, and 10000 for a first show. Waiting for
   * something to happen, as `once` and `waitFor` do, has no limit by default.
   */
  timeout?: number;
  /** Aborting it rejects the promise with its reason. */
  signal?: AbortSignal;
}

/** How long a request waits unless it is told otherwise, in milliseconds. */
export const DEFAULT_TIMEOUT = 2000;

const milliseconds = number(0, MAX_TIMEOUT);
const requestKinds = {
  timeout: { ...milliseconds, check: (value, name) => value === Infinity ? value : milliseconds.check(value, name) },
  signal: instanceOf(AbortSignal, "an AbortSignal"),
} satisfies Record<string, Kind>;

/** Checks request options, with any further ones that `kinds` describes. Throws the reason of an aborted signal. */
export function checkRequest<Kinds extends Record<string, Kind> = Record<never, Kind>>(
  options: unknown,
  kinds?: Kinds,
): RequestOptions & Fields<Kinds> {
  const checked = checkFields(options, { ...requestKinds, ...kinds }, "the options") as RequestOptions & Fields<Kinds>;
  checked.signal?.throwIfAborted();
  return checked;
}

/** Starts to listen for an outcome, and returns what stops the listening. */
export type Subscribe<T> = (resolve: (value: T) => void, reject: (reason: unknown) => void) => Disposable;

/**
 * Waits for an outcome with the main loop running. At the timeout it settles with what `expire` returns or throws.
 * However the wait ends, it removes its listener and its timer, and stops keeping the loop alive.
 */
export async function waitOn<T>(subscribe: Subscribe<T>, options: RequestOptions, expire: () => T): Promise<T> {
  const { timeout = Infinity, signal } = options;
  signal?.throwIfAborted();
  const { promise, resolve, reject } = Promise.withResolvers<T>();
  using cleanup = new DisposableStack();
  cleanup.defer(keepAlive());
  cleanup.use(subscribe(resolve, reject));
  if (signal) {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort);
    cleanup.defer(() => signal.removeEventListener("abort", abort));
  }
  if (timeout !== Infinity) {
    const timer = setTimeout(() => Promise.try(expire).then(resolve, reject), timeout);
    cleanup.defer(() => clearTimeout(timer));
  }
  return await promise;
}

/**
 * Settles as a promise does, or with the reason of a signal that is aborted first. `stopped` runs when the waiting ends,
 * however it ends. With a signal that is aborted already, there is no waiting, and it does not run.
 */
export function untilAborted(promise: Promise<void>, signal: AbortSignal, stopped = (): void => {}): Promise<void> {
  const subscribe: Subscribe<void> = (resolve, reject) => {
    promise.then(resolve, reject);
    return { [Symbol.dispose]: stopped };
  };
  const outcome = waitOn(subscribe, { signal }, () => {});
  // A method that makes several requests may throw before it awaits this promise. An abort must not then end the
  // program as an unhandled rejection.
  outcome.catch(() => {});
  return outcome;
}

/** An `expire` function for {@linkcode waitOn} that throws `timeout`. */
export function timedOut(what: string, { timeout }: RequestOptions): () => never {
  return () => {
    throw new GtkwinError("timeout", `Waited ${timeout} ms for ${what}, and it did not happen.`);
  };
}
