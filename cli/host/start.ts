import { type BackendName, desktop, GtkwinError, version } from "../../mod.ts";
import { type Address, addressOf, checkDirectory, hostFile } from "../address.ts";
import { Connection, notAnswering } from "../client/connection.ts";
import { encodeMessage, type StartReport, statusOf, toWire } from "../protocol.ts";
import { redirectOutput } from "./descriptors.ts";
import { startGtk } from "./environment.ts";
import { Host } from "./host.ts";
import { log, startLog } from "./log.ts";

const LOCK_PAUSE = 25;
const LOCK_ATTEMPTS = 400;

// Held until the process ends. The garbage collector would close the file without this variable.
let lock: Deno.FsFile;

// Takes the lock, or gives `false` if another host answers. The lock is free once an earlier host has exited or died.
async function becomeTheHost(address: Address): Promise<boolean> {
  lock = Deno.openSync(hostFile(address, "lock"), { write: true, create: true, mode: 0o600 });
  for (let attempt = 0; !lock.tryLockSync(true); attempt++) {
    using other = await Connection.open(address);
    if (other) return false;
    if (attempt === LOCK_ATTEMPTS) throw notAnswering(address);
    await new Promise((resolve) => setTimeout(resolve, LOCK_PAUSE));
  }
  lock.truncateSync();
  lock.writeSync(new TextEncoder().encode(`${Deno.pid}\n`));
  return true;
}

/** Tells the command that started this process how that went. A report with no error means that a host listens. */
function report(outcome: StartReport): void {
  try {
    Deno.stdout.writeSync(encodeMessage(outcome));
  } catch {
    // The command that started the host was ended meanwhile.
  }
}

/**
 * Makes this process the host of a backend. It prints one line for the command that started it, and then sends its
 * output to the log. If another host answers, or this one cannot start, the process exits.
 */
export async function startHost(backend: BackendName): Promise<void> {
  try {
    const address = addressOf(backend);
    if (!checkDirectory(address.directory)) throw new GtkwinError("unavailable", `${address.directory} has gone.`);
    if (!await becomeTheHost(address)) {
      report({});
      Deno.exit();
    }
    startLog(hostFile(address, "log"));
    await startGtk(address);
    // A listener keeps GTK reading from the display, so a host with no window still ends when the display does.
    // Of the events that would do, "workspace" costs the least to watch.
    desktop.on("workspace", () => {});
    await new Host(address).listen();
    log(`gtkwin ${version} started as process ${Deno.pid}`);
    report({});
    redirectOutput(hostFile(address, "log"));
  } catch (error) {
    log("Cannot start:", error instanceof GtkwinError ? error.message : error);
    report({ error: toWire(error) });
    Deno.exit(statusOf(error));
  }
}
