import { capabilities, GtkwinError } from "../../../mod.ts";
import { describe, explained } from "../../client/failure.ts";
import { describeStartupError, type StartupError, type StartupReport } from "../../startup_file.ts";
import { log } from "../log.ts";
import type { Runner } from "../runner.ts";
import { type Action, type Failure, readStartupFile, type Setting } from "./lines.ts";
import { type Services, Settings } from "./settings.ts";

/** The pauses before each new attempt at the lines that need a compositor which is not there yet, in milliseconds. */
const RETRY_PAUSES = [250, 500, 1000, 2000, 4000, 8000, 16_000];
/** The most bad lines that the error of `reload` names. */
const MAX_NAMED_LINES = 10;

/** The host's use of the startup file: `start` runs as much of it as it can, and `reload` takes all or nothing. */
export class Startup {
  readonly #settings: Settings;
  readonly #runner: Runner;
  readonly #stopping = new AbortController();
  /** The file whose keys, rules and plugins are in force. */
  #file?: string;
  /** The message of each line that has failed, by its number. `null` stands for the whole file. */
  readonly #errors = new Map<number | null, string>();
  #hasStarted = false;
  #pendingSettings: Setting[] = [];
  #pendingActions: Action[] = [];
  #queue: Promise<unknown> = Promise.resolve();

  constructor(host: Services, runner: Runner) {
    this.#settings = new Settings(host);
    this.#runner = runner;
  }

  /** The file that has been run and its failed lines, or `null` if there is none. */
  report(): StartupReport | null {
    if (this.#file === undefined) return null;
    const errors = [...this.#errors].map(([line, message]) => ({ line, message }));
    return { file: this.#file, errors: errors.sort(byLine) };
  }

  /** Runs a file, if it is there and this host has run none. Lines that wait for the compositor are tried again later. */
  async start(file: string, env: Record<string, string>): Promise<StartupReport | null> {
    const isFirstStart = await this.#enqueue(() => this.#readForStart(file, env));
    if (!isFirstStart) return this.report();
    // An action may wait for the user for ever, so actions come last, and outside the queue that `reload` waits in.
    await this.#withRetries((mayRetry) => this.#enqueue(() => this.#addPendingSettings(mayRetry)));
    await this.#withRetries((mayRetry) => this.#runPendingActions(mayRetry));
    return this.report();
  }

  /** Replaces the file's keys, rules and plugins. If any line is bad, it throws and changes nothing. */
  reload(file: string, env: Record<string, string>, { checkOnly }: { checkOnly: boolean }): Promise<void> {
    return this.#enqueue(async () => {
      const { settings, failures } = await readStartupFile(file, env);
      failures.push(...await this.#settings.replace(settings, { checkOnly: checkOnly || failures.length > 0 }));
      if (failures.length > 0) throw reloadError(file, failures);
      if (checkOnly) return;
      this.#file = file;
      this.#pendingSettings = [];
      this.#errors.clear();
      log(`Reloaded ${file}`);
    });
  }

  /** Runs no more lines, and cancels one that waits. */
  stop(): void {
    this.#stopping.abort();
  }

  // Resolves with whether there are lines to run.
  async #readForStart(file: string, env: Record<string, string>): Promise<boolean> {
    if (this.#hasStarted || !await isPresent(file)) return false;
    this.#hasStarted = true;
    const wasReloaded = this.#file !== undefined;
    this.#file = file;
    try {
      const { settings, actions, failures } = await readStartupFile(file, env);
      // A `reload` before this `start` has put the keys, rules and plugins in force already.
      if (!wasReloaded) this.#pendingSettings = settings;
      this.#pendingActions = actions;
      for (const { line, error } of failures) this.#fail(line, error);
    } catch (error) {
      this.#fail(null, error);
    }
    return true;
  }

  /** Makes one attempt, and later ones for as long as an attempt resolves with `true`. Resolves after the first. */
  async #withRetries(attempt: (mayRetry: boolean) => Promise<boolean>, retries = 0): Promise<void> {
    const hasLinesLeft = await attempt(retries < RETRY_PAUSES.length);
    if (hasLinesLeft) setTimeout(() => this.#withRetries(attempt, retries + 1), RETRY_PAUSES[retries]);
  }

  // Resolves with whether any line is left for another attempt.
  async #addPendingSettings(mayRetry: boolean): Promise<boolean> {
    const wasAway = isCompositorAway();
    for (const setting of this.#pendingSettings.splice(0)) {
      if (this.#stopping.signal.aborted) return false;
      try {
        await this.#settings.add(setting);
        this.#errors.delete(setting.line);
      } catch (error) {
        const willRetry = mayRetry && needsCompositor(error, wasAway);
        if (willRetry) this.#pendingSettings.push(setting);
        this.#fail(setting.line, error, willRetry);
      }
    }
    return this.#pendingSettings.length > 0;
  }

  // Resolves with whether any line is left. An action may depend on those before it, so one that is left holds up the
  // rest.
  async #runPendingActions(mayRetry: boolean): Promise<boolean> {
    const { signal } = this.#stopping;
    const actions = this.#pendingActions.splice(0);
    const wasAway = isCompositorAway();
    for (const [index, { line, command }] of actions.entries()) {
      if (signal.aborted) return false;
      let hasStartedProgram = false;
      const onProgramStarted = (): void => {
        hasStartedProgram = true;
      };
      try {
        await this.#runner.run(command, { signal, onProgramStarted });
        this.#errors.delete(line);
      } catch (error) {
        if (signal.aborted) return false;
        const willRetry = mayRetry && !hasStartedProgram && needsCompositor(error, wasAway);
        this.#fail(line, error, willRetry);
        if (!willRetry) continue;
        this.#pendingActions = actions.slice(index);
        return true;
      }
    }
    return false;
  }

  #fail(line: number | null, error: unknown, willRetry = false): void {
    const message = describe(explained(error)) + (willRetry ? " The line will be tried again shortly." : "");
    if (this.#errors.get(line) !== message) log(describeStartupError(this.#file ?? "", { line, message }));
    this.#errors.set(line, message);
  }

  #enqueue<T>(change: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(change);
    // The caller gets the error, and the next change still runs.
    this.#queue = result.catch(() => {});
    return result;
  }
}

