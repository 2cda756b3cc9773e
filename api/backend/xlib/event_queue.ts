import { structs } from "../../../ffi/mod.ts";
import { display } from "./connection.ts";

// Xlib queues the events that it reads while it waits for a reply, and GDK takes them only when the main loop runs.
// Xlib's own ways to look at them start from the head at every call, which takes quadratic time with many windows. So
// this follows the queue's links, which are part of Xlib's binary interface (Xlibint.h).

const DISPLAY = structs.Display.fields;
const ENTRY = structs._XQEvent.fields;

let connection: Deno.UnsafePointerView | undefined;
/** The entry that was visited last, and how many events had left the queue by then. */
let last: { entry: Deno.UnsafePointerView; taken: number } | undefined;

/**
 * Calls `visit` with each queued `XEvent` that is new since the last call, oldest first, and leaves it in the queue.
 * Once any event has left the queue, all that remain count as new.
 */
export function peekAtNewEvents(visit: (event: Deno.UnsafePointerView) => void): void {
  connection ??= new Deno.UnsafePointerView(display as Deno.PointerObject);
  const length = connection.getInt32(DISPLAY.qlen);
  if (length === 0) return;
  const taken = connection.getUint32(DISPLAY.next_event_serial_num) - length;
  // Xlib reuses the entry of an event that has left, so only an unchanged queue can be followed from the middle.
  let next = last?.taken === taken ? last.entry.getPointer(ENTRY.next) : connection.getPointer(DISPLAY.head);
  while (next) {
    last = { entry: new Deno.UnsafePointerView(next), taken };
    visit(new Deno.UnsafePointerView(Deno.UnsafePointer.offset(next, ENTRY.event) as Deno.PointerObject));
    next = last.entry.getPointer(ENTRY.next);
  }
}
