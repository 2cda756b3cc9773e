import assert from "node:assert/strict";
import { join } from "node:path";
import { ended, exists, hostPid } from "../cli/support.ts";
import {
  assertNoGtkWarnings,
  Child,
  type Desktop,
  type Env,
  headlessEnv,
  ROOT,
  startDesktop,
  visibleFrame,
} from "../support/mod.ts";
import { launchWindow, seen } from "../wayland/support.ts";

export const DENO: string = Deno.execPath();

/** Passes `deno check` only if the types of all three entries are known. */
export const TYPED_PROGRAM = `
  import { Window } from "@gtkwin/gtkwin";
  import type { Plugin } from "@gtkwin/gtkwin/cli";
  import { gtk } from "@gtkwin/gtkwin/ffi";
  const win = await Window.open({ title: "Typed" });
  const width: number = win.size.width;
  gtk.gtk_window_set_modal(win.handle, width);
  // @ts-expect-error: a title is text.
  win.title = 1;
  // @ts-expect-error: there is no such option.
  await win.set({ tilte: "" });
  // @ts-expect-error: a plugin has a name.
  export const plugin: Plugin = {};
`;

/** Someone with a desktop, an empty module cache, and no registry but one on loopback that the test fills. */
export class User implements AsyncDisposable {
  /** What the registry has, by path. */
  readonly files = new Map<string, string | Uint8Array<ArrayBuffer>>();
  /** The registry's URL, with no last slash. */
  readonly registry: string;
  /** A folder outside the checkout. */
  readonly dir: string;
  readonly #desktop: Desktop;
  readonly #env: Env;
  readonly #server: Deno.HttpServer<Deno.NetAddr>;
  readonly #missed: string[] = [];

