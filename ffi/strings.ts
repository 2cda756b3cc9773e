const encoder = new TextEncoder();
const scratch = new Uint8Array(1024);

/** Encodes text as a new NUL-terminated UTF-8 buffer, and `null` as the null pointer. */
export function cString(text: string | null): Uint8Array<ArrayBuffer> | null {
  return text === null ? null : encoder.encode(text + "\0");
}

/**
 * Like {@linkcode cString} and several times faster, but the next call overwrites the buffer. Use it for one argument
 * of a function that copies the text before it emits any signal.
 */
export function scratchString(text: string): Uint8Array<ArrayBuffer> | null {
  const length = text.length;
  if (length * 3 >= scratch.length) return cString(text);
  for (let index = 0; index < length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 0x7f) {
      scratch[encoder.encodeInto(text, scratch).written] = 0;
      return scratch;
    }
    scratch[index] = unit;
  }
  scratch[length] = 0;
  return scratch;
}

/** Copies a NUL-terminated UTF-8 string out of native memory. The null pointer gives `null`. */
export function readString(pointer: Deno.PointerValue): string | null {
  return pointer === null ? null : Deno.UnsafePointerView.getCString(pointer);
}
