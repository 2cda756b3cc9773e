import { gdk, glib, structs } from "../../ffi/mod.ts";
import { runtime } from "../runtime/start.ts";

// Finds the physical keys (XKB keycodes) that give a symbol, in GDK's copy of the keymap, on X11 and on Wayland.

/** A physical key that gives some symbol. */
export interface KeyPosition {
  keycode: number;
  /** The layout in which the key gives the symbol, counted from 0. */
  group: number;
  /** Whether Shift must be held for the symbol, as for `plus` on a US keyboard. */
  needsShift: boolean;
}

/** XKB's levels of a key: 0 is the key alone, 1 is with Shift, and higher ones need AltGr or the like. */
const SHIFT_LEVEL = 1;
const FIRST_KEYPAD_KEYSYM = 0xff80;
const LAST_KEYPAD_KEYSYM = 0xffbd;
/** The rows of a US keyboard, each with the keycode of its first key. */
const US_ROWS = [
  { firstKeycode: 10, characters: "1234567890-=" },
  { firstKeycode: 24, characters: "qwertyuiop[]" },
  { firstKeycode: 38, characters: "asdfghjkl;'`" },
  { firstKeycode: 51, characters: "\\zxcvbnm,./" },
];

/** The keys that give a symbol alone or with Shift, in every layout. Calls `gdk_display_map_keyval`. */
export function positionsOf(keysym: number): KeyPosition[] {
  const entries = keymapEntries(keysym).filter(({ level }) => level <= SHIFT_LEVEL);
  // The keypad's digits are on the Shift level, but people reach them with Num Lock.
  const isKeypad = keysym >= FIRST_KEYPAD_KEYSYM && keysym <= LAST_KEYPAD_KEYSYM;
  const positions: KeyPosition[] = [];
  for (const { keycode, group, level } of entries.sort((a, b) => a.level - b.level)) {
    // A function key has its symbol on both levels, and counts only without Shift.
    if (positions.some((known) => known.keycode === keycode && known.group === group)) continue;
    positions.push({ keycode, group, needsShift: level === SHIFT_LEVEL && !isKeypad });
  }
  return positions;
}

/**
 * The keys that give a symbol in the first layout that has it. If no layout has the symbol, as Russian has no Latin
 * letters, this is where a US keyboard has it. Empty if that has none either.
 */
export function usualPositionsOf(keysym: number): KeyPosition[] {
  const positions = positionsOf(keysym);
  if (positions.length === 0) return usPositionsOf(keysym);
  const firstGroup = Math.min(...positions.map(({ group }) => group));
  return positions.filter(({ group }) => group === firstGroup);
}

function usPositionsOf(keysym: number): KeyPosition[] {
  return US_ROWS.flatMap(({ firstKeycode, characters }) => {
    // The keysym of an ASCII character is its code.
    const column = [...characters].findIndex((character) => character.charCodeAt(0) === keysym);
    return column < 0 ? [] : [{ keycode: firstKeycode + column, group: 0, needsShift: false }];
  });
}

function keymapEntries(keysym: number): { keycode: number; group: number; level: number }[] {
  const address = new BigUint64Array(1);
  const count = new Int32Array(1);
  gdk.gdk_display_map_keyval(runtime().display, keysym, address, count);
  const list = Deno.UnsafePointer.create(address[0]);
  if (!list) return [];
  const view = new Deno.UnsafePointerView(list);
  const { size, fields } = structs.GdkKeymapKey;
  const entries = Array.from({ length: count[0] }, (_, index) => ({
    keycode: view.getUint32(index * size + fields.keycode),
    group: view.getInt32(index * size + fields.group),
    level: view.getInt32(index * size + fields.level),
  }));
  glib.g_free(list);
  return entries;
}
