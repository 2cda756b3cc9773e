import { GtkwinError } from "../../ffi/error.ts";

export { type ErrorCode, GtkwinError } from "../../ffi/error.ts";

/** The most characters of a text that a message shows. */
const QUOTE_LIMIT = 60;

/** An `invalid` error: a bad argument, option or file. */
export function invalid(message: string, cause?: unknown): GtkwinError {
  return new GtkwinError("invalid", message, cause === undefined ? undefined : { cause });
}

/** Shows any value in a message: short, on one line, and with no control character. */
export function quote(value: unknown): string {
  if (typeof value === "string") {
    const shown = value.length > QUOTE_LIMIT ? value.slice(0, QUOTE_LIMIT) + "…" : value;
    // JSON escapes the control characters below a space, but not DEL and the C1 range, which terminals also act on.
    return JSON.stringify(shown).replace(/[\x7f-\x9f]/g, (c) => `\\u00${c.charCodeAt(0).toString(16)}`);
  }
  if (Array.isArray(value)) return "a list";
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value === "symbol") return "a symbol";
  return typeof value === "bigint" ? "a bigint" : String(value);
}

/** Whether an error says that the desktop cannot be reached just now: it is locked or stalled, or has no monitor. */
export function isUnreachable(error: unknown): error is GtkwinError {
  return error instanceof GtkwinError && error.code === "unavailable";
}

/** What `read` gives, or `null` if the desktop is unreachable. For background work, which has no caller to throw to. */
export function unlessUnreachable<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (isUnreachable(error)) return null;
    throw error;
  }
}
