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

// A minimal, blocking D-Bus client, which a synchronous getter can wait on. GLib's GDBusConnection does not fit: it
// answers on a thread of its own and through the main loop, and starts a bus where there is none.

/** The address of the bus daemon's own methods. Add a `member` to make a call. */
export const DAEMON = {
  destination: "org.freedesktop.DBus",
  path: "/org/freedesktop/DBus",
  interface: "org.freedesktop.DBus",
} as const;

const GREETING_MILLISECONDS = 1000;
// AUTH EXTERNAL with no user id makes the daemon identify us by the credentials of the socket.
const HANDSHAKE = "\0AUTH EXTERNAL\r\nDATA\r\nBEGIN\r\n";

/** A connection to the session bus. */
export class Bus implements Disposable {
  readonly socket: UnixSocket;
  /** The connection's unique name on the bus, such as `:1.42`. */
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
    if (bus.#authenticate()) {
      const reply = bus.call({ ...DAEMON, member: "Hello" }, GREETING_MILLISECONDS);
      bus.name = reply?.args[0] ?? "";
    }
    if (bus.name) return bus;
    bus[Symbol.dispose]();
    return null;
  }

  /** Sends a call, and gives its serial. */
  send(call: BusCall): number {
    this.#serial++;
    this.socket.write(encodeCall(call, this.#serial));
    return this.#serial;
  }

  /** Answers a call. */
  reply(call: BusMessage, ...args: string[]): void {
    this.#serial++;
    this.socket.write(encodeReply(call, args, this.#serial));
  }

  /** Makes a call and waits for its reply or error. Gives `null` if neither comes in time. */
  call(call: BusCall, milliseconds: number): BusMessage | null {
    const serial = this.send(call);
    const deadline = performance.now() + milliseconds;
    while (true) {
      const message = this.#nextMessage(deadline);
      if (!message) return null;
      if (message.answers === serial) return message;
      this.onMessage(message);
    }
  }

  /** Waits at most so long for a message, passes it to `onMessage`, and says whether one came. */
  receive(milliseconds: number): boolean {
    const message = this.#nextMessage(performance.now() + milliseconds);
    if (message) this.onMessage(message);
    return message !== null;
  }

  [Symbol.dispose](): void {
    this.socket[Symbol.dispose]();
  }

  /**
   * The next well-formed message, or `null` if none comes by the deadline. Bytes that are not D-Bus close the socket.
   */
  #nextMessage(deadline: number): BusMessage | null {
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
      const [acceptance] = /^[^]*?OK \w+\r\n/.exec(new TextDecoder().decode(socket.received)) ?? [];
      if (acceptance) {
        socket.take(acceptance.length);
        return true;
      }
    }
    return false;
  }
}

/** Connects to the first Unix address that answers. With no addresses, it tries the usual socket of a session bus. */
function openSocket(addresses: string | null): UnixSocket | null {
  const runtimeFolder = variable("XDG_RUNTIME_DIR");
  if (!addresses) return runtimeFolder ? UnixSocket.connect(`${runtimeFolder}/bus`) : null;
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
