import $ from "dax";
import { ROOT } from "../../tests/support/mod.ts";

const SOURCE = ["mod.ts", "cli.ts", "ffi", "api", "cli", "scripts", "examples"];

const CHECKS = [
  ["fmt", "--check"],
  ["lint"],
  // Tests are left out: they pass wrong types on purpose.
  ["check", ...SOURCE],
  ["check", "--doc-only", "README.md", "docs", "mod.ts", "cli.ts", "ffi", "api", "cli"],
  ["doc", "--lint", "mod.ts", "ffi/mod.ts", "cli.ts"],
  ["publish", "--dry-run", "--allow-dirty"],
];

/** Runs every static check, printing the output of those that fail, and returns how many did. */
export async function runChecks(): Promise<number> {
  let failed = 0;
  for (const args of CHECKS) {
    const { code, combined } = await $`${Deno.execPath()} ${args}`.cwd(ROOT).captureCombined().quiet().noThrow();
    console.log(`${code === 0 ? "ok  " : "FAIL"} deno ${args.join(" ")}`);
    if (code === 0) continue;
    console.log(combined.trimEnd().replace(/^/gm, "     | "));
    failed++;
  }
  return failed;
}
