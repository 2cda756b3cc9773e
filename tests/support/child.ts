import type { Env } from "./environment.ts";

/** How a child ended, and all that it wrote. */
export interface Result {
  code: number;
  signal: Deno.Signal | null;
  stdout: string;
  stderr: string;
}

/** Options of {@link Child}. */
export interface ChildOptions {
  env: Env;
  cwd?: string;
  /** Written and then closed; `true` keeps the pipe open for {@link Child.write}. By default there is no input. */
  stdin?: string | Uint8Array | true;
}

/** A process that this one started: its output is collected, and disposal ends it by its id. */
export class Child implements AsyncDisposable {
  stdout = "";
  stderr = "";
  /** False once the process has ended. */
  running = true;
  readonly #name: string;
  readonly #process: Deno.ChildProcess;
  readonly #input?: WritableStreamDefaultWriter<Uint8Array>;
  readonly #drained: Promise<unknown>;
  #consumed = 0;
  #stdoutEnded = false;
  #progress = Promise.withResolvers<void>();

  constructor(command: readonly string[], { env, cwd, stdin }: ChildOptions) {
    this.#name = command.join(" ");
    // The kernel ends the child if this process crashes, when no clean-up code can run. setpriv execs: same pid.
    this.#process = new Deno.Command("setpriv", {
      args: ["--pdeathsig", "TERM", "--", ...command],
      env,
      clearEnv: true,
      cwd,
      stdin: stdin === undefined ? "null" : "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    this.#process.status.then(() => this.running = false);
    this.#drained = Promise.all([this.#collect("stdout"), this.#collect("stderr")]);
    if (stdin === undefined) return;
    this.#input = this.#process.stdin.getWriter();
    // A child may end without reading its input.
    if (stdin !== true) this.write(stdin).then(() => this.closeStdin()).catch(() => {});
  }

  get pid(): number {
    return this.#process.pid;
  }

  /** The command and its output so far, for failure messages. */
  describe(): string {
    return `${this.#name}\n--- stdout\n${this.stdout.slice(-4000)}\n--- stderr\n${this.stderr.slice(-4000)}`;
  }

  /** The next line of standard output. Rejects if the output ends first. */
  async readLine(timeout = 30_000): Promise<string> {
    const line = async () => {
      let end;
      while ((end = this.stdout.indexOf("\n", this.#consumed)) < 0) {
        if (this.#stdoutEnded) throw new Error(`The output ended before the next line: ${this.describe()}`);
        await this.#progress.promise;
      }
      return end;
    };
    const end = await this.#within(timeout, "No line", line());
    const text = this.stdout.slice(this.#consumed, end);
    this.#consumed = end + 1;
    return text;
  }

  async write(data: string | Uint8Array): Promise<void> {
    if (!this.#input) throw new Error("Start the child with `stdin: true` to write to it.");
    await this.#input.write(typeof data === "string" ? new TextEncoder().encode(data) : data);
  }

  async closeStdin(): Promise<void> {
    await this.#input?.close();
  }

  kill(signal: Deno.Signal = "SIGTERM"): void {
    try {
      this.#process.kill(signal);
    } catch {
      // It has ended already.
    }
  }

  /** Waits as `$(command)` does: for the exit, and for everyone who inherited the output to close it. */
  async wait(timeout = 60_000): Promise<Result> {
    const [{ code, signal }] = await this.#within(
      timeout,
      "No exit, or output still open,",
      Promise.all([this.#process.status, this.#drained]),
    );
    return { code, signal, stdout: this.stdout, stderr: this.stderr };
  }

  /** Asks the process to end, insists after two seconds, and waits for it. */
  async stop(): Promise<void> {
    this.kill();
    const insist = setTimeout(() => this.kill("SIGKILL"), 2000);
    await this.#process.status;
    clearTimeout(insist);
    await this.#input?.abort().catch(() => {});
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.stop();
  }

  async #collect(stream: "stdout" | "stderr"): Promise<void> {
    for await (const text of this.#process[stream].pipeThrough(new TextDecoderStream())) {
      this[stream] += text;
      this.#progress.resolve();
      this.#progress = Promise.withResolvers();
    }
    if (stream === "stdout") this.#stdoutEnded = true;
    this.#progress.resolve();
    this.#progress = Promise.withResolvers();
  }

  async #within<T>(timeout: number, problem: string, work: Promise<T>): Promise<T> {
    const late = Promise.withResolvers<never>();
    const timer = setTimeout(
      () => late.reject(new Error(`${problem} after ${timeout} ms: ${this.describe()}`)),
      timeout,
    );
    try {
      return await Promise.race([work, late.promise]);
    } finally {
      clearTimeout(timer);
    }
  }
}
