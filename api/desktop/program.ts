import { GtkwinError, invalid, quote } from "../model/errors.ts";
import { showPath } from "../model/files.ts";
import { namesIn, readOwnFile, readOwnWords } from "../runtime/own_files.ts";

/** A process that leaves both its parent and its session, as gvim does, is still known by this variable. */
const MARK = "GTKWIN_RUN_ID";
const MAX_GENERATIONS = 64;

/** Where a program is started. */
export interface Surroundings {
  /** The program's directory. The default is this one's. */
  cwd?: string;
  /** The program's whole environment. The default is this one's. */
  env?: Record<string, string>;
}

/** A program that has been started to outlive this one, and the processes that come from it. */
export class Program {
  readonly name: string;
  /** Resolves when its first process ends. It does not keep this one alive. */
  readonly status: Promise<Deno.CommandStatus>;
  readonly #pid: number;
  readonly #mark = crypto.randomUUID();

  /** Throws `not-found`, `invalid`, or `unavailable` without the permission. */
  constructor([name, ...args]: readonly string[], { cwd, env }: Surroundings) {
    this.name = name;
    try {
      const child = new Deno.Command(name, {
        args,
        cwd,
        env: { ...env, [MARK]: this.#mark },
        clearEnv: env !== undefined,
        stdin: "null",
        stdout: "null",
        stderr: "null",
        detached: true,
      }).spawn();
      child.unref();
      [this.#pid, this.status] = [child.pid, child.status];
    } catch (error) {
      throw startFailure(error, name, cwd);
    }
  }

  /** Whether a process is this program's, or one that it has started. */
  owns(pid: number | null): boolean {
    if (pid === null) return false;
    for (let [each, left] = [pid, MAX_GENERATIONS]; each > 1 && left > 0; left--) {
      const { parent, session } = relativesOf(each);
      if (each === this.#pid || session === this.#pid) return true;
      each = parent;
    }
    return readOwnWords(`/proc/${pid}/environ`).includes(`${MARK}=${this.#mark}`);
  }

  /** Whether any process of it is left. */
  isRunning(): boolean {
    return namesIn("/proc").map(Number).some((pid) => pid > 0 && !relativesOf(pid).ended && this.owns(pid));
  }
}

function relativesOf(pid: number): { parent: number; session: number; ended: boolean } {
  // The name, which comes before these in brackets, may hold anything.
  const [state, parent, , session] = readOwnFile(`/proc/${pid}/stat`)?.replace(/^.*\) /s, "").split(" ") ?? ["Z"];
  return { parent: Number(parent), session: Number(session), ended: state === "Z" };
}

function startFailure(cause: unknown, name: string, cwd: string | undefined): Error {
  const start = `Cannot start ${quote(name)}`;
  if (cause instanceof Deno.errors.NotCapable) {
    return new GtkwinError("unavailable", `${start} without the permission. Run Deno with --allow-run.`, { cause });
  }
  const reason = cause instanceof Error ? cause.message : String(cause);
  if (cwd !== undefined && /No such cwd|cwd is not a dir/.test(reason)) {
    return invalid(`${start}: there is no directory ${showPath(cwd)}.`, cause);
  }
  if (!(cause instanceof Deno.errors.NotFound)) {
    return invalid(`${start}: ${reason.replace(/^.*: | \(os error.*/gs, "").toLowerCase()}.`, cause);
  }
  const advice = /\s/.test(name) ? " It goes through no shell, so give each argument as a word of its own." : "";
  return new GtkwinError("not-found", `${start}: there is no such program.${advice}`, { cause });
}
