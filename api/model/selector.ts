import { invalid, quote } from "./errors.ts";
import { text } from "./options/kinds.ts";
import { hex, type WindowInfo } from "./state.ts";

/** A way to pick windows out, parsed. */
export type Selector =
  | { by: "pid"; value: number }
  | { by: "id" | "title" | "class"; value: string }
  | { by: "active" };

const NATIVE_ID = /^wl:[\w-]{1,64}$/;

/** Whether a word has the form of a selector. It may still be malformed. */
export function looksLikeSelector(word: string): boolean {
  return isReserved(word) || NATIVE_ID.test(word);
}

/** Whether a word cannot be the name of a window. A name may look like a native window's id, and then comes first. */
export function isReserved(word: string): boolean {
  return word === "active" || /^(0x|(title|class|pid):)/i.test(word);
}

/** Parses `0x…`, `wl:…`, `title:TEXT`, `class:TEXT`, `pid:N` or `active`. Throws `invalid`. */
export function parseSelector(given: unknown): Selector {
  const word = text().check(given, "The selector");
  if (word === "active") return { by: "active" };
  if (/^0x0*[0-9a-f]{1,8}$/i.test(word)) return { by: "id", value: hex(Number(word)) };
  if (NATIVE_ID.test(word)) return { by: "id", value: word };
  if (/^pid:\d{1,10}$/.test(word)) return { by: "pid", value: Number(word.slice(4)) };
  const [, by, value] = /^(title|class):(.+)$/s.exec(word) ?? [];
  if (by === "title" || by === "class") return { by, value };
  throw invalid(`Cannot read the selector ${quote(word)}. Write 0x1a00004, title:TEXT, class:TEXT, pid:N or active.`);
}

/** Whether a selector could pick out more than the windows that we see. */
export function mayMatchUnseen({ by }: Selector): boolean {
  return by !== "id" && by !== "active";
}

/**
 * Whether a window has the pid, a title that contains the text, or a class or instance name that is the text. Text is
 * literal. Case is ignored, and so is whether an accent is a character of its own.
 */
export function matchesIdentity(
  selector: Selector,
  { title, pid, wmClass, wmInstance }: Pick<WindowInfo, "title" | "pid" | "wmClass" | "wmInstance">,
): boolean {
  if (selector.by === "pid") return pid === selector.value;
  if (selector.by === "title") return fold(title).includes(fold(selector.value));
  return selector.by === "class" && [wmClass, wmInstance].some((name) => name && fold(name) === fold(selector.value));
}

// Upper case, since lower case gives a Greek sigma two forms.
function fold(word: string): string {
  return word.toUpperCase().normalize("NFC");
}
