// The host's entry. Its last argument is the name of a backend. When bin/gtkwin starts it, a description of that script
// comes first, and the library is loaded only if the script's command needs a host.
import type { BackendName } from "../../mod.ts";
import { restoreTemporaryVariables } from "../temporary_variables.ts";
import { closeInherited } from "./descriptors.ts";
import { FOR_SCRIPT, startForScript } from "./fifo/first_command.ts";
import { dropInheritedStartupId } from "./startup_ids.ts";

const backend = Deno.args.at(-1) as BackendName;

async function start(): Promise<void> {
  const { startHost } = await import("./start.ts");
  await startHost(backend);
}

closeInherited();
dropInheritedStartupId();
restoreTemporaryVariables();
Deno.chdir("/");
if (Deno.args[0] === FOR_SCRIPT) await startForScript(Deno.args.slice(1), start);
else await start();
