import { invalid, quote } from "../../../api/model/errors.ts";
import { type ExitStatus, LAUNCHER, type Launcher, type StartedProcess } from "../../../api/model/program.ts";
import { GtkwinError } from "../../../mod.ts";
import type { Client, Methods } from "./method.ts";

/** A client was asked to start a program, and has not. */
class NotStarted extends GtkwinError {
  readonly launcher: Launcher;

  constructor(launcher: Launcher) {
    super("refused", "The client did not start the program.");
    this.launcher = launcher;
  }
}

/** Has a client start its program itself, so that the program inherits nothing from the host. */
class ClientLauncher implements Launcher {
  readonly runId: string;
  readonly #client: Client;
  readonly #pid = Promise.withResolvers<number | null>();
  readonly #status = Promise.withResolvers<ExitStatus>();

  constructor(runId: string, client: Client) {
    this.runId = runId;
    this.#client = client;
  }

  /** Asks the client to start the program, and resolves once it has. Throws `NotStarted`. */
  async start(): Promise<StartedProcess> {
    const { signal } = this.#client;
    const giveUp = (): void => this.started(null);
    if (signal.aborted) giveUp();
    signal.addEventListener("abort", giveUp);
    this.#client.notify({ event: "start", runId: this.runId });
    const pid = await this.#pid.promise;
    signal.removeEventListener("abort", giveUp);
    if (pid === null) throw new NotStarted(this);
    return { pid, status: this.#status.promise };
  }

  /** Takes the client's report of the program's process id, or `null` if it did not start. */
  started(pid: number | null): void {
    this.#pid.resolve(pid);
  }

  exited(status: ExitStatus): void {
    this.#status.resolve(status);
  }
}

// The launchers of the pending requests, by their run id.
const launchers = new Map<string, ClientLauncher>();

/** Carries out a request that may start a program. With a `runId`, `act` gets the option that leaves it to the client. */
export async function withLauncher<T>(
  runId: string | undefined,
  client: Client,
  act: (option: { [LAUNCHER]?: Launcher }) => Promise<T>,
): Promise<T> {
  if (runId !== undefined && launchers.has(runId)) {
    throw invalid(`The runId ${quote(runId)} is in use. Make a new one.`);
  }
  const launcher = runId === undefined ? undefined : new ClientLauncher(runId, client);
  using cleanup = new DisposableStack();
  if (launcher) {
    launchers.set(launcher.runId, launcher);
    cleanup.defer(() => launchers.delete(launcher.runId));
  }
  while (true) {
    try {
      return await act({ [LAUNCHER]: launcher });
    } catch (error) {
      // A jump may have waited for another client to start the program. If that client did not, this one tries.
      if (!(error instanceof NotStarted) || error.launcher === launcher) throw error;
    }
  }
}

/** The methods by which a client tells of its program. A notification for a finished request is ignored. */
export const launchMethods: Pick<Methods, "started" | "exited"> = {
  started: ({ runId, pid }) => launchers.get(runId)?.started(pid),
  exited: ({ runId, code, signal = null }) => launchers.get(runId)?.exited({ code, signal }),
};
