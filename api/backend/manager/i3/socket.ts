import { UnixSocket } from "../../../runtime/socket.ts";
import { clientPid } from "../../xlib/client_pid.ts";
import { root } from "../../xlib/connection.ts";
import { unseenWindow } from "../../xlib/events.ts";
import { readNumbers, readText } from "../../xlib/properties.ts";
import { attributesOf } from "../../xlib/windows.ts";

/** The root property in which i3 names its IPC socket. i3 writes it again when it restarts. */
export const SOCKET_PROPERTY = "I3_SOCKET_PATH";

let sharesProcessIds: boolean | undefined;

/**
 * Connects to the i3 that manages our display, or says why not, in a whole sentence. The X server says which process
 * the window manager is, and only that process is accepted at the other end of the socket.
 */
export function connectToI3(): UnixSocket | string {
  if (!serverKnowsOurPid()) {
    return "Cannot tell which process i3 is, as over ssh or in a sandbox, so its socket is not used. " +
      "Use gtkwin on i3's machine, outside any sandbox.";
  }
  const path = readText(root, SOCKET_PROPERTY);
  const socket = path ? UnixSocket.connect(path) : null;
  const [checkWindow] = readNumbers(root, "_NET_SUPPORTING_WM_CHECK");
  if (socket && socket.peer?.pid === clientPid(checkWindow)) return socket;
  socket?.[Symbol.dispose]();
  return `The i3 of this display does not listen at the socket that ${SOCKET_PROPERTY} names, or not for this user. ` +
    "Use i3's restart command, which makes the socket anew.";
}

// Under `ssh -X`, the socket's path and i3's process id are those of another machine, and another i3 may have both on
// this one. The X server's process ids mean something here only if it gives our own for a window of ours.
function serverKnowsOurPid(): boolean {
  // `clientPid` asks on a connection of its own, so reading the attributes first makes sure that the window exists.
  sharesProcessIds ??= attributesOf(unseenWindow()) !== null && clientPid(unseenWindow()) === Deno.pid;
  return sharesProcessIds;
}
