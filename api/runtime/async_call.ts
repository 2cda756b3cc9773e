import { glib } from "../../ffi/mod.ts";
import { Handle } from "./handle.ts";
import { reportUncaught, wakeLoop } from "./loop.ts";
import { watchCallback } from "./isolate_owner.ts";

// GIO's asynchronous functions take a C callback, not a GClosure. All calls share one callback, and the id that is
// passed as user data says which call has ended.

type Pointer = Deno.PointerValue;

const pending = new Map<bigint, (result: Pointer) => void>();
let sharedCallback: Pointer = null;
let lastId = 0n;

/** A series of GIO calls that is cancelled when it is disposed. */
export class AsyncCalls implements Disposable {
  readonly #cancellable = new Handle(glib.g_cancellable_new(), "request");

  /** Whether it has been disposed. */
  get cancelled(): boolean {
    return this.#cancellable.disposed;
  }

  /**
   * Starts a call. `call` is given the last three arguments of a GIO `_async` function. `finish` gets the
   * `GAsyncResult`, even after a cancellation.
   */
  start(
    call: (cancellable: Pointer, callback: Pointer, data: Pointer) => void,
    finish: (result: Pointer) => void,
  ): void {
    sharedCallback ??= watchCallback(dispatch);
    const cancellable = this.#cancellable.pointer;
    lastId++;
    pending.set(lastId, finish);
    call(cancellable, sharedCallback, Deno.UnsafePointer.create(lastId));
  }

  [Symbol.dispose](): void {
    if (this.cancelled) return;
    const cancellable = glib.g_object_ref(this.#cancellable.peek);
    // Cancelling can run a `finish` function at once, and that function must already see `cancelled` as true.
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
