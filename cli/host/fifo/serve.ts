import { version } from "../../../api/model/version.ts";
import type { BackendName } from "../../../mod.ts";
import { checkDirectory, hostFile } from "../../address.ts";
import { describe, explained } from "../../client/failure.ts";
import { complaint } from "../../client/output.ts";
import { outputOf, run } from "../../client/run.ts";
import { Session } from "../../client/session.ts";
import { statusOf } from "../../protocol.ts";
import type { Invocation } from "../../table/command.ts";
import { localLink } from "../local_link.ts";
import { trimLog } from "../log.ts";
import type { HostServices } from "../methods/method.ts";
import type { ScriptClient } from "./script_client.ts";
import { commandOf, NeedsOwnProcess } from "./script_command.ts";

/** Runs a script's command as cli.ts would, or has the script start cli.ts. Resolves when the script has gone. */
export async function serveScript(script: ScriptClient, host: HostServices): Promise<void> {
  // An error in the command line needs no report here: cli.ts will meet the same error, and explain it.
  const job = await prepare(script, host).catch(() => undefined);
  using session = job?.session;
  if (job && session) void perform(script, session, job.call);
  else script.decline();
  await script.gone;
}

/** The script's parsed command and a session to run it in, or `undefined` if this host cannot run it. */
async function prepare(
  script: ScriptClient,
  host: HostServices,
): Promise<{ session: Session; call: Invocation } | undefined> {
  const { pid, ticket } = script;
  if (ticket.version !== version || !checkDirectory(host.address.directory)) return undefined;
  const command = await commandOf({
    pid,
    argumentCount: ticket.argumentCount,
    complain: (message) => script.printError(complaint(message)),
    openStdin: () => script.openStdin(),
  });
  if (!command) return undefined;
  const { call, caller } = command;
  const link = localLink(host, script);
  script.notify = (event) => link.onEvent(event);
  const session = new Session({ backend: call.local.backend as BackendName | undefined, caller, link });
  const isForThisHost = hostFile(session.addresses[0], "fifo") === hostFile(host.address, "fifo");
  return isForThisHost ? { session, call } : undefined;
}

async function perform(script: ScriptClient, session: Session, call: Invocation): Promise<void> {
  try {
    const outcome = await run(session, call);
    script.finish(outputOf(call, outcome, script.ticket.printsToTerminal), outcome.status ?? 0);
  } catch (thrown) {
    if (thrown instanceof NeedsOwnProcess) return script.decline();
    const error = explained(thrown);
    session.caller.complain(describe(error));
    script.finish(new Uint8Array(0), statusOf(error));
  }
  trimLog();
}
