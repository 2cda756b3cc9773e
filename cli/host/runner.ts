import { invalid } from "../../api/model/errors.ts";
import { spawnDetached } from "../../api/model/program.ts";
import type { Caller } from "../client/caller.ts";
import type { Link } from "../client/connection.ts";
import { parse } from "../client/parse.ts";
import { checkCall, run } from "../client/run.ts";
import { Session } from "../client/session.ts";
import { withoutProgramName } from "../client/words.ts";
import { hostMayRun, type Invocation, valueFor } from "../table/command.ts";
import { log } from "./log.ts";

/** Variables by which a launcher marks one start of one program. A command that runs later must not pass them on. */
const SINGLE_USE_VARIABLES = ["DESKTOP_STARTUP_ID", "XDG_ACTIVATION_TOKEN", "DESKTOP_AUTOSTART_ID"];

/** What the host keeps of whoever gave it a command line to run later. */
export interface Origin {
  /** The directory that relative paths count from. */
  base: string;
  /** The directory in which programs start. */
  cwd: string;
  /** The whole environment of programs. */
  env: Record<string, string>;
}

/** A command line of a key or of the startup file, parsed and checked. */
export interface StoredCommand {
  words: readonly string[];
  call: Invocation;
  origin: Origin;
}

/** How one run of a stored command goes. */
export interface RunOptions {
  /** Cancels a command that waits. */
  signal: AbortSignal;
  /** Called when the command has started its program. */
  onProgramStarted?: () => void;
}

/** Parses and checks a command line. Throws `invalid`, also for a command that needs a process of its own. */
export async function storeCommand(given: readonly string[], origin: Origin): Promise<StoredCommand> {
  const words = withoutProgramName(given);
  const call = await parse(words, callerFor(origin));
  const flag = ["stdin", "backend", "help"].find((each) => call.local[each]);
  if (flag) throw invalid(`Cannot use --${flag} for a key or in the startup file.`);
  if (!hostMayRun(call) || valueFor(call.command.readsCallersStdin ?? false, call)) {
    throw invalid(
      `Cannot use ${call.name} for a key or in the startup file: it needs a process or an input of its own.`,
    );
  }
  await checkCall(call);
  return { words, call, origin };
}

/** Runs stored commands in the host, with the client's code and no client process. Their output is dropped. */
export class Runner {
  readonly #connect: (signal: AbortSignal) => Link;

  /** `connect` gives a link to this host, whose requests the signal cancels. */
  constructor(connect: (signal: AbortSignal) => Link) {
    this.#connect = connect;
  }

  /** Resolves when a command is done, and rejects with its error. A question that is cancelled is no error. */
  async run({ call, origin }: StoredCommand, { signal, onProgramStarted }: RunOptions): Promise<void> {
    const finished = new AbortController();
    const finish = (): void => finished.abort();
    signal.addEventListener("abort", finish);
    const link = this.#connect(finished.signal);
    using session = new Session({ caller: callerFor(origin, onProgramStarted), link, addresses: [link.address] });
    try {
      await run(session, call);
    } finally {
      signal.removeEventListener("abort", finish);
      // To the host this is a client that has gone, so a window of `open --wait` is closed.
      finish();
    }
  }
}

function callerFor({ base, cwd, env }: Origin, onProgramStarted?: () => void): Caller {
  const variables = (): Record<string, string> =>
    Object.fromEntries(Object.entries(env).filter(([name]) => !SINGLE_USE_VARIABLES.includes(name)));
  return {
    env: { get: (name) => variables()[name], toObject: variables },
    cwd: () => base,
    complain: log,
    async startProgram([name, ...args], runId) {
      const { withUsualFileLimit } = await import("../client/spawn.ts");
      const isRelativePath = name.includes("/") && !name.startsWith("/");
      const program = isRelativePath ? `${base}/${name}` : name;
      const started = withUsualFileLimit(() => spawnDetached([program, ...args], runId, { cwd, env: variables() }));
      onProgramStarted?.();
      return started;
    },
  };
}
