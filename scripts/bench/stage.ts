import { buildTarball } from "../package/build.ts";
import $ from "dax";
import { join } from "node:path";
import { changeEnv, Child, type Desktop, type Env, until, xpropNumbers } from "../../tests/support/mod.ts";
import { OURS } from "./row.ts";

/** A program and its arguments. */
export type Words = readonly string[];

/** The software renderer and no OpenGL, as GTK 3, GTK 4 and GTK 4.16 and later each spell it. */
const WITHOUT_GL = { GSK_RENDERER: "cairo", GDK_GL: "disable", GDK_DEBUG: "gl-disable", GDK_DISABLE: "gl" };

const C_PROGRAMS = [
  { file: "stopwatch.c", name: "stopwatch", library: "x11" },
  { file: "many_windows.c", name: "many_windows", library: "x11" },
  { file: "contenders/move_all.c", name: "move_all", library: "x11" },
  { file: "contenders/gtk.c", name: "gtk", library: "gtk4" },
];

const source = (name: string): string => join(import.meta.dirname!, name);

/** The desktop that the contenders run on, and the ways to run them. */
export class Stage {
  /** Leaves the renderer to GTK. */
  readonly defaultRenderer: Env;
  /** What every other row runs in. */
  readonly env: Env;
  /** The programs in contenders/. Each takes the name of a piece of work. */
  readonly bindings: Readonly<Record<string, Words>>;
  /** The installed command. */
  readonly command: string;
  readonly #dir: string;

  constructor({ dir, env }: Pick<Desktop, "dir" | "env">) {
    this.#dir = dir;
    this.defaultRenderer = changeEnv(env, { GSK_RENDERER: undefined, G_DEBUG: undefined });
    this.env = { ...this.defaultRenderer, ...WITHOUT_GL };
    this.command = join(dir, "node_modules", ".bin", "gtkwin");
    const deno = [Deno.execPath(), "run", "-A"];
    this.bindings = {
      [OURS]: [...deno, join(dir, "typed.ts")],
      "C": [join(dir, "gtk")],
      "bare FFI": [...deno, source("contenders/bare_ffi.ts")],
      "GJS": ["gjs", source("contenders/gjs.js")],
      // The one that Debian's python3-gi is built for, whichever comes first on PATH.
      "PyGObject": ["/usr/bin/python3", source("contenders/pygobject.py")],
    };
  }

  /** The same programs on another desktop. */
  on({ env }: Desktop): Stage {
    return new Stage({ dir: this.#dir, env });
  }

  /** Installs the package as a user would, with this Deno for its own, and compiles the C programs. */
  async build(): Promise<void> {
    const tarball = await buildTarball(join(this.#dir, "gtkwin.tgz"));
    await $`npm install --prefix ${this.#dir} --omit=optional --no-audit --no-fund --loglevel=error ${tarball}`.quiet(
      "stdout",
    );
    Deno.symlinkSync(Deno.execPath(), join(this.#dir, "node_modules/@gtkwin/gtkwin/dist/deno"));
    await $`cp ${source("contenders/typed.ts")} ${source("contenders/laps.ts")} ${this.#dir}`;
    for (const { file, name, library } of C_PROGRAMS) {
      const flags = (await $`pkg-config --cflags --libs ${library}`.text()).split(/\s+/).filter(Boolean);
      await $`gcc -O2 -o ${this.program(name)} ${source(file)} ${flags}`;
    }
  }

  /** The path of one of the compiled C programs. */
  program(name: string): string {
    return join(this.#dir, name);
  }

  /** Writes a file that goes with the desktop, and gives its path. */
  file(name: string, text: string): string {
    Deno.writeTextFileSync(join(this.#dir, name), text);
    return join(this.#dir, name);
  }

  /** Starts a program, which disposal ends. */
  start(command: Words, env: Env = this.env): Child {
    return new Child(command, { env, cwd: this.#dir });
  }

  /** The output of a program, which must succeed. */
  async output(command: Words, env?: Env): Promise<string> {
    await using child = this.start(command, env);
    const { code, signal, stdout } = await child.wait(120_000);
    if (code !== 0) throw new Error(`${signal ?? `Status ${code}`} from ${child.describe()}`);
    return stdout.trim();
  }

  /** The numbers that a program prints, one a line. */
  async numbers(command: Words, env?: Env): Promise<number[]> {
    const output = await this.output(command, env);
    if (!/^[\d.\n]+$/.test(output)) throw new Error(`${command.join(" ")} printed no figures: ${output}`);
    return output.split("\n").map(Number);
  }

  /** Milliseconds, as stopwatch.c takes them. */
  time(mode: "exit" | "map" | "input" | "keys", command: Words, env?: Env): Promise<number[]> {
    return this.numbers([this.program("stopwatch"), mode, ...command], env);
  }

  /** Runs the command. */
  gtkwin(...args: string[]): Promise<string> {
    return this.output([this.command, ...args]);
  }

  /** Waits until the window manager has this many windows. */
  async windows(count: number): Promise<void> {
    const managed = (): number => xpropNumbers("root", "_NET_CLIENT_LIST", this)?.filter(Boolean).length ?? 0;
    await until(() => managed() === count, { timeout: 60_000, message: `${count} windows` });
  }
}
