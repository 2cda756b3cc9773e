import { glib } from "../../ffi/mod.ts";
import { GtkwinError } from "../model/errors.ts";
import { wakeLoop } from "./loop.ts";
import { connect, outsideSignals, type SignalHandler } from "./signals.ts";

const live = new Set<Handle>();

/** One reference to a GObject, and the resources that end with it. Only disposal frees it, never garbage collection. */
export class Handle implements Disposable {
  #pointer: Deno.PointerValue;
  readonly #what: string;
  readonly #finish: ((pointer: Deno.PointerValue) => void) | undefined;
  readonly #owned = new Set<Disposable>();

  /**
   * Takes over a reference that the caller holds. `what` names the object in errors, as in "window", and `finish` runs
   * just before the reference is dropped.
   */
  constructor(pointer: Deno.PointerValue, what: string, finish?: (pointer: Deno.PointerValue) => void) {
    this.#pointer = pointer;
    this.#what = what;
    this.#finish = finish;
    live.add(this);
  }

  /** How many handles are not yet disposed: a count that leak tests watch. */
  static get count(): number {
    return live.size;
  }

  /** Whether the handle has been disposed. */
  get disposed(): boolean {
    return this.#pointer === null;
  }

  /** The pointer, for a call that only reads a field, and so need not wake the main loop. Throws `destroyed`. */
  get peek(): Deno.PointerObject {
    if (this.#pointer === null) throw destroyed(this.#what);
    return this.#pointer;
  }

  /** The pointer, for any call. It wakes the main loop, since the call may give GTK work. Throws `destroyed`. */
  get pointer(): Deno.PointerObject {
    wakeLoop();
    return this.peek;
  }

  /** Disposes a resource together with this handle. Disposing the result disposes the resource sooner. */
  own(resource: Disposable): Disposable {
    if (this.disposed) resource[Symbol.dispose]();
    else this.#owned.add(resource);
    return {
      [Symbol.dispose]: () => {
        if (this.#owned.delete(resource)) resource[Symbol.dispose]();
      },
    };
  }

  /** Connects to a signal of the object for as long as the handle lives. */
  connect(signal: string, handler: SignalHandler, after = false): Disposable {
    return this.own(connect(this.peek, signal, handler, after));
  }

  /** Disposes the handle's resources, newest first, and drops the reference. A second call does nothing. */
  [Symbol.dispose](): void {
    const pointer = this.#pointer;
    if (pointer === null) return;
    this.#pointer = null;
    live.delete(this);
    for (const resource of [...this.#owned].reverse()) {
      if (this.#owned.delete(resource)) resource[Symbol.dispose]();
    }
    outsideSignals(() => {
      this.#finish?.(pointer);
      glib.g_object_unref(pointer);
      wakeLoop();
    });
  }
}

/** The error for using an object that has been destroyed. `what` names the object, as in "window". */
export function destroyed(what: string): GtkwinError {
  return new GtkwinError("destroyed", `Cannot use this ${what}: it has been destroyed.`);
}

/** A `Disposable` that calls a function. */
export function disposable(dispose: () => void): Disposable {
  return { [Symbol.dispose]: dispose };
}
