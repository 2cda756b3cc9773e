import assert from "node:assert/strict";
import { join } from "node:path";
import { Child, ROOT, startDesktop, until } from "../support/mod.ts";

// V8 would start after 30 s, and look again every 8 s.
const V8_FLAGS = "--trace-mutator-utilization,--gc-memory-reducer-start-delay-ms=500,--memory-reducer-delay-ms=200";

Deno.test("V8 can tell that a program with a window is idle, and so stops waking to look", async () => {
  await using desktop = await startDesktop("none");
  const program = join(desktop.dir, "program.ts");
  // The timer gives Deno's event loop the turns in which it runs V8's tasks.
  const source = `import { Window } from "${ROOT}/mod.ts"; await Window.open(); setInterval(() => {}, 100);`;
  Deno.writeTextFileSync(program, source);
  const deno = [Deno.execPath(), "run", "-A", "--no-config", "--no-code-cache", `--v8-flags=${V8_FLAGS}`, program];
  await using child = new Child(["stdbuf", "--output=L", ...deno], desktop);
  const verdict = () => /Embedder mutator utilization = ([\d.]+) /.exec(child.stdout)?.[1];
  assert.notEqual(Number(await until(verdict, { timeout: 60_000, message: () => child.describe() })), 0);
});
