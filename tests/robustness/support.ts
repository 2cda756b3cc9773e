import assert from "node:assert/strict";
import { join } from "node:path";
import { assertNoGtkWarnings, changeEnv, Child, type Place, type Result, ROOT } from "../support/mod.ts";
import type { EnvChanges } from "../support/environment.ts";

/** Whether this is the long form, which `deno task soak` asks for. */
export const SOAK: boolean = Deno.env.get("GTKWIN_SOAK") === "1";

/** The seed of the random tests: `GTKWIN_SEED`, or else a fixed one in CI and a new one for each soak. */
export const SEED: number = Number(Deno.env.get("GTKWIN_SEED") ?? (SOAK ? Date.now() % 2 ** 31 : 1));

/** How many times to do something: a few in CI, and many in the soak. */
export function times<T>(quick: T, long: T): T {
  return SOAK ? long : quick;
}

/** Prints a figure that the soak measured. */
export function report(figure: string): void {
  if (SOAK) console.log(`figure: ${figure}`);
}

/** Fails, with all that the program wrote, unless it ended with this status and GTK did not complain. */
export function assertStatus({ code, signal, stdout, stderr }: Result, status = 0): void {
  const output = `${stdout.slice(-3000)}\n${stderr.slice(-6000)}`;
  assert.ok(code === status && !signal, `Expected status ${status}, and got ${signal ?? code}:\n${output}`);
  assertNoGtkWarnings(stderr);
}

/** Runs a program of this folder to its end, with `gc()` at hand. A crash is then a result, with the steps before it. */
export async function runProgram(
  place: Place,
  [file, ...args]: (string | number)[],
  env: EnvChanges = {},
): Promise<Result> {
  const deno = [Deno.execPath(), "run", "-A", "--v8-flags=--expose-gc", "--config", join(ROOT, "deno.json")];
  await using child = new Child([...deno, join(import.meta.dirname!, String(file)), ...args.map(String)], {
    env: changeEnv(place.env, env),
    // Words that a program tries as file names must not land in the repository.
    cwd: place.env.HOME,
  });
  return await child.wait(times(200, 3000) * 1000);
}

function switches(pid: number): Map<string, number> {
  const counts = [...Deno.readDirSync(`/proc/${pid}/task`)].map(({ name }) => {
    const status = Deno.readTextFileSync(`/proc/${pid}/task/${name}/status`);
    return [name, Number(/^voluntary_ctxt_switches:\s+(\d+)/m.exec(status)![1])] as const;
  });
  return new Map(counts);
}

/** How often the threads of a process wake in some seconds. The kernel counts each time that one goes back to sleep. */
export async function wakeUps({ pid }: Child, seconds: number): Promise<number> {
  const before = switches(pid);
  await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
  return [...switches(pid)].reduce((sum, [thread, count]) => sum + count - (before.get(thread) ?? 0), 0);
}
