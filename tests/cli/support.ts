import assert from "node:assert/strict";
import { join } from "node:path";
import type { Description } from "../../cli/host/registry.ts";
import { chunksOf, linesOf, writeAll } from "../../cli/lines.ts";
import { encodeMessage, type JsonObject, type WireError } from "../../cli/protocol.ts";
import {
  type Child,
  type Desktop,
  type Env,
  GTKWIN,
  gtkwin,
  type Place,
  type Result,
  spawnGtkwin,
  until,
} from "../support/mod.ts";
import type { RunOptions } from "../support/programs.ts";

type Word = string | number;

/** Runs the command, which must succeed in silence on standard error, and returns its output. */
export async function succeeds(place: Place, args: readonly Word[], options?: RunOptions): Promise<string> {
  const { code, stdout, stderr } = await gtkwin(place, args, options);
  assert.deepEqual({ code, stderr }, { code: 0, stderr: "" }, `gtkwin ${args.join(" ")}: ${code} ${stderr}`);
  return stdout.replace(/\n$/, "");
}

/** Asserts the exit status and the message of a command that failed. */
export function assertFailed({ code, stderr }: Result, status: number, message: RegExp): void {
  assert.match(stderr, message);
  assert.equal(code, status, stderr);
}

/** One `gtkwin batch` that a test talks to, which is far quicker than a process for each command. */
export class Coprocess implements AsyncDisposable {
  readonly #child: Child;

  constructor(place: Place, options?: RunOptions) {
    this.#child = spawnGtkwin(place, ["batch", "--json", "--keep-going"], { ...options, stdin: true });
  }

  /** The result of a command, which must succeed. */
  async run<T = JsonObject>(line: string): Promise<T> {
    const { result, error } = await this.ask(line);
    assert.equal(error, undefined, `${line}: ${error?.message}`);
    return result as T;
  }

  /** Asserts that a command fails with this code and message. */
  async fails(line: string, code: string, message: RegExp): Promise<void> {
    const { error } = await this.ask(line);
    assert.match(error?.message ?? "It succeeded.", message, `${line}: ${error?.message}`);
    assert.equal(error?.code, code, line);
  }

  /** Opens a window, and describes it. */
  async open(flags = ""): Promise<Description & { xid: number }> {
    return await this.run(`info ${(await this.run(`open ${flags}`)).id}`);
  }

  /** The answer to a command, whichever way it went. */
  async ask(line: string): Promise<{ result?: unknown; error?: { code: string; message: string } }> {
    await this.#child.write(line + "\n");
    return JSON.parse(await this.#child.readLine());
  }

  /** Closes every window of the host, and leaves it running for the next test. */
  async [Symbol.asyncDispose](): Promise<void> {
    try {
      const { result = [] } = await this.ask("list --fields id");
      for (const { id } of result as Description[]) await this.ask(`close ${id} --force`);
    } finally {
      await this.#child[Symbol.asyncDispose]();
    }
  }
}

/** A message from the host. */
export interface Message {
  id?: unknown;
  result?: unknown;
  error?: WireError;
  params?: JsonObject;
}

/** A bare connection to a host's socket, which reads only when it is told to. */
export class Wire implements Disposable {
  readonly socket: Deno.Conn;
  readonly #lines: AsyncGenerator<string>;

  private constructor(socket: Deno.Conn) {
    this.socket = socket;
    this.#lines = (async function* () {
      for await (const lines of linesOf(chunksOf(socket), Infinity)) {
        for (const { bytes } of lines) yield new TextDecoder().decode(bytes);
      }
    })();
  }

  /** Connects to the host of a desktop, which must be running. */
  static async connect(place: Place): Promise<Wire> {
    return new Wire(await Deno.connect({ transport: "unix", path: hostFile(place, "sock") }));
  }

  send(data: string | Uint8Array): Promise<void> {
    return writeAll(this.socket, typeof data === "string" ? new TextEncoder().encode(data) : data);
  }

  /** Sends a request, and does not wait for its answer. */
  request(method: string, params?: unknown, id: unknown = 1): Promise<void> {
    return this.send(encodeMessage({ jsonrpc: "2.0", id, method, params }));
  }

  async next(): Promise<Message> {
    const { done, value } = await this.#lines.next();
    assert.ok(!done, "The host closed the connection.");
    return JSON.parse(value);
  }

  async call(method: string, params?: unknown): Promise<Message> {
    await this.request(method, params);
    return await this.next();
  }

  [Symbol.dispose](): void {
    this.socket.close();
  }
}

/** The path of one of the files of a desktop's X11 host. */
export function hostFile({ env }: Place, ending: string): string {
  return join(env.XDG_RUNTIME_DIR, "gtkwin", `x11-${env.DISPLAY.slice(1)}.${ending}`);
}

/** The process id of the host that a test's commands last started on its private desktop. */
export function hostPid(place: Place): number {
  return Number(Deno.readTextFileSync(hostFile(place, "lock")));
}

/** Waits for a process to end. One that nobody has reaped counts as ended. */
export async function ended(pid: number): Promise<void> {
  await until(() => Deno.readTextFile(`/proc/${pid}/stat`).then((stat) => /\) Z /.test(stat), () => true), {
    message: `process ${pid} to end`,
  });
}

/** What the descriptors of a process are open on. One that closes meanwhile is left out. */
export function openFiles(pid: number): string[] {
  return [...Deno.readDirSync(`/proc/${pid}/fd`)].flatMap(({ name }) => {
    try {
      return [Deno.readLinkSync(`/proc/${pid}/fd/${name}`)];
    } catch {
      return [];
    }
  });
}

/** Whether there is a file at a path. */
export function exists(path: string): boolean {
  try {
    return Boolean(Deno.lstatSync(path));
  } catch {
    return false;
  }
}

/** A desktop's environment with `gtkwin` on the PATH, for shell scripts. */
export function withCommand({ dir, env }: Pick<Desktop, "dir" | "env">): Env {
  const bin = join(dir, "bin");
  Deno.mkdirSync(bin, { recursive: true });
  const words = GTKWIN.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(" ");
  const path = join(bin, "gtkwin");
  if (!exists(path)) Deno.writeTextFileSync(path, `#!/bin/sh\nexec ${words} "$@"\n`, { mode: 0o755 });
  return { ...env, PATH: `${bin}:${env.PATH}` };
}
