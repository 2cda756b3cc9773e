import { glib, readString } from "../../ffi/mod.ts";

// Passes strings, bytes and arrays between C and JavaScript.

const POINTER_BYTES = 8;

/** Copies a string that the caller owns, and frees it. */
export function takeString(pointer: Deno.PointerValue): string | null {
  const text = readString(pointer);
  glib.g_free(pointer);
  return text;
}

/** Copies the content of a `GBytes` that the caller owns, and drops the caller's reference. */
export function takeBytes(bytes: Deno.PointerValue): Uint8Array<ArrayBuffer> {
  const size = new BigUint64Array(1);
  const data = glib.g_bytes_get_data(bytes, size);
  const copy = new Uint8Array(Number(size[0]));
  if (data) Deno.UnsafePointerView.copyInto(data, copy);
  glib.g_bytes_unref(bytes);
  return copy;
}

/** The true length of an array, which C may safely read. A subclass could override `length` with a larger number. */
export function lengthOf(data: Uint8Array | Uint8ClampedArray): number {
  return Reflect.get(Uint8Array.prototype, "length", data);
}

/** Calls a function with a `GBytes` that holds a copy of the data. */
export function withBytes<T>(data: Uint8Array | Uint8ClampedArray, use: (bytes: Deno.PointerValue) => T): T {
  const bytes = glib.g_bytes_new(data as Uint8Array<ArrayBuffer>, BigInt(lengthOf(data)));
  try {
    return use(bytes);
  } finally {
    glib.g_bytes_unref(bytes);
  }
}

/** Whether a GObject is an instance of a `GType`. */
export function isA(object: Deno.PointerValue, type: bigint): boolean {
  return glib.g_type_check_instance_is_a(object, type) !== 0;
}

/** A view of the memory at a pointer that is known not to be null. */
export function view(pointer: Deno.PointerValue): Deno.UnsafePointerView {
  return new Deno.UnsafePointerView(pointer as Deno.PointerObject);
}

/** The strings in a null-terminated C array. A null array has none. */
export function readStrings(list: Deno.PointerValue): string[] {
  const items: string[] = [];
  if (!list) return items;
  while (true) {
    const item = readString(view(list).getPointer(items.length * POINTER_BYTES));
    if (item === null) return items;
    items.push(item);
  }
}
