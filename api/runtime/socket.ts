import { GioSocket } from "../../ffi/constants/socket.ts";
import { bind, glib, type Symbols } from "../../ffi/mod.ts";
import { gioTable } from "../../ffi/tables/gio.ts";
import { createClosure } from "./signals.ts";
import { peerOf, type SocketPeer } from "./socket_peer.ts";

/** GIO's sockets and D-Bus messages. */
export const gio: Symbols<typeof gioTable> = bind(gioTable);

const CHUNK_BYTES = 65536;
/** The socket is closed if the peer reads nothing for this long, since a half-sent message cannot be taken back. */
const WRITE_MILLISECONDS = 2000;
let chunk: Uint8Array<ArrayBuffer> | undefined;

/**
 * A Unix stream socket with blocking reads. Deno's sockets need more permissions, and are asynchronous: a getter has to
 * wait for its answer without returning to the event loop.
 */
export class UnixSocket implements Disposable {
  #socket: Deno.PointerValue;
  #received: Uint8Array<ArrayBuffer> = new Uint8Array();
  #watch: Disposable | undefined;

  private constructor(socket: Deno.PointerValue) {
    this.#socket = socket;
  }

  /** Connects to a path or to an abstract name. Gives `null` if nothing listens there. */
  static connect(path: string, abstract = false): UnixSocket | null {
    const socket = gio.g_socket_new(GioSocket.G_SOCKET_FAMILY_UNIX, GioSocket.G_SOCKET_TYPE_STREAM, 0, null);
    if (!socket) return null;
    gio.g_socket_set_blocking(socket, 0);
    const name = new TextEncoder().encode(path);
    const type = abstract ? GioSocket.G_UNIX_SOCKET_ADDRESS_ABSTRACT : GioSocket.G_UNIX_SOCKET_ADDRESS_PATH;
    const address = gio.g_unix_socket_address_new_with_type(name, name.length, type);
    const connected = gio.g_socket_connect(socket, address, null, null);
    glib.g_object_unref(address);
    if (connected) return new UnixSocket(socket);
    glib.g_object_unref(socket);
    return null;
  }

  /** Whether either side has closed it. */
  get closed(): boolean {
    return this.#socket === null;
  }

  /** The process that listens at the other end, where that can be known. */
  get peer(): SocketPeer | null {
    return this.#socket && peerOf(gio.g_socket_get_fd(this.#socket));
  }

  /** The bytes that have been received and not yet taken. */
  get received(): Uint8Array<ArrayBuffer> {
    return this.#received;
  }

  /** Takes the first of the received bytes. */
  take(count: number): Uint8Array<ArrayBuffer> {
    const taken = this.#received.subarray(0, count);
    this.#received = this.#received.subarray(count);
    return taken;
  }

  /** Sends all of some bytes, or closes the socket. */
  write(bytes: Uint8Array<ArrayBuffer>): void {
    let rest = bytes;
    while (rest.length > 0 && this.#socket) {
      const sent = this.#isReady(GioSocket.G_IO_OUT, WRITE_MILLISECONDS)
        ? Number(gio.g_socket_send(this.#socket, rest, BigInt(rest.length), null, null))
        : -1;
      if (sent < 0) this[Symbol.dispose]();
      else rest = rest.subarray(sent);
    }
  }

  /** Waits at most so long for more bytes, and says whether any came. */
  receive(milliseconds: number): boolean {
    if (!this.#socket || !this.#isReady(GioSocket.G_IO_IN, milliseconds)) return false;
    chunk ??= new Uint8Array(CHUNK_BYTES);
    const count = Number(gio.g_socket_receive(this.#socket, chunk, BigInt(CHUNK_BYTES), null, null));
    if (count <= 0) {
      this[Symbol.dispose]();
      return false;
    }
    const all = new Uint8Array(this.#received.length + count);
    all.set(this.#received);
    all.set(chunk.subarray(0, count), this.#received.length);
    this.#received = all;
    return true;
  }

  /** Makes the main loop call back whenever there is something to receive, or the peer has closed the socket. */
  watch(callback: () => void): void {
    if (!this.#socket) return;
    const source = gio.g_socket_create_source(this.#socket, GioSocket.G_IO_IN, null);
    const closure = createClosure(() => {
      callback();
      // For GLib, true means to keep the source.
      return true;
    });
    gio.g_source_set_closure(source, closure.pointer);
    gio.g_source_attach(source, null);
    this.#watch = {
      [Symbol.dispose](): void {
        closure[Symbol.dispose]();
        gio.g_source_destroy(source);
        gio.g_source_unref(source);
      },
    };
  }

  [Symbol.dispose](): void {
    if (!this.#socket) return;
    this.#watch?.[Symbol.dispose]();
    gio.g_socket_close(this.#socket, null);
    glib.g_object_unref(this.#socket);
    this.#socket = null;
  }

  #isReady(condition: number, milliseconds: number): boolean {
    const microseconds = BigInt(Math.max(0, Math.round(milliseconds * 1000)));
    return gio.g_socket_condition_timed_wait(this.#socket, condition, microseconds, null, null) !== 0;
  }
}
