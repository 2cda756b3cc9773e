import { structs, X } from "../../../../ffi/mod.ts";
import { type KeyCombination, keyIsMissing, keyIsTaken, labelOf } from "../../../model/hotkey.ts";
import { disposable } from "../../../runtime/handle.ts";
import { onShutdown } from "../../../runtime/start.ts";
import { root } from "../../xlib/connection.ts";
import { listenToAll } from "../../xlib/events.ts";
import { grabKeystrokes, ungrabKeystrokes } from "../../xlib/grabs.ts";
import { type Keystroke, keystrokeIn, keystrokesOf, sameKeystroke, watchKeymap } from "../../xlib/keymap.ts";
import { selectEvents } from "../../xlib/windows.ts";

// When a grabbed key is pressed, the X server gives us the whole keyboard until that key is released. A grabbed key
// does nothing while another program, such as a screen locker, has the keyboard.

interface Hotkey {
  key: KeyCombination;
  onPress(): void;
  /** What is grabbed for the key. Empty while a changed keymap lacks the key, or puts it on one that is taken. */
  keystrokes: Keystroke[];
}

const hotkeys = new Set<Hotkey>();
/** The keycodes of the hotkeys that are down. GDK has the X server repeat a held key as presses with no release. */
const heldKeys = new Set<number>();
/** Our event listeners, which exist only while there is a hotkey. */
let listeners: Disposable | undefined;

// Under `deno test` the X connection, and so its grabs, would outlive the test file.
onShutdown(() => hotkeys.forEach(release));

/** `Manager.grabKey` on X11. Calls `XGrabKey`. */
export function grabKey(key: KeyCombination, onPress: () => void): Disposable {
  const keystrokes = keystrokesOf(key);
  if (keystrokes.length === 0) throw keyIsMissing(key);
  // The X server lets a program grab a key twice, and two names can mean one key, as plus and Shift+equal do.
  const ours = hotkeyWithAny(keystrokes);
  if (ours) throw keyIsTaken(key, `this program's binding of ${labelOf(ours.key)}`);
  if (!grabKeystrokes(keystrokes)) throw keyIsTaken(key, "the window manager or another program");
  const hotkey = { key, onPress, keystrokes };
  hotkeys.add(hotkey);
  listeners ??= startListening();
  return disposable(() => release(hotkey));
}

function release(hotkey: Hotkey): void {
  if (!hotkeys.delete(hotkey)) return;
  ungrabKeystrokes(hotkey.keystrokes);
  if (hotkeys.size > 0) return;
  listeners?.[Symbol.dispose]();
  listeners = undefined;
  heldKeys.clear();
}

function hotkeyWithAny(keystrokes: readonly Keystroke[]): Hotkey | undefined {
  const isWanted = (grabbed: Keystroke): boolean => keystrokes.some((wanted) => sameKeystroke(grabbed, wanted));
  return [...hotkeys].find((hotkey) => hotkey.keystrokes.some(isWanted));
}

function startListening(): Disposable {
  selectEvents(root, X.FocusChangeMask);
  const stack = new DisposableStack();
  stack.use(listenToAll(handleEvent));
  stack.use(watchKeymap(followKeymap));
  return stack;
}

// GDK takes the keys of our own windows through XInput2. Core key events on the root come only from our grabs.
function handleEvent(type: number, event: Deno.UnsafePointerView): void {
  if (event.getUint32(structs.XAnyEvent.fields.window) !== root) return;
  if (type === X.KeyPress) handlePress(keystrokeIn(event));
  if (type === X.KeyRelease) heldKeys.delete(keystrokeIn(event).keycode);
  // Once our hold on the keyboard has ended, the release of a key that is still down goes to another program.
  if (type === X.FocusOut && event.getInt32(structs.XFocusChangeEvent.fields.mode) === X.NotifyUngrab) heldKeys.clear();
}

function handlePress(keystroke: Keystroke): void {
  const hotkey = hotkeyWithAny([keystroke]);
  if (!hotkey || heldKeys.has(keystroke.keycode)) return;
  heldKeys.add(keystroke.keycode);
  hotkey.onPress();
}

// Moves each grab to where the new keymap has its key. All old grabs go first, since two hotkeys may swap places.
function followKeymap(): void {
  const moved = [...hotkeys]
    .map((hotkey) => ({ hotkey, wanted: keystrokesOf(hotkey.key) }))
    .filter(({ hotkey, wanted }) => !sameKeystrokes(hotkey.keystrokes, wanted));
  for (const { hotkey } of moved) {
    ungrabKeystrokes(hotkey.keystrokes);
    hotkey.keystrokes = [];
  }
  for (const { hotkey, wanted } of moved) {
    if (!hotkeyWithAny(wanted) && grabKeystrokes(wanted)) hotkey.keystrokes = wanted;
  }
}

function sameKeystrokes(a: readonly Keystroke[], b: readonly Keystroke[]): boolean {
  return a.length === b.length && a.every((keystroke, index) => sameKeystroke(keystroke, b[index]));
}
