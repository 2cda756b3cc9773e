import { invalid } from "../../api/model/errors.ts";

/** A line, split as a shell would split it. */
export interface Split {
  words: string[];
  /** What the line ends in the middle of: a quote, a backslash or a plain word. */
  open: "'" | '"' | "\\" | "word" | undefined;
}

const ESCAPES: Record<string, string> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  E: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

/**
 * Splits a line into words, with a shell's `'…'`, `"…"`, `$'…'`, backslash and `#`. Nothing is expanded: `$HOME`, `~`
 * and `*` are text.
 */
export function splitWords(line: string): Split {
  const words: string[] = [];
  let word: string | undefined;
  let open: Split["open"];
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    if (character === "#" && word === undefined) break;
    if (character === " " || character === "\t") {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (character === "\\") {
      at++;
      if (at === line.length) open = "\\";
      else word = (word ?? "") + line[at];
    } else if (character === "'" || character === '"' || line.startsWith("$'", at)) {
      const start = at + (character === "$" ? 2 : 1);
      at = closingQuoteAt(line, start, character);
      if (at >= line.length) open = closerOf(character);
      word = (word ?? "") + unescape(line.slice(start, at), character);
    } else {
      word = (word ?? "") + character;
    }
  }
  if (word !== undefined) words.push(word);
  return { words, open: open ?? (word === undefined ? undefined : "word") };
}

/** Words as one line, which both a shell and {@linkcode splitWords} split into the same words. */
export function joinWords(words: readonly string[]): string {
  return words.map((word) => /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`).join(" ");
}

/** A command's words without a leading `gtkwin`, so that a line can be pasted from a shell. */
export function withoutProgramName(words: readonly string[]): readonly string[] {
  return words[0] === "gtkwin" ? words.slice(1) : words;
}

/** The quote that ends what `opener` starts. An opener is `'`, `"`, or the `$` of `$'`. */
function closerOf(opener: string): "'" | '"' {
  return opener === '"' ? '"' : "'";
}

/** Where the quoted text from `start` ends, which is past the line's end if the quote is not closed. */
function closingQuoteAt(line: string, start: number, opener: string): number {
  const closer = closerOf(opener);
  const hasEscapes = opener !== "'";
  let at = start;
  while (at < line.length && line[at] !== closer) {
    at += hasEscapes && line[at] === "\\" ? 2 : 1;
  }
  return at;
}

/** An escape in `$'…'`: a run of bytes in hexadecimal or octal, a code unit, or any one character. */
const DOLLAR_ESCAPE = /((?:\\x[\da-fA-F]{1,2}|\\[0-7]{1,3})+)|\\u([\da-fA-F]{4})|\\(.)/gs;

function unescape(text: string, opener: string): string {
  if (opener === "'") return text;
  if (opener === '"') return text.replace(/\\(["\\$`])/g, "$1");
  return text.replace(DOLLAR_ESCAPE, (whole, bytes, code, letter) => {
    if (code) return String.fromCharCode(parseInt(code, 16));
    if (bytes) return decodeBytes(bytes);
    if (`\\'"?`.includes(letter)) return letter;
    return ESCAPES[letter] ?? whole;
  });
}

// In the C locale, printf %q writes an accented letter as one escape for each of its bytes.
function decodeBytes(escapes: string): string {
  const bytes = escapes.split("\\").slice(1).map((each) =>
    each[0] === "x" ? parseInt(each.slice(1), 16) : parseInt(each, 8)
  );
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(Uint8Array.from(bytes));
  } catch {
    throw invalid("The bytes in $'…' are not UTF-8.");
  }
}
