import { xlib } from "../../../ffi/mod.ts";
import { display } from "./connection.ts";

// A round trip is most of what a request costs, so what was read from a window is kept until an event says that it has
// changed. That is only as good as the events that have been handled, so it is used only while the server has just
// answered all of our requests and no event is waiting. A getter still gives what is, even with the main loop held up.

/** How long an answer from the server counts as "just now". No other program can be started and heard from in less. */
const JUST_NOW_MILLISECONDS = 0.5;

const lasting = new Map<number, Map<number, unknown>>();
const fleeting = new Map<number, unknown>();
let answeredAt = -Infinity;

/** Keeps what is read from a window whose property events come to us, until the result is disposed. */
export function cacheWindow(window: number): Disposable {
  const values = new Map<number, unknown>();
  lasting.set(window, values);
  return { [Symbol.dispose]: () => lasting.get(window) === values && lasting.delete(window) };
}

/** The value of a window's property, which `read` gets from the server. */
export function cachedProperty<T>(window: number, property: number, read: () => T): T {
  const values = lasting.get(window);
  if (values?.has(property)) {
    if (!justAnswered()) refresh(() => xlib.XSync(display, 0));
    if (xlib.XQLength(display) === 0) return values.get(property) as T;
  }
  const value = read();
  values?.set(property, value);
  return value;
}

/** Where a window is, which can change with no event, so it is kept for a moment only. */
export function cachedPlace<T>(window: number, read: () => T): T {
  if (lasting.size === 0) return read();
  if (fleeting.has(window) && justAnswered() && xlib.XQLength(display) === 0) return fleeting.get(window) as T;
  const value = refresh(read);
  fleeting.set(window, value);
  return value;
}

/** Drops what an event on a window outdates: one property, or with `"all"` every one. */
export function forget(window: number, property: number | "all"): void {
  fleeting.clear();
  if (property === "all") lasting.get(window)?.clear();
  else lasting.get(window)?.delete(property);
}

function justAnswered(): boolean {
  return performance.now() - answeredAt < JUST_NOW_MILLISECONDS &&
    xlib.XNextRequest(display) - 1n === xlib.XLastKnownRequestProcessed(display);
}

function refresh<T>(roundTrip: () => T): T {
  fleeting.clear();
  const result = roundTrip();
  answeredAt = performance.now();
  return result;
}
