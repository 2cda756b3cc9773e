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

/** Whether a word has the form of a selector. One that is reserved may still be malformed. */
export function looksLikeSelector(word: string): boolean {
  return isReserved(word) || NATIVE_ID.test(word) || WORKSPACE.test(word) ||
    WINDOW_TYPES.some((type) => word === `type:${type}`);
}

/** Whether a word cannot be the name of a window. A name may look like any other selector, and then comes first. */
export function isReserved(word: string): boolean {
  return word === "active" || /^(0x|(title|class|pid):)/i.test(word);
}

/** Parses `0x…`, `wl:…`, `title:TEXT`, `class:TEXT`, `pid:N`, `type:TYPE`, `workspace:N` or `active`. Throws `invalid`. */
export function parseSelector(given: unknown): Selector {
  const word = text().check(given, "The selector");
  if (word === "active") return { by: "active" };
  if (/^0x0*[0-9a-f]{1,8}$/i.test(word)) return { by: "id", value: hex(Number(word)) };
  if (NATIVE_ID.test(word)) return { by: "id", value: word };
  if (/^pid:\d{1,10}$/.test(word)) return { by: "pid", value: Number(word.slice(4)) };
  const [, by, value] = /^(title|class|type|workspace):(.+)$/s.exec(word) ?? [];
  if (by === "title" || by === "class") return { by, value };
  if (by === "type") return { by, value: oneOf(WINDOW_TYPES, "TYPE").check(value, "The type in a selector") };
  if (WORKSPACE.test(word)) return { by: "workspace", value: value === "current" ? value : Number(value) };
  throw invalid(
    `Cannot read the selector ${quote(word)}. ` +
      "Write 0x1a00004, title:TEXT, class:TEXT, pid:N, type:TYPE, workspace:N or active.",
  );
}

/** Whether a selector could pick out more than the windows that we see. */
export function mayMatchUnseen({ by }: Selector): boolean {
  return by !== "id" && by !== "active";
}

/**
 * Whether a window has the pid, the type, a title that contains the text, or a class or instance name that is the text.
 * Text is literal. Case is ignored, and so is whether an accent is a character of its own.
 */
export function matchesIdentity(selector: Selector, { title, pid, wmClass, wmInstance, type }: Identity): boolean {
  if (selector.by === "pid") return pid === selector.value;
  if (selector.by === "type") return type === selector.value;
  if (selector.by === "title") return fold(title).includes(fold(selector.value));
  return selector.by === "class" && [wmClass, wmInstance].some((name) => name && fold(name) === fold(selector.value));
}

/**
 * Whether selectors that all match a window of a type leave it out all the same. The desktop's background has the class
 * of a file manager, and it and a panel can have the focus, but nobody means those unless they say so.
 */
export function passesOver(selectors: readonly Selector[], type: WindowType): boolean {
  if (selectors.some(({ by }) => by === "id" || by === "type")) return false;
  return type === "desktop" || (type === "dock" && selectors.some(({ by }) => by === "active" || by === "workspace"));
}

// Upper case, since lower case gives a Greek sigma two forms.
function fold(word: string): string {
  return word.toUpperCase().normalize("NFC");
}
