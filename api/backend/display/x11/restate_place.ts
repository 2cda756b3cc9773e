import { structs, X, xlib } from "../../../../ffi/mod.ts";
import { defer } from "../../../runtime/loop.ts";
import type { Steps } from "../../../runtime/pending_tasks.ts";
import { display } from "../../xlib/connection.ts";
import { listen } from "../../xlib/events.ts";
import { rectOf } from "../../xlib/windows.ts";

/**
 * Tells GDK where one of our windows is, and waits until it has heard. It may have looked while the window manager was
 * framing the window, and one that then leaves the window where it was says no more. `changed` is called when it has.
 */
export function* restatePlace(window: number, changed: () => void): Steps {
  const rect = rectOf(window);
  if (!rect) return;
  let heard = false;
  // GDK reads the event after its listeners do.
  const listening = listen(window, (type) => {
    if (type !== X.ConfigureNotify && type !== X.DestroyNotify) return;
    listening[Symbol.dispose]();
    defer(() => {
      heard = true;
      changed();
    });
  });
  const { fields } = structs.XConfigureEvent;
  const event = new DataView(new ArrayBuffer(structs.XEvent.size));
  event.setInt32(fields.type, X.ConfigureNotify, true);
  for (const name of ["event", "window"] as const) event.setBigUint64(fields[name], BigInt(window), true);
  for (const name of ["x", "y", "width", "height"] as const) event.setInt32(fields[name], rect[name], true);
  // With no mask it goes to the window's owner alone.
  xlib.XSendEvent(display, BigInt(window), 0, 0n, event);
  yield () => heard;
}
