import { type ExitStatus, type Launcher, RUN_ID_VARIABLE, spawnDetached, type Surroundings } from "../model/program.ts";
import { namesIn, readOwnFile, readOwnWords } from "../runtime/own_files.ts";

export type { Surroundings };

// How far up a process's ancestors are searched for the program.
const MAX_GENERATIONS = 64;

/** A launcher that starts a program from this process. */
export function ownLauncher(command: readonly string[], surroundings: Surroundings): Launcher {
  const runId = crypto.randomUUID();
  return { runId, start: () => Promise.try(spawnDetached, command, runId, surroundings) };
}

/** A program that is started to outlive this one, and the processes that come from it. */
export class Program {
  readonly name: string;
  /** Resolves once the program runs, and rejects if it cannot start. `status` resolves when its first process ends. */
  readonly started: Promise<{ status: Promise<ExitStatus> }>;
  readonly #runId: string;
  #pid?: number;

  constructor(name: string, launcher: Launcher) {
    this.name = name;
    this.#runId = launcher.runId;
    this.started = launcher.start().then(({ pid, status }) => {
      this.#pid = pid;
      return { status };
    });
    // After an abort nobody awaits `started`, and its rejection must not be reported as unhandled.
    this.started.catch(() => {});
  }

  /** Whether a process is this program's, or one that it has started. */
  owns(pid: number | null): boolean {
    if (pid === null) return false;
    let ancestor = pid;
    for (let generation = 0; ancestor > 1 && generation < MAX_GENERATIONS; generation++) {
      const { parent, session } = relativesOf(ancestor);
      if (ancestor === this.#pid || session === this.#pid) return true;
      ancestor = parent;
    }
    // A daemon leaves its parent and its session, but keeps the environment that it inherited.
    return readOwnWords(`/proc/${pid}/environ`).includes(`${RUN_ID_VARIABLE}=${this.#runId}`);
  }

  /** Whether any of the program's processes is left. */
  isRunning(): boolean {
    return namesIn("/proc").map(Number).some((pid) => pid > 0 && !relativesOf(pid).ended && this.owns(pid));
  }
}

function relativesOf(pid: number): { parent: number; session: number; ended: boolean } {
  const stat = readOwnFile(`/proc/${pid}/stat`);
  // The line reads "pid (name) state parent group session …", and the name may hold spaces and brackets.
  const fields = stat?.replace(/^.*\) /s, "").split(" ");
  // A process that is gone counts as a zombie, state Z.
  const [state, parent, , session] = fields ?? ["Z"];
  return { parent: Number(parent), session: Number(session), ended: state === "Z" };
}
