import { structs, X, xlib } from "../../../ffi/mod.ts";
import { display } from "./connection.ts";
import { listenToAll } from "./events.ts";

const { size: EVENT_BYTES, fields } = structs.XGenericEvent;

/**
 * Keeps GTK on X11 from ending a button press twice, and warning "Broken accounting of active state". That happens when
 * a grab of our own interrupts the press, as GDK's does to move or resize a window with no window manager.
 *
 * GTK ends the press when the grab takes the pointer out of the window, and again when GDK reports the press's grab as
 * broken, unless the pointer is still outside then. GDK makes that report at the first event with a serial after the
 * new grab's, which may be the pointer's return. So give the event of leaving such a serial.
 */
export function reportBrokenGrabsOnLeave(): void {
  listenToAll((type, event) => {
    if (type !== X.GenericEvent || event.getInt32(fields.evtype) !== X.XI_Leave) return;
    new DataView(event.getArrayBuffer(EVENT_BYTES)).setBigUint64(fields.serial, xlib.XNextRequest(display), true);
  });
}
