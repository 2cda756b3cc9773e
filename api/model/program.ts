import { GtkwinError, invalid, quote } from "./errors.ts";
import { showPath } from "./files.ts";
import { type Kind, listOf, mustBe, text } from "./options/kinds.ts";

/** The most bytes that Linux allows in one argument or environment variable. */
const MAX_WORD_BYTES = 131071;
const MAX_WORDS = 16384;

const word = text(MAX_WORD_BYTES, "PROGRAM");
const wordList = listOf(word, MAX_WORDS);

/** A program and its arguments. */
export const commandLine: Kind<readonly string[]> = {
  ...wordList,
  check(value, name) {
    const words = wordList.check(value, name);
    if (!words[0]) throw invalid(`${name} must start with the name of a program. Is a variable unset?`);
    return words;
  },
};

/** Environment variables by name. */
export const environment: Kind<Record<string, string>> = {
  ...word,
  check(value, name) {
    if (typeof value !== "object" || value === null || Array.isArray(value)) throw mustBe(name, "an object", value);
    const variables = Object.entries(value).map(([key, each]) => {
      if (!/^[^=\0]+$/.test(key)) throw invalid(`${quote(key)} in ${name} cannot be the name of a variable.`);
      return [key, word.check(each, `${name}.${key}`)];
    });
    return Object.fromEntries(variables);
  },
};

/**
 * The environment variable that marks the processes of a program that we start. It identifies even a process that
 * leaves both its parent and its session, as gvim does.
 */
export const RUN_ID_VARIABLE = "GTKWIN_RUN_ID";

/** Where a program is started. */
export interface Surroundings {
  /** The program's working directory. The default is that of the calling process. */
  cwd?: string;
  /** The program's whole environment. The default is that of the calling process. */
  env?: Record<string, string>;
}

/** How a process ended. */
export interface ExitStatus {
  code: number;
  /** The name of the signal that ended it, if one did. */
  signal: string | null;
}

/** The first process of a program. */
export interface StartedProcess {
  pid: number;
  /** Resolves when it ends. It does not keep this process alive. */
  status: Promise<ExitStatus>;
}

/** What starts one program. */
export interface Launcher {
  /** What the program gets for `GTKWIN_RUN_ID`. */
  readonly runId: string;
  start(): Promise<StartedProcess>;
}

/**
 * The key of a private option of `desktop.run` and `desktop.jump`: a launcher that starts the program in their place.
 */
export const LAUNCHER: unique symbol = Symbol("launcher");

/** Starts a program to outlive this one. Throws `not-found`, `invalid`, or `unavailable` without the permission. */
export function spawnDetached(
  [name, ...args]: readonly string[],
  runId: string,
  { cwd, env }: Surroundings = {},
): StartedProcess {
  try {
    const child = new Deno.Command(name, {
      args,
      cwd,
      env: { ...env, [RUN_ID_VARIABLE]: runId },
      clearEnv: env !== undefined,
      stdin: "null",
      stdout: "null",
      stderr: "null",
      detached: true,
    }).spawn();
    child.unref();
    return { pid: child.pid, status: child.status };
  } catch (error) {
    throw startFailure(error, name, cwd);
  }
}

/** The error for a program that the system would not start. */
export function startFailure(cause: unknown, name: string, cwd?: string): Error {
  const start = `Cannot start ${quote(name)}`;
  if (cause instanceof Deno.errors.NotCapable) {
    return new GtkwinError("unavailable", `${start} without the permission. Run Deno with --allow-run.`, { cause });
  }
  const reason = cause instanceof Error ? cause.message : String(cause);
  if (cwd !== undefined && /No such cwd|cwd is not a dir/.test(reason)) {
    return invalid(`${start}: there is no directory ${showPath(cwd)}.`, cause);
  }
  if (!(cause instanceof Deno.errors.NotFound)) {
    // Deno's message is like "Failed to spawn 'name': Permission denied (os error 13)". Keep only the middle.
    const systemReason = reason.replace(/^.*: | \(os error.*/gs, "").toLowerCase();
    return invalid(`${start}: ${systemReason}.`, cause);
  }
  const advice = /\s/.test(name) ? " It goes through no shell, so give each argument as a word of its own." : "";
  return new GtkwinError("not-found", `${start}: there is no such program.${advice}`, { cause });
}
