import { relative } from "node:path";
import { ROOT } from "../../tests/support/mod.ts";
import type { Run } from "./plan.ts";
import { type Counts, type FileOptions, firstErrors, runFile } from "./run_file.ts";

/** Options of {@link runFiles}. */
export interface SuiteOptions extends FileOptions {
  jobs: number;
  /** Print the output of files that pass, too. */
  verbose?: boolean;
}

/** Runs test files a few at a time, and reports on each as it ends. */
export async function runFiles(runs: readonly Run[], options: SuiteOptions): Promise<Counts> {
  const total: Counts = { passed: 0, failed: 0, skipped: 0 };
  const failures: string[] = [];
  const queue = runs.values();
  const work = async () => {
    for (const { file, desktop, throughScript } of queue) {
      const env = {
        ...options.env,
        ...desktop && { GTKWIN_TEST_DESKTOP: desktop },
        ...throughScript && { GTKWIN_TEST_COMMAND: "script" },
      };
      const title = [relative(ROOT, file), desktop && `on ${desktop}`, throughScript && "through bin/gtkwin"];
      const started = performance.now();
      const { passed, failed, skipped, problems, output } = await runFile(file, { ...options, env });
      const seconds = ((performance.now() - started) / 1000).toFixed(1);
      const facts = [`${passed} of ${passed + failed}`, ...skipped ? [`${skipped} skipped`] : [], `${seconds} s`];
      const line = `${failed ? "FAIL" : "ok  "} ${title.filter(Boolean).join(" ")} (${
        [...facts, ...problems].join("; ")
      })`;
      console.log(line);
      if (failed || options.verbose) console.log(quoted(output.trimEnd()));
      if (failed) failures.push([line, ...firstErrors(output).map(quoted)].join("\n"));
      total.passed += passed;
      total.failed += failed;
      total.skipped += skipped;
    }
  };
  await Promise.all(Array.from({ length: options.jobs }, work));
  // A CI service may keep only the end of a long log, so the errors are repeated here.
  if (failures.length > 0) console.log(`\n${failures.sort().join("\n")}`);
  return total;
}

function quoted(text: string): string {
  return text.replace(/^/gm, "     | ");
}
