import { Keyval, structs, X } from "../../../../ffi/mod.ts";
import { GtkwinError } from "../../../model/errors.ts";
import { hex, type WindowId } from "../../../model/state.ts";
import { wakeLoop } from "../../../runtime/loop.ts";
import { onShutdown } from "../../../runtime/start.ts";
import { root } from "../../xlib/connection.ts";
import { listenToAll, type RawListener } from "../../xlib/events.ts";
import { grabInput } from "../../xlib/grabs.ts";
import { keycodesOf, keystrokeIn } from "../../xlib/keymap.ts";
import { clientList } from "../../xlib/window_manager.ts";
import { outermost } from "../../xlib/windows.ts";

/** How long another program may keep the pointer or keyboard. A hotkey daemon has the keyboard until its key is up. */
const GRAB_WAIT_MILLISECONDS = 2000;
/** X11 sends no event when another program's grab ends, so ours is tried again at this interval. */
const GRAB_RETRY_MILLISECONDS = 20;

type OnPicked = (id: WindowId | null) => void;

let latestPick: DisposableStack | undefined;

// Under `deno test` the X connection, and so its grabs, would outlive the test file.
onShutdown(() => latestPick?.dispose());

/** `Manager.pickWindow` on X11. Calls `XGrabPointer` and `XGrabKeyboard`. */
export function pickWindow(onPicked: OnPicked, onError: (error: unknown) => void): Disposable {
  const picking = new DisposableStack();
  const deadline = performance.now() + GRAB_WAIT_MILLISECONDS;
  const tryToGrab = (): void => {
    const grab = grabInput();
    wakeLoop();
    if (grab) {
      picking.use(grab);
      picking.use(listenToAll(clickListener(onPicked)));
      picking.use(listenToAll(escapeListener(() => onPicked(null))));
    } else if (performance.now() < deadline) {
      picking.adopt(setTimeout(tryToGrab, GRAB_RETRY_MILLISECONDS), clearTimeout);
    } else {
      onError(inputIsGrabbed());
    }
  };
  tryToGrab();
  latestPick = picking;
  return picking;
}

// Reports a left click when the button is released, so that no part of the click reaches the window's program.
function clickListener(onPicked: OnPicked): RawListener {
  const { button, subwindow } = structs.XButtonEvent.fields;
  let pressedOn: WindowId | null | undefined;
  return (type, event) => {
    if (type !== X.ButtonPress && type !== X.ButtonRelease) return;
    if (!isOnRoot(event) || event.getUint32(button) !== X.Button1) return;
    if (type === X.ButtonPress) pressedOn = clientIn(event.getUint32(subwindow));
    else if (pressedOn !== undefined) onPicked(pressedOn);
  };
}

// Reports Escape when it is released, or else the repeats of a held Escape would reach the focused program.
function escapeListener(onEscape: () => void): RawListener {
  let wasPressed = false;
  return (type, event) => {
    if (type !== X.KeyPress && type !== X.KeyRelease) return;
    if (!isOnRoot(event) || !keycodesOf(Keyval.GDK_KEY_Escape).includes(keystrokeIn(event).keycode)) return;
    if (type === X.KeyPress) wasPressed = true;
    else if (wasPressed) onEscape();
  };
}

function isOnRoot(event: Deno.UnsafePointerView): boolean {
  return event.getUint32(structs.XAnyEvent.fields.window) === root;
}

// The program's window in a child of the root, which is either the window manager's frame or that window itself.
function clientIn(child: number): WindowId | null {
  // The stacking list will not do: xfwm4's can lack a window that has just opened.
  const client = clientList("age").find((window) => outermost(window) === child);
  return client === undefined ? null : hex(client);
}

function inputIsGrabbed(): GtkwinError {
  return new GtkwinError(
    "refused",
    "Cannot pick a window: a menu, a screen locker or a held key has the pointer or the keyboard. End that first.",
  );
}
