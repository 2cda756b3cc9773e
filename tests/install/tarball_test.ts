import { join } from "node:path";
import { DENO, User } from "./user.ts";

Deno.test("works from the tarball of deno pack", async ({ step }) => {
  await using user = await User.start();
  const [source, tarball] = [await user.copyCheckout(), join(user.dir, "gtkwin.tgz")];
  await user.run([DENO, "pack", "--allow-dirty", "--output", tarball], source);
  Deno.removeSync(source, { recursive: true });
  const unpack = async (folder: string): Promise<void> => {
    Deno.mkdirSync(folder, { recursive: true });
    await user.run(["tar", "xzf", tarball, "--strip-components=1"], folder);
  };

  await step("unpacked, and installed with deno install", async () => {
    await unpack(join(user.dir, "package"));
    await user.run([DENO, "install", "-g", "-A", "--name", "gtkwin", "package/cli.js"]);
    await user.usesCommand(`${user.dir}/package/cli/host/main.js`);
  });

  await step("in a project's node_modules, where npm install puts it", async () => {
    const project = join(user.dir, "project");
    const installed = join(project, "node_modules", "@gtkwin", "gtkwin");
    await unpack(installed);
    const dependencies = { "@gtkwin/gtkwin": "file:../gtkwin.tgz" };
    Deno.writeTextFileSync(join(project, "package.json"), JSON.stringify({ dependencies }));
    await user.usesLibrary("@gtkwin/gtkwin", project);
    await user.usesCommand(`${installed}/cli/host/main.js`, [DENO, "run", "-A", join(installed, "cli.js")]);
  });
});
