import { detectEncoding } from "../../api/model/files.ts";
import { chunksOf, type Line, linesOf, type Reader } from "../lines.ts";

const LF = 10;
const CR = 13;

/** The lines of UTF-8 or UTF-16 text as they arrive, in UTF-8. LF, CRLF and CR all end a line. */
export function textLines(reader: Reader, limit: number): AsyncGenerator<Line[]> {
  return linesOf(withLineFeeds(asUtf8(chunksOf(reader))), limit);
}

async function* asUtf8(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  // The first bytes, kept until the encoding is known.
  let start: Uint8Array | undefined = new Uint8Array(0);
  let decoder: TextDecoder | undefined;
  for await (let chunk of chunks) {
    if (start) {
      start = Uint8Array.from([...start, ...chunk]);
      chunk = start;
      // Telling UTF-16 from UTF-8 takes two bytes.
      if (start.length < 2) continue;
      const encoding = detectEncoding(start);
      if (encoding !== "utf-8") decoder = new TextDecoder(encoding);
      start = undefined;
    }
    yield decoder ? new TextEncoder().encode(decoder.decode(chunk, { stream: true })) : chunk;
  }
  // What is left: an input of less than two bytes, or what the decoder still holds.
  yield start ?? new TextEncoder().encode(decoder?.decode());
}

/** Turns each CRLF and each CR into LF, in place. */
async function* withLineFeeds(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let previous = 0;
  for await (const chunk of chunks) {
    if (previous !== CR && !chunk.includes(CR)) {
      yield chunk;
      continue;
    }
    let length = 0;
    for (const byte of chunk) {
      const endsCrLf = byte === LF && previous === CR;
      if (!endsCrLf) {
        chunk[length] = byte === CR ? LF : byte;
        length++;
      }
      previous = byte;
    }
    yield chunk.subarray(0, length);
  }
}
