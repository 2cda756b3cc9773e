import { invalid, quote } from "./errors.ts";

/** The most characters of a pattern. This also limits how deep its groups can nest. */
const MAX_PATTERN_LENGTH = 1000;

/** A part of a regular expression. */
export type PatternNode =
  /** One character, a class of them, or an anchor such as `^` or `\b`, as a sticky regular expression. */
  | { kind: "atom"; regExp: RegExp }
  | { kind: "sequence" | "choice"; parts: PatternNode[] }
  | { kind: "repeat"; body: PatternNode; min: number; max: number }
  | { kind: "lookahead" | "lookbehind"; body: PatternNode; negated: boolean };

/** A regular expression, parsed. */
export interface Pattern {
  source: string;
  root: PatternNode;
}

const GROUP_START = /\(\?(?:<?[=!]|<[^>]*>|[a-z-]*:)/;
const CHARACTER_CLASS = /\[(?:\\.|[^\]\\])*\]/;
const SURROGATE_PAIR = /\\u[dD][89abAB]..\\u[dD][c-fC-F]../;
const ESCAPE = /\\(?:[pPu]\{[^}]*\}|u....|x..|c.|.)/;
const QUANTIFIER = /(?:[*+?]|\{\d+,?\d*\})\??/;
const TOKEN_FORMS = [GROUP_START, CHARACTER_CLASS, SURROGATE_PAIR, ESCAPE, QUANTIFIER, /./];
const TOKEN = new RegExp(TOKEN_FORMS.map(({ source }) => source).join("|"), "gsu");
const BACKREFERENCE = /^\\[1-9k]/;

/** Parses a JavaScript regular expression as with the `u` flag. Throws `invalid`, also for a backreference. */
export function parsePattern(source: string): Pattern {
  if (source.length > MAX_PATTERN_LENGTH) {
    throw invalid(`The pattern ${quote(source)} is too long: the limit is ${MAX_PATTERN_LENGTH} characters.`);
  }
  const strict = withoutEscapedPunctuation(source);
  try {
    // V8 checks the syntax here, so the parser below can trust it. V8 compiles a pattern only when it is first run.
    new RegExp(strict, "u");
  } catch (error) {
    // V8's message is "Invalid regular expression: /SOURCE/u: REASON".
    const reason = (error as Error).message.split(": ").at(-1);
    throw invalid(`Cannot read the pattern ${quote(source)}: ${reason}. Put \\ before a sign that is meant as text.`);
  }
  const tokens = [...strict.match(TOKEN) ?? []];
  if (tokens.some((token) => BACKREFERENCE.test(token))) {
    throw invalid(`Cannot use a backreference in the pattern ${quote(source)}. Write the text out.`);
  }
  return { source, root: takeChoice(tokens, "") };
}

// The `u` flag forbids needless escapes such as `\-`, which people often write. They are rewritten as code points.
function withoutEscapedPunctuation(source: string): string {
  return source.replace(/\\([^a-zA-Z0-9])/gu, (_, sign: string) => `\\u{${sign.codePointAt(0)?.toString(16)}}`);
}

// Each function below removes the tokens that it has parsed from the start of the list.

function takeChoice(tokens: string[], flags: string): PatternNode {
  const parts = [takeSequence(tokens, flags)];
  while (tokens[0] === "|") {
    tokens.shift();
    parts.push(takeSequence(tokens, flags));
  }
  return { kind: "choice", parts };
}

function takeSequence(tokens: string[], flags: string): PatternNode {
  const parts: PatternNode[] = [];
  while (tokens.length > 0 && tokens[0] !== "|" && tokens[0] !== ")") {
    const body = takeAtomOrGroup(tokens, flags);
    const counts = countsOf(tokens[0] ?? "");
    if (counts) tokens.shift();
    parts.push(counts ? { kind: "repeat", body, ...counts } : body);
  }
  return { kind: "sequence", parts };
}

function takeAtomOrGroup(tokens: string[], flags: string): PatternNode {
  const token = tokens.shift() as string;
  if (!token.startsWith("(")) return { kind: "atom", regExp: new RegExp(token, `${flags}uy`) };
  const body = takeChoice(tokens, flagsInside(token, flags));
  // The closing parenthesis.
  tokens.shift();
  if (!/[=!]$/.test(token)) return body;
  return { kind: token.includes("<") ? "lookbehind" : "lookahead", body, negated: token.endsWith("!") };
}

// A group that starts with `(?i-s:` turns the flag `i` on and the flag `s` off.
function flagsInside(groupStart: string, outside: string): string {
  const [, on = "", off = ""] = /^\(\?([a-z]*)-?([a-z]*):$/.exec(groupStart) ?? [];
  return [...new Set(outside + on)].filter((flag) => !off.includes(flag)).join("");
}

// How often a quantifier repeats, or `undefined` for any other token. A lazy one matches the same texts as a greedy one.
function countsOf(token: string): { min: number; max: number } | undefined {
  if (token.startsWith("*")) return { min: 0, max: Infinity };
  if (token.startsWith("+")) return { min: 1, max: Infinity };
  if (token.startsWith("?")) return { min: 0, max: 1 };
  if (!token.startsWith("{")) return undefined;
  const [min, max = min] = token.replace(/[{}?]/g, "").split(",");
  return { min: Number(min), max: max === "" ? Infinity : Number(max) };
}
