// What the programs of run, jump and plugins inherit, and from whom.
import assert from "node:assert/strict";
import { join } from "node:path";
import {
  changeEnv,
  Child,
  endStrays,
  environmentOf,
  GTKWIN,
  SCRIPT,
  spawnGtkwin,
  startDesktop,
} from "../support/mod.ts";
import { hostPid, succeeds, Wire } from "./support.ts";

const throughScript = GTKWIN[0] === SCRIPT;
/** Without those that the tests set for their own sake, and that the host sets too. */
const PLAIN = { NO_COLOR: undefined, GSK_RENDERER: undefined, DENO_NO_UPDATE_CHECK: undefined };
/** A Deno that the test starts itself must not ask the network for a new version. */
const QUIET = throughScript ? PLAIN : { ...PLAIN, DENO_NO_UPDATE_CHECK: "mine" };

/** Writes what it has inherited to the file $1, and then becomes the rest of its arguments. */
const PROBE = `#!/bin/bash
{
  grep -E '^(Umask|Groups|SigBlk|NoNewPrivs|Cpus_allowed):' /proc/self/status
  cat /proc/self/{limits,oom_score_adj,cgroup}; nice; ionice; pwd; trap -p
  env | grep -vE '^(_|SHLVL|GTKWIN_RUN_ID)=' | sort
} >"$1"
shift; exec "$@"`;

async function output(words, options) {
  await using child = new Child(words, options);
  const { code, stdout } = await child.wait();
  assert.equal(code, 0, child.describe());
  return stdout;
}

Deno.test("a program is as if its caller had started it, whoever started the host", async ({ step }) => {
  await using desktop = await startDesktop("openbox", { env: QUIET });
  using _ = endStrays(desktop);
  const place = { env: desktop.env, cwd: desktop.dir };
  const read = (name) => Deno.readTextFileSync(join(desktop.dir, name));
  Deno.writeTextFileSync(join(desktop.dir, "probe"), PROBE, { mode: 0o755 });
  const [cpu] = /(?<=Cpus_allowed_list:\s+)\d+/.exec(Deno.readTextFileSync("/proc/self/status"));
  const confined = `umask 077; ulimit -n 500; ulimit -f 999999; trap '' USR1; echo 900 >/proc/self/oom_score_adj
    exec nice -n 9 ionice -c 3 taskset -c ${cpu} setpriv --no-new-privs "$@" start`;
  await output(["bash", "-ec", confined, "bash", ...GTKWIN], place);

  await step("through run, jump and batch", async () => {
    // Only the script sees this signal before Deno ignores it.
    const more = throughScript ? "PIPE" : "";
    const caller = `umask 027; ulimit -Sn 777; trap '' HUP ${more}; echo 300 >/proc/self/oom_score_adj
      ./probe direct true
      "$@" run -- ./probe by-run xlogo
      "$@" jump class:nothing -- ./probe by-jump xlogo
      echo 'run -- ./probe by-batch xlogo' | "$@" batch
      :`;
    const groups = Deno.uid() === 0 ? ["setpriv", "--groups", "5,6"] : [];
    await output(
      [...groups, "nice", "-n", "2", "env", "odd.name=a b", "bash", "-ec", caller, "bash", ...GTKWIN],
      place,
    );
    assert.match(read("direct"), /Umask:\s+0027[^]*Max open files +777 [^]*SIGHUP[^]*odd\.name=a b/);
    for (const name of ["by-run", "by-jump", "by-batch"]) assert.equal(read(name), read("direct"), name);
  });

  await step("but holds no pipe or lock of the caller's, and may be a script with no first line", async () => {
    Deno.writeTextFileSync(join(desktop.dir, "bare"), "exec xlogo", { mode: 0o755 });
    await output(["bash", "-c", `exec 4>&1 3>lock; flock 3; "$@" run ./bare`, "bash", ...GTKWIN], place);
    using lock = Deno.openSync(join(desktop.dir, "lock"));
    assert.ok(lock.tryLockSync(true));
  });

  await step("a client that does not start its program gets the host's child", async () => {
    using wire = await Wire.connect(desktop);
    const params = { program: ["./probe", "old", "xlogo"], cwd: desktop.dir, env: { ...desktop.env, MINE: "1" } };
    assert.match((await wire.call("run", params)).result.id, /^0x/);
    assert.match(read("old"), /Umask:\s+0077[^]*NoNewPrivs:\s+1[^]*MINE=1/);
    assert.doesNotMatch(read("old"), /^trap /m);
  });

  await step("a jump starts the program that another client was asked for and did not start", async () => {
    const params = { window: "class:late", program: ["xterm", "-class", "late"] };
    const runId = crypto.randomUUID();
    using second = await Wire.connect(desktop);
    {
      using first = await Wire.connect(desktop);
      assert.deepEqual((await first.call("jump", { ...params, runId })).params, { event: "start", runId });
      assert.match((await second.call("jump", { ...params, runId })).error.message, /runId .* is in use/);
      await second.request("jump", { ...params, runId: "the-second-clients-id" });
      assert.ok((await second.call("hello")).result.pid);
    }
    assert.deepEqual((await second.next()).params, { event: "start", runId: "the-second-clients-id" });
    await second.call("started", { runId: "the-second-clients-id", pid: null });
    assert.match((await second.next()).error.message, /did not start the program/);
  });

  await step("a plugin's programs get none of the host's own variables", async () => {
    await succeeds(desktop, ["quit"]);
    const plugin = `export default {
      name: "starter", version: "1", description: "Starts programs", minVersion: "0.1.0", cleanup() {},
      async init({ desktop, open }) {
        const cwd = ${JSON.stringify(desktop.dir)};
        await new Deno.Command("./probe", { args: ["command", "true"], cwd }).output();
        await open({ text: "Drawn" });
        await desktop.run(["./probe", "library", "xlogo"], { cwd });
      },
    };`;
    Deno.writeTextFileSync(join(desktop.dir, "starter.ts"), plugin);
    const env = changeEnv(desktop.env, { DENO_NO_PACKAGE_JSON: "" });
    await output(["./probe", "direct", ...GTKWIN, "plugin", "load", "starter.ts"], { ...place, env });
    const variables = (name) => read(name).match(/^(?!OLDPWD=)\w+=.*/gm);
    for (const name of ["command", "library"]) assert.deepEqual(variables(name), variables("direct"), name);
    assert.doesNotMatch(Deno.readTextFileSync(`/proc/${hostPid(desktop)}/maps`), /_dri\.so|libvulkan_/);
  });
});

Deno.test("no Deno that we start looks for a new version of itself", { ignore: !throughScript }, async () => {
  await using desktop = await startDesktop("none", { env: PLAIN });
  await using watcher = spawnGtkwin(desktop, ["watch", "--initial"]);
  await watcher.readLine();
  // /proc has the environment that a process started with, which is when Deno decides.
  for (const pid of [watcher.pid, hostPid(desktop)]) assert.ok(environmentOf(pid).includes("DENO_NO_UPDATE_CHECK=1"));
});
