import { structs, X } from "../../../../ffi/mod.ts";
import { type KeyCombination, keyIsMissing, keyIsTaken, labelOf } from "../../../model/hotkey.ts";
import { disposable } from "../../../runtime/handle.ts";
import { onShutdown } from "../../../runtime/start.ts";
import { root } from "../../xlib/connection.ts";
import { listenToAll } from "../../xlib/events.ts";
import { grabKeystrokes, isAnyGrabbed, ungrabKeystrokes } from "../../xlib/grabs.ts";
import { type Keystroke, keystrokeIn, keystrokesOf, sameKeystroke, watchKeymap } from "../../xlib/keymap.ts";
import { activeClient, clientList } from "../../xlib/window_manager.ts";
import { parentOf, selectEvents } from "../../xlib/windows.ts";
import { grabOnFocusToo } from "./super_key.ts";

// When a grabbed key is pressed, the X server gives us the whole keyboard until that key is released. A grabbed key
// does nothing while another program, such as a screen locker, has the keyboard.

interface Hotkey {
  key: KeyCombination;
  onPress(): void;
  /** What is grabbed for the key. Empty while a changed keymap lacks the key, or puts it on one that is taken. */
  keystrokes: Keystroke[];
  /** Ends the grabs of `keystrokes`. */
  grabs?: Disposable;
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
  const hotkey: Hotkey = { key, onPress, keystrokes: [] };
  if (!grab(hotkey, keystrokes)) throw keyIsTaken(key, "the window manager or another program");
  hotkeys.add(hotkey);
  listeners ??= startListening();
  return disposable(() => release(hotkey));
}

function release(hotkey: Hotkey): void {
  if (!hotkeys.delete(hotkey)) return;
  ungrab(hotkey);
  if (hotkeys.size > 0) return;
  listeners?.[Symbol.dispose]();
  listeners = undefined;
  heldKeys.clear();
}

// Gives a hotkey its keystrokes, and says whether they were free.
function grab(hotkey: Hotkey, keystrokes: Keystroke[]): boolean {
  if (isGrabbedOnFrames(keystrokes) || !grabKeystrokes(root, keystrokes)) return false;
  const grabs = new DisposableStack();
  grabs.defer(() => ungrabKeystrokes(root, keystrokes));
  grabs.use(grabOnFocusToo(hotkey.key, keystrokes));
  hotkey.keystrokes = keystrokes;
  hotkey.grabs = grabs;
  return true;
}

function ungrab(hotkey: Hotkey): void {
  hotkey.grabs?.[Symbol.dispose]();
  hotkey.keystrokes = [];
}

// mutter and IceWM grab the keys that act on a window, such as Alt+F4, on each window or its frame. A grab on the root
// would override those with no error. Every window has the same ones, so one window is tried.
function isGrabbedOnFrames(keystrokes: readonly Keystroke[]): boolean {
  let window = activeClient() ?? clientList("age").at(-1);
  while (window && window !== root) {
    if (isAnyGrabbed(window, keystrokes)) return true;
    window = parentOf(window);
  }
  return false;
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

// GDK takes the keys of our own windows through XInput2, so the X server sends core key events only for our grabs.
function handleEvent(type: number, event: Deno.UnsafePointerView): void {
  // Any program can send one of our windows a made-up key event, as `xdotool key --window` does.
  if (event.getInt32(structs.XAnyEvent.fields.send_event)) return;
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
  for (const { hotkey } of moved) ungrab(hotkey);
  for (const { hotkey, wanted } of moved) {
    if (!hotkeyWithAny(wanted)) grab(hotkey, wanted);
  }
}

function sameKeystrokes(a: readonly Keystroke[], b: readonly Keystroke[]): boolean {
  return a.length === b.length && a.every((keystroke, index) => sameKeystroke(keystroke, b[index]));
}
