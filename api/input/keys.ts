import { cString, gdk, Keyval, ModifierType, readString } from "../../ffi/mod.ts";
import { GtkwinError, invalid, quote } from "../model/errors.ts";
import { integer, mustBe, text } from "../model/options/kinds.ts";
import { suggestion } from "../model/suggest.ts";

/** What a key stands for. */
export interface Key {
  /** GDK's name for it, such as `a`, `Return` or `eacute`; `U+4E2D` for a character that has none. */
  name: string;
  /** Its key value, which is an X keysym. */
  keyval: number;
  /** The character that it types, or `null` if it types none or a control character. */
  text: string | null;
  /** The name of its lower-case form. That is `name` if it is in lower case or has no case. */
  lower: string;
  /** The name of its upper-case form. That is `name` if it is in upper case or has no case. */
  upper: string;
}

/** A key value in lower case, and the `GdkModifierType` that goes with it. */
export interface Accelerator {
  keyval: number;
  modifiers: number;
}

const LAST_KEYVAL = 0x1fffffff;
/** The keysym of a Unicode character is its code point plus this. */
const UNICODE_KEYVALS = 0x1000000;
const LAST_CODE_POINT = 0x10ffff;
/** A modifier at the start of a shortcut, as `<Control>` or as `Ctrl+`. */
const MODIFIER_PREFIX = /^(?:<(\w+)>|(\w+)\+)/;
const MODIFIERS = new Map<string, number>([
  ["ctrl", ModifierType.GDK_CONTROL_MASK],
  ["control", ModifierType.GDK_CONTROL_MASK],
  ["primary", ModifierType.GDK_CONTROL_MASK],
  ["shift", ModifierType.GDK_SHIFT_MASK],
  ["alt", ModifierType.GDK_ALT_MASK],
  ["super", ModifierType.GDK_SUPER_MASK],
]);
const COMMON_NAMES = "Return Escape Tab space BackSpace Delete Insert Home End Page_Up Page_Down Left Right Up Down";
/** GDK's name for a key, by the lower-case spellings that menus and keycaps use. */
const SPELLINGS = new Map<string, string>([
  ["enter", "Return"],
  ["esc", "Escape"],
  ["del", "Delete"],
  ["ins", "Insert"],
  ["pgup", "Page_Up"],
  ["pgdn", "Page_Down"],
]);
for (const name of `${COMMON_NAMES} Menu Print Pause plus minus comma period`.split(" ")) {
  SPELLINGS.set(name.toLowerCase(), name);
  SPELLINGS.set(name.replace("_", "").toLowerCase(), name);
}
const shortText = text(255);

/**
 * Converts between a key's name, its key value and its character: give any one. Throws `invalid` for a name that no key
 * has. Needs no display. Calls `gdk_keyval_from_name`, `gdk_unicode_to_keyval` and `gdk_keyval_convert_case`.
 *
 * ```ts
 * import { describeKey } from "@gtkwin/gtkwin";
 *
 * describeKey("é"); // { name: "eacute", keyval: 233, text: "é", lower: "eacute", upper: "Eacute" }
 * ```
 */
export function describeKey(key: string | number): Key {
  if (typeof key !== "number" && typeof key !== "string") throw mustBe("The key", "a name or a key value", key);
  const keyval = typeof key === "number" ? integer(1, LAST_KEYVAL).check(key, "The key value") : keyvalOf(key);
  const lower = new Uint32Array(1);
  const upper = new Uint32Array(1);
  gdk.gdk_keyval_convert_case(keyval, lower, upper);
  return { name: keyName(keyval), keyval, text: keyText(keyval), lower: keyName(lower[0]), upper: keyName(upper[0]) };
}

/** The name of a key value. A key that the layout leaves empty has the value 0, and is `VoidSymbol`. */
export function keyName(keyval: number): string {
  return readString(gdk.gdk_keyval_name(keyval)) ?? "VoidSymbol";
}

/** The printable character of a key value. */
export function keyText(keyval: number): string | null {
  const code = gdk.gdk_keyval_to_unicode(keyval);
  const character = code > LAST_CODE_POINT ? "\0" : String.fromCodePoint(code);
  return /[\p{Cc}\p{Cs}]/u.test(character) ? null : character;
}

/** The key value of a name or a character. Throws `invalid`. */
export function keyvalOf(key: unknown): number {
  const name = shortText.check(key, "The key");
  if ([...name].length === 1) return gdk.gdk_unicode_to_keyval(name.codePointAt(0) as number);
  // gdk_keyval_name gives names such as U+4E2D and 0x1234, which gdk_keyval_from_name cannot read back.
  if (/^U\+(10|[\dA-F])?[\dA-F]{4}$/.test(name)) return UNICODE_KEYVALS + parseInt(name.slice(2), 16);
  if (/^0x[\da-f]{1,8}$/.test(name) && Number(name) > 0 && Number(name) <= LAST_KEYVAL) return Number(name);
  const keyval = gdk.gdk_keyval_from_name(cString(name));
  if (keyval !== 0 && (keyval !== Keyval.GDK_KEY_VoidSymbol || name === "VoidSymbol")) return keyval;
  const advice = name === "Enter" ? " Did you mean Return?" : suggestion(name, COMMON_NAMES.split(" "));
  throw invalid(`There is no key ${quote(name)}.${advice}`);
}

/** Reads `Ctrl+Shift+S` or `<Control><Shift>s`. GTK's own parser would skip a modifier that it does not know. */
export function parseAccelerator(accelerator: unknown): Accelerator {
  let rest = shortText.check(accelerator, "The shortcut");
  let modifiers = 0;
  try {
    while (true) {
      const match = MODIFIER_PREFIX.exec(rest);
      if (!match) break;
      const word = match[1] ?? match[2];
      // "U+" starts the name of a key, as in U+4E2D.
      if (word === "U") break;
      const bit = MODIFIERS.get(word.toLowerCase());
      if (!bit) throw invalid(`There is no modifier ${quote(word)}. Use Ctrl, Shift, Alt or Super.`);
      modifiers |= bit;
      rest = rest.slice(match[0].length);
    }
    if (rest === "") throw invalid("It needs a key, as in Ctrl+S.");
    const name = SPELLINGS.get(rest.toLowerCase()) ?? rest.replace(/^f(?=\d+$)/, "F");
    return { keyval: gdk.gdk_keyval_to_lower(keyvalOf(name)), modifiers };
  } catch (error) {
    if (!(error instanceof GtkwinError) || error.code !== "invalid") throw error;
    throw invalid(`Cannot read the shortcut ${quote(accelerator)}. ${error.message}`);
  }
}

/** The keys of a mnemonic: Alt and one key. */
export function mnemonicOf(key: string): Accelerator {
  return { keyval: gdk.gdk_keyval_to_lower(keyvalOf(key)), modifiers: ModifierType.GDK_ALT_MASK };
}
