import assert from "node:assert/strict";
import { join } from "node:path";
import { findTests } from "../../scripts/runner/discover.ts";
import { firstErrors, runFile } from "../../scripts/runner/run_file.ts";
import { readSummary } from "../../scripts/runner/summary.ts";

async function run(source, limit = 60) {
  const dir = await Deno.makeTempDir();
  try {
    await Deno.writeTextFile(join(dir, "sample_test.ts"), source);
    const { passed, failed, skipped, problems, output } = await runFile(join(dir, "sample_test.ts"), { limit });
    return { counts: [passed, failed, skipped], problems: problems.join(), errors: firstErrors(output) };
  } finally {
    await Deno.remove(dir, { recursive: true });
  }
}

const PASSING = `Deno.test("passes", () => {});`;

Deno.test("counts passed, failed and skipped tests", async () => {
  const source = `${PASSING} Deno.test("<testcase >", () => { throw new Error("<skipped/>"); });
    Deno.test.ignore("skipped", () => {});`;
  const { counts, problems } = await run(source);
  assert.deepEqual({ counts, problems }, { counts: [1, 1, 1], problems: "" });
});

Deno.test("picks a failed test's name and error out of the output", async () => {
  const { errors } = await run(`${PASSING} Deno.test("fails", () => { throw new Error("the cause"); });`);
  assert.match(errors.join("\n"), /^fails => .*\nerror: Error: the cause\n/);
  assert.deepEqual((await run(PASSING)).errors, []);
});

Deno.test("fails a file whose tests pass but make GLib complain", async () => {
  const { counts, problems } = await run(`Deno.test("complains", () => {
    const { symbols } = Deno.dlopen("libglib-2.0.so.0", { g_strchug: { parameters: ["pointer"], result: "pointer" },
      g_log_set_always_fatal: { parameters: ["i32"], result: "i32" } });
    symbols.g_log_set_always_fatal(0);
    symbols.g_strchug(null);
  });`);
  assert.deepEqual(counts, [1, 1, 0]);
  assert.match(problems, /GTK complained.*g_strchug/);
});

Deno.test("fails a file that dies by a signal", async () => {
  assert.equal((await run(`Deno.test("dies", () => Deno.kill(Deno.pid, "SIGKILL"));`)).problems, "died by SIGKILL");
});

Deno.test("fails a file that runs too long", async () => {
  assert.equal((await run(`Deno.test("spins", () => { for (;;); });`, 1)).problems, "ran for more than 1 s");
});

Deno.test("fails a file that does not load, has no test or exits early", async () => {
  const exits = `Deno.test("exits", () => Deno.exit(0)); ${PASSING}`;
  for (
    const source of [`${PASSING} throw new Error();`, `import "./absent.ts";`, "", exits, `${PASSING} Deno.exit(0);`]
  ) {
    assert.ok((await run(source)).counts[1] > 0, source);
  }
});

Deno.test("selects by file, folder or part of a path, and refuses a filter that selects nothing", () => {
  for (const filter of [import.meta.filename, "tests/scripts", "scripts/runner_t"]) {
    assert.ok(findTests([filter]).includes(import.meta.filename), filter);
  }
  assert.throws(() => findTests(["no-such-test"]), /No test file matches/);
});

Deno.test("takes a run that broke off for a failure", () => {
  assert.deepEqual(readSummary({ code: 1, stdout: "ok\n7 passed, 2 failed\n" }), { passed: 7, failed: 2 });
  assert.deepEqual(readSummary({ code: 1, stdout: "7 passed, 0 failed\n" }), { passed: 7, failed: 1 });
  assert.deepEqual(readSummary({ code: 0, stdout: "ok\n" }), { passed: 0, failed: 1 });
});
