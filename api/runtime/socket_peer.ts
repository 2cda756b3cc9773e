import { SocketOptions } from "../../ffi/constants/socket.ts";
import { libc } from "../../ffi/library.ts";
import { cString, glib, readString } from "../../ffi/mod.ts";

/**
 * The name of the program that listens at the other end of a Unix socket, or `null`. For Xwayland's that is the
 * compositor, which makes the socket and hands it on.
 */
function peerProgram(socket: number): string | null {
  // A struct ucred: the pid, the uid and the gid.
  const credentials = new Int32Array(3);
  const { SOL_SOCKET, SO_PEERCRED } = SocketOptions;
  if (libc.getsockopt(socket, SOL_SOCKET, SO_PEERCRED, credentials, Uint32Array.of(credentials.byteLength))) {
    return null;
  }
  // Through GLib, so that no --allow-read is needed.
  const contents = new BigUint64Array(1);
  if (!glib.g_file_get_contents(cString(`/proc/${credentials[0]}/comm`), contents, null, null)) return null;
  const pointer = Deno.UnsafePointer.create(contents[0]);
  const name = readString(pointer);
  glib.g_free(pointer);
  return name && name.trimEnd();
}

/** Whether sway is at the other end of a socket. NixOS calls it `.sway-wrapped`. */
export function leadsToSway(socket: number): boolean {
  return /^\.?sway/.test(peerProgram(socket) ?? "");
}