// A symbolic link that leads nowhere counts as present, so that it is reported.
function isPresent(file: string): Promise<boolean> {
  const isMissing = (error: unknown): boolean =>
    error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory;
  return Deno.lstat(file).then(() => true, (error) => !isMissing(error));
}

/** Whether the compositor cannot be reached just now. */
function isCompositorAway(): boolean {
  try {
    return capabilities().problem !== null;
  } catch (error) {
    if (error instanceof GtkwinError && error.code === "unavailable") return true;
    throw error;
  }
}

/**
 * Whether an error may only mean that the compositor is not there yet, as at login. `wasAway` is from before the
 * attempt, because the compositor may arrive just after a line has failed for the lack of it.
 */
function needsCompositor(error: unknown, wasAway: boolean): boolean {
  if (!(error instanceof GtkwinError)) return false;
  if (error.code === "unavailable") return true;
  if (error.code === "unsupported") return wasAway || isCompositorAway();
  // What a plugin's `init` throws is the cause of an `invalid`.
  return needsCompositor(error.cause, wasAway);
}

/** One error that names the bad lines. It has the code of the first. */
function reloadError(file: string, failures: Failure[]): GtkwinError {
  const sorted = failures.toSorted(byLine).map(({ line, error }) => ({ line, error: explained(error) }));
  const lines = sorted.slice(0, MAX_NAMED_LINES).map(({ line, error }) =>
    describeStartupError(file, { line, message: describe(error) })
  );
  if (sorted.length > lines.length) lines.push(`${sorted.length - lines.length} more lines are bad.`);
  const [{ error: first }] = sorted;
  const code = first instanceof GtkwinError ? first.code : "invalid";
  return new GtkwinError(code, [...lines, "Nothing has changed."].join("\n"));
}

function byLine(a: Pick<StartupError, "line">, b: Pick<StartupError, "line">): number {
  return (a.line ?? 0) - (b.line ?? 0);
}
