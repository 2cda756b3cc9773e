import { GtkwinError } from "./errors.ts";

/** The key of a private method of `desktop`, for the host. The method reads a combination, and gives its label. */
export const HOTKEY_LABEL: unique symbol = Symbol("hotkey label");

/** A key and the modifiers that are held with it. */
export interface KeyCombination {
  ctrl: boolean;
  alt: boolean;
  shift: boolean;
  super: boolean;
  /** The X keysym of the key, in lower case. */
  keysym: number;
  /** The keysym's name, such as `h`, `Return` or `F5`. It comes from GDK's table, and is never a user's own text. */
  keyName: string;
}

/** A combination as people write it, such as `Super+Alt+H`. Two spellings of one combination give the same label. */
export function labelOf(key: KeyCombination): string {
  const modifiers = { Super: key.super, Ctrl: key.ctrl, Alt: key.alt, Shift: key.shift };
  const held = Object.entries(modifiers).filter(([, isHeld]) => isHeld).map(([name]) => name);
  const name = /^[a-z]$/.test(key.keyName) ? key.keyName.toUpperCase() : key.keyName;
  return [...held, name].join("+");
}

/** The error for a combination that someone else has. `holder` names them, as in "GNOME or another program". */
export function keyIsTaken(key: KeyCombination, holder: string): GtkwinError {
  return new GtkwinError("refused", `Cannot bind ${labelOf(key)}: ${holder} has that key. Choose another.`);
}

/** The error for a key that cannot be pressed with the user's keyboard layouts. */
export function keyIsMissing(key: KeyCombination): GtkwinError {
  const reason = `no key of the keyboard layout gives ${key.keyName}, alone or with Shift`;
  return new GtkwinError("refused", `Cannot bind ${labelOf(key)}: ${reason}. Choose another.`);
}
