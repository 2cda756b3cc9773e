import { GtkwinError, invalid } from "../../api/model/errors.ts";
import { type Address, atSocket, checkDirectory, hostFile } from "../address.ts";
import { chunksOf, linesOf, writeAll } from "../lines.ts";
import { encodeMessage, fromWire, type Greeting, type JsonObject, MAX_MESSAGE_BYTES } from "../protocol.ts";

const GREETING_TIMEOUT = 10_000;
/** An id that no request has, so that a wait under it lasts until the connection ends. */
const NEVER_ANSWERED = 0;

/** A way to make requests of a host, any number of which may be pending. */
export interface Link extends Disposable {
  readonly address: Address;
  /** What the host said of itself. */
  readonly host: Greeting;
  /** Whether the link has ended. */
  readonly lost: boolean;
  /** Called with each event that the host sends. */
  onEvent: (event: JsonObject) => void;
  /** Makes a request, and resolves with its result. */
  call(command: string, params?: JsonObject): Promise<unknown>;
  /** Resolves when the host ends the link. */
  ended(): Promise<void>;
}

/** A link over the host's socket. */
export class Connection implements Link {
  readonly address: Address;
  host!: Greeting;
  lost = false;
  onEvent: (event: JsonObject) => void = () => {};
  readonly #socket: Deno.Conn;
  readonly #pending = new Map<number, PromiseWithResolvers<unknown>>();
  #writing: Promise<void> = Promise.resolve();
  #lastId = 0;

  private constructor(address: Address, socket: Deno.Conn) {
    this.address = address;
    this.#socket = socket;
    this.#read().catch((error) => this.#end(error));
  }

  /** Connects to the host at an address, or gives `undefined` if none runs there. */
  static async open(address: Address): Promise<Connection | undefined> {
    if (!checkDirectory(address.directory)) return undefined;
    let connection: Connection;
    try {
      connection = new Connection(
        address,
        await atSocket(address, (path) => Deno.connect({ transport: "unix", path })),
      );
    } catch (error) {
      if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.ConnectionRefused) return undefined;
      throw error;
    }
    // A host that has answered `hello` stays for this client. One that is ending drops the connection instead.
    // AbortSignal.timeout is nearly free, whereas a process's first setTimeout costs a quarter of Deno's start-up time.
    const late = AbortSignal.timeout(GREETING_TIMEOUT);
    late.onabort = () => connection.#end(notAnswering(address));
    try {
      connection.host = await connection.call("hello") as Greeting;
      return connection;
    } catch (error) {
      if (connection.lost && !late.aborted) return undefined;
      throw error;
    } finally {
      late.onabort = null;
    }
  }

  /** Makes a request, and resolves with its result. `command` is a name in the command table. */
  call(command: string, params: JsonObject = {}): Promise<unknown> {
    if (this.lost) return Promise.reject(this.#lostError());
    this.#lastId++;
    const id = this.#lastId;
    const bytes = encodeMessage({ jsonrpc: "2.0", id, method: command.replace(" ", "."), params });
    if (bytes.length > MAX_MESSAGE_BYTES) {
      return Promise.reject(invalid(`The command is too long: the limit is ${MAX_MESSAGE_BYTES} bytes.`));
    }
    const pending = Promise.withResolvers<unknown>();
    this.#pending.set(id, pending);
    this.#writing = this.#writing.then(() => writeAll(this.#socket, bytes)).catch(() => this.#end());
    return pending.promise;
  }

  /** Resolves when the connection has ended, for whatever reason. */
  async ended(): Promise<void> {
    const pending = Promise.withResolvers<unknown>();
    this.#pending.set(NEVER_ANSWERED, pending);
    if (!this.lost) await pending.promise.catch(() => {});
  }

  [Symbol.dispose](): void {
    this.#end();
  }

  async #read(): Promise<void> {
    const decoder = new TextDecoder();
    // A read that fails counts as the end of the connection.
    const socket = { read: (buffer: Uint8Array) => this.#socket.read(buffer).catch(() => null) };
    for await (const lines of linesOf(chunksOf(socket), Infinity)) {
      for (const { bytes } of lines) {
        let message;
        try {
          message = JSON.parse(decoder.decode(bytes));
        } catch {
          return this.#end(); // The host died in the middle of a line.
        }
        if (message.method === "event") this.onEvent(message.params);
        const pending = this.#pending.get(message.id);
        this.#pending.delete(message.id);
        if (message.error) pending?.reject(fromWire(message.error));
        else pending?.resolve(message.result);
      }
    }
    this.#end();
  }

  #end(reason: unknown = this.#lostError()): void {
    if (this.lost) return;
    this.lost = true;
    this.#socket.close();
    for (const { reject } of this.#pending.values()) reject(reason);
  }

  #lostError(): Error {
    return new GtkwinError(
      "unavailable",
      "Lost the host, and its windows with it: it was ended, or its display has gone. The next command starts " +
        `another. Its log is ${hostFile(this.address, "log")}.`,
    );
  }
}

/** The error for a host that exists and does not respond. */
export function notAnswering(address: Address): GtkwinError {
  return new GtkwinError(
    "unavailable",
    `The host does not answer; it may be stopped, or stuck in a plugin. Its process id is in ` +
      `${hostFile(address, "lock")}: kill it, and the next command starts another.`,
  );
}
