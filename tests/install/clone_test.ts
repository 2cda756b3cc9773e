import { join } from "node:path";
import { DENO, User } from "./user.ts";

const GIT = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"];

Deno.test("works after deno install from a clone, whatever the current directory holds", async () => {
  await using user = await User.start();
  const [origin, clone] = [await user.copyCheckout(), join(user.dir, "a clone")];
  for (const words of [["init"], ["add", "."], ["commit", "-m", "Test"]]) await user.run([...GIT, ...words], origin);
  await user.run([...GIT, "clone", `file://${origin}`, clone]);
  Deno.removeSync(origin, { recursive: true });

  await user.run([DENO, "install", "-g", "-A", "--config", "deno.json", "--name", "gtkwin", "cli.ts"], clone);
  await user.usesLibrary("./a clone/mod.ts");
  for (const name of ["deno.json", "package.json"]) Deno.writeTextFileSync(join(user.dir, name), "{ broken");
  await user.usesCommand(`${clone}/cli/host/main.ts`);
});
