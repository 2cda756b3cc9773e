import type { Environment } from "../../address.ts";
import type { Caller } from "../../client/caller.ts";
import { parse } from "../../client/parse.ts";
import type { Reader } from "../../lines.ts";
import { hostMayRun, type Invocation } from "../../table/command.ts";

/**
 * Thrown for what only the script's own process can do: start a program, or read a standard input that the host cannot
 * open. It is thrown before any part of the command is done.
 */
export class NeedsOwnProcess extends Error {}

/** A run of bin/gtkwin that waits for replies. */
export interface WaitingScript {
  pid: number;
  argumentCount: number;
  /** Has it print a warning or an error. */
  complain(message: string): void;
  /** Its standard input, if that is of a kind that another process can read. */
  openStdin(): Reader | undefined;
}

/** Reads a script's command from /proc. It is `undefined` if only cli.ts can run it. Throws as `parse` does. */
export async function commandOf(script: WaitingScript): Promise<{ call: Invocation; caller: Caller } | undefined> {
  const { pid, argumentCount, complain } = script;
  const directory = Deno.realPathSync(`/proc/${pid}/cwd`);
  const caller: Caller = {
    env: environmentOf(pid),
    cwd: () => directory,
    complain,
    stdin() {
      const input = script.openStdin();
      if (!input) throw new NeedsOwnProcess();
      return input;
    },
    startProgram: () => Promise.reject(new NeedsOwnProcess()),
  };
  const words = readWords(`/proc/${pid}/cmdline`);
  // The script's arguments are the last words, after the shell and the script's own path.
  const call = await parse(words.slice(words.length - argumentCount), caller);
  return hostMayRun(call) ? { call, caller } : undefined;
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
