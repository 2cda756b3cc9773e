// ssh does not log out while a connection that it forwards is open, so an idle host must not keep one.
import { isForwarder, machineOfDisplay } from "../../api/model/forwarding.ts";
import type { BackendName } from "../../mod.ts";
import { openDescriptors } from "./descriptors.ts";
import { libc } from "./libc.ts";

const SOL_SOCKET = 1;
const SO_PEERCRED = 17;
const LOOPBACK = /^(localhost|ip6-localhost|127(\.\d+){3}|\[?::1\]?)$/;

/** Whether the display is reached through ssh. GTK must have started. */
export function displayIsForwarded(backend: BackendName): boolean {
  return displayIsTunnelled(backend) || [...openDescriptors().keys()].some((each) => isForwarder(peerName(each)));
}

/** Whether `DISPLAY` names a TCP port of this very machine, as in `localhost:10.0`. A local server has a Unix socket. */
export function displayIsTunnelled(backend: BackendName): boolean {
  const machine = machineOfDisplay(Deno.env.get("DISPLAY") ?? "");
  if (backend !== "x11" || machine === null) return false;
  // sshd gives the machine's own name under "X11UseLocalhost no".
  return LOOPBACK.test(machine) || machine === Deno.hostname();
}

// The program that listens at the other end of a Unix socket. Empty for any other descriptor.
function peerName(descriptor: number): string {
  // A struct ucred: the pid, the uid and the gid.
  const credentials = new Int32Array(3);
  const size = Uint32Array.of(credentials.byteLength);
  if (libc.getsockopt(descriptor, SOL_SOCKET, SO_PEERCRED, credentials, size) !== 0) return "";
  try {
    return Deno.readTextFileSync(`/proc/${credentials[0]}/comm`).trimEnd();
  } catch {
    return "";
  }
}
