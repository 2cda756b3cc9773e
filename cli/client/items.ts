import { invalid, quote } from "../../api/model/errors.ts";
import { MAX_ROW_BYTES } from "../../api/model/options/content.ts";
import { chunksOf, type Reader } from "../lines.ts";

const NUL = 0;
const TAB = 9;
const LF = 10;
const CR = 13;
/** How a byte that is not UTF-8 starts where it is shown, as in `\xe9`. */
const ESCAPE = "\\x";

const strictDecoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const encoder = new TextEncoder();

/**
 * Reads the items of a choice, and gives each back as the bytes that it came as. An item that is not UTF-8, as a file's
 * name may be, is shown with escapes.
 */
export class ItemReader {
  // The bytes of each item and cell whose text has an escape, or what looks like one.
  readonly #originals = new Map<string, Uint8Array>();
  // The byte that ends an item. It is `undefined` while NUL is allowed and the input has not yet shown which it uses.
  #separator: number | undefined;
  #count = 0;

  /** Items are lines. With `allowsNul`, input that has a NUL is split at each NUL and nowhere else. */
  constructor(allowsNul: boolean) {
    this.#separator = allowsNul ? undefined : LF;
  }

  /** The items that are not empty, in lists as they arrive. Throws `invalid`. */
  async *read(reader: Reader): AsyncGenerator<string[]> {
    let unfinished: Uint8Array = new Uint8Array(0);
    for await (const chunk of asUtf8(chunksOf(reader))) {
      const bytes = joined(unfinished, chunk);
      if (bytes.includes(NUL)) this.#separator ??= NUL;
      // Input with no NUL in the length of the longest item is lines.
      if (bytes.length > MAX_ROW_BYTES) this.#separator ??= LF;
      const end = this.#separator === undefined ? 0 : bytes.lastIndexOf(this.#separator) + 1;
      unfinished = bytes.subarray(end);
      if (end > 0) yield this.#itemsIn(bytes.subarray(0, end));
      // The extra byte may be the CR of a line's ending.
      if (unfinished.length > MAX_ROW_BYTES + 1) throw this.#tooLong();
    }
    yield this.#itemsIn(unfinished);
  }

  /** What to print for a chosen item: the bytes that it came as, if it was shown with escapes. */
  original(answer: string): string | Uint8Array {
    return this.#originals.get(answer) ?? answer;
  }

  #itemsIn(bytes: Uint8Array): string[] {
    const separator = this.#separator ?? LF;
    if (separator === LF && bytes.includes(NUL)) {
      throw invalid("Standard input has a NUL character. If that is what ends each item, add --null.");
    }
    const items: string[] = [];
    for (const item of this.#decodeAll(bytes, separator)) {
      if (item === "") continue;
      // A UTF-16 code unit is at most 3 bytes of UTF-8, so most items need not be encoded to be measured.
      const mayBeTooLong = item.length * 3 > MAX_ROW_BYTES;
      if (mayBeTooLong && encoder.encode(item).length > MAX_ROW_BYTES) throw this.#tooLong();
      items.push(item);
      this.#count++;
    }
    return items;
  }

  #decodeAll(bytes: Uint8Array, separator: number): string[] {
    const isLines = separator === LF;
    const startsWithBom = this.#count === 0 && bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    const content = isLines && startsWithBom ? bytes.subarray(3) : bytes;
    // Decoding many items in one call is several times as quick.
    const text = decodeOrNull(content);
    if (text !== null && !text.includes(ESCAPE)) return text.split(isLines ? /\r?\n/ : "\0");
    const parts = split(content, separator);
    return parts.map((part, index) => {
      const endsInCrLf = isLines && part.at(-1) === CR && index < parts.length - 1;
      return this.#decode(endsInCrLf ? part.subarray(0, -1) : part);
    });
  }

  #decode(item: Uint8Array): string {
    const cells = split(item, TAB).map((cell) => this.#remember(decodeOrNull(cell) ?? escaped(cell), cell));
    return this.#remember(cells.join("\t"), item);
  }

  #remember(text: string, bytes: Uint8Array): string {
    if (!text.includes(ESCAPE)) return text;
    const known = this.#originals.get(text);
    if (known && !sameBytes(known, bytes)) {
      throw invalid(`Two different items would both be shown as ${quote(text)}, since one is not UTF-8. Rename it.`);
    }
    this.#originals.set(text, bytes.slice());
    return text;
  }

  #tooLong(): Error {
    return invalid(`Item ${this.#count + 1} is too long: the limit is ${MAX_ROW_BYTES} bytes.`);
  }
}

/** Converts input that starts with a UTF-16 byte-order mark. Without a mark, UTF-16 looks like items with NULs. */
async function* asUtf8(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  // The first bytes, kept until there are the two that a mark has.
  let start: Uint8Array | undefined = new Uint8Array(0);
  let decoder: TextDecoder | undefined;
  for await (let chunk of chunks) {
    if (start) {
      start = joined(start, chunk);
      if (start.length < 2) continue;
      if (start[0] === 0xff && start[1] === 0xfe) decoder = new TextDecoder("utf-16le");
      if (start[0] === 0xfe && start[1] === 0xff) decoder = new TextDecoder("utf-16be");
      chunk = start;
      start = undefined;
    }
    yield decoder ? encoder.encode(decoder.decode(chunk, { stream: true })) : chunk;
  }
  // What is left: an input of less than two bytes, or what the decoder still holds.
  yield start ?? encoder.encode(decoder?.decode());
}

function decodeOrNull(bytes: Uint8Array): string | null {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return null;
  }
}

function escaped(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte < 0x80 ? String.fromCharCode(byte) : ESCAPE + byte.toString(16)).join("");
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

function split(bytes: Uint8Array, separator: number): Uint8Array[] {
  const parts = [];
  let start = 0;
  for (let end = bytes.indexOf(separator); end >= 0; end = bytes.indexOf(separator, start)) {
    parts.push(bytes.subarray(start, end));
    start = end + 1;
  }
  parts.push(bytes.subarray(start));
  return parts;
}
