// A style sheet as statements of tokens. It needs no display.

/** Where a token comes from. */
export interface Place {
  /** What errors call the sheet. */
  readonly sheet: string;
  /** The URL against which its relative addresses are resolved. */
  readonly base: string;
  readonly line: number;
}

/** A word, a string, a `url()`, a run of space or any other character. A comment counts as space. */
export interface Token {
  text: string;
  readonly place: Place;
}

/** A rule or an at-rule. */
export interface Statement {
  head: Token[];
  /** What follows the head: a block with its braces, or a semicolon. */
  body: Token[];
}

/** Makes the error for a place. */
export type Fail = (place: Place, problem: string) => Error;

const STRING = String.raw`"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'`;
const WORD = String.raw`-?[\d.]*\de\+\w+|-?\d*\.\d\w*|[@#]?[-\w\u0080-\uffff]+`;
const TOKEN = new RegExp(
  String.raw`/\*[^]*?(?:\*/|$)|${STRING}|url\(\s*(?:${STRING}|[^"'()\s]*)\s*\)|${WORD}|\s+|[^]`,
  "gi",
);
const CLOSERS: Record<string, string> = { "{": "}", "(": ")", "[": "]" };
const MAX_NESTING = 32;

/** The tokens of a sheet. Throws what `fail` makes. */
export function tokenize(css: string, origin: Omit<Place, "line">, fail: Fail): Token[] {
  const tokens: Token[] = [];
  let place: Place = { ...origin, line: 1 };
  for (const [found] of css.replace(/\r\n?|\f/g, "\n").matchAll(TOKEN)) {
    if (found.startsWith("/*") && !/..\*\/$/s.test(found)) throw fail(place, "this comment has no end");
    // A whole string or url() is one token, so its opening is found alone only if it is malformed.
    if (/^(["']|url)$/i.test(found)) throw fail(place, "this string or url() has no end");
    // Refuse escapes: one could spell an at-rule or url() that GTK recognizes and our checks miss.
    if (found === "\\") throw fail(place, "a backslash outside a string is not supported");
    const text = found.startsWith("/*") || !found.trim() ? " " : found.replace(/\\?\n/g, "");
    if (text !== " " || tokens.at(-1)?.text !== " ") tokens.push({ text, place });
    if (found.includes("\n")) place = { ...origin, line: place.line + found.split("\n").length - 1 };
  }
  return tokens;
}

/** The statements that some tokens make. Throws what `fail` makes. */
export function split(tokens: readonly Token[], fail: Fail): Statement[] {
  const statements: Statement[] = [];
  const open: Token[] = [];
  let current: Statement = { head: [], body: [] };
  for (const token of tokens) {
    const { text, place } = token;
    const inBody = current.body.length > 0 || (open.length === 0 && (text === "{" || text === ";"));
    (inBody ? current.body : current.head).push(token);
    if (Object.hasOwn(CLOSERS, text)) open.push(token);
    if (open.length > MAX_NESTING) throw fail(place, `brackets are nested too deeply: the limit is ${MAX_NESTING}`);
    if (/^[})\]]$/.test(text)) {
      const opener = open.pop()?.text ?? "";
      if (CLOSERS[opener] !== text) throw fail(place, `unexpected ${text}`);
    }
    if (!inBody || open.length > 0) continue;
    statements.push(current);
    current = { head: [], body: [] };
  }
  if (open.length > 0) throw fail(open[0].place, `this ${open[0].text} is never closed`);
  const [stray] = withoutSpace(current.head);
  if (stray) throw fail(stray.place, "expected a rule, as in label { color: red; }");
  return statements;
}

/** The tokens that are not white space. */
export function withoutSpace(tokens: readonly Token[]): Token[] {
  return tokens.filter(({ text }) => text !== " ");
}

/** The address in a string or a `url()`. */
export function addressIn(text: string): string {
  return text.replace(/^url\(\s*|\s*\)$/gi, "").replace(/^["']|["']$/g, "");
}

/** The index of the bracket that closes the one at `start`. */
export function closerOf(tokens: readonly Token[], start: number): number {
  let at = start;
  let depth = 0;
  for (; at < tokens.length; at++) {
    depth += Number(tokens[at].text === "(") - Number(tokens[at].text === ")");
    if (depth === 0) break;
  }
  return at;
}

/** Tokens as text for GTK, with the place that each of its lines comes from. */
export function format(tokens: readonly Token[]): { text: string; places: Place[] } {
  const places: Place[] = [];
  const parts = tokens.map(({ text, place }, at) => {
    // Start a new line for each new place, but only where white space cannot change the meaning.
    const mayBreak = at === 0 || /[ {};]$/.test(tokens[at - 1].text);
    if (!mayBreak || text === " " || place === places.at(-1)) return text;
    places.push(place);
    return places.length === 1 ? text : `\n${text}`;
  });
  return { text: parts.join(""), places };
}
