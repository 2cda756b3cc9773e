import { xlibInternals } from "../../../ffi/xlib_internals.ts";
import { display } from "./connection.ts";

// Xlib queues the events that it reads while it waits for a reply, and GDK takes them only when the main loop runs.
// Xlib's own ways to look at them start from the head at every call, which takes quadratic time with many windows. So
// this file reads the `Display` itself, whose layout is part of Xlib's binary interface (Xlibint.h).

const DISPLAY = xlibInternals.Display.fields;
const ENTRY = xlibInternals._XQEvent.fields;

let fields: DataView | undefined;
/** The entry that was visited last, and how many events had left the queue by then. */
let last: { entry: Deno.UnsafePointerView; taken: number } | undefined;

/** A number that changes with each request that is queued. It is read far too often for a call of `XNextRequest`. */
export function requestCount(): number {
  return displayFields().getUint32(DISPLAY.request, true);
}

/**
 * Calls `visit` with each queued `XEvent` that is new since the last call, oldest first, and leaves it in the queue.
 * Once any event has left the queue, all that remain count as new.
 */
export function peekAtNewEvents(visit: (event: Deno.UnsafePointerView) => void): void {
  const length = displayFields().getInt32(DISPLAY.qlen, true);
  if (length === 0) return;
  const taken = displayFields().getUint32(DISPLAY.next_event_serial_num, true) - length;
  // Xlib reuses the entry of an event that has left, so only an unchanged queue can be followed from the middle.
  let next = last?.taken === taken ? last.entry.getPointer(ENTRY.next) : head();
  while (next) {
    last = { entry: new Deno.UnsafePointerView(next), taken };
    visit(new Deno.UnsafePointerView(Deno.UnsafePointer.offset(next, ENTRY.event) as Deno.PointerObject));
    next = last.entry.getPointer(ENTRY.next);
  }
}

function head(): Deno.PointerValue {
  return Deno.UnsafePointer.create(displayFields().getBigUint64(DISPLAY.head, true));
}

// Only GDK's connection has a cache, and that connection lasts as long as the process.
function displayFields(): DataView {
  const length = DISPLAY.next_event_serial_num + BigUint64Array.BYTES_PER_ELEMENT;
  fields ??= new DataView(Deno.UnsafePointerView.getArrayBuffer(display as Deno.PointerObject, length));
  return fields;
}
