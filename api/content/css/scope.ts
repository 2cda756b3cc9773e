import { MAX_DIMENSION } from "../../model/limits.ts";
import { MAX_FONT_SIZE } from "../../model/options/content.ts";

// Rewrites a style sheet so that nothing in it reaches beyond one window. Every line stays where it was, so the lines
// in GTK's errors are the user's. It needs no display.

/** What {@linkcode scopeCss} needs from its caller. */
export interface Scoping {
  /** The window's class, which also goes before the names of colours and keyframes, as those are display-wide. */
  scope: string;
  /** Returns the absolute form of what a `url()` holds, or throws. */
  resolveUrl(address: string): string;
  /** Makes the error for a line. */
  fail(line: number, problem: string): Error;
}

interface Token {
  text: string;
  line: number;
}

interface Statement {
  head: Token[];
  /** What follows the head: a block with its braces, or a semicolon. */
  body: Token[];
}

const STRING = String.raw`"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'`;
const WORD = String.raw`-?[\d.]*\de\+\w+|-?\d*\.\d\w*|[@#]?[-\w\u0080-\uffff]+`;
const TOKEN = new RegExp(
  String.raw`/\*[^]*?(?:\*/|$)|${STRING}|url\(\s*(?:${STRING}|[^"'()\s]*)\s*\)|${WORD}|\s+|[^]`,
  "gi",
);
const CLOSERS: Record<string, string> = { "{": "}", "(": ")", "[": "]" };
const MAX_NESTING = 32;
const MAX_SHADOW = 1000;
const PIXELS_PER_UNIT: Record<string, number> = { px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 38, mm: 3.8, em: 16, rem: 16 };

/** Returns the rewritten style sheet. Throws what `fail` makes for anything that it could not confine. */
export function scopeCss(css: string, scoping: Scoping): string {
  const { scope, fail } = scoping;
  const statements = split(tokenize(css, scoping), scoping);
  const defined = (keyword: string): Set<string> =>
    new Set(statements.map(({ head }) => words(head)).filter(([first]) => first === keyword).map(([, name]) => name));
  const [colors, animations] = [defined("@define-color"), defined("@keyframes")];
  const rename = (tokens: Token[]): string => {
    let property = "";
    return tokens.map(({ text, line }, index) => {
      if (text === ":") property = words(tokens.slice(Math.max(0, index - 2), index)).at(-1)?.toLowerCase() ?? "";
      checkLength({ text, line }, property, scoping);
      if (text[0] === "@" && colors.has(text.slice(1))) return `@${scope}-${text.slice(1)}`;
      return /^animation(-name)?$/.test(property) && animations.has(text) ? `${scope}-${text}` : text;
    }).join("");
  };
  return statements.map(({ head, body }) => {
    const [keyword = "", name] = words(head);
    if (keyword[0] !== "@") return scopeSelectors(head, scoping) + rename(body);
    if (keyword !== "@define-color" && keyword !== "@keyframes") {
      throw fail(lineOf(head), `${keyword} is not supported. The at-rules here are @define-color and @keyframes`);
    }
    const named = head.find(({ text }) => text === name);
    if (named) named.text = `${scope}-${name}`;
    return rename([...head, ...body]);
  }).join("");
}

function tokenize(css: string, { resolveUrl, fail }: Scoping): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  for (const [found] of css.replace(/\r\n?|\f/g, "\n").matchAll(TOKEN)) {
    const breaks = found.replace(/[^\n]+/g, "");
    let text = found;
    if (found.startsWith("/*")) {
      if (!/..\*\/$/s.test(found)) throw fail(line, "this comment has no end");
      text = ` ${breaks}`;
    } else if (/^url\(/i.test(found)) {
      try {
        text = `url("${resolveUrl(found.slice(4, -1).trim().replace(/^["']|["']$/g, ""))}")${breaks}`;
      } catch (error) {
        throw fail(line, (error as Error).message);
      }
    } else if (/^(["']|url)$/i.test(found)) throw fail(line, "this string or url() has no end");
    // An escape could spell an at-rule or url() in a way that only GTK would recognize.
    else if (found === "\\") throw fail(line, "a backslash outside a string is not supported");
    const last = tokens.at(-1);
    if (last && !last.text.trim() && !text.trim()) last.text += text;
    else tokens.push({ text, line });
    line += breaks.length;
  }
  return tokens;
}

function split(tokens: Token[], { fail }: Scoping): Statement[] {
  const statements: Statement[] = [];
  const open: Token[] = [];
  let current: Statement = { head: [], body: [] };
  for (const token of tokens) {
    const { text, line } = token;
    const inBody = current.body.length > 0 || (open.length === 0 && (text === "{" || text === ";"));
    (inBody ? current.body : current.head).push(token);
    if (Object.hasOwn(CLOSERS, text) && open.push(token) > MAX_NESTING) {
      throw fail(line, `brackets are nested too deeply: the limit is ${MAX_NESTING}`);
    }
    if (/^[})\]]$/.test(text) && CLOSERS[open.pop()?.text ?? ""] !== text) throw fail(line, `unexpected ${text}`);
    if (!inBody || open.length > 0) continue;
    statements.push(current);
    current = { head: [], body: [] };
  }
  if (open.length > 0) throw fail(open[0].line, `this ${open[0].text} is never closed`);
  if (words(current.head).length > 0) throw fail(lineOf(current.head), "expected a rule, as in label { color: red; }");
  return statements;
}

// Each selector becomes two: one for what is inside the window, and one whose first part is the window itself.
function scopeSelectors(head: Token[], { scope, fail }: Scoping): string {
  const selectors = [{ first: "", rest: "" }];
  let depth = 0;
  for (const { text } of head) {
    const selector = selectors[selectors.length - 1];
    depth += Number(text === "(") - Number(text === ")");
    if (depth === 0 && text === ",") selectors.push({ first: "", rest: "" });
    else if (!selector.first && !text.trim()) continue;
    else if (selector.rest || (depth === 0 && /^[\s>+~]/.test(text))) selector.rest += text;
    else selector.first += text;
  }
  if (selectors.some(({ first }) => !first)) throw fail(lineOf(head), "expected a selector");
  const both = selectors.map(({ first, rest }) => `.${scope} ${first}${rest},${first}.${scope}${rest}`);
  const start = head.findIndex(({ text }) => text.trim());
  const breaks = (tokens: Token[]): string => tokens.map(({ text }) => text.replace(/[^\n]+/g, "")).join("");
  return breaks(head.slice(0, start)) + both.join(",").replaceAll("\n", " ") + breaks(head.slice(start));
}

// GTK accepts any length, and then warns or runs out of memory when it draws.
function checkLength({ text, line }: Token, property: string, { fail }: Scoping): void {
  const [, number, unit] = /^-?([\d.]+(?:e\+?\d+)?)([a-z]+)$/i.exec(text) ?? [];
  const blurs = /(shadow|filter)$/.test(property);
  const limit = blurs ? MAX_SHADOW : /^font(-size)?$/.test(property) ? MAX_FONT_SIZE : MAX_DIMENSION;
  if (number && Number(number) * (PIXELS_PER_UNIT[unit.toLowerCase()] ?? 0) > limit) {
    throw fail(line, `${text} is too large: the limit is ${limit}px`);
  }
}

function words(tokens: Token[]): string[] {
  return tokens.map(({ text }) => text).filter((text) => text.trim());
}

function lineOf(tokens: Token[]): number {
  return (tokens.find(({ text }) => text.trim()) ?? tokens.at(-1))?.line ?? 1;
}
