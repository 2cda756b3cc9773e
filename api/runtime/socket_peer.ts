import { SocketOptions } from "../../ffi/constants/socket.ts";
import { libc } from "../../ffi/library.ts";
import { readOwnFile } from "./own_files.ts";

/**
 * The name of the program that listens at the other end of a Unix socket, or `null`. For Xwayland's that is the
 * compositor, which makes the socket and hands it on.
 */
export function peerProgram(socket: number): string | null {
  // A struct ucred: the pid, the uid and the gid.
  const credentials = new Int32Array(3);
  const { SOL_SOCKET, SO_PEERCRED } = SocketOptions;
  if (libc.getsockopt(socket, SOL_SOCKET, SO_PEERCRED, credentials, Uint32Array.of(credentials.byteLength))) {
    return null;
  }
  return readOwnFile(`/proc/${credentials[0]}/comm`)?.trimEnd() ?? null;
}

/** Whether a program's name is sway's. NixOS calls it `.sway-wrapped`. */
export function isSwayProgram(name: string | null): boolean {
  return /^\.?sway/.test(name ?? "");
}

/** Whether sway is at the other end of a socket. */
export function leadsToSway(socket: number): boolean {
  return isSwayProgram(peerProgram(socket));
}
