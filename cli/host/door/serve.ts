import { version } from "../../../api/model/version.ts";
import type { BackendName } from "../../../mod.ts";
import { checkDirectory, type Environment, hostFile } from "../../address.ts";
import type { Caller } from "../../client/caller.ts";
import type { Link } from "../../client/connection.ts";
import { describe, explained } from "../../client/failure.ts";
import { complaint } from "../../client/output.ts";
import { type Invocation, parse } from "../../client/parse.ts";
import { outputOf, run, usesStreams } from "../../client/run.ts";
import { Session } from "../../client/session.ts";
import { fromWire, statusOf } from "../../protocol.ts";
import { commands, type HostCommandName } from "../../table/commands.ts";
import { carryOut } from "../dispatch.ts";
import { trimLog } from "../log.ts";
import type { HostServices } from "../methods/method.ts";
import type { Visit } from "./visit.ts";

/** These are about the caller's own Deno, or outlast the host. */
const NOT_IN_THE_HOST = ["doctor", "quit"];

/** A program has to be started, which the host cannot do as if it were the script. Nothing has been done by then. */
class NeedsOwnProcess extends Error {}

/** Runs a script's command as cli.ts would, or else sends the script there. Resolves when the script has gone. */
export async function serveVisit(visit: Visit, host: HostServices): Promise<void> {
  // Whatever goes wrong this early, cli.ts meets too, and explains.
  const job = await prepare(visit, host).catch(() => undefined);
  using session = job?.session;
  if (job && session) void perform(visit, session, job.call);
  else visit.sendAway();
  await visit.gone;
}

async function prepare(visit: Visit, host: HostServices): Promise<{ session: Session; call: Invocation } | undefined> {
  const { pid, ticket } = visit;
  if (ticket.version !== version || !checkDirectory(host.address.directory)) return undefined;
  const directory = Deno.realPathSync(`/proc/${pid}/cwd`);
  const caller: Caller = {
    env: environmentOf(pid),
    cwd: () => directory,
    complain: (message) => visit.printError(complaint(message)),
    startProgram: () => Promise.reject(new NeedsOwnProcess()),
  };
  const words = readWords(`/proc/${pid}/cmdline`);
  const call = await parse(words.slice(words.length - ticket.count), caller);
  const { name, local } = call;
  if (local.help || usesStreams(call) || commands[name].only || NOT_IN_THE_HOST.includes(name)) return undefined;
  const session = new Session({ backend: local.backend as BackendName | undefined, caller, link: linkTo(host, visit) });
  return hostFile(session.addresses[0], "door") === hostFile(host.address, "door") ? { session, call } : undefined;
}

async function perform(visit: Visit, session: Session, call: Invocation): Promise<void> {
  try {
    const outcome = await run(session, call);
    visit.finish(outputOf(call, outcome, visit.ticket.terminal), outcome.status ?? 0);
  } catch (thrown) {
    if (thrown instanceof NeedsOwnProcess) return visit.sendAway();
    const error = explained(thrown);
    session.caller.complain(describe(error));
    visit.finish(new Uint8Array(0), statusOf(error));
  }
  trimLog();
}

// Values go through JSON both ways, to be just what the socket would have carried.
function linkTo(host: HostServices, peer: Visit): Link {
  const carried = <T>(value: T): T => JSON.parse(JSON.stringify(value));
  const link: Link = {
    address: host.address,
    host: { version, pid: Deno.pid },
    lost: false,
    onEvent() {},
    async call(name, params = {}) {
      const response = carried(await carryOut(name as HostCommandName, carried(params), { host, peer }));
      if ("error" in response) throw fromWire(response.error);
      return response.result;
    },
    ended: () => peer.gone,
    [Symbol.dispose]() {},
  };
  peer.notify = (event) => link.onEvent(event);
  return link;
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
