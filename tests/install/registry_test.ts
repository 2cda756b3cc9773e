import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { exists } from "../cli/support.ts";
import { DENO, User } from "./user.ts";

/** Gives the user's registry the files that `deno publish` would upload, laid out as JSR serves them. */
async function publish(user: User): Promise<string> {
  const source = await user.copyCheckout();
  const { name, version, exports } = JSON.parse(Deno.readTextFileSync(join(source, "deno.json")));
  // The types are `deno task check`'s to judge.
  const dryRun = [DENO, "publish", "--dry-run", "--allow-dirty", "--no-check", "--allow-slow-types"];
  const { stderr } = await user.run(dryRun, source);
  const manifest: Record<string, { size: number; checksum: string }> = {};
  for (const [, url] of stderr.matchAll(/^ +(file:\S+) \(/gm)) {
    const [path, bytes] = [`/${relative(source, fileURLToPath(url))}`, Deno.readFileSync(new URL(url))];
    user.files.set(`/${name}/${version}${path}`, bytes);
    manifest[path] = { size: bytes.length, checksum: `sha256-${createHash("sha256").update(bytes).digest("hex")}` };
  }
  user.files.set(`/${name}/meta.json`, JSON.stringify({ latest: version, versions: { [version]: {} } }));
  user.files.set(`/${name}/${version}_meta.json`, JSON.stringify({ manifest, exports }));
  Deno.removeSync(source, { recursive: true });
  return `${user.registry}/${name}/${version}`;
}

Deno.test("works from the published files, served over HTTP as JSR serves them", async ({ step }) => {
  await using user = await User.start();
  const base = await publish(user);

  await step("the command, whose host needs no download once it is installed", async () => {
    await user.run([DENO, "install", "-g", "-A", "--name", "gtkwin", "jsr:@gtkwin/gtkwin/cli"]);
    const served = new Map(user.files);
    user.files.clear();
    try {
      await user.usesCommand(`${base}/cli/host/main.ts`);
      await user.usesCompositors();
    } finally {
      for (const [path, body] of served) user.files.set(path, body);
    }
  });

  await step("vendored, locked and offline, where the host runs the vendored code", async () => {
    const project = join(user.dir, "project");
    Deno.mkdirSync(project);
    Deno.writeTextFileSync(join(project, "other.json"), JSON.stringify({ vendor: true }));
    const [entry, config] = ["jsr:@gtkwin/gtkwin/cli", ["--config", "other.json"]];
    await user.run([DENO, "install", ...config, "--entrypoint", entry], project);
    // Only the vendored copy has this, and the empty cache has nothing.
    const [path] = (await user.run(["find", project, "-path", "*/cli/host/main.ts"])).stdout.split("\n");
    Deno.writeTextFileSync(path, `\nDeno.writeTextFileSync(${JSON.stringify(`${project}/ran`)}, "");`, {
      append: true,
    });
    const [served, lock] = [new Map(user.files), Deno.readTextFileSync(join(project, "deno.lock"))];
    user.files.clear();
    try {
      const deno = ["env", "--chdir", project, `DENO_DIR=${project}/cache`, DENO];
      await user.usesCommand("--cached-only\0--frozen", [
        ...deno,
        "run",
        "-A",
        ...config,
        "--cached-only",
        "--frozen",
        entry,
      ]);
    } finally {
      for (const [path, body] of served) user.files.set(path, body);
    }
    assert.ok(exists(join(project, "ran")));
    assert.equal(Deno.readTextFileSync(join(project, "deno.lock")), lock);
  });

  await step("the library", () => user.usesLibrary("jsr:@gtkwin/gtkwin"));
});
