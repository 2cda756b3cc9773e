// Hosts of other versions, which are this code with another number, and the stand-in for a compiled command.
import assert from "node:assert/strict";
import { join } from "node:path";
import { requireDeno, version } from "../../api/model/version.ts";
import { hostCommand } from "../../cli/client/host_command.ts";
import { Child, DENO_COMMAND, type Desktop, gtkwin, ROOT, spawnGtkwin, startDesktop } from "../support/mod.ts";
import { assertFailed, ended, hostPid, succeeds } from "./support.ts";

async function output(words: string[], desktop: Desktop, env = {}): Promise<string> {
  await using child = new Child(words, { env: { ...desktop.env, ...env }, cwd: ROOT });
  const { code, stdout } = await child.wait();
  assert.equal(code, 0, child.describe());
  return stdout.trim();
}

async function otherVersion(desktop: Desktop, number: string, env = {}) {
  const copy = join(desktop.dir, number);
  Deno.mkdirSync(copy);
  await output(["cp", "-r", "api", "cli", "ffi", "mod.ts", "cli.ts", copy], desktop);
  const file = join(copy, "api/model/version.ts");
  Deno.writeTextFileSync(file, Deno.readTextFileSync(file).replace(`"${version}"`, `"${number}"`));
  return (...args: string[]) => output([Deno.execPath(), "run", "-A", join(copy, "cli.ts"), ...args], desktop, env);
}

Deno.test("a host of another version keeps its windows and its waiters, and gives way once it has none", async () => {
  await using desktop = await startDesktop("none");
  const newer = await otherVersion(desktop, "9.9.9");
  const id = await newer("open");
  const pid = hostPid(desktop);
  assertFailed(await gtkwin(desktop, ["open"]), 6, /running host is gtkwin 9\.9\.9.*gtkwin quit/);
  assert.equal(await newer("list", "--fields", "id"), id);
  await newer("close", id);
  const ids = await Promise.all([1, 2, 3].map(() => succeeds(desktop, ["open"])));
  await ended(pid);
  assert.deepEqual((await succeeds(desktop, ["list", "--fields", "id"])).split("\n").sort(), ids.sort());

  for (const each of ids) await succeeds(desktop, ["close", each]);
  await using watch = spawnGtkwin(desktop, ["watch", "--initial"]);
  await watch.readLine();
  await assert.rejects(newer("pointer"), /running host is gtkwin/);
  await succeeds(desktop, ["quit"]);
});

Deno.test("the host that takes over from one that was told to stay stays too", async () => {
  await using desktop = await startDesktop("none", { env: { GTKWIN_LINGER: "1" } });
  await using clock = await startDesktop("none", { env: { GTKWIN_LINGER: "2" } });
  await (await otherVersion(desktop, "9.9.9"))("start");
  await succeeds(desktop, ["list"]);
  const { pid } = JSON.parse(await succeeds(desktop, ["doctor", "--json"]));
  await succeeds(clock, ["pointer"]);
  await ended(hostPid(clock));
  assert.equal(JSON.parse(await succeeds(desktop, ["doctor", "--json"])).pid, pid);
});

Deno.test("a host of 0.1.0, which cannot be asked to give way, is waited for, and quit ends it with its windows", async () => {
  await using desktop = await startDesktop("none");
  const first = await otherVersion(desktop, "0.1.0", { GTKWIN_LINGER: "3" });
  await first("open");
  assertFailed(await gtkwin(desktop, ["open"]), 6, /running host is gtkwin 0\.1\.0.*gtkwin quit/);
  await succeeds(desktop, ["quit"]);
  await first("pointer");
  assert.match(await succeeds(desktop, ["open"]), /^\d+$/);
});

Deno.test("a compiled command starts itself as the host", async () => {
  await using desktop = await startDesktop("none");
  const { args } = await hostCommand("file:///in/the/executable/main.ts", true);
  assert.ok(!args.includes("run"));
  Deno.mkdirSync(join(desktop.env.XDG_RUNTIME_DIR, "gtkwin"), { mode: 0o700 });
  await using host = new Child([...DENO_COMMAND, ...args, "x11"], desktop);
  assert.equal(await host.readLine(), "{}");
  assert.equal(JSON.parse(await succeeds(desktop, ["doctor", "--json"])).pid, host.pid);
  await succeeds(desktop, ["quit"]);
  assert.equal((await host.wait()).code, 0);
});

Deno.test("says which Deno it needs", () => {
  for (const old of ["1.46.3", "2.5.6", "2.8.9"]) {
    assert.throws(() => requireDeno(old), {
      code: "unavailable",
      message: /^Deno 2\.9 or newer is needed, and this is/,
    });
  }
  for (const fit of ["2.9.0", "2.10.1", "3.0.0", "2.9.6+abc"]) requireDeno(fit);
});

Deno.test("each file that has the version has the same one", () => {
  const read = (name: string) => Deno.readTextFileSync(join(ROOT, name));
  const found = [JSON.parse(read("deno.json")).version, JSON.parse(read("package.json")).version];
  assert.deepEqual([...found, /^gw_version=(.*)/m.exec(read("bin/gtkwin"))?.[1]], [version, version, version]);
});
