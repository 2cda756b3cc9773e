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
    if (character === " " || character === "\t") {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (character === "#" && word === undefined) break;
    else if (character === "\\") {
      if (++at === line.length) open = "\\";
      else word = (word ?? "") + line[at];
    } else if (character === "'" || character === '"' || line.startsWith("$'", at)) {
      const quote = character === '"' ? '"' : "'";
      const start = at += character === "$" ? 2 : 1;
      while (at < line.length && line[at] !== quote) at += line[at] === "\\" && character !== "'" ? 2 : 1;
      if (at >= line.length) open = quote;
      word = (word ?? "") + unescape(line.slice(start, at), character);
    } else word = (word ?? "") + character;
  }
  if (word !== undefined) words.push(word);
  return { words, open: open ?? (word === undefined ? undefined : "word") };
}

function unescape(text: string, opener: string): string {
  if (opener !== "$") return opener === '"' ? text.replace(/\\(["\\$`])/g, "$1") : text;
  return text.replace(
    /((?:\\x[\da-fA-F]{1,2}|\\[0-7]{1,3})+)|\\u([\da-fA-F]{4})|\\(.)/gs,
    (whole, bytes, code, letter) => {
      if (code) return String.fromCharCode(parseInt(code, 16));
      return bytes ? decodeBytes(bytes) : ESCAPES[letter] ?? (`\\'"?`.includes(letter) ? letter : whole);
    },
  );
}

// In the C locale, printf %q writes each byte of an accented letter this way.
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
