import { labelOf } from "../../../api/model/hotkey.ts";
import { describeKey, type Key } from "../../../mod.ts";

/** A modifier at the start of a combination, as `<Control>` or as `Ctrl+`. */
const MODIFIER = /<(ctrl|control|primary|shift|alt|super)>|(ctrl|control|primary|shift|alt|super)\+/giy;
/** GDK's names for the spellings that differ from them by more than the case of the first letter. */
const NAMES = new Map([
  ["enter", "Return"],
  ["esc", "Escape"],
  ["del", "Delete"],
  ["ins", "Insert"],
  ["backspace", "BackSpace"],
  ...["pgup", "pageup", "page_up"].map((spelling) => [spelling, "Page_Up"] as const),
  ...["pgdn", "pagedown", "page_down"].map((spelling) => [spelling, "Page_Down"] as const),
]);

/**
 * The one label of a combination, however it is spelled. A combination that cannot be read is its own label, and
 * `desktop.hotkey` says what is wrong with it.
 */
export function keyLabel(combination: string): string {
  const held = Array.from(combination.matchAll(MODIFIER), ([, bracketed, plain]) => (bracketed ?? plain).toLowerCase());
  const key = findKey(combination.replace(MODIFIER, ""));
  if (!key) return combination;
  return labelOf({
    ctrl: held.includes("ctrl") || held.includes("control") || held.includes("primary"),
    alt: held.includes("alt"),
    shift: held.includes("shift"),
    super: held.includes("super"),
    keysym: key.keyval,
    keyName: key.lower,
  });
}

function findKey(spelling: string): Key | undefined {
  const lowerCase = spelling.toLowerCase();
  const capitalized = lowerCase.replace(/^./, (letter) => letter.toUpperCase());
  for (const name of [NAMES.get(lowerCase) ?? spelling, lowerCase, capitalized]) {
    try {
      return describeKey(name);
    } catch {
      // No key has this name, so try the next spelling.
    }
  }
}
