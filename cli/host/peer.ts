import { chunksOf, type Line, linesOf, writeAll } from "../lines.ts";
import { encodeMessage, type JsonObject, MAX_MESSAGE_BYTES } from "../protocol.ts";

/** With this many bytes unread by a client, its events are dropped and its next requests wait. */
const MAX_QUEUED_BYTES = 1 << 20;
/** How often to check that a client which has stopped writing is still there, in milliseconds. */
const PROBE_INTERVAL = 1000;
/** After this many requests in a row, the host lets their answers out before it reads on. */
const REQUESTS_PER_TURN = 64;

/** A client on the host's socket. */
export class Peer {
  /** How many of its requests are being carried out. */
  pending = 0;
  /** Resolves when all that has been sent so far is written, or cannot be. */
  flushed: Promise<void> = Promise.resolve();
  readonly #socket: Deno.Conn;
  readonly #gone = new AbortController();
  /** How many bytes wait to be written. */
  #queued = 0;
  /** How many events the client has missed, and has not been told of. */
  #dropped = 0;

  constructor(socket: Deno.Conn) {
    this.#socket = socket;
  }

  /** Aborted when the client has gone. */
  get signal(): AbortSignal {
    return this.#gone.signal;
  }

  /** Answers each line, without waiting for the answers before it. Resolves when the client has gone. */
  async serve(respond: (line: Line) => Promise<unknown>): Promise<void> {
    const answering = new Set<Promise<unknown>>();
    try {
      for await (const lines of linesOf(chunksOf(this.#socket), MAX_MESSAGE_BYTES)) {
        for (const line of lines) {
          if (this.#queued > MAX_QUEUED_BYTES) await this.flushed;
          const answer = respond(line).then((response) => {
            answering.delete(answer);
            if (response !== undefined) this.#send(response);
          });
          answering.add(answer);
          // Most answers are ready within this turn. Letting them out keeps a long pipeline from counting as pending.
          if (answering.size % REQUESTS_PER_TURN === 0) await new Promise((resolve) => setTimeout(resolve));
        }
      }
      await this.#finish(Promise.all(answering));
    } catch {
      // The connection broke, which is one way for a client to go.
    }
    this.#close();
  }

  /** Sends an event, unless the client is too far behind. It is told later how many it missed. */
  notify(event: JsonObject): void {
    if (this.#dropped > 0 || this.#queued > MAX_QUEUED_BYTES) this.#dropped++;
    else this.#send({ jsonrpc: "2.0", method: "event", params: event });
  }

  // A client that has only stopped writing, as socat does, still wants its answers. Only a write, here of no
  // bytes, tells such a client from one that has gone.
  async #finish(answers: Promise<unknown>): Promise<void> {
    const probe = (): unknown => this.#socket.write(new Uint8Array(0)).catch(() => this.#close());
    const timer = setInterval(probe, PROBE_INTERVAL);
    probe();
    await answers;
    await this.flushed;
    clearInterval(timer);
  }

  #send(message: unknown): void {
    if (this.signal.aborted) return;
    const bytes = encodeMessage(message);
    this.#queued += bytes.length;
    this.flushed = this.flushed.then(() => writeAll(this.#socket, bytes)).catch(() => this.#close()).then(() => {
      this.#queued -= bytes.length;
      if (this.#queued > 0 || this.#dropped === 0) return;
      const count = this.#dropped;
      this.#dropped = 0;
      this.notify({ event: "dropped", count });
    });
  }

  #close(): void {
    if (this.signal.aborted) return;
    this.#gone.abort();
    this.#socket.close();
  }
}
