import { join } from "node:path";
import { DENO, User } from "./user.ts";

Deno.test("works after deno install from a clone, whatever the current directory holds", async () => {
  await using user = await User.start();
  const [origin, clone] = [await user.repository(), join(user.dir, "a clone")];
  await user.run(["git", "clone", `file://${origin}`, clone]);
  Deno.removeSync(origin, { recursive: true });

  await user.run([DENO, "install", "-g", "-A", "--config", "deno.json", "--name", "gtkwin", "cli.ts"], clone);
  await user.usesLibrary("./a clone/mod.ts");
  for (const name of ["deno.json", "package.json"]) Deno.writeTextFileSync(join(user.dir, name), "{ broken");
  await user.usesCommand(`${clone}/cli/host/main.ts`);
  await user.usesCommand(`${clone}/cli/host/main.ts`, [join(clone, "bin", "gtkwin")]);
  await user.usesCompositors();
});
