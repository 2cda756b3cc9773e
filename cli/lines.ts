/** Something to read bytes from: a socket, a file or standard input. */
export interface Reader {
  read(buffer: Uint8Array): Promise<number | null>;
}

/** A line without its ending. One that is `cut` was over the limit, and this is its start. */
export interface Line {
  bytes: Uint8Array;
  cut: boolean;
}

const CHUNK_BYTES = 65536;
const LF = 10;

/** What a reader gives, piece by piece, until its end. */
export async function* chunksOf(reader: Reader): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (let count; (count = await reader.read(buffer)) !== null;) yield buffer.slice(0, count);
}

/** The lines that each chunk completes, then a last one that has no ending. It never keeps more than `limit` bytes. */
export async function* linesOf(chunks: AsyncIterable<Uint8Array>, limit: number): AsyncGenerator<Line[]> {
  let held: Uint8Array = new Uint8Array(0);
  let length = 0;
  let skipping = false;
  const take = (cut: boolean): Line => {
    const line = { bytes: held.subarray(0, length), cut };
    [held, length] = [held.subarray(0, 0), 0];
    return line;
  };
  const keep = (part: Uint8Array): void => {
    if (length === 0) held = part;
    else {
      // Doubling keeps a line that arrives a byte at a time from costing the square of its length.
      if (length + part.length > held.length) {
        const before = held.subarray(0, length);
        (held = new Uint8Array(Math.min(limit, 2 * (length + part.length)))).set(before);
      }
      held.set(part, length);
    }
    length += part.length;
  };
  for await (const chunk of chunks) {
    const lines: Line[] = [];
    for (let start = 0; start < chunk.length;) {
      const found = chunk.indexOf(LF, start);
      const end = found < 0 ? chunk.length : found;
      if (!skipping) {
        skipping = length + end - start > limit;
        keep(chunk.subarray(start, Math.min(end, start + limit - length)));
        if (skipping || found >= 0) lines.push(take(skipping));
      }
      if (found >= 0) skipping = false;
      start = end + 1;
    }
    if (lines.length > 0) yield lines;
  }
  if (length > 0) yield [take(false)];
}

/** Writes all of the bytes, however few each call takes. */
export async function writeAll(writer: Pick<Deno.Conn, "write">, bytes: Uint8Array): Promise<void> {
  for (let sent = 0; sent < bytes.length;) sent += await writer.write(bytes.subarray(sent));
}