  private constructor(desktop: Desktop) {
    this.#desktop = desktop;
    this.dir = desktop.dir;
    this.#server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => this.#answer(url));
    this.registry = `http://127.0.0.1:${this.#server.addr.port}`;
    this.#env = {
      ...desktop.env,
      DENO_DIR: join(this.dir, "cache"),
      DENO_INSTALL_ROOT: this.dir,
      JSR_URL: this.registry,
      NPM_CONFIG_REGISTRY: `${this.registry}/npm/`,
      NO_PROXY: "127.0.0.1",
      no_proxy: "127.0.0.1",
    };
  }

  static async start(): Promise<User> {
    return new User(await startDesktop("openbox"));
  }

  /** Takes Deno off the user's PATH. */
  loseDeno(): void {
    const [folders, kept] = [this.#env.PATH.split(":"), join(this.dir, "kept")];
    const withDeno = folders.filter((folder) => exists(join(folder, "deno")));
    Deno.mkdirSync(kept);
    for (const folder of withDeno) {
      for (const { name } of Deno.readDirSync(folder)) {
        if (name !== "deno" && !exists(join(kept, name))) Deno.symlinkSync(join(folder, name), join(kept, name));
      }
    }
    this.#env.PATH = [kept, ...folders.filter((folder) => !withDeno.includes(folder))].join(":");
  }

  /** Runs a program that needs the real npm registry, with this machine's settings and caches for it. */
  online(command: readonly string[], cwd: string = this.dir): Promise<{ stdout: string; stderr: string }> {
    return this.run(command, cwd, { ...headlessEnv(), PATH: this.#env.PATH });
  }

  /** The output of a program, which must succeed. */
  async run(
    command: readonly string[],
    cwd: string = this.dir,
    env: Env = this.#env,
  ): Promise<{ stdout: string; stderr: string }> {
    await using child = new Child(command, { env, cwd });
    const { code, stdout, stderr } = await child.wait(240_000);
    assert.equal(code, 0, child.describe());
    return { stdout: stdout.trim(), stderr };
  }

  /** Copies the checkout as it is now, committed or not, and gives the copy's path. */
  async copyCheckout(): Promise<string> {
    const copy = join(this.dir, "source");
    Deno.mkdirSync(copy);
    const names = [...Deno.readDirSync(ROOT)].map(({ name }) => name).filter((name) =>
      !/^(\.|dist$|node_modules$)/.test(name)
    );
    await this.run(["cp", "-r", ...names, copy], ROOT);
    return copy;
  }

  /** The same as a git repository. */
  async repository(): Promise<string> {
    const copy = await this.copyCheckout();
    const git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"];
    for (const words of [["init"], ["add", "."], ["commit", "-m", "Test"]]) await this.run([...git, ...words], copy);
    return copy;
  }

  /** Asserts that the command starts a host from the module `host`, and opens and moves a window in it. */
  async usesCommand(host: string, gtkwin: readonly string[] = [join(this.dir, "bin", "gtkwin")]): Promise<void> {
    const run = async (...args: string[]): Promise<string> => (await this.run([...gtkwin, ...args])).stdout;
    const id = await run("open", "--text", "Installed");
    await run("move", id, "33", "44");
    this.#assertMoved(await run("info", id, "--fields", "xid"));
    const pid = hostPid(this.#desktop);
    const words = decodeURI(Deno.readTextFileSync(`/proc/${pid}/cmdline`));
    assert.ok(words.includes(host), words);
    await run("quit");
    await ended(pid);
  }

  /** With `scripts/test --wayland`, asserts that the command moves a native window through its script or extension. */
  async usesCompositors(gtkwin: readonly string[] = [join(this.dir, "bin", "gtkwin")]): Promise<void> {
    const own = Object.entries(this.#env).filter(([name]) => /^(DENO_DIR|JSR_URL|PATH|NO_PROXY)$/.test(name));
    const command = ["env", "--chdir", this.dir, ...own.map((entry) => entry.join("=")), ...gtkwin];
    for (const name of Deno.env.get("GTKWIN_TEST_WAYLAND") ? ["gnome", "kwin"] as const : []) {
      await using desktop = await startDesktop(name, { command });
      await using _ = await launchWindow(desktop, "Native");
      await this.run([...command, "move", "title:Native", "133", "144"], this.dir, desktop.env);
      const { native, frame: { x, y } } = seen(desktop, "Native");
      assert.deepEqual([native, x, y], [true, 133, 144]);
      await this.run([...command, "quit"], this.dir, desktop.env);
    }
  }

  /** Asserts that `deno check` knows the library's types in `cwd`: it takes a right program, and refuses a wrong one. */
  async hasTypes(cwd: string): Promise<void> {
    Deno.writeTextFileSync(join(cwd, "typed.ts"), TYPED_PROGRAM);
    await this.run([DENO, "check", "typed.ts"], cwd);
  }

  /** Asserts that a program in `cwd` which imports `specifier` opens and moves a window, with `--allow-ffi` alone. */
  async usesLibrary(specifier: string, cwd: string = this.dir): Promise<void> {
    const source = `
      import { Window } from ${JSON.stringify(specifier)};
      await using win = await Window.open({ text: "Installed" });
      await win.move(33, 44);
      console.log(win.xid);
      await Deno.stdin.read(new Uint8Array(1));
    `;
    Deno.writeTextFileSync(join(cwd, "program.ts"), source);
    const command = [DENO, "run", "--no-prompt", "--allow-ffi", "program.ts"];
    await using child = new Child(command, { env: this.#env, cwd, stdin: true });
    this.#assertMoved(await child.readLine(120_000));
    await child.closeStdin();
    const { code, stderr } = await child.wait();
    assert.equal(code, 0, stderr);
    assertNoGtkWarnings(stderr);
  }

  /** Fails if Deno asked the registry for anything but gtkwin, such as the development dependencies. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.#server.shutdown();
    await this.#desktop[Symbol.asyncDispose]();
    // `deno install` looks for a lock file in any JSR package, and does without.
    assert.deepEqual(this.#missed.filter((path) => !path.endsWith("/deno.lock")), []);
  }

  #assertMoved(xid: string): void {
    const { x, y } = visibleFrame(Number(xid), this.#desktop);
    assert.deepEqual([x, y], [33, 44]);
  }

  #answer(url: string): Response {
    const { pathname } = new URL(url);
    const body = this.files.get(pathname);
    if (body === undefined) this.#missed.push(pathname);
    const type = pathname.endsWith(".json") ? "application/json" : "application/typescript";
    return new Response(body, { status: body === undefined ? 404 : 200, headers: { "content-type": type } });
  }
}
