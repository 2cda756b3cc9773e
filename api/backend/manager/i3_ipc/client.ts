import type { UnixSocket } from "../../../runtime/socket.ts";
import { ANSWER_MILLISECONDS, stalled } from "../compositor/link.ts";
import { EVENT_BIT, IpcConnection, Message, type Reply, type Request } from "./connection.ts";

/** What an {@linkcode IpcClient} tells of. */
export interface ClientListener {
  /** The window manager answers again, after it has not. */
  onRecovery(): void;
  /** An event has come that was subscribed to. `json` is its payload. */
  onEvent?(type: number, json: string): void;
}

const decoder = new TextDecoder();

/** Asks i3 or sway, and waits for the answer without returning to the event loop. */
export class IpcClient implements Disposable {
  readonly #name: string;
  readonly #connection: IpcConnection;
  readonly #listener: ClientListener;
  /** How many answers are still to come for requests that timed out. They are skipped when they come. */
  #overdue = 0;

  /** `name` is the window manager's, for errors. */
  constructor(name: string, socket: UnixSocket, listener: ClientListener) {
    this.#name = name;
    this.#connection = new IpcConnection(socket);
    this.#listener = listener;
  }

  /** Whether either side has closed the connection, as far as has been read. */
  get closed(): boolean {
    return this.#connection.socket.closed;
  }

  /** Runs commands and reads the tree, which shows what they did. Their own answers are ignored. Throws `unavailable`. */
  run<Node>(commands: readonly string[]): Node {
    if (this.#overdue > 0) throw stalled(this.#name);
    const requests = commands.map((command): Request => [Message.command, command]);
    requests.push([Message.tree, ""]);
    this.#connection.send(...requests);
    const deadline = performance.now() + ANSWER_MILLISECONDS;
    let answer: Reply | null = null;
    for (let left = requests.length; left > 0; left--) {
      answer = this.#nextAnswer(deadline);
      if (answer) continue;
      this.#overdue = left;
      throw stalled(this.#name);
    }
    return JSON.parse(decoder.decode(answer?.payload));
  }

  /** Asks for some kinds of event, and does not wait for the answer. */
  subscribe(events: readonly string[]): void {
    this.#connection.send([Message.subscribe, JSON.stringify(events)]);
  }

  /** Passes on the events that have come, and skips the overdue answers. */
  catchUp(): void {
    while (this.#nextAnswer(0)) {
      this.#overdue--;
      if (this.#overdue === 0) this.#listener.onRecovery();
    }
  }

  /** Has the main loop catch up whenever something comes. */
  watch(): void {
    this.#connection.socket.watch(() => this.catchUp());
  }

  [Symbol.dispose](): void {
    this.#connection.socket[Symbol.dispose]();
  }

  // The next answer to `run`, or `null` at the deadline. Events that come before it go to the listener.
  #nextAnswer(deadline: number): Reply | null {
    let reply = this.#connection.next(deadline);
    while (reply && reply.type !== Message.command && reply.type !== Message.tree) {
      if (reply.type & EVENT_BIT) this.#listener.onEvent?.(reply.type, decoder.decode(reply.payload));
      reply = this.#connection.next(deadline);
    }
    return reply;
  }
}
