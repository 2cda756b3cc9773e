import { join } from "node:path";
import { Child, type ChildOptions, type Result } from "./child.ts";
import { changeEnv, type EnvChanges } from "./environment.ts";
import type { Place } from "./tool.ts";
import { assertNoGtkWarnings } from "./warnings.ts";

/** The root of the repository. */
export const ROOT: string = join(import.meta.dirname!, "..", "..");

/** The words that run the command with Deno. */
export const DENO_COMMAND: readonly string[] = [Deno.execPath(), "run", "-A", join(ROOT, "cli.ts")];

/** The installed command. */
export const SCRIPT: string = join(ROOT, "bin", "gtkwin");

/** The words that run the command under test, which the runner sets to each of the two in turn. */
export const GTKWIN: readonly string[] = Deno.env.get("GTKWIN_TEST_COMMAND") === "script" ? [SCRIPT] : DENO_COMMAND;

/** Options for running the command or a script. */
export interface RunOptions extends Omit<ChildOptions, "env"> {
  /** Changes to the desktop's environment; `undefined` removes a variable. */
  env?: EnvChanges;
  /** Milliseconds to wait for the end; 60 s by default. */
  timeout?: number;
  /** For a test that provokes a GTK warning on purpose. */
  allowWarnings?: boolean;
}

/** Options for running a script. */
export interface ScriptOptions extends RunOptions {
  /** Flags of `deno run`, in place of `-A`. */
  flags?: string[];
  /** The script's `Deno.args`. */
  args?: string[];
}

/** A child that uses the library: waiting for it, or disposing of it, fails if GTK complained. */
class CheckedChild extends Child {
  readonly #options: RunOptions;
  readonly #file?: string;

  constructor(command: string[], place: Place, options: RunOptions & { file?: string }) {
    super(command, { ...options, env: changeEnv(place.env, options.env) });
    this.#options = options;
    this.#file = options.file;
  }

  override async wait(timeout = this.#options.timeout): Promise<Result> {
    const result = await super.wait(timeout);
    this.#check();
    return result;
  }

  override async [Symbol.asyncDispose](): Promise<void> {
    await this.stop();
    if (this.#file) await Deno.remove(this.#file);
    this.#check();
  }

  #check(): void {
    if (!this.#options.allowWarnings) assertNoGtkWarnings(this.stderr);
  }
}

async function finish(child: Child): Promise<Result> {
  try {
    return await child.wait();
  } finally {
    await child[Symbol.asyncDispose]();
  }
}

/**
 * Starts a Deno program given as source, which can import "@gtkwin/gtkwin" and "@gtkwin/gtkwin/ffi". Its input stays
 * open for `write`. Dispose of it with `await using`.
 */
export function spawnScript(place: Place, source: string, options: ScriptOptions = {}): Child {
  const { flags = ["-A"], args = [] } = options;
  const file = Deno.makeTempFileSync({ prefix: "gtkwin-script-", suffix: ".ts" });
  Deno.writeTextFileSync(file, source);
  const deno = [Deno.execPath(), "run", "--no-prompt", "--config", join(ROOT, "deno.json")];
  return new CheckedChild([...deno, ...flags, file, ...args], place, { stdin: true, ...options, file });
}

/** Runs a Deno program given as source to its end. See {@link spawnScript}. */
export function runScript(place: Place, source: string, options: ScriptOptions = {}): Promise<Result> {
  return finish(spawnScript(place, source, { stdin: undefined, ...options }));
}

/** Starts the command, for `watch`, `wait` and others that keep running. Dispose of it with `await using`. */
export function spawnGtkwin(place: Place, args: readonly (string | number)[], options: RunOptions = {}): Child {
  return new CheckedChild([...GTKWIN, ...args.map(String)], place, options);
}

/** Runs the command to its end. */
export function gtkwin(place: Place, args: readonly (string | number)[], options?: RunOptions): Promise<Result> {
  return finish(spawnGtkwin(place, args, options));
}
