import { glib } from "../../ffi/mod.ts";
import { Handle } from "./handle.ts";
import { reportUncaught, wakeLoop } from "./loop.ts";
import { watchCallback } from "./tenancy.ts";

// GIO's asynchronous functions take a C callback, not a closure. All share one.

type Pointer = Deno.PointerValue;

const pending = new Map<bigint, (result: Pointer) => void>();
let ready: Pointer = null;
let lastId = 0n;

/** A series of GIO calls that is cancelled when it is disposed. */
export class AsyncCalls implements Disposable {
  readonly #cancellable = new Handle(glib.g_cancellable_new(), "request");

  /** Whether it has been disposed. */
  get cancelled(): boolean {
    return this.#cancellable.disposed;
  }

  /** Starts a call with its last three arguments. `finish` gets the `GAsyncResult`, even after a cancellation. */
  start(
    call: (cancellable: Pointer, callback: Pointer, data: Pointer) => void,
    finish: (result: Pointer) => void,
  ): void {
    ready ??= watchCallback(dispatch);
    const cancellable = this.#cancellable.pointer;
    pending.set(++lastId, finish);
    call(cancellable, ready, Deno.UnsafePointer.create(lastId));
  }

  [Symbol.dispose](): void {
    if (this.cancelled) return;
    const cancellable = glib.g_object_ref(this.#cancellable.peek);
    // First, since cancelling can call back at once.
    this.#cancellable[Symbol.dispose]();
    glib.g_cancellable_cancel(cancellable);
    glib.g_object_unref(cancellable);
    wakeLoop();
  }
}

function dispatch(_source: Pointer, result: Pointer, data: Pointer): void {
  const id = Deno.UnsafePointer.value(data);
  const finish = pending.get(id);
  pending.delete(id);
  try {
    finish?.(result);
  } catch (error) {
    reportUncaught(error);
  }
}
