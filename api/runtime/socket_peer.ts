import { SocketOptions } from "../../ffi/constants/socket.ts";
import { libc } from "../../ffi/library.ts";
import { readOwnFile } from "./own_files.ts";

/** The process that listens at the other end of a Unix socket. */
export interface SocketPeer {
  pid: number;
  uid: number;
  /** The name of its program, which the kernel cuts to 15 bytes. */
  program: string;
}

/**
 * The process at the other end of a socket. The peer of Xwayland's socket is the compositor, which creates that socket
 * and hands it to Xwayland. The result is `null` for a TCP socket, and for a process outside our sandbox.
 */
export function peerOf(socket: number): SocketPeer | null {
  // A struct ucred: the pid, the uid and the gid.
  const credentials = new Uint32Array(3);
  const { SOL_SOCKET, SO_PEERCRED } = SocketOptions;
  const length = Uint32Array.of(credentials.byteLength);
  if (libc.getsockopt(socket, SOL_SOCKET, SO_PEERCRED, credentials, length) !== 0) return null;
  const [pid, uid] = credentials;
  const program = readOwnFile(`/proc/${pid}/comm`)?.trimEnd();
  return program === undefined ? null : { pid, uid, program };
}

/** Whether a program's name is sway's. NixOS calls it `.sway-wrapped`. */
export function isSwayProgram(name: string | undefined): boolean {
  return /^\.?sway/.test(name ?? "");
}

/** Whether sway is at the other end of a socket. */
export function leadsToSway(socket: number): boolean {
  return isSwayProgram(peerOf(socket)?.program);
}
