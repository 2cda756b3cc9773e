// With no host running, bin/gtkwin starts the host's entry and reads replies from its standard output. The process
// tries the script's command, and becomes the host only if the command asks for one. When it ends with no reply, for
// whatever reason, the script looks for a host again and else runs cli.ts, which explains any failure.
import type { BackendName } from "../../../mod.ts";
import { type Address, checkDirectory, hostFile } from "../../address.ts";
import type { Link } from "../../client/connection.ts";
import { describe, explained } from "../../client/failure.ts";
import { takeStartLock } from "../../client/launch.ts";
import { complaint, print } from "../../client/output.ts";
import { outputOf, run } from "../../client/run.ts";
import { Session } from "../../client/session.ts";
import { statIfThere } from "../../ownership.ts";
import { statusOf } from "../../protocol.ts";
import { libc } from "../libc.ts";
import { errorReply, exitReply, outputReply } from "./replies.ts";
import { commandOf, NeedsOwnProcess } from "./script_command.ts";
import { canOpenStdin } from "./script_stdin.ts";

/** The first argument from bin/gtkwin. Its process id, its count of arguments and the backend's name follow. */
export const FOR_SCRIPT = "--for-script";

/** How long the script may be kept waiting. A display that hangs blocks every timer, so this is an `alarm`. */
const START_SECONDS = 30;

/** Thrown where a command would start the host of an address. No part of the command is done by then. */
class NeedsHost extends Error {
  readonly address: Address;

  constructor(address: Address) {
    super();
    this.address = address;
  }
}

/** A session for a command that is to find no host, and start none. */
class SessionWithoutHost extends Session {
  override started(): Promise<Link> {
    return Promise.reject(new NeedsHost(this.addresses[0]));
  }

  // The script looks for one host only, and a desktop may have two.
  override connect(address: Address): Promise<undefined> {
    return hasSocket(address) ? Promise.reject(new NeedsOwnProcess()) : Promise.resolve(undefined);
  }
}

/** Calls `start` if the script's command needs a host that no other process has started, and else exits. */
export async function startForScript(args: readonly string[], start: () => Promise<void>): Promise<void> {
  const [pid, argumentCount, backend] = args;
  if (libc.setsid() < 0) Deno.exit();
  libc.alarm(START_SECONDS);
  const address = await tryCommand(Number(pid), Number(argumentCount)).catch(() => undefined);
  if (address?.backend !== backend) Deno.exit();
  using _lock = await takeStartLock(address);
  if (hasSocket(address)) Deno.exit();
  await start();
  libc.alarm(0);
}

/** Runs a command, and gives the address of the host that it needs. If it needs none, this prints the replies. */
async function tryCommand(pid: number, argumentCount: number): Promise<Address | undefined> {
  // A command that goes on to need a host is run again, so its warnings are held back.
  const replies: string[] = [];
  const command = await commandOf({
    pid,
    argumentCount,
    complain: (message) => replies.push(errorReply(complaint(message))),
    // What is read here would be lost to the second run.
    openStdin: () => canOpenStdin(pid) ? { read: () => Promise.reject(new NeedsOwnProcess()) } : undefined,
  });
  if (!command) return undefined;
  const { call, caller } = command;
  try {
    const session = new SessionWithoutHost({ backend: call.local.backend as BackendName | undefined, caller });
    const outcome = await run(session, call);
    // With no host, there is no text of a user's to keep from a terminal.
    replies.push(outputReply(outputOf(call, outcome, false)), exitReply(outcome.status ?? 0));
  } catch (thrown) {
    if (thrown instanceof NeedsHost) return thrown.address;
    if (thrown instanceof NeedsOwnProcess) return undefined;
    const error = explained(thrown);
    caller.complain(describe(error));
    replies.push(exitReply(statusOf(error)));
  }
  print(replies.join("\n"));
}

function hasSocket(address: Address): boolean {
  return checkDirectory(address.directory) && statIfThere(hostFile(address, "sock")) !== undefined;
}
