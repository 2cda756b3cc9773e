import { SocketOptions } from "../../ffi/constants/socket.ts";
import { libc } from "../../ffi/library.ts";
import { bind, gdk, glib, GLibFlags, readString, structs } from "../../ffi/mod.ts";
import { waylandTable } from "../../ffi/tables/wayland.ts";

const EXIT_UNAVAILABLE = 6;
// A Wayland request has at most 4096 bytes, and a socket that polls as writable has room for about 150,000.
const CALLS_BETWEEN_CHECKS = 16;
// GDK sends the largest input region, 393,216 bytes, without a pause. A socket's send buffer has 212,992 bytes by
// default, and Linux lets a program raise that to at least twice as much.
const SEND_BUFFER_BYTES = 1 << 20;
const { size, fields } = structs.GPollFD;

/** The descriptor of a `GdkWaylandDisplay`'s socket. */
export function compositorSocket(display: Deno.PointerValue): number {
  return bind(waylandTable).wl_display_get_fd(gdk.gdk_wayland_display_get_wl_display(display));
}

/** Keeps the socket of a `GdkWaylandDisplay` from filling, and reports its loss. GDK exits on any failure of it. */
export class CompositorSocket {
  readonly #display: Deno.PointerValue;
  readonly #socket: number;
  /** A `GPollFD` that waits for the socket to be writable. */
  readonly #writable = new DataView(new ArrayBuffer(size));
  #calls = 0;

  constructor(display: Deno.PointerValue) {
    this.#display = display;
    this.#socket = compositorSocket(display);
    this.#writable.setInt32(fields.fd, this.#socket, true);
    this.#writable.setUint16(fields.events, GLibFlags.G_IO_OUT, true);
    const { SOL_SOCKET, SO_SNDBUF } = SocketOptions;
    const bufferSize = Int32Array.of(SEND_BUFFER_BYTES);
    libc.setsockopt(this.#socket, SOL_SOCKET, SO_SNDBUF, bufferSize, bufferSize.byteLength);
  }

  /**
   * Waits if the program is far ahead of the compositor, as Xlib would. libwayland gives up once the socket is full.
   */
  pace(): void {
    this.#calls++;
    if (this.#calls < CALLS_BETWEEN_CHECKS) return;
    this.#calls = 0;
    glib.g_poll(this.#writable, 1, -1);
  }

  /**
   * Ends the process with a message if a poll of these `GPollFD`s found that the compositor has hung up. Where GDK is the
   * first to notice, GDK ends the process, with its own message and status 1.
   */
  checkPoll(descriptors: Uint8Array, count: number): void {
    const view = new DataView(descriptors.buffer);
    for (let at = 0; at < count * size; at += size) {
      if (view.getInt32(at + fields.fd, true) !== this.#socket) continue;
      if (!(view.getUint16(at + fields.revents, true) & GLibFlags.G_IO_HUP)) continue;
      const name = readString(gdk.gdk_display_get_name(this.#display));
      console.error(`gtkwin: Lost the connection to the Wayland compositor ${name}. GTK cannot go on without it.`);
      libc._exit(EXIT_UNAVAILABLE);
    }
  }
}
