import { libc } from "../libc.ts";

/** What a descriptor can be waited for. Any wait also ends when the pipe's other end has gone. */
export const Ready = { GONE: 0, READ: 1, WRITE: 4 } as const;
const POLLERR = 8;
const POLLHUP = 16;
const POLLNVAL = 32;

interface Wait {
  descriptor: number;
  events: number;
  resolve(isOpen: boolean): void;
}

/** Waits on any number of pipes with one thread. Deno has few threads for FFI, and GTK's loop needs one. */
export class Poller {
  readonly #waits = new Set<Wait>();
  readonly #interrupt: () => void;
  /** "asleep" is inside `poll`, which must be interrupted to take a new wait. "awake" is between two calls. */
  #state: "stopped" | "awake" | "asleep" = "stopped";

  /** `interrupt` must make one of the descriptors that are waited for ready. */
  constructor(interrupt: () => void) {
    this.#interrupt = interrupt;
  }

  /** Resolves with `true` when a descriptor is ready, or with `false` when its other end has gone or on abort. */
  until(descriptor: number, events: number, signal?: AbortSignal): Promise<boolean> {
    const { promise, resolve } = Promise.withResolvers<boolean>();
    const wait = { descriptor, events, resolve };
    this.#waits.add(wait);
    if (signal) this.#endOnAbort(wait, promise, signal);
    if (this.#state === "asleep") this.#interrupt();
    else if (this.#state === "stopped") void this.#run();
    return promise;
  }

  #endOnAbort(wait: Wait, ended: Promise<boolean>, signal: AbortSignal): void {
    const end = (): void => {
      this.#waits.delete(wait);
      wait.resolve(false);
    };
    signal.addEventListener("abort", end);
    void ended.then(() => signal.removeEventListener("abort", end));
  }

  async #run(): Promise<void> {
    this.#state = "awake";
    // Lets the waits that are made in this turn go into one call.
    await Promise.resolve();
    const waits = [...this.#waits];
    // A struct pollfd is the descriptor, then the events asked for and those that happened, in 16 bits each.
    const structs = Int32Array.from(waits.flatMap(({ descriptor, events }) => [descriptor, events]));
    this.#state = "asleep";
    await libc.poll(structs, waits.length, -1);
    this.#state = "awake";
    for (const [at, wait] of waits.entries()) {
      const happened = structs[2 * at + 1] >>> 16;
      if (happened === 0) continue;
      this.#waits.delete(wait);
      wait.resolve((happened & (POLLERR | POLLHUP | POLLNVAL)) === 0);
    }
    // Lets the code that was waiting add its next waits.
    await Promise.resolve();
    if (this.#waits.size > 0) void this.#run();
    else this.#state = "stopped";
  }
}
