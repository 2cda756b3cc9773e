import { gdk } from "../../../../ffi/mod.ts";
import { GtkwinError } from "../../../model/errors.ts";
import { type KeyCombination, labelOf } from "../../../model/hotkey.ts";
import { shiftedKeysym } from "./keymap.ts";

/** The bits of `Qt::KeyboardModifier`. Qt calls the Super key Meta. */
const QtModifier = { shift: 0x02000000, ctrl: 0x04000000, alt: 0x08000000, super: 0x10000000 } as const;
/** The values of `Qt::Key` for keys that stand for no character, by GDK's name. */
const QT_KEYS = new Map(Object.entries({
  Escape: 0x01000000,
  Tab: 0x01000001,
  BackSpace: 0x01000003,
  Return: 0x01000004,
  Insert: 0x01000006,
  Delete: 0x01000007,
  Pause: 0x01000008,
  Print: 0x01000009,
  Home: 0x01000010,
  End: 0x01000011,
  Left: 0x01000012,
  Up: 0x01000013,
  Right: 0x01000014,
  Down: 0x01000015,
  Page_Up: 0x01000016,
  Page_Down: 0x01000017,
  Prior: 0x01000016,
  Next: 0x01000017,
  Scroll_Lock: 0x01000026,
  Menu: 0x01000055,
  Help: 0x01000058,
  Back: 0x01000061,
  Forward: 0x01000062,
  AudioLowerVolume: 0x01000070,
  AudioMute: 0x01000071,
  AudioRaiseVolume: 0x01000072,
  AudioPlay: 0x01000080,
  AudioStop: 0x01000081,
  AudioPrev: 0x01000082,
  AudioNext: 0x01000083,
  HomePage: 0x01000090,
  Favorites: 0x01000091,
  Search: 0x01000092,
  Mail: 0x010000a0,
  MonBrightnessUp: 0x010000b2,
  MonBrightnessDown: 0x010000b3,
}));
/** The function keys are numbered in a row, both as keysyms and in Qt. */
const FUNCTION_KEYS = { firstKeysym: 0xffbe, lastKeysym: 0xffe0, firstInQt: 0x01000030 } as const;
/** Up to here a keysym is its Latin-1 character, and so is a Qt key, in upper case. */
const LAST_LATIN_1 = 0xff;

/** The number by which KWin knows a combination: a `Qt::Key` with modifier bits. Throws `unsupported`. */
export function qtKeyOf(key: KeyCombination): number {
  let { keysym, shift } = key;
  // Where Shift gives another symbol, KWin reports that symbol without Shift: Super+Shift+1 arrives as Super+!.
  const isSymbol = keysym <= LAST_LATIN_1 && gdk.gdk_keyval_to_upper(keysym) === keysym;
  const shifted = shift && isSymbol ? shiftedKeysym(keysym) : null;
  if (shifted !== null) {
    keysym = shifted;
    // If that symbol is a letter, Shift stays in the combination.
    shift = /\p{L}/u.test(String.fromCodePoint(gdk.gdk_keyval_to_unicode(shifted)));
  }
  let qtKey = unmodifiedQtKey(keysym, key.keyName);
  if (qtKey === undefined) {
    const advice = "Use a Latin letter, a digit, a symbol, or a function, arrow or media key, and not the keypad.";
    throw new GtkwinError(
      "unsupported",
      `Cannot bind ${labelOf(key)} on KWin: it has no fixed code for that. ${advice}`,
    );
  }
  if (shift) qtKey |= QtModifier.shift;
  if (key.ctrl) qtKey |= QtModifier.ctrl;
  if (key.alt) qtKey |= QtModifier.alt;
  if (key.super) qtKey |= QtModifier.super;
  return qtKey;
}

function unmodifiedQtKey(keysym: number, name: string): number | undefined {
  if (keysym <= LAST_LATIN_1) {
    const upper = gdk.gdk_keyval_to_upper(keysym);
    return upper <= LAST_LATIN_1 ? upper : keysym;
  }
  const { firstKeysym, lastKeysym, firstInQt } = FUNCTION_KEYS;
  if (keysym >= firstKeysym && keysym <= lastKeysym) return firstInQt + keysym - firstKeysym;
  return QT_KEYS.get(name.replace(/^XF86/, ""));
}
