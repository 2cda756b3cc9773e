import { glib, readString, structs } from "../../ffi/mod.ts";

/** Where a C function puts a `GError`. */
export class ErrorSlot {
  /** Pass this as the `GError **` argument. */
  readonly buffer: BigUint64Array<ArrayBuffer> = new BigUint64Array(1);

  /** Frees the error and returns its message, or `null` if there was none. */
  take(): string | null {
    const error = Deno.UnsafePointer.create(this.buffer[0]);
    if (!error) return null;
    const message = readString(new Deno.UnsafePointerView(error).getPointer(structs.GError.fields.message));
    glib.g_error_free(error);
    this.buffer[0] = 0n;
    return message;
  }
}
