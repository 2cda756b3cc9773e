import type { KeyCombination } from "./hotkey.ts";

/** The rows of a US keyboard, each with the XKB keycode of its first key. */
const ROWS = [
  { firstKeycode: 10, characters: "1234567890-=" },
  { firstKeycode: 24, characters: "qwertyuiop[]" },
  { firstKeycode: 38, characters: "asdfghjkl;'`" },
  { firstKeycode: 51, characters: "\\zxcvbnm,./" },
];

/** The XKB keycode at which a US keyboard types a key's character without Shift, or `null` if it has no such key. */
export function usKeycodeOf({ keysym }: KeyCombination): number | null {
  for (const { firstKeycode, characters } of ROWS) {
    // The keysym of an ASCII character is its code.
    const column = [...characters].findIndex((character) => character.charCodeAt(0) === keysym);
    if (column >= 0) return firstKeycode + column;
  }
  return null;
}
