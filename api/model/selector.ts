import { GtkwinError, invalid, quote } from "./errors.ts";
import { mustBe, oneOf, text } from "./options/kinds.ts";
import { matchesPattern } from "./pattern.ts";
import { parsePattern, type Pattern } from "./pattern_syntax.ts";
import { hex, type Identity, TOGGLED_STATES, type ToggledState } from "./state.ts";
import { suggestion } from "./suggest.ts";
import { WINDOW_TYPES, type WindowType } from "./window_type.ts";

/** A selector for a window's title or class, by the sign between the two parts of the word. */
type TextSelector =
  | { by: "title" | "class"; sign: ":" | "="; value: string }
  | { by: "title" | "class"; sign: "~"; value: Pattern };

/** A selector for what a window is known by, as opposed to where it is or in what state. */
export type IdentitySelector = TextSelector | { by: "pid"; value: number } | { by: "type"; value: WindowType };

/** A way to pick windows out, parsed. */
export type Selector =
  | IdentitySelector
  | { by: "id"; value: string }
  | { by: "workspace"; value: number | "current" }
  | { by: "state"; value: ToggledState }
  | { by: "monitor"; value: number | string }
  | { by: "not"; value: Selector }
  | { by: "active" };

/** The most selectors that can narrow another. */
export const MAX_SELECTORS = 32;
/** The most times that `not:` can stand before a selector. */
const MAX_NEGATIONS = 8;

/** The words that can follow `state:`. The library's spellings, such as `alwaysOnTop`, are accepted too. */
export const STATE_WORDS: readonly string[] = TOGGLED_STATES.map((state) =>
  state.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)
);

const NATIVE_ID = /^wl:[\w-]{1,64}$/;
const WORKSPACE = /^workspace:(\d{1,4}|current)$/;
const UNRESERVED_START = /^((title|class)[=~]|(type|workspace|state|monitor|not):)/;

const EVENTS = ["opened", "renamed", "identity", "state", "focused", "workspace"] as const;
// These are costly, since sway has to be polled for moves and resizes.
const MONITOR_EVENTS = ["moved", "resized", "monitors"] as const;

/** An event of the desktop after which a selector may pick out other windows than before. */
export type SelectorEvent = typeof EVENTS[number] | typeof MONITOR_EVENTS[number] | "unfocused";

/**
 * Whether a word has the form of a selector. A word with a reserved start, such as `pid:x`, may still fail to parse.
 * Any other word that fails to parse, such as `state:x`, can only be a name.
 */
export function looksLikeSelector(word: string): boolean {
  return isReserved(word) || NATIVE_ID.test(word) || (UNRESERVED_START.test(word) && !selectorMistake(word));
}

/**
 * Whether a word is reserved for selectors, and so cannot be the name of a window. A name may look like the other
 * selectors, such as `type:dialog`, and then the name wins.
 */
export function isReserved(word: string): boolean {
  return word === "active" || /^(0x|(title|class|pid):)/i.test(word);
}

/** What is wrong with a word that starts like a selector and is none, such as `state:x`. It may still be a name. */
export function selectorMistake(word: string): GtkwinError | undefined {
  if (!UNRESERVED_START.test(word)) return undefined;
  try {
    parseSelector(word);
  } catch (error) {
    if (error instanceof GtkwinError) return error;
    throw error;
  }
}

/** Parses a selector, as `desktop.find` describes them. Throws `invalid`. */
export function parseSelector(given: unknown): Selector {
  const word = text().check(given, "The selector");
  if (word.startsWith("not:".repeat(MAX_NEGATIONS + 1))) {
    throw invalid(`The selector ${quote(word)} has not: too many times: the limit is ${MAX_NEGATIONS}.`);
  }
  if (word === "active") return { by: "active" };
  if (/^0x0*[0-9a-f]{1,8}$/i.test(word)) return { by: "id", value: hex(Number(word)) };
  if (NATIVE_ID.test(word)) return { by: "id", value: word };
  if (/^pid:\d{1,10}$/.test(word)) return { by: "pid", value: Number(word.slice("pid:".length)) };
  const [, by, sign, value] = /^([a-z]+)([:=~])(.+)$/s.exec(word) ?? [];
  if (by === "title" || by === "class") {
    if (sign === "~") return { by, sign, value: parsePattern(value) };
    if (sign === ":" || sign === "=") return { by, sign, value };
  }
  if (sign === ":") {
    if (by === "type") return { by, value: oneOf(WINDOW_TYPES, "TYPE").check(value, "The type in a selector") };
    if (by === "state") return { by, value: parseState(value) };
    if (by === "monitor") return { by, value: parseMonitor(value) };
    if (by === "not") return { by, value: parseSelector(value) };
  }
  if (WORKSPACE.test(word)) return { by: "workspace", value: value === "current" ? value : Number(value) };
  throw invalid(
    `Cannot read the selector ${quote(word)}. Write 0x1a00004, title:TEXT, class:TEXT, pid:N, type:TYPE, ` +
      "workspace:N, state:STATE, monitor:MONITOR, not:SELECTOR or active. " +
      "After title and class, = takes exact text and ~ a pattern.",
  );
}

