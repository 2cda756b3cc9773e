import { cString, glib, structs } from "../../ffi/mod.ts";
import { defer, deferFirst, reportUncaught } from "./loop.ts";
import { watchClosure } from "./isolate_owner.ts";

// Every signal goes through one native callback. That callback is never closed, so GTK can never call freed code.

/** The arguments of one emission. They are valid only until the handler returns. */
export class Emission {
  /** The number of arguments. The first is the object that emits. */
  readonly count: number;
  /** The `GValue` for the handler's result, or `null` if the signal has none. */
  readonly result: Deno.PointerValue;
  readonly #values: Deno.PointerObject;

  constructor(values: Deno.PointerObject, count: number, result: Deno.PointerValue) {
    this.#values = values;
    this.count = count;
    this.result = result;
  }

  /** The `GValue` of an argument. */
  value(index: number): Deno.PointerValue {
    return Deno.UnsafePointer.offset(this.#values, index * structs.GValue.size);
  }

  /** An argument that is an object, a boxed value, a string or a plain pointer. */
  pointer(index: number): Deno.PointerValue {
    return new Deno.UnsafePointerView(this.#values).getPointer(dataOffset(index));
  }

  /** An argument that is an integer of 32 bits, a boolean, an enumeration or flags. */
  integer(index: number): number {
    return new Deno.UnsafePointerView(this.#values).getInt32(dataOffset(index));
  }

  /** An argument that is a double. */
  double(index: number): number {
    return new Deno.UnsafePointerView(this.#values).getFloat64(dataOffset(index));
  }
}

/** Handles a signal. Returning `true` sets the signal's result, and is allowed only where that result is a boolean. */
export type SignalHandler = (emission: Emission) => boolean | void;

const MARSHAL = {
  parameters: ["pointer", "pointer", "u32", "pointer", "pointer", "pointer"],
  result: "void",
} as const;

/** A closure's id is stored as its data pointer, and read back as a signed 32-bit integer. */
const MAX_CLOSURE_ID = 2 ** 31 - 1;

const handlers = new Map<number, SignalHandler>();
let marshal: Deno.UnsafeCallback<typeof MARSHAL> | undefined;
let lastId = 0;
/** How many signal handlers are on the stack. */
let depth = 0;
let beforeNextHandler: (() => void) | undefined;

/** A `GClosure` that calls a handler until it is disposed. C functions that take a closure add their own reference. */
export function createClosure(handler: SignalHandler): Disposable & { readonly pointer: Deno.PointerValue } {
  marshal ??= new Deno.UnsafeCallback(MARSHAL, dispatch);
  lastId = lastId === MAX_CLOSURE_ID ? 1 : lastId + 1;
  const id = lastId;
  const pointer = glib.g_closure_ref(
    glib.g_closure_new_simple(structs.GClosure.size, Deno.UnsafePointer.create(BigInt(id))),
  );
  glib.g_closure_sink(pointer);
  glib.g_closure_set_marshal(pointer, marshal.pointer);
  watchClosure(pointer);
  handlers.set(id, handler);
  return {
    pointer,
    [Symbol.dispose](): void {
      if (!handlers.delete(id)) return;
      // Invalidating a closure disconnects it from its signal, and is safe even if the emitting object is gone.
      glib.g_closure_invalidate(pointer);
      glib.g_closure_unref(pointer);
    },
  };
}

/** Connects a handler to a signal that the object is known to have, before the default handler or `after` it. */
export function connect(object: Deno.PointerValue, signal: string, handler: SignalHandler, after = false): Disposable {
  const closure = createClosure(handler);
  glib.g_signal_connect_closure(object, cString(signal), closure.pointer, Number(after));
  return closure;
}

/** Runs a task now, or later if GTK is in the middle of a signal, where freeing its objects is not safe. */
export function outsideSignals(task: () => void): void {
  if (depth === 0) task();
  else defer(task);
}

/**
 * Runs a task in which objects are freed at once. Only for a handler that has no GTK widget code below it on the stack.
 */
export function asIfOutsideSignals(task: () => void): void {
  depth--;
  try {
    task();
  } finally {
    depth++;
  }
}

/** Whether the running handler was called by the main loop, and not as the result of a call that the program made. */
export function calledByMainLoop(): boolean {
  return depth === 1 && glib.g_main_depth() > 0;
}

/** Runs a task before any further handler, and at the latest when GTK's code is off the stack. */
export function beforeOtherCode(task: () => void): void {
  beforeNextHandler = task;
  deferFirst(runBeforeNextHandler);
}

/** How many closures are connected: a count that leak tests watch. */
export function closureCount(): number {
  return handlers.size;
}

function runBeforeNextHandler(): void {
  const task = beforeNextHandler;
  beforeNextHandler = undefined;
  task?.();
}

function dataOffset(index: number): number {
  return index * structs.GValue.size + structs.GValue.fields.data;
}

function dispatch(
  closure: Deno.PointerValue,
  result: Deno.PointerValue,
  count: number,
  values: Deno.PointerValue,
): void {
  if (!closure || !values) return;
  depth++;
  try {
    runBeforeNextHandler();
    const handler = handlers.get(new Deno.UnsafePointerView(closure).getInt32(structs.GClosure.fields.data));
    const returned = handler?.(new Emission(values, count, result));
    if (returned === true && result) glib.g_value_set_boolean(result, 1);
  } catch (error) {
    // Deno would throw an exception that escapes a callback from whichever unrelated FFI call is running.
    reportUncaught(error);
  } finally {
    depth--;
  }
}
