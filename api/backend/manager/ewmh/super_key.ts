import { Keyval, X } from "../../../../ffi/mod.ts";
import type { KeyCombination } from "../../../model/hotkey.ts";
import { atom, root } from "../../xlib/connection.ts";
import { listen } from "../../xlib/events.ts";
import { grabKeystrokes, isAnyGrabbed, ungrabKeystrokes } from "../../xlib/grabs.ts";
import { keycodesOf, type Keystroke } from "../../xlib/keymap.ts";
import { activeWindow, focusedToplevel } from "../../xlib/window_manager.ts";

/**
 * mutter grabs the Super key for its overview, and passes the next key on in a way that skips all grabs on the root. So
 * where Super is grabbed, a hotkey with no other modifier, such as Super+J, is grabbed on the focused window too, until
 * the result is disposed. Gives `null` where that is not needed.
 */
export function grabOnFocusToo(key: KeyCombination, keystrokes: readonly Keystroke[]): Disposable | null {
  if (!key.super || key.ctrl || key.alt || key.shift || !isSuperGrabbed()) return null;
  let window: number | null = null;
  const ungrab = (): void => {
    if (window) ungrabKeystrokes(window, keystrokes);
  };
  const followFocus = (): void => {
    ungrab();
    window = focusedWindow();
    if (window) grabKeystrokes(window, keystrokes);
  };
  followFocus();
  const stack = new DisposableStack();
  stack.defer(ungrab);
  stack.use(listen(root, (type, property) => {
    if (property === atom("_NET_ACTIVE_WINDOW")) followFocus();
    // When the last window closes, the focus passes through the root, and may move on after the property has changed.
    else if (type === X.FocusOut && focusedWindow() !== window) followFocus();
  }));
  return stack;
}

// While no window is active, mutter gives the focus to a hidden window of its own.
function focusedWindow(): number | null {
  return activeWindow() ?? focusedToplevel();
}

function isSuperGrabbed(): boolean {
  return isAnyGrabbed(root, keycodesOf(Keyval.GDK_KEY_Super_L).map((keycode) => ({ keycode, modifiers: 0 })));
}
