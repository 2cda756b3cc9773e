// Random operations of a library program and of the command, among a day's events. To repeat a failure, set GTKWIN_SEED
// to the seed that it printed.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { Coprocess, hostFile } from "../../cli/support.ts";
import { startDay } from "../../support/day/mod.ts";
import { assertNoGtkWarnings, Child, eventually, ROOT, spawnGtkwin } from "../../support/mod.ts";
import { compositorComplaints } from "../../wayland/complaints.ts";
import { assertStatus, report, SEED, times } from "../support.ts";
import { assertAgrees } from "./agreement.ts";
import { HAPPENINGS, Happenings } from "./happenings.ts";

const OPERATIONS_PER_SEQUENCE = 30;
const COMMANDS = [
  (n) => `move kept ${n % 700} ${40 + n % 400} --timeout 0.3`,
  (n) => `set kept --text 'Line ${n}'`,
  (n) => `tile 'title:kept bystander' ${n % 2 ? "left" : "right"} --timeout 0.3`,
  () => "toggle 'title:kept bystander' maximized --timeout 0.3",
  () => "move-to-monitor 'title:kept bystander' next --timeout 0.3",
  () => "jump title:kept --here",
  () => "open --title brief --text Hello --center --timeout 1",
  () => "list --all",
  () => "monitors",
];
/** The errors that a desktop may rightly give on a bad day. Any other is a fault of ours. */
const EXPECTED = ["unavailable", "unsupported", "refused", "timeout", "destroyed"];

const number = fc.noBias(fc.nat(9999));
const moment = fc.record({ name: fc.noBias(fc.constantFrom(...HAPPENINGS)), n: number, command: number });
const sequence = fc.record({ seed: number, moments: fc.array(moment, { minLength: 6, maxLength: 6 }) });

/** Takes a desktop through random sequences, after each of which all is alive and gtkwin's lists are true. */
export async function liveThroughDay(name) {
  await using day = await startDay(name);
  const { desktop } = day;
  const { env } = desktop;
  const logged = desktop.backend === "wayland" ? desktop.compositor.log().length : 0;
  const hostLog = () => Deno.readTextFileSync(hostFile(desktop, "log"));
  await using shell = new Coprocess(desktop);
  let survived = false;
  using diagnosis = new DisposableStack();
  const printOnFailure = (text) => diagnosis.defer(() => survived || console.log(text()));
  printOnFailure(() => `--- host\n${existsSync(hostFile(desktop, "log")) && hostLog()}`);
  if (desktop.backend === "wayland") printOnFailure(() => `--- compositor\n${desktop.compositor.log().slice(-6000)}`);
  await shell.run("open --name kept --title 'kept by the host' --text Hello");
  const host = (await shell.run("doctor")).pid;
  await using _bystander = new Child(["env", "-u", "G_DEBUG", "yad", "--title=kept bystander", "--no-buttons"], {
    env,
  });
  await shell.run("wait 'title:kept bystander' appear --timeout 30");
  await using waiting = spawnGtkwin(desktop, ["wait", "title:kept bystander", "close"]);
  await using watching = spawnGtkwin(desktop, ["watch", "--all", "--initial"]);
  await watching.readLine();
  const deno = [Deno.execPath(), "run", "-A", "--config", join(ROOT, "deno.json")];
  // What is freed is then overwritten, so that using it afterwards crashes and does not pass by luck.
  const perturbed = { ...env, MALLOC_PERTURB_: "165" };
  await using program = new Child([...deno, join(import.meta.dirname, "program.ts")], { env: perturbed, stdin: true });
  printOnFailure(() => program.describe());
  await program.readLine();
  const askProgram = async (line) => {
    await program.write(line);
    return JSON.parse(await program.readLine(120_000));
  };

  // The commands take turns, and no event waits for them.
  let commands = Promise.resolve();
  const command = (n) => {
    commands = commands.then(async () => {
      const line = COMMANDS[n % COMMANDS.length](n);
      const { error } = await shell.ask(line);
      // The monitor that a command has chosen may be unplugged before it is done.
      const isExpected = !error || EXPECTED.includes(error.code) || /There is no monitor \d/.test(error.message);
      assert.ok(isExpected, `${line}: ${error?.code} ${error?.message}`);
    });
    commands.catch(() => {});
  };

  console.log(`seed ${SEED}`);
  const happenings = new Happenings(day);
  const sequences = await fc.sample(sequence, { seed: SEED, numRuns: times(2, 30) });
  for (const { seed, moments } of sequences) {
    const operations = askProgram(`${seed} ${OPERATIONS_PER_SEQUENCE}`);
    operations.catch(() => {});
    for (const { name, n, command: which } of moments) {
      console.log(name, n, which);
      await happenings.happen(name, n, () => command(which + 1));
      command(which);
      await new Promise((resolve) => setTimeout(resolve, n % 400));
    }
    await happenings.comeBack();
    await Promise.all([operations, commands]);
    await eventually(async () => assertAgrees(await shell.run("list --all"), desktop));
    await eventually(async () => assertAgrees(await askProgram("list"), desktop));
    assert.equal((await shell.run("doctor")).pid, host);
    assert.ok(waiting.running && watching.running, waiting.describe() + watching.stderr);
  }

  await program.closeStdin();
  assertStatus(await program.wait());
  assertNoGtkWarnings(hostLog());
  assert.doesNotMatch(hostLog(), /Uncaught/);
  if (desktop.backend === "wayland") assert.deepEqual(compositorComplaints(desktop, logged), []);
  survived = true;
  report(`${name}: seed ${SEED}, ${sequences.length} sequences, with ${Deno.inspect(happenings.counts)}`);
}
