import { join } from "node:path";
import { changeEnv, Child, type Env, gtkWarnings, headlessEnv, ROOT } from "../../tests/support/mod.ts";

const MAX_ERROR_LINES = 20;

/** Numbers of tests and steps. */
export interface Counts {
  passed: number;
  failed: number;
  skipped: number;
}

/** What became of one test file. */
export interface FileResult extends Counts {
  /** What went wrong with the process itself. Each counts as one more failure. */
  problems: string[];
  output: string;
}

/** Options of {@link runFile}. */
export interface FileOptions {
  /** Seconds. */
  limit: number;
  env?: Env;
  /** Run only the tests whose names contain this. */
  filter?: string;
}

function readCounts(report: string): Counts | null {
  let xml;
  try {
    xml = Deno.readTextFileSync(report);
  } catch {
    return null;
  }
  if (!xml.includes("</testsuites>") && !/<testsuites [^>]*\/>/.test(xml)) return null;
  const cases = xml.split("<testcase ").slice(1);
  const failed = cases.filter((text) => /<(failure|error)\b/.test(text)).length;
  const skipped = cases.filter((text) => /<skipped\b/.test(text)).length;
  return { passed: cases.length - failed - skipped, failed, skipped };
}

/** The first lines of the errors in the output of `deno test`, without blank ones. */
export function firstErrors(output: string): string[] {
  const errors = /^ ERRORS $([^]*?)^ FAILURES $/m.exec(output)?.[1] ?? "";
  return errors.split("\n").filter((line) => line.trim()).slice(0, MAX_ERROR_LINES);
}

/** Runs one test file in a process of its own, since GTK connects to one display per process. */
export async function runFile(file: string, { limit, env, filter }: FileOptions): Promise<FileResult> {
  // Short, because Unix socket paths below it are limited to 107 bytes. Whatever a crashed test leaves goes with it.
  const scratch = await Deno.makeTempDir({ prefix: "gw" });
  await Deno.chmod(scratch, 0o755);
  const report = join(scratch, "report.xml");
  const flags = ["-A", "--no-check", `--junit-path=${report}`, ...filter ? [`--filter=${filter}`] : []];
  const display = { DISPLAY: Deno.env.get("DISPLAY"), XAUTHORITY: Deno.env.get("XAUTHORITY") };
  const child = new Child([Deno.execPath(), "test", ...flags, file], {
    cwd: ROOT,
    env: changeEnv(headlessEnv(), { ...display, TMPDIR: scratch, ...env }),
  });
  const end = await child.wait(limit * 1000).catch(() => null);
  const overran = child.running;
  await child.stop();
  const counts = readCounts(report);
  // A program that is still on its way out may race with this.
  await Deno.remove(scratch, { recursive: true }).catch(() => {});

  const output = child.stdout + child.stderr;
  const problems: string[] = [];
  if (!end) problems.push(overran ? `ran for more than ${limit} s` : "left a process that holds its output open");
  else if (end.signal) problems.push(`died by ${end.signal}`);
  else if (!counts) problems.push(`ended with status ${end.code} and no report`);
  else if (end.code !== 0 && counts.failed === 0) problems.push(`ended with status ${end.code}`);
  else if (counts.passed + counts.failed + counts.skipped === 0 && !filter) problems.push("has no test");
  const [warning] = gtkWarnings(output);
  if (warning) problems.push(`GTK complained: ${warning.trim()}`);
  const { passed, failed, skipped } = counts ?? { passed: 0, failed: 0, skipped: 0 };
  return { passed, failed: failed + problems.length, skipped, problems, output };
}
