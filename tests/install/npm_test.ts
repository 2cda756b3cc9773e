// These reach the npm registry, for Deno and its bundler, as a user's install does.
import assert from "node:assert/strict";
import { join } from "node:path";
import { typedCommands } from "../../cli/table/commands.ts";
import { exists } from "../cli/support.ts";
import { DENO, User } from "./user.ts";

const PACKAGE = "node_modules/@gtkwin/gtkwin";
const install = (...words: string[]) => ["npm", "install", "--no-audit", "--no-fund", ...words];

/** Installs into a project, and then globally with no Deno at hand. Neither may need `source` afterwards. */
async function installsFrom(user: User, spec: string, source: string, step: Deno.TestContext["step"]): Promise<void> {
  const project = join(user.dir, "a project");
  Deno.mkdirSync(project);
  Deno.writeTextFileSync(join(project, "package.json"), "{}");
  await user.online(install(spec), project);
  user.loseDeno();
  await user.online(install("--global", "--prefix", user.dir, spec));
  Deno.removeSync(source, { recursive: true });

  await step("the command, with its own Deno", async () => {
    await user.run(["sh", "-c", "! command -v deno"]);
    await user.usesCommand(`${user.dir}/lib/${PACKAGE}/dist/cli/host/main.js`);
    await user.usesCompositors();
  });

  await step("the man page", async () => {
    const page = join(user.dir, "lib", PACKAGE, "dist", "gtkwin.1");
    const { stdout, stderr } = await user.run(["env", "MANWIDTH=200", "man", "--warnings", "--local-file", page]);
    assert.equal(stderr, "");
    assert.deepEqual(typedCommands.filter((name) => !stdout.includes(`\n   gtkwin ${name}`)), []);
    assert.ok(stdout.includes(`printf '%s\\n' 'open --name a' 'tile a left' | gtkwin batch`));
    assert.ok(stdout.includes("--[no-]always-on-top"));
  });

  await step("the examples that the docs link to", () => {
    const installed = join(user.dir, "lib", PACKAGE);
    const manual = Deno.readTextFileSync(join(installed, "docs", "commands.md"));
    const linked = [...manual.matchAll(/\]\(\.\.\/(examples\/[^)]+)\)/g)].map(([, path]) => path);
    assert.ok(linked.length > 0);
    for (const path of linked) assert.ok(Deno.statSync(join(installed, path)).isFile, path);
  });

  await step("the library, with its types", async () => {
    await user.usesLibrary("@gtkwin/gtkwin", project);
    await user.hasTypes(project);
    assert.ok(exists(join(project, "node_modules/.bin/gtkwin")));
  });
}

Deno.test("installs with npm from the tarball of deno task package", async ({ step }) => {
  await using user = await User.start();
  const [source, tarball] = [await user.copyCheckout(), join(user.dir, "gtkwin.tgz")];
  await user.online([DENO, "task", "package", "--output", tarball], source);
  Deno.removeSync(source, { recursive: true });
  await installsFrom(user, tarball, tarball, step);
  await step("the command of a project", async () => {
    const modules = join(user.dir, "a project", "node_modules");
    await user.usesCommand(`${modules}/@gtkwin/gtkwin/dist/cli/host/main.js`, [join(modules, ".bin", "gtkwin")]);
  });
});

Deno.test("installs with npm from a git URL", async ({ step }) => {
  await using user = await User.start();
  const origin = await user.repository();
  await installsFrom(user, `git+file://${origin}`, origin, step);
});
