// The tests, then the static checks. The closing line counts a failed check as a failure, and only tests as passes.
import $ from "dax";
import { join } from "node:path";
import { runChecks } from "./runner/checks.ts";
import { conclude, readSummary } from "./runner/summary.ts";

const tests = await $`sh ${join(import.meta.dirname!, "test")} --wayland`.stdout("inheritPiped").noThrow();
const { passed, failed } = readSummary(tests);
console.log();
conclude({ passed, failed: failed + await runChecks() });
