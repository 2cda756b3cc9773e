// The types of the command table. Nothing here, and no step, may import commands.ts, since that imports the steps.
import type { Formatter } from "../client/formatter.ts";
import type { Session } from "../client/session.ts";
import type { JsonObject } from "../protocol.ts";
import type { Params } from "./params.ts";

/**
 * The one description of a command. Parsing, the host's checks, the choice of a host, printing, help, completions and
 * the reference all derive from it, so no other part of the client knows a command by its name.
 */
export interface Command {
  /** One line for lists, with no full stop. */
  readonly summary: string;
  /** A few sentences that follow the summary in the command's help. Every command that can be typed has them. */
  readonly description?: string;
  /** Lines of shell, in which `gtkwin` is the command. */
  readonly examples: readonly string[];

  /** The arguments in order. A `repeatable` one is last, and takes the rest. */
  readonly args?: Params;
  readonly flags?: Params;
  /** The command also takes the options of a window, or only those of any program's window or of a question. */
  readonly windowOptions?: true | "foreign" | "question";
  /** Throws `invalid` for values that do not go together. It runs before any host is asked. */
  readonly check?: (call: Invocation) => void;

  /** A "command" has no method in the host, and a "protocol" method cannot be typed. */
  readonly only?: "command" | "protocol";
  /** Which host gets the request. The default is `hostOfWindow` in hosts.ts. */
  readonly host?: PerCall<HostChoice>;
  /** The command reads `Deno.stdin`, not that of its `Caller`, so the host cannot run it for bin/gtkwin. */
  readonly readsStdin?: PerCall<boolean>;
  /** The command reads the standard input of its `Caller`. bin/gtkwin passes that on, but a key has none. */
  readonly readsCallersStdin?: PerCall<boolean>;
  /** The host cannot run the command for bin/gtkwin, for some other reason. */
  readonly needsOwnProcess?: true;
  /** The command's answer is not one line, so `batch` refuses it. */
  readonly notInBatch?: true;
  /** The host may ask the client to start the program in the `program` param. */
  readonly startsProgram?: PerCall<boolean>;
  /**
   * The answer is meant to cover every program's windows. This says when to warn if the host sees only some. The
   * default is `warnForAllMatches` in full_view.ts.
   */
  readonly needsFullView?: PerCall<WarningTime | false>;

  /** The result as people and shells read it. With none, only `--json` and `--fields` print anything. */
  readonly print?: (format: Formatter) => string | undefined;
  /** The result is one value and not rows, so `null` is printed too. */
  readonly printsOneValue?: true;
  /** The command prints events as they arrive, and no result. So it runs neither in the host nor in a batch. */
  readonly printsEvents?: true;
  /** A result of `null` means that the user gave no answer, and the exit status is 1. */
  readonly nullIsNoAnswer?: PerCall<boolean>;
  /** The warnings to print on standard error for a result. */
  readonly warnings?: (result: JsonObject) => string[];

  /** Loads the command's own client-side code, which takes the place of the plain request and of `print`. */
  readonly step?: () => Promise<Step>;
}

/** A fact about a command that may depend on what was typed. */
export type PerCall<T> = T | ((call: Invocation) => T);

/** The value of such a fact for one command line. */
export function valueFor<T>(fact: PerCall<T>, call: Invocation): T {
  return typeof fact === "function" ? (fact as (call: Invocation) => T)(call) : fact;
}

/**
 * "started" is the best host, which is started if need be. "running" is every host that runs: none is started, and
 * their lists are joined. An {@linkcode Owner} is the running host that has some window, plugin or the like.
 */
export type HostChoice = "started" | "running" | Owner;

/** How to find the host that has something. A desktop with both X11 and Wayland may have two hosts. */
export interface Owner {
  /** The method that lists such things. */
  readonly listMethod: string;
  readonly listParams?: JsonObject;
  /** Whether an item of that list is the one wanted. */
  readonly matches: (item: JsonObject) => boolean;
  /** With no host running: start one, or else give the command's result or throw. It gets the hosts' directory. */
  readonly ifNoHost: "start" | ((directory: string) => unknown);
}

/** When to warn: before the request, after it, or once it has lasted some seconds. */
export type WarningTime = "before" | "after" | "while-waiting";

/** A command line, parsed and checked. */
export interface Invocation {
  name: string;
  command: Command;
  /** The values for the host. */
  params: JsonObject;
  /** The values that the client deals with itself. */
  local: JsonObject;
  /** For each param that a flag gave, the flag as it was typed. */
  typed: Record<string, string>;
}

/** What a command came to. */
export interface Outcome {
  /** What `--json` prints. */
  result: unknown;
  /** What is printed otherwise, if anything. */
  text?: string;
  /** The values to print as they are, a line each or with `--null`, in place of `text`. */
  exact?: (string | Uint8Array)[];
  /** The exit status, where it is not 0. */
  status?: number;
  /** The command has already printed all of its output. */
  printed?: boolean;
}

/** A command's own client-side code. */
export type Step = (call: Invocation, context: StepContext) => Promise<Outcome>;

/** What a step works with. */
export interface StepContext {
  readonly session: Session;
  /** In a batch, standard input holds the commands, and the outcome's text must be one line. */
  readonly inBatch: boolean;
  readonly interpreter: Interpreter;
}

/** The table and the parser, for a step that deals with other command lines. */
export interface Interpreter {
  /** The commands that can be typed, by name. */
  readonly commands: ReadonlyMap<string, Command>;
  splitCommand(words: readonly string[]): { name: string; rest: string[] };
  parse(words: readonly string[]): Promise<Invocation>;
  runInBatch(call: Invocation): Promise<Outcome>;
}

/** Whether the host can run a command line itself, with no process and no streams of the caller's. */
export function hostMayRun(call: Invocation): boolean {
  const { only, needsOwnProcess, printsEvents, readsStdin = false } = call.command;
  return !(call.local.help || only || needsOwnProcess || printsEvents || valueFor(readsStdin, call));
}
