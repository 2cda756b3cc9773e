import { invalid, quote } from "./errors.ts";
import { oneOf, text } from "./options/kinds.ts";
import { hex, type Identity } from "./state.ts";
import { WINDOW_TYPES, type WindowType } from "./window_type.ts";

/** A way to pick windows out, parsed. */
export type Selector =
  | { by: "pid"; value: number }
  | { by: "id" | "title" | "class"; value: string }
  | { by: "type"; value: WindowType }
  | { by: "workspace"; value: number | "current" }
  | { by: "active" };

/** The most selectors that can narrow another. */
export const MAX_SELECTORS = 32;

const NATIVE_ID = /^wl:[\w-]{1,64}$/;
const WORKSPACE = /^workspace:(\d{1,4}|current)$/;

/**
 * Whether a word has the form of a selector. A word with a reserved start, such as `pid:x`, may still fail to parse.
 */
export function looksLikeSelector(word: string): boolean {
  return isReserved(word) || NATIVE_ID.test(word) || WORKSPACE.test(word) ||
    WINDOW_TYPES.some((type) => word === `type:${type}`);
}

/**
 * Whether a word is reserved for selectors, and so cannot be the name of a window. A name may look like the other
 * selectors, such as `type:dialog`, and then the name wins.
 */
export function isReserved(word: string): boolean {
  return word === "active" || /^(0x|(title|class|pid):)/i.test(word);
}

/**
 * Parses `0x…`, `wl:…`, `title:TEXT`, `class:TEXT`, `pid:N`, `type:TYPE`, `workspace:N` or `active`. Throws `invalid`.
 */
export function parseSelector(given: unknown): Selector {
  const word = text().check(given, "The selector");
  if (word === "active") return { by: "active" };
  if (/^0x0*[0-9a-f]{1,8}$/i.test(word)) return { by: "id", value: hex(Number(word)) };
  if (NATIVE_ID.test(word)) return { by: "id", value: word };
  if (/^pid:\d{1,10}$/.test(word)) return { by: "pid", value: Number(word.slice("pid:".length)) };
  const [, by, value] = /^(title|class|type|workspace):(.+)$/s.exec(word) ?? [];
  if (by === "title" || by === "class") return { by, value };
  if (by === "type") return { by, value: oneOf(WINDOW_TYPES, "TYPE").check(value, "The type in a selector") };
  if (WORKSPACE.test(word)) return { by: "workspace", value: value === "current" ? value : Number(value) };
  throw invalid(
    `Cannot read the selector ${quote(word)}. ` +
      "Write 0x1a00004, title:TEXT, class:TEXT, pid:N, type:TYPE, workspace:N or active.",
  );
}

/** Whether a selector could also match a window that we cannot see, such as a native Wayland one from XWayland. */
export function mayMatchUnseen({ by }: Selector): boolean {
  return by !== "id" && by !== "active";
}

/**
 * Whether a window matches a selector by pid, type, title or class. A title must contain the text, and a class or
 * instance name must equal it. Text is literal, and is compared without regard to case or Unicode normalization.
 */
export function matchesIdentity(selector: Selector, { title, pid, wmClass, wmInstance, type }: Identity): boolean {
  if (selector.by === "pid") return pid === selector.value;
  if (selector.by === "type") return type === selector.value;
  if (selector.by === "title") return fold(title).includes(fold(selector.value));
  return selector.by === "class" && [wmClass, wmInstance].some((name) => name && fold(name) === fold(selector.value));
}

/**
 * Whether a window of this type is skipped although the selectors match it. The desktop's background has the class of a
 * file manager, and both the background and a panel can have the focus. Users rarely mean those windows, so an id or
 * a type is needed to select the background, and `active` and `workspace:` skip panels.
 */
export function skipsWindowType(selectors: readonly Selector[], type: WindowType): boolean {
  if (selectors.some(({ by }) => by === "id" || by === "type")) return false;
  return type === "desktop" || (type === "dock" && selectors.some(({ by }) => by === "active" || by === "workspace"));
}

/** Makes text comparable. It uses upper case, because the Greek sigma has two lower-case forms. */
function fold(word: string): string {
  return word.toUpperCase().normalize("NFC");
}
