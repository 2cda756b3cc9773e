import { glib, readString } from "../../ffi/mod.ts";

// Small things that C asks of whoever calls it.

/** Copies a string that the caller owns, and frees it. */
export function takeString(pointer: Deno.PointerValue): string | null {
  const text = readString(pointer);
  glib.g_free(pointer);
  return text;
}

/** Copies the content of a `GBytes` that the caller owns, and lets go of it. */
export function takeBytes(bytes: Deno.PointerValue): Uint8Array<ArrayBuffer> {
  const size = new BigUint64Array(1);
  const data = glib.g_bytes_get_data(bytes, size);
  const copy = new Uint8Array(Number(size[0]));
  if (data) Deno.UnsafePointerView.copyInto(data, copy);
  glib.g_bytes_unref(bytes);
  return copy;
}

/** How many bytes C may read. `length` is only a property, which a subclass can replace. */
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

/** Whether an object is of a type. */
export function isA(object: Deno.PointerValue, type: bigint): boolean {
  return glib.g_type_check_instance_is_a(object, type) !== 0;
}

/** A view of memory that C promises is there. */
export function view(pointer: Deno.PointerValue): Deno.UnsafePointerView {
  return new Deno.UnsafePointerView(pointer as Deno.PointerObject);
}

/** The texts in an array that a null pointer ends. */
export function readStrings(list: Deno.PointerValue): string[] {
  const items: string[] = [];
  for (let item; list && (item = readString(view(list).getPointer(items.length * 8))) !== null;) items.push(item);
  return items;
}
