import { GtkwinError } from "../../api/model/errors.ts";
import { version } from "../../api/model/version.ts";
import { hostFile } from "../address.ts";
import type { Retirement } from "../protocol.ts";
import type { Link } from "./connection.ts";

/** How long to wait for an idle host to go, in milliseconds. That of 0.1.0 goes 3 s after its last client. */
const PATIENCE = 4000;

/**
 * Has a host of another version give way, and resolves once it has gone. Throws `unavailable`, and leaves it be, if
 * anything still needs it.
 */
export async function retire(link: Link): Promise<Pick<Retirement, "stays">> {
  const { ending, stays } = await ask(link);
  link[Symbol.dispose]();
  if (!ending || !await goes(link)) throw otherVersionError(link);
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

async function ask(link: Link): Promise<Retirement> {
  try {
    if (link.host.version !== "0.1.0") return await link.call("retire") as Retirement;
    const held = await Promise.all([link.call("list"), link.call("plugin list")]);
    return { ending: held.flat().length === 0, stays: false };
  } catch {
    // Another command may have asked first.
    return { ending: link.lost, stays: false };
  }
}

// It holds its lock to the very end, and a successor writes its own id there.
async function goes({ address, host }: Link): Promise<boolean> {
  const path = hostFile(address, "lock");
  using lock = await Deno.open(path);
  for (const end = performance.now() + PATIENCE; performance.now() < end;) {
    if (await lock.tryLock() || parseInt(await Deno.readTextFile(path)) !== host.pid) return true;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  return false;
}
