import type { Environment } from "../address.ts";
import { complain } from "./output.ts";

/** The process that a command line was typed to: this one, or a `bin/gtkwin` that has handed it to the host. */
export interface Caller {
  readonly env: Environment;
  /** Its directory. Throws `Deno.errors.NotFound` if that has been removed. */
  cwd(): string;
  /** Prints a warning or an error on its standard error. */
  complain(message: string): void;
}

/** This process as a caller. */
export const thisProcess: Caller = { env: Deno.env, cwd: () => Deno.cwd(), complain };
