import type { StartedProcess } from "../../api/model/program.ts";
import type { Environment } from "../address.ts";
import type { Reader } from "../lines.ts";
import { complain } from "./output.ts";

/** The process that a command line was typed to: this one, or a `bin/gtkwin` that has handed it to the host. */
export interface Caller {
  readonly env: Environment;
  /** Its directory. Throws `Deno.errors.NotFound` if that has been removed. */
  cwd(): string;
  /** Prints a warning or an error on its standard error. */
  complain(message: string): void;
  /** Its standard input, or `undefined` if that is a terminal. Call it before any part of the command is done. */
  stdin?(): Reader | undefined;
  /** Starts a program as its child. */
  startProgram(command: readonly string[], runId: string): Promise<StartedProcess>;
}

/** This process as a caller. */
export const thisProcess: Caller = {
  env: Deno.env,
  cwd: () => Deno.cwd(),
  complain,
  stdin: () => Deno.stdin.isTerminal() ? undefined : Deno.stdin,
  startProgram: async (command, runId) => (await import("./spawn.ts")).spawnAsCaller(command, runId),
};
