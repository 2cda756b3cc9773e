import { GtkwinError } from "../../api/model/errors.ts";
import { type Address, checkDirectory, hostFile } from "../address.ts";
import { linesOf } from "../lines.ts";
import { baseDirectory, wouldIntrude } from "../ownership.ts";
import { fromWire, messageOf, type StartReport } from "../protocol.ts";
import { type TemporaryVariables, withNotes } from "../temporary_variables.ts";
import { Connection, notAnswering } from "./connection.ts";
import { hostCommand } from "./host_command.ts";
import { unseenModule } from "./unseen_module.ts";

/** Long enough to fetch and compile the host's modules, the first time. */
const START_TIMEOUT = 60_000;
const ATTEMPTS = 3;

/** Starts the host of an address and connects to it. Of several commands that try at once, one starts it. */
export async function launch(address: Address): Promise<Connection> {
  using _lock = await takeStartLock(address);
  for (let attempt = 0;; attempt++) {
    const connection = await Connection.open(address);
    if (connection) return connection;
    if (attempt === ATTEMPTS) throw notAnswering(address);
    await spawn(address);
  }
}

/** Makes the host's directory, and waits until no other process is starting the host. Disposal lets the next go on. */
export async function takeStartLock(address: Address): Promise<Disposable> {
  makeDirectory(address.directory);
  using opened = new DisposableStack();
  const file = opened.use(Deno.openSync(hostFile(address, "start"), { write: true, create: true, mode: 0o600 }));
  if (!file.tryLockSync(true)) await withinStartTimeout(file.lock(true), address);
  return opened.move();
}

/** Makes this process the host. The host exits by itself, so this never resolves. */
export async function becomeHost(): Promise<never> {
  await import(unseenModule("host/main")).catch((error) => {
    const advice = "Give deno compile --include for cli/host/main and cli/client/setup.";
    throw new GtkwinError("unavailable", `Cannot load the host: ${messageOf(error)}. ${advice}`);
  });
  return await new Promise(() => {});
}

function makeDirectory(directory: string): void {
  try {
    Deno.mkdirSync(directory, { mode: 0o700 });
  } catch (cause) {
    if (cause instanceof Deno.errors.NotCapable) throw cause;
    if (!(cause instanceof Deno.errors.AlreadyExists)) {
      const advice = "Set XDG_RUNTIME_DIR to a directory of your own, or unset it.";
      throw new GtkwinError("unavailable", `Cannot make the host's directory: ${messageOf(cause)}. ${advice}`);
    }
  }
  checkDirectory(directory);
}

async function spawn(address: Address): Promise<void> {
  const { args, cwd } = await hostCommand();
  const child = new Deno.Command(Deno.execPath(), {
    args: [...args, address.backend],
    env: withNotes(denoSettings(address)),
    cwd,
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
    detached: true,
  }).spawn();
  // Read from the start, so that a full pipe cannot block the host. The text is used only if the host dies.
  const errorOutput = new Response(child.stderr).text().catch(() => "");
  const report = await withinStartTimeout(readReport(child.stdout), address).catch((error) => {
    child.kill("SIGKILL");
    throw error;
  });
  if (report?.error) throw fromWire(report.error);
  if (report) return child.unref();
  const { code, signal } = await child.status;
  const words = (await errorOutput).trim().replace(/\s+/g, " ").slice(0, 1000);
  throw new GtkwinError(
    "unavailable",
    `The host ended as it started (${signal ?? `status ${code}`}). ${words || `See ${hostFile(address, "log")}.`}`,
  );
}

/** The variables for the host's Deno. Under `sudo -E`, they keep its cache out of another user's home. */
function denoSettings({ directory }: Address): TemporaryVariables {
  const settings = { DENO_NO_UPDATE_CHECK: "1", DENO_NO_PACKAGE_JSON: "1", NO_COLOR: "1" };
  const cache = Deno.env.get("DENO_DIR") || `${baseDirectory("XDG_CACHE_HOME")}/deno`;
  // A command from a registry has its modules in that cache, and the host must run from the same copies.
  const needsCache = !import.meta.url.startsWith("file:");
  return !needsCache && wouldIntrude(cache) ? { ...settings, DENO_DIR: `${directory}/deno` } : settings;
}

/** The first line that the host prints, or `undefined` if it ends without one. */
async function readReport(output: AsyncIterable<Uint8Array>): Promise<StartReport | undefined> {
  for await (const [{ bytes }] of linesOf(output, Infinity)) return JSON.parse(new TextDecoder().decode(bytes));
}

function withinStartTimeout<T>(work: Promise<T>, address: Address): Promise<T> {
  const late = Promise.withResolvers<never>();
  const message = `The host did not start in ${START_TIMEOUT / 1000} s. See ${hostFile(address, "log")}.`;
  const limit = AbortSignal.timeout(START_TIMEOUT);
  limit.onabort = () => late.reject(new GtkwinError("unavailable", message));
  return Promise.race([work, late.promise]).finally(() => {
    limit.onabort = null;
  });
}
