import { variable } from "../../../runtime/environment.ts";
import { UnixSocket } from "../../../runtime/socket.ts";

/** The id of `wl_display`. */
export const DISPLAY = 1;

/** A message's header is the object's id in 32 bits, then the opcode and the message's size in 16 bits each. */
const HEADER_BYTES = 8;

/** An event, whose arguments are read in order. */
export class WireEvent {
  readonly object: number;
  readonly opcode: number;
  readonly #view: DataView;
  #at = HEADER_BYTES;

  constructor(bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.object = this.#view.getUint32(0, true);
    this.opcode = this.#view.getUint16(4, true);
  }

  /** The next argument, which is a number or an object. */
  number(): number {
    this.#at += 4;
    return this.#view.getUint32(this.#at - 4, true);
  }

  /** The next argument, which is an array of numbers. */
  numbers(): number[] {
    return Array.from({ length: this.number() / 4 }, () => this.number());
  }

  /** The next argument, which is text. */
  text(): string {
    const length = this.number();
    const bytes = new Uint8Array(this.#view.buffer, this.#view.byteOffset + this.#at, Math.max(0, length - 1));
    this.#at += padded(length);
    return new TextDecoder().decode(bytes);
  }
}

/**
 * A connection to a Wayland compositor, in its wire format. libwayland would need a description of each protocol in C.
 */
export class Wire {
  readonly socket: UnixSocket;
  #lastId = DISPLAY;

  constructor(socket: UnixSocket) {
    this.socket = socket;
  }

  /** An id for a new object. */
  newId(): number {
    this.#lastId++;
    return this.#lastId;
  }

  /** Sends a request. */
  send(object: number, opcode: number, ...args: (number | string)[]): void {
    const words = args.flatMap((arg) => typeof arg === "number" ? [arg] : wordsOf(arg));
    const size = HEADER_BYTES + 4 * words.length;
    const header = [object, size << 16 | opcode];
    this.socket.write(new Uint8Array(Uint32Array.from([...header, ...words]).buffer));
  }

  /** The next event, or `null` if none has come by the deadline, a time of `performance.now()`. */
  next(deadline: number): WireEvent | null {
    const { socket } = this;
    do {
      const { received } = socket;
      const size = received.length < HEADER_BYTES ? Infinity : received[6] | received[7] << 8;
      if (received.length >= size) return new WireEvent(socket.take(Math.max(size, HEADER_BYTES)));
    } while (socket.receive(deadline - performance.now()));
    return null;
  }
}

/** Connects to the compositor that `WAYLAND_DISPLAY` names. */
export function connectToCompositor(): UnixSocket | null {
  const name = variable("WAYLAND_DISPLAY");
  if (!name) return null;
  return UnixSocket.connect(name.startsWith("/") ? name : `${variable("XDG_RUNTIME_DIR")}/${name}`);
}

// Wayland sends text as its length, and then its bytes with a closing zero, padded to whole 32-bit words.
function wordsOf(text: string): number[] {
  const bytes = new TextEncoder().encode(`${text}\0`);
  const room = new Uint8Array(padded(bytes.length));
  room.set(bytes);
  return [bytes.length, ...new Uint32Array(room.buffer)];
}

function padded(length: number): number {
  return Math.ceil(length / 4) * 4;
}
