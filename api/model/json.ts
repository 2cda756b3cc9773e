import { invalid } from "./errors.ts";

// V8 gives no position for some syntax errors, such as an unexpected token or a text that ends early. To name the line
// of every error, a text that `JSON.parse` has refused is scanned again here, by the grammar of RFC 8259.

const WHITESPACE = /[ \t\n\r]*/y;
const NUMBER_OR_KEYWORD = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
// deno-lint-ignore no-control-regex -- A JSON string may have a control character only as an escape.
const UNESCAPED_CHARACTERS = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/**
 * Parses the text of a JSON file, as `readTextFile` gives it. Throws `invalid` with the line and column of the first
 * syntax error. `subject` starts that message, which goes on "is not valid JSON at line 3, column 7."
 */
export function parseJson(text: string, subject: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const offset = new Scanner(text).findError();
    throw invalid(`${subject} is not valid JSON at ${describePosition(text, offset)}.`, error);
  }
}

/** An offset as a line and a column, both counted from 1. Columns count Unicode characters. */
function describePosition(text: string, offset: number): string {
  // A text that ends early is reported where its content stops, not on the blank lines that follow.
  const before = offset === text.length ? text.trimEnd() : text.slice(0, offset);
  const lines = before.split("\n");
  const column = Array.from(lines[lines.length - 1]).length + 1;
  return `line ${lines.length}, column ${column}`;
}

/** Reads a text for as long as it is valid JSON. It does not recurse, so deep nesting cannot overflow the stack. */
class Scanner {
  readonly #text: string;
  /** The closing bracket of each array and object that is open, innermost last. */
  readonly #closers: string[] = [];
  #offset = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** The offset of the first thing that JSON does not allow, or the text's length if the text ends early. */
  findError(): number {
    while (this.#readValue()) {
      this.#readClosers();
      if (this.#closers.length === 0 || !this.#readPunctuation(",")) break;
      if (this.#closers.at(-1) === "}" && !this.#readKey()) break;
    }
    return this.#offset;
  }

  /** Reads one value. An array or object that has items is left open, after its first value. */
  #readValue(): boolean {
    while (true) {
      if (this.#readPunctuation("[")) {
        if (this.#readPunctuation("]")) return true;
        this.#closers.push("]");
      } else if (this.#readPunctuation("{")) {
        if (this.#readPunctuation("}")) return true;
        this.#closers.push("}");
        if (!this.#readKey()) return false;
      } else {
        return this.#read(NUMBER_OR_KEYWORD) || this.#readString();
      }
    }
  }

  #readClosers(): void {
    while (this.#closers.length > 0 && this.#readPunctuation(this.#closers[this.#closers.length - 1])) {
      this.#closers.pop();
    }
    this.#read(WHITESPACE);
  }

  #readKey(): boolean {
    return this.#readString() && this.#readPunctuation(":");
  }

  #readString(): boolean {
    if (!this.#readPunctuation('"')) return false;
    do {
      this.#read(UNESCAPED_CHARACTERS);
    } while (this.#read(ESCAPE));
    return this.#readCharacter('"');
  }

  /** Skips whitespace, and then reads a character if it comes next. */
  #readPunctuation(character: string): boolean {
    this.#read(WHITESPACE);
    return this.#readCharacter(character);
  }

  #readCharacter(character: string): boolean {
    if (this.#text[this.#offset] !== character) return false;
    this.#offset++;
    return true;
  }

  #read(stickyPattern: RegExp): boolean {
    stickyPattern.lastIndex = this.#offset;
    if (!stickyPattern.test(this.#text)) return false;
    this.#offset = stickyPattern.lastIndex;
    return true;
  }
}
