import { cString, Keyval, structs, X, xlib } from "../../../ffi/mod.ts";
import type { KeyCombination } from "../../model/hotkey.ts";
import { defer } from "../../runtime/loop.ts";
import { positionsOf, usualPositionsOf } from "../key_positions.ts";
import { display } from "./connection.ts";
import { listenToAll } from "./events.ts";

// X11 reports and grabs physical keys (keycodes) and modifier bits. The keymap says which of them mean a symbol.

/** A physical key, with the exact modifier bits that are set when it is pressed. */
export interface Keystroke {
  keycode: number;
  modifiers: number;
}

/** X11 has eight modifiers: Shift, Lock, Control, and Mod1 to Mod5. */
const MODIFIER_COUNT = 8;

/** Every keystroke that means a combination, in each state of the lock keys. Empty if the keymap lacks the key. */
export function keystrokesOf(key: KeyCombination): Keystroke[] {
  const modifierKeys = readModifierKeys();
  let held = 0;
  if (key.shift) held |= X.ShiftMask;
  if (key.ctrl) held |= X.ControlMask;
  if (key.alt) held |= maskOf(Keyval.GDK_KEY_Alt_L, modifierKeys) || X.Mod1Mask;
  if (key.super) held |= maskOf(Keyval.GDK_KEY_Super_L, modifierKeys) || X.Mod4Mask;
  const locks = lockStates(modifierKeys);
  // A grab holds in every layout, so a hotkey stays on one physical key when the user switches layouts.
  return usualPositionsOf(key.keysym).flatMap(({ keycode, needsShift }) => {
    const shift = needsShift ? X.ShiftMask : 0;
    return locks.map((lock) => ({ keycode, modifiers: held | shift | lock }));
  });
}

/** The keystroke of an `XKeyEvent`, without the bits for the layout and the mouse buttons. */
export function keystrokeIn(event: Deno.UnsafePointerView): Keystroke {
  const { keycode, state } = structs.XKeyEvent.fields;
  return { keycode: event.getUint32(keycode), modifiers: event.getUint32(state) % 2 ** MODIFIER_COUNT };
}

/** Whether two keystrokes are the same. */
export function sameKeystroke(a: Keystroke, b: Keystroke): boolean {
  return a.keycode === b.keycode && a.modifiers === b.modifiers;
}

/** The physical keys that have a symbol in any layout. */
export function keycodesOf(keysym: number): number[] {
  return positionsOf(keysym).map(({ keycode }) => keycode);
}

/** Calls back after the keymap has changed, as it does for `setxkbmap`, `xmodmap` or another keyboard. */
export function watchKeymap(callback: () => void): Disposable {
  const unused = new Int32Array(1);
  const xkbEventType = new Int32Array(1);
  xlib.XQueryExtension(display, cString("XKEYBOARD"), unused, xkbEventType, unused);
  return listenToAll((type, event) => {
    if (type !== xkbEventType[0]) return;
    const kind = event.getInt32(structs.XkbAnyEvent.fields.xkb_type);
    // GDK gets the event after us, and only then drops its copy of the old keymap.
    if (kind === X.XkbNewKeyboardNotify || kind === X.XkbMapNotify) defer(callback);
  });
}

// The keycodes that set each modifier, in the order of the modifiers' bits.
function readModifierKeys(): number[][] {
  const mapping = xlib.XGetModifierMapping(display);
  if (!mapping) return [];
  const view = new Deno.UnsafePointerView(mapping);
  const { fields } = structs.XModifierKeymap;
  const perModifier = view.getInt32(fields.max_keypermod);
  const table = view.getPointer(fields.modifiermap);
  const keycodes = new Uint8Array(MODIFIER_COUNT * perModifier);
  if (table) Deno.UnsafePointerView.copyInto(table, keycodes);
  xlib.XFreeModifiermap(mapping);
  return Array.from({ length: MODIFIER_COUNT }, (_, bit) => {
    return [...keycodes.subarray(bit * perModifier, (bit + 1) * perModifier)];
  });
}

// The modifier bit that a key such as Num Lock sets, or 0 if the key sets none.
function maskOf(keysym: number, modifierKeys: number[][]): number {
  const keycodes = keycodesOf(keysym);
  const bit = modifierKeys.findIndex((keys) => keys.some((keycode) => keycodes.includes(keycode)));
  return bit < 0 ? 0 : 1 << bit;
}

// The modifier bits for every mix of Caps Lock, Num Lock and Scroll Lock.
function lockStates(modifierKeys: number[][]): number[] {
  const numLock = maskOf(Keyval.GDK_KEY_Num_Lock, modifierKeys);
  const scrollLock = maskOf(Keyval.GDK_KEY_Scroll_Lock, modifierKeys);
  let states = [0];
  for (const lock of [X.LockMask, numLock, scrollLock]) {
    states = states.flatMap((state) => [state, state | lock]);
  }
  return [...new Set(states)];
}
