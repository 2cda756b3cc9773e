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
  while (true) {
    const count = await reader.read(buffer);
    if (count === null) return;
    yield buffer.slice(0, count);
  }
}

/** The part of a line that has arrived so far. */
class LineBuffer {
  length = 0;
  readonly #limit: number;
  #bytes: Uint8Array = new Uint8Array(0);

  constructor(limit: number) {
    this.#limit = limit;
  }

  append(part: Uint8Array): void {
    const newLength = this.length + part.length;
    if (this.length === 0) {
      // Most lines arrive whole, and need no copy.
      this.#bytes = part;
    } else {
      if (newLength > this.#bytes.length) this.#grow(newLength);
      this.#bytes.set(part, this.length);
    }
    this.length = newLength;
  }

  /** Gives the line, and starts a new one. */
  take(cut: boolean): Line {
    const line = { bytes: this.#bytes.subarray(0, this.length), cut };
    this.#bytes = this.#bytes.subarray(0, 0);
    this.length = 0;
    return line;
  }

  // Doubling keeps a line that arrives a byte at a time from costing the square of its length.
  #grow(needed: number): void {
    const before = this.#bytes.subarray(0, this.length);
    this.#bytes = new Uint8Array(Math.min(this.#limit, 2 * needed));
    this.#bytes.set(before);
  }
}

/** The lines that each chunk completes, then a last one that has no ending. It never keeps more than `limit` bytes. */
export async function* linesOf(chunks: AsyncIterable<Uint8Array>, limit: number): AsyncGenerator<Line[]> {
  const line = new LineBuffer(limit);
  // True from where a line passes the limit until its end.
  let skipping = false;
  for await (const chunk of chunks) {
    const lines: Line[] = [];
    let start = 0;
    while (start < chunk.length) {
      const lineFeed = chunk.indexOf(LF, start);
      const end = lineFeed < 0 ? chunk.length : lineFeed;
      if (!skipping) {
        skipping = line.length + end - start > limit;
        line.append(chunk.subarray(start, Math.min(end, start + limit - line.length)));
        if (skipping || lineFeed >= 0) lines.push(line.take(skipping));
      }
      if (lineFeed >= 0) skipping = false;
      start = end + 1;
    }
    if (lines.length > 0) yield lines;
  }
  if (line.length > 0) yield [line.take(false)];
}

/** Writes all of the bytes, however few each call takes. */
export async function writeAll(writer: Pick<Deno.Conn, "write">, bytes: Uint8Array): Promise<void> {
  let sent = 0;
  while (sent < bytes.length) sent += await writer.write(bytes.subarray(sent));
}
