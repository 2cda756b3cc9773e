import { detectEncoding } from "../../api/model/files.ts";
import { chunksOf, type Line, linesOf, type Reader } from "../lines.ts";

const [LF, CR] = [10, 13];

/** The lines of UTF-8 or UTF-16 text as they arrive, in UTF-8. LF, CRLF and CR all end a line. */
export function textLines(reader: Reader, limit: number): AsyncGenerator<Line[]> {
  return linesOf(withLineFeeds(asUtf8(chunksOf(reader))), limit);
}

async function* asUtf8(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let start: Uint8Array | undefined = new Uint8Array(0);
  let decoder: TextDecoder | undefined;
  for await (let chunk of chunks) {
    if (start) {
      chunk = start = Uint8Array.from([...start, ...chunk]);
      // It takes two bytes to tell.
      if (start.length < 2) continue;
      const encoding = detectEncoding(start);
      if (encoding !== "utf-8") decoder = new TextDecoder(encoding);
      start = undefined;
    }
    yield decoder ? new TextEncoder().encode(decoder.decode(chunk, { stream: true })) : chunk;
  }
  yield start ?? new TextEncoder().encode(decoder?.decode());
}

async function* withLineFeeds(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let previous = 0;
  for await (const chunk of chunks) {
    if (previous !== CR && !chunk.includes(CR)) {
      yield chunk;
      continue;
    }
    let length = 0;
    for (const byte of chunk) {
      if (byte !== LF || previous !== CR) chunk[length++] = byte === CR ? LF : byte;
      previous = byte;
    }
    yield chunk.subarray(0, length);
  }
}
