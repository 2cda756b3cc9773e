import { gdk, structs, X, xlib } from "../../../ffi/mod.ts";
import { runtime } from "../../runtime/start.ts";
import { display, root } from "./connection.ts";
import type { Keystroke } from "./keymap.ts";

// Every grab here is asynchronous: the X server never holds input back to wait for us.

const ASYNC = X.GrabModeAsync;
/** Xlib's `owner_events` argument. False has every event reported on the grab's window, even over one of ours. */
const OWNER_EVENTS = 0;
const CURRENT_TIME = 0n;
const NO_WINDOW = 0n;

/**
 * Has the X server send us some keystrokes while the focus is within a window, which for the root is always. If another
 * program has any of them on that window, takes none and returns false.
 */
export function grabKeystrokes(window: number, keystrokes: readonly Keystroke[]): boolean {
  if (keystrokes.some((keystroke) => isGrabbedThroughXInput(window, keystroke))) return false;
  const gdkDisplay = runtime().display;
  gdk.gdk_x11_display_error_trap_push(gdkDisplay);
  for (const { keycode, modifiers } of keystrokes) {
    xlib.XGrabKey(display, keycode, modifiers, BigInt(window), OWNER_EVENTS, ASYNC, ASYNC);
  }
  const isTaken = gdk.gdk_x11_display_error_trap_pop(gdkDisplay) === X.BadAccess;
  if (isTaken) ungrabKeystrokes(window, keystrokes);
  return !isTaken;
}

/** Gives keystrokes back. Other programs' grabs are not affected. */
export function ungrabKeystrokes(window: number, keystrokes: readonly Keystroke[]): void {
  for (const { keycode, modifiers } of keystrokes) xlib.XUngrabKey(display, keycode, modifiers, BigInt(window));
  xlib.XSync(display, 0);
}

/** Whether another program has grabbed any of some keystrokes on a window. X11 can tell this only by a trial. */
export function isAnyGrabbed(window: number, keystrokes: readonly Keystroke[]): boolean {
  const isFree = grabKeystrokes(window, keystrokes);
  if (isFree) ungrabKeystrokes(window, keystrokes);
  return !isFree;
}

/** Takes the mouse buttons and the whole keyboard, and shows a crosshair. `null` if either is grabbed already. */
export function grabInput(): Disposable | null {
  using grabs = new DisposableStack();
  grabs.defer(() => xlib.XSync(display, 0));
  const window = BigInt(root);
  if (xlib.XGrabKeyboard(display, window, OWNER_EVENTS, ASYNC, ASYNC, CURRENT_TIME) !== X.GrabSuccess) return null;
  grabs.defer(() => xlib.XUngrabKeyboard(display, CURRENT_TIME));
  const cursor = xlib.XCreateFontCursor(display, X.XC_crosshair);
  grabs.defer(() => xlib.XFreeCursor(display, cursor));
  const events = X.ButtonPressMask | X.ButtonReleaseMask;
  const status = xlib.XGrabPointer(
    display,
    window,
    OWNER_EVENTS,
    events,
    ASYNC,
    ASYNC,
    NO_WINDOW,
    cursor,
    CURRENT_TIME,
  );
  if (status !== X.GrabSuccess) return null;
  grabs.defer(() => xlib.XUngrabPointer(display, CURRENT_TIME));
  return grabs.move();
}

// mutter and Cinnamon grab their keys through XInput2. The X server sees no conflict between such a grab and XGrabKey,
// and would give the key to us in silence. Trying an XInput2 grab for a moment reveals theirs.
function isGrabbedThroughXInput(xid: number, { keycode, modifiers }: Keystroke): boolean {
  const devices = X.XIAllMasterDevices;
  const window = BigInt(xid);
  const noEvents = new DataView(new ArrayBuffer(structs.XIEventMask.size));
  noEvents.setInt32(structs.XIEventMask.fields.deviceid, devices, true);
  const wanted = new DataView(new ArrayBuffer(structs.XIGrabModifiers.size));
  wanted.setInt32(structs.XIGrabModifiers.fields.modifiers, modifiers, true);
  const failures = xlib.XIGrabKeycode(
    display,
    devices,
    keycode,
    window,
    ASYNC,
    ASYNC,
    OWNER_EVENTS,
    noEvents,
    1,
    wanted,
  );
  if (failures === 0) xlib.XIUngrabKeycode(display, devices, keycode, window, 1, wanted);
  return failures > 0;
}
