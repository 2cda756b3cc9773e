import assert from "node:assert/strict";
import { startDesktop } from "../support/mod.ts";
import { assertStatus, report, runProgram } from "./support.ts";

const chosen = Deno.env.get("GTKWIN_TEST_DESKTOP");

for (const name of chosen ? [chosen] : ["openbox", "weston"]) {
  Deno.test(`answers a bad value in any option, property or argument with its own error, on ${name}`, async () => {
    await using desktop = await startDesktop(name);
    const result = await runProgram(desktop, ["bad_input/main.ts"], { MALLOC_PERTURB_: "165" });
    assertStatus(result);
    const { tries, faults } = JSON.parse(result.stdout.trimEnd().split("\n").at(-1));
    assert.ok(faults.length === 0, `${faults.length} faults:\n${faults.join("\n")}`);
    assert.ok(tries > 10_000, `only ${tries} tries`);
    report(`${name}: ${tries} calls with bad input`);
  });
}
