// The host's entry. Its last argument is the name of a backend. When bin/gtkwin starts it, a description of that script
// comes first, and the library is loaded only if the script's command needs a host.
import type { BackendName } from "../../mod.ts";
import { restoreTemporaryVariables } from "../temporary_variables.ts";
import { closeInherited } from "./descriptors.ts";
import { FOR_SCRIPT, startForScript } from "./fifo/first_command.ts";
import { libc } from "./libc.ts";
import { resetIgnoredSignals } from "./signals.ts";
import { dropInheritedStartupId } from "./startup_ids.ts";

const RTLD_LAZY = 1;

const backend = Deno.args.at(-1) as BackendName;

async function start(): Promise<void> {
  const [{ startHost }] = await Promise.all([import("./start.ts"), preloadGtk()]);
  await startHost(backend);
}

// Loads GTK on another thread while Deno compiles the library, which then finds it loaded, or says why it is not.
function preloadGtk(): Promise<unknown> {
  const name = Deno.env.get("GTKWIN_LIBRARY") || "libgtk-4.so.1";
  return libc.dlopen(new TextEncoder().encode(`${name}\0`), RTLD_LAZY);
}

closeInherited();
resetIgnoredSignals();
dropInheritedStartupId();
restoreTemporaryVariables();
Deno.chdir("/");
if (Deno.args[0] === FOR_SCRIPT) await startForScript(Deno.args.slice(1), start);
else await start();
