import { type ExitStatus, type Launcher, RUN_ID_VARIABLE, spawnDetached, type Surroundings } from "../model/program.ts";
import { namesIn, readOwnFile, readOwnWords } from "../runtime/own_files.ts";

export type { Surroundings };

const MAX_GENERATIONS = 64;

/** A launcher that starts a program from this process. */
export function ownLauncher(command: readonly string[], surroundings: Surroundings): Launcher {
  const runId = crypto.randomUUID();
  return { runId, start: () => Promise.try(spawnDetached, command, runId, surroundings) };
}

/** A program that is started to outlive this one, and the processes that come from it. */
export class Program {
  readonly name: string;
  /** Resolves once it runs, with the promise of its first process's end. Rejects if it could not be started. */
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
    // A wait that has been aborted never looks at it.
    this.started.catch(() => {});
  }

  /** Whether a process is this program's, or one that it has started. */
  owns(pid: number | null): boolean {
    if (pid === null) return false;
    for (let [each, left] = [pid, MAX_GENERATIONS]; each > 1 && left > 0; left--) {
      const { parent, session } = relativesOf(each);
      if (each === this.#pid || session === this.#pid) return true;
      each = parent;
    }
    return readOwnWords(`/proc/${pid}/environ`).includes(`${RUN_ID_VARIABLE}=${this.#runId}`);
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
