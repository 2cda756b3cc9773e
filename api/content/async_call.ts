import { glib } from "../../ffi/mod.ts";
import { Handle } from "../runtime/handle.ts";
import { drain, reportUncaught, touch } from "../runtime/loop.ts";
import { onShutdown } from "../runtime/start.ts";

// GIO's asynchronous functions take a C callback, not a closure. All share one, which is never closed.

type Pointer = Deno.PointerValue;

const READY = { parameters: ["pointer", "pointer", "pointer"], result: "void" } as const;
const SHUTDOWN_TRIES = 50;
const SHUTDOWN_PAUSE_MICROSECONDS = 10_000n;

const pending = new Map<bigint, { calls: AsyncCalls; finish(result: Pointer): void }>();
let ready: Deno.UnsafeCallback<typeof READY> | undefined;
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
    if (!ready) onShutdown(finishAll);
    ready ??= new Deno.UnsafeCallback(READY, dispatch);
    const cancellable = this.#cancellable.pointer;
    pending.set(++lastId, { calls: this, finish });
    call(cancellable, ready.pointer, Deno.UnsafePointer.create(lastId));
  }

  [Symbol.dispose](): void {
    if (this.cancelled) return;
    const cancellable = glib.g_object_ref(this.#cancellable.peek);
    // First, since cancelling can call back at once.
    this.#cancellable[Symbol.dispose]();
    glib.g_cancellable_cancel(cancellable);
    glib.g_object_unref(cancellable);
    touch();
  }
}

function dispatch(_source: Pointer, result: Pointer, data: Pointer): void {
  const id = Deno.UnsafePointer.value(data);
  const call = pending.get(id);
  pending.delete(id);
  try {
    call?.finish(result);
  } catch (error) {
    reportUncaught(error);
  }
}

// A call that ended after the isolate would come back to a callback that is gone.
function finishAll(): void {
  for (const { calls } of [...pending.values()]) calls[Symbol.dispose]();
  for (let tries = 0; pending.size > 0 && tries < SHUTDOWN_TRIES; tries++) {
    drain();
    if (pending.size > 0) glib.g_usleep(SHUTDOWN_PAUSE_MICROSECONDS);
  }
}
