// This runs on a user's machine when npm installs from git, so it imports nothing that would have to be fetched.
import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { manPage } from "./man_page.ts";

/** The root of the repository. */
export const ROOT: string = join(import.meta.dirname!, "..", "..");

/** The package's exports, and the two modules that the command reaches by their paths. */
const ENTRIES = ["mod.ts", "ffi/mod.ts", "cli.ts", "cli/host/main.ts", "cli/client/setup.ts"];

/** The binaries behind npm's `deno`. npm takes the one that fits, and they need no install script. */
const DENO_PACKAGES = { "@deno/linux-x64-glibc": "^2.9.6", "@deno/linux-arm64-glibc": "^2.9.6" };

/** Replaces a folder with the bundle, its types and the man page. */
export async function buildDist(dist: string): Promise<void> {
  rmSync(dist, { recursive: true, force: true });
  // The entries share their chunks, so that a plugin which imports the library gets the host's own.
  await run(Deno.execPath(), "bundle", "--quiet", "--code-splitting", "--outdir", dist, ...ENTRIES);
  for (const name of readdirSync(dist, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".js"))) {
    await Deno.writeTextFile(join(dist, name), inAscii(await Deno.readTextFile(join(dist, name))));
  }
  await inScratch(async (scratch) => {
    const packed = join(scratch, "packed.tgz");
    await run(Deno.execPath(), "pack", "--quiet", "--allow-dirty", "--output", packed);
    await run("tar", "-xzf", packed, "-C", dist, "--no-same-owner", "--strip-components=1", "--wildcards", "*.d.ts");
  });
  await Deno.writeTextFile(join(dist, "gtkwin.1"), manPage());
}

/** Builds the whole package as a tarball, and gives its path. The checkout stays as it is. */
export async function buildTarball(path: string): Promise<string> {
  await inScratch(async (scratch) => {
    const folder = join(scratch, "package");
    const { scripts: _, ...manifest } = JSON.parse(await Deno.readTextFile(join(ROOT, "package.json")));
    await buildDist(join(folder, "dist"));
    for (const name of ["README.md", "LICENSE", ...manifest.files].filter((name) => name !== "dist")) {
      cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    }
    await Deno.writeTextFile(
      join(folder, "package.json"),
      `${JSON.stringify({ ...manifest, optionalDependencies: DENO_PACKAGES }, null, 2)}\n`,
    );
    await run("tar", "-czf", path, "-C", scratch, "--owner=0", "--group=0", "package");
  });
  return path;
}

// One character outside ASCII, even in a comment, makes V8 convert the whole file to UTF-16 at each start.
function inAscii(code: string): string {
  return code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

async function inScratch(work: (scratch: string) => Promise<void>): Promise<void> {
  const scratch = await Deno.makeTempDir({ prefix: "gtkwin-package-" });
  await work(scratch).finally(() => Deno.remove(scratch, { recursive: true }));
}

async function run(program: string, ...args: string[]): Promise<void> {
  const { success, stderr } = await new Deno.Command(program, { args, cwd: ROOT }).output();
  if (!success) throw new Error(`${program} ${args[0]} failed:\n${new TextDecoder().decode(stderr)}`);
}
