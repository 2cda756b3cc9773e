import { structs, X, xlib } from "../../../../ffi/mod.ts";
import { defer } from "../../../runtime/loop.ts";
import type { Steps } from "../../../runtime/pending_tasks.ts";
import { display } from "../../xlib/connection.ts";
import { listen } from "../../xlib/events.ts";
import { rectOf } from "../../xlib/windows.ts";

/**
 * Sends GDK a ConfigureNotify with the real position of one of our X windows, and waits until GDK has handled it. GDK
 * may have read the position while the window manager was still framing the window, and a window manager that does not
 * move the window afterwards sends no correction. `changed` is called when the wait is over.
 */
export function* restatePlace(window: number, changed: () => void): Steps {
  const rect = rectOf(window);
  if (!rect) return;
  let handled = false;
  // Our listeners get an event before GDK does, so the wait ends in a deferred call.
  const listening = listen(window, (type) => {
    if (type !== X.ConfigureNotify && type !== X.DestroyNotify) return;
    listening[Symbol.dispose]();
    defer(() => {
      handled = true;
      changed();
    });
  });
  // Each `true` below means little-endian.
  const { fields } = structs.XConfigureEvent;
  const event = new DataView(new ArrayBuffer(structs.XEvent.size));
  event.setInt32(fields.type, X.ConfigureNotify, true);
  for (const name of ["event", "window"] as const) event.setBigUint64(fields[name], BigInt(window), true);
  for (const name of ["x", "y", "width", "height"] as const) event.setInt32(fields[name], rect[name], true);
  // With an empty event mask, X delivers the event only to the client that created the window, which is us.
  xlib.XSendEvent(display, BigInt(window), 0, 0n, event);
  // The caller resumes once this returns true.
  yield () => handled;
}
