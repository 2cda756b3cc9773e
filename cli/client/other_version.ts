import { GtkwinError } from "../../api/model/errors.ts";
import { version } from "../../api/model/version.ts";
import { hostFile } from "../address.ts";
import type { Retirement } from "../protocol.ts";
import type { Link } from "./connection.ts";

/** How long to wait for an idle host to go, in milliseconds. A host of gtkwin 0.1.0 goes 3 s after its last client. */
const EXIT_TIMEOUT = 4000;
const POLL_INTERVAL = 20;

/**
 * Has a host of another version give way, and resolves once it has gone. Throws `unavailable`, and leaves it be, if
 * anything still needs it.
 */
export async function retire(link: Link): Promise<Pick<Retirement, "stays">> {
  const { ending, stays } = await requestRetirement(link);
  link[Symbol.dispose]();
  if (!ending || !await waitForExit(link)) throw otherVersionError(link);
  return { stays };
}

/** The error for a host of another version that stays. */
export function otherVersionError({ host }: Link): GtkwinError {
  return new GtkwinError(
    "unavailable",
    `The running host is gtkwin ${host.version}, and this command is ${version}. ` +
      `Run "gtkwin quit", which closes its windows, and try again.`,
  );
}

// gtkwin 0.1.0 has no `retire`, and ends by itself if it has no window and no plugin.
async function requestRetirement(link: Link): Promise<Retirement> {
  try {
    if (link.host.version !== "0.1.0") return await link.call("retire") as Retirement;
    const lists = await Promise.all([link.call("list"), link.call("plugin list")]);
    return { ending: lists.flat().length === 0, stays: false };
  } catch {
    // Another command may have retired the host first.
    return { ending: link.lost, stays: false };
  }
}

// A host holds its lock until it exits, and the next host writes its own process id in the lock file.
async function waitForExit({ address, host }: Link): Promise<boolean> {
  const path = hostFile(address, "lock");
  using lock = await Deno.open(path);
  const deadline = performance.now() + EXIT_TIMEOUT;
  while (performance.now() < deadline) {
    const hasExited = await lock.tryLock() || parseInt(await Deno.readTextFile(path)) !== host.pid;
    if (hasExited) return true;
    await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL));
  }
  return false;
}
