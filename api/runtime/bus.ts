import {
  type BusCall,
  type BusMessage,
  decodeMessage,
  encodeCall,
  encodeReply,
  HEADER_BYTES,
  messageLength,
} from "./bus_message.ts";
import { variable } from "./environment.ts";
import { UnixSocket } from "./socket.ts";

// GDBus answers on a thread of its own and through the main loop, and starts a bus where there is none. This is a plain
// connection, which a getter can wait on.

/** The bus itself, as the start of a call. */
export const DAEMON = {
  destination: "org.freedesktop.DBus",
  path: "/org/freedesktop/DBus",
  interface: "org.freedesktop.DBus",
} as const;

const GREETING_MILLISECONDS = 1000;
// With no name given, the bus goes by the credentials of the socket.
const HANDSHAKE = "\0AUTH EXTERNAL\r\nDATA\r\nBEGIN\r\n";

/** A connection to the session bus. */
export class Bus implements Disposable {
  readonly socket: UnixSocket;
  /** The name that the bus has given it. */
  name = "";
  /** Gets each message that no {@linkcode call} is waiting for. */
  onMessage: (message: BusMessage) => void = () => {};
  #serial = 0;

  private constructor(socket: UnixSocket) {
    this.socket = socket;
  }

  /** Connects to the bus at a D-Bus address, which is this session's by default. Gives `null` if none answers. */
  static connect(addresses: string | null = variable("DBUS_SESSION_BUS_ADDRESS")): Bus | null {
    const socket = openSocket(addresses);
    if (!socket) return null;
    const bus = new Bus(socket);
    bus.name = bus.#authenticate() && bus.call({ ...DAEMON, member: "Hello" }, GREETING_MILLISECONDS)?.args[0] || "";
    if (bus.name) return bus;
    bus[Symbol.dispose]();
    return null;
  }

  /** Sends a call, and gives its serial. */
  send(call: BusCall): number {
    this.socket.write(encodeCall(call, ++this.#serial));
    return this.#serial;
  }

  /** Answers a call. */
  reply(call: BusMessage, ...args: string[]): void {
    this.socket.write(encodeReply(call, args, ++this.#serial));
  }

  /** Makes a call and waits for its reply or error. Gives `null` if neither comes in time. */
  call(call: BusCall, milliseconds: number): BusMessage | null {
    const [serial, deadline] = [this.send(call), performance.now() + milliseconds];
    for (let message; (message = this.#next(deadline));) {
      if (message.answers === serial) return message;
      this.onMessage(message);
    }
    return null;
  }

  /** Waits at most so long for a message, passes it to `onMessage`, and says whether one came. */
  receive(milliseconds: number): boolean {
    const message = this.#next(performance.now() + milliseconds);
    if (message) this.onMessage(message);
    return message !== null;
  }

  [Symbol.dispose](): void {
    this.socket[Symbol.dispose]();
  }

  #next(deadline: number): BusMessage | null {
    const { socket } = this;
    while (true) {
      const length = socket.received.length < HEADER_BYTES ? Infinity : messageLength(socket.received);
      if (length < 0) socket[Symbol.dispose]();
      if (length < 0 || socket.received.length < length) {
        if (socket.receive(deadline - performance.now())) continue;
        return null;
      }
      const message = decodeMessage(socket.take(length));
      if (message) return message;
    }
  }

  #authenticate(): boolean {
    const { socket } = this;
    socket.write(new TextEncoder().encode(HANDSHAKE));
    while (socket.receive(GREETING_MILLISECONDS)) {
      const [welcome] = /^[^]*?OK \w+\r\n/.exec(new TextDecoder().decode(socket.received)) ?? [];
      if (welcome) return socket.take(welcome.length).length > 0;
    }
    return false;
  }
}

function openSocket(addresses: string | null): UnixSocket | null {
  const runtime = variable("XDG_RUNTIME_DIR");
  if (!addresses) return runtime ? UnixSocket.connect(`${runtime}/bus`) : null;
  for (const address of addresses.split(";")) {
    const [, kind, escaped] = /^unix:(?:.*,)?(path|abstract)=([^,]+)/.exec(address) ?? [];
    const socket = kind ? UnixSocket.connect(unescapePath(escaped), kind === "abstract") : null;
    if (socket) return socket;
  }
  return null;
}

function unescapePath(escaped: string): string {
  try {
    return decodeURIComponent(escaped);
  } catch {
    return escaped;
  }
}
