import { xlib } from "../../../ffi/mod.ts";
import { display } from "./connection.ts";

// Round trips to the X server are most of the cost of a request, so window properties are cached until an event reports
// a change. An event that is still on its way would leave the cache stale. So the cache is used only when the server
// has just answered all of our requests and no event is queued. Getters thus stay correct while the main loop is
// blocked.

/**
 * How long an answer from the server counts as recent. No other program can be started and report back in less time.
 */
const JUST_NOW_MILLISECONDS = 0.5;

/** The cached properties, by window and then by atom. */
const properties = new Map<number, Map<number, unknown>>();
/** The cached geometry of each window, which is dropped at any event or refresh. */
const places = new Map<number, unknown>();
let answeredAt = -Infinity;

/** Caches a window's properties until the result is disposed. The window's property events must be selected. */
export function cacheWindow(window: number): Disposable {
  const values = new Map<number, unknown>();
  properties.set(window, values);
  return {
    [Symbol.dispose](): void {
      if (properties.get(window) === values) properties.delete(window);
    },
  };
}

/** The value of a window's property, which `read` gets from the server. */
export function cachedProperty<T>(window: number, property: number, read: () => T): T {
  const values = properties.get(window);
  if (values?.has(property)) {
    if (!justAnswered()) refresh(() => xlib.XSync(display, 0));
    if (xlib.XQLength(display) === 0) return values.get(property) as T;
  }
  const value = read();
  values?.set(property, value);
  return value;
}

/**
 * A window's geometry, which `read` gets from the server. It can change without an event, so it is cached only briefly.
 */
export function cachedPlace<T>(window: number, read: () => T): T {
  if (properties.size === 0) return read();
  if (places.has(window) && justAnswered() && xlib.XQLength(display) === 0) return places.get(window) as T;
  const value = refresh(read);
  places.set(window, value);
  return value;
}

/** Drops what an event on a window makes stale: all cached geometry, and one property or `"all"` of them. */
export function forget(window: number, property: number | "all"): void {
  places.clear();
  if (property === "all") properties.get(window)?.clear();
  else properties.get(window)?.delete(property);
}

function justAnswered(): boolean {
  return performance.now() - answeredAt < JUST_NOW_MILLISECONDS &&
    xlib.XNextRequest(display) - 1n === xlib.XLastKnownRequestProcessed(display);
}

function refresh<T>(roundTrip: () => T): T {
  places.clear();
  const result = roundTrip();
  answeredAt = performance.now();
  return result;
}