/** Whether a selector could also match a window that we cannot see, such as a native Wayland one from XWayland. */
export function mayMatchUnseen({ by }: Selector): boolean {
  return by !== "id" && by !== "active";
}

/** The desktop's events to listen to, so as to notice each window that comes to match some selectors. */
export function selectorEvents(selectors: readonly Selector[]): SelectorEvent[] {
  const events: SelectorEvent[] = [...EVENTS];
  const kinds = selectors.map((selector) => withoutNegations(selector).by);
  if (kinds.includes("active") || kinds.includes("monitor")) events.push("unfocused");
  if (kinds.includes("monitor")) events.push(...MONITOR_EVENTS);
  return events;
}

/**
 * Whether a window matches a selector by pid, type, title or class. A class selector is tried on the class and on the
 * instance name. Throws `invalid` for a pattern that takes too long.
 */
export function matchesIdentity(selector: IdentitySelector, identity: Identity): boolean {
  if (selector.by === "pid") return identity.pid === selector.value;
  if (selector.by === "type") return identity.type === selector.value;
  if (selector.by === "title") return matchesText(selector, identity.title);
  return [identity.wmClass, identity.wmInstance].some((name) => name !== null && matchesText(selector, name));
}

/**
 * Whether a window of this type is skipped although the selectors match it. The desktop's background has the class of a
 * file manager, and both the background and a panel can have the focus. Users rarely mean those windows, so an id or
 * a type is needed to select the background. A panel can also be selected by title, class or pid, but not together with
 * `active` or `workspace:`.
 */
export function skipsWindowType(selectors: readonly Selector[], type: WindowType): boolean {
  const selectsBy = (...kinds: Selector["by"][]): boolean => selectors.some(({ by }) => kinds.includes(by));
  if (selectsBy("id", "type")) return false;
  if (type === "dock") return selectsBy("active", "workspace") || selectsOnlyBroadly(selectors);
  return type === "desktop";
}

function selectsOnlyBroadly(selectors: readonly Selector[]): boolean {
  return selectors.length > 0 && selectors.every(({ by }) => by === "state" || by === "monitor" || by === "not");
}

function parseState(word: string): ToggledState {
  const state = TOGGLED_STATES.find((name, index) => word === name || word === STATE_WORDS[index]);
  if (state) return state;
  throw mustBe("The state in a selector", `one of ${STATE_WORDS.join(", ")}`, word, suggestion(word, STATE_WORDS));
}

function parseMonitor(word: string): number | string {
  if (word === "next" || word === "previous") {
    throw mustBe("The monitor in a selector", "an index, a name, current or primary", word);
  }
  return /^\d+$/.test(word) ? Number(word) : word;
}

function withoutNegations(selector: Selector): Selector {
  return selector.by === "not" ? withoutNegations(selector.value) : selector;
}

// After a colon, a title must contain the text and a class must equal it, whatever the case or Unicode normalization.
function matchesText(selector: TextSelector, actual: string): boolean {
  if (selector.sign === "~") return matchesPattern(selector.value, actual);
  if (selector.sign === "=") return actual === selector.value;
  if (selector.by === "title") return fold(actual).includes(fold(selector.value));
  return fold(actual) === fold(selector.value);
}

/** Makes text comparable. It uses upper case, because the Greek sigma has two lower-case forms. */
function fold(word: string): string {
  return word.toUpperCase().normalize("NFC");
}
