/** The numbers in a closing line. */
export interface Summary {
  passed: number;
  failed: number;
}

/** Prints the closing line and exits. A run in which nothing passed has not succeeded. */
export function conclude({ passed, failed }: Summary): never {
  console.log(`\n${passed} passed, ${failed} failed`);
  Deno.exit(failed === 0 && passed > 0 ? 0 : 1);
}

/** The closing line of another script's run. One that broke off, or failed without saying so, counts as a failure. */
export function readSummary({ code, stdout }: { code: number; stdout: string }): Summary {
  const [, passed = 0, failed = 0] = [...stdout.matchAll(/^(\d+) passed, (\d+) failed$/gm)].at(-1) ?? [];
  return { passed: Number(passed), failed: Number(failed) || (code !== 0 || !passed ? 1 : 0) };
}
