import { version } from "../../../api/model/version.ts";
import type { BackendName } from "../../../mod.ts";
import { checkDirectory, type Environment, hostFile } from "../../address.ts";
import type { Caller } from "../../client/caller.ts";
import { describe, explained } from "../../client/failure.ts";
import { complaint } from "../../client/output.ts";
import { parse } from "../../client/parse.ts";
import { outputOf, run } from "../../client/run.ts";
import { Session } from "../../client/session.ts";
import { statusOf } from "../../protocol.ts";
import { hostMayRun, type Invocation } from "../../table/command.ts";
import { localLink } from "../local_link.ts";
import { trimLog } from "../log.ts";
import type { HostServices } from "../methods/method.ts";
import type { ScriptClient } from "./script_client.ts";

/**
 * Thrown for what only the script's own process can do: start a program, or read a standard input that the host cannot
 * open. It is thrown before any part of the command is done.
 */
class NeedsOwnProcess extends Error {}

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
  const directory = Deno.realPathSync(`/proc/${pid}/cwd`);
  const caller: Caller = {
    env: environmentOf(pid),
    cwd: () => directory,
    complain: (message) => script.printError(complaint(message)),
    stdin() {
      const input = script.openStdin();
      if (!input) throw new NeedsOwnProcess();
      return input;
    },
    startProgram: () => Promise.reject(new NeedsOwnProcess()),
  };
  const words = readWords(`/proc/${pid}/cmdline`);
  // The script's arguments are the last words, after the shell and the script's own path.
  const call = await parse(words.slice(words.length - ticket.argumentCount), caller);
  if (!hostMayRun(call)) return undefined;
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

// Deno, too, leaves out a variable that is not UTF-8.
function environmentOf(pid: number): Environment {
  const entries = readWords(`/proc/${pid}/environ`).filter((entry) =>
    /^[^=]+=/.test(entry) && !entry.includes("\ufffd")
  );
  return {
    get: (name) => entries.find((entry) => entry.startsWith(`${name}=`))?.slice(name.length + 1),
    toObject: () => Object.fromEntries(entries.map((entry) => entry.split(/=(.*)/s))),
  };
}

// What is not UTF-8 becomes U+FFFD, as in `Deno.args`.
function readWords(path: string): string[] {
  return new TextDecoder().decode(Deno.readFileSync(path)).split("\0").slice(0, -1);
}
