// `bind`, `unbind`, `bindings` and `pick`, with real key presses and clicks.
import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import {
  endStrays,
  gtkwin,
  launch,
  spawnGtkwin,
  spawnScript,
  stackingOrder,
  until,
  useDesktop,
  visibleFrame,
  xdotool,
} from "../support/mod.ts";
import { assertFailed, Coprocess, ended, exists, hostFile, hostPid, succeeds, Wire } from "./support.ts";

const desktop = await useDesktop("openbox");
const press = (...keys) => xdotool("key", ...keys);

function keyShell() {
  const shell = new Coprocess(desktop);
  const binding = async (key) => (await shell.run("bindings")).find((each) => each.key === key);
  const dispose = shell[Symbol.asyncDispose].bind(shell);
  return Object.assign(shell, {
    binding,
    async [Symbol.asyncDispose]() {
      for (const { key } of await shell.run("bindings")) await shell.run(`unbind ${key}`);
      await dispose();
    },
  });
}

Deno.test("runs a key's command, and replaces or removes it under any spelling of the key", async () => {
  await using shell = keyShell();
  const { xid } = await shell.open("--name a --size 200x100 --position 100,100");
  await succeeds(desktop, ["bind", "Super+Alt+H", "move", "a", "-20", "0", "--relative"]);
  await press("super+alt+h");
  await until(() => visibleFrame(xid).x === 80);

  await shell.run("bind '<Alt><Super>h' gtkwin move a 300 100");
  await press("super+alt+h");
  await until(() => visibleFrame(xid).x === 300);
  const command = ["move", "a", "300", "100"];
  assert.deepEqual(await shell.run("bindings"), [{
    key: "Super+Alt+H",
    command,
    line: null,
    runs: 1,
    lastError: null,
  }]);
  assert.match(await succeeds(desktop, ["bindings"]), /^Super\+Alt\+H +move a 300 100 +- +1 +-$/m);

  for (const key of ["Ctrl+Enter", "control+return", "Ctrl+f5", "Primary+F5", "Ctrl+PgUp", "Ctrl+page_up", "Ctrl++"]) {
    await shell.run(`bind ${key} raise a`);
  }
  await shell.run("unbind alt+super+H");
  const keys = (await shell.run("bindings")).map(({ key }) => key);
  assert.deepEqual(keys, ["Ctrl+Return", "Ctrl+F5", "Ctrl+Page_Up", "Ctrl+plus"]);
  await shell.fails("unbind Super+Alt+H", "not-found", /is not bound/);
});

Deno.test("refuses a bad key or command when it is bound, and keeps the command that the key had", async () => {
  await using shell = keyShell();
  await shell.run("bind Super+A raise active");
  const refusals = {
    "Super+A tiel active left": /Did you mean tile\?/,
    "Super+A tile active sideways": /sideways/,
    "Super+A set active": /nothing to set/,
    "Super+A open --min-size 300x300 --max-size 100x100": /--m..-size/,
    "Super+A watch": /Cannot use watch for a key/,
    "Super+A quit": /Cannot use quit for a key/,
    "Super+A ask choice Which": /Cannot use ask choice for a key/,
    "Super+A open --stdin": /Cannot use --stdin/,
    "Super+A list --backend wayland": /Cannot use --backend/,
    "Super+A": /COMMAND is missing/,
    "Shift+A raise active": /types text/,
    "Hyper+A raise active": /no modifier "Hyper"/,
    "Super+Nonesuch raise active": /no key "Nonesuch"/,
  };
  for (const [rest, message] of Object.entries(refusals)) await shell.fails(`bind ${rest}`, "invalid", message);
  assert.deepEqual((await shell.run("bindings")).map(({ command }) => command), [["raise", "active"]]);
});

Deno.test("a command that waits drops its own key's presses, holds up no other key, and ends at unbind", async () => {
  await using shell = keyShell();
  await shell.run("bind Super+Q ask text Name");
  await shell.run("bind Super+W close nobody");
  await press("super+q");
  await until(() => stackingOrder().length === 1);
  await press("super+q", "super+q", "super+w");
  const failed = await until(async () => (await shell.binding("Super+W")).lastError);
  assert.match(failed, /There is no window "nobody"/);
  assert.match(Deno.readTextFileSync(hostFile(desktop, "log")), /The command of Super\+W failed: There is no window/);
  assert.deepEqual([(await shell.binding("Super+Q")).runs, stackingOrder().length], [1, 1]);
  await shell.run("unbind Super+Q");
  await until(() => stackingOrder().length === 0);
});

Deno.test("a key's program has the environment, PATH and directory of whoever bound it", async () => {
  await using shell = keyShell();
  using _ = endStrays(desktop);
  await shell.run("start");
  const cwd = join(desktop.dir, "work");
  Deno.mkdirSync(cwd);
  const script = `#!/bin/sh\necho "$MARK $DESKTOP_STARTUP_ID $(ulimit -Sn)" > part; mv part seen\n`;
  Deno.writeTextFileSync(join(cwd, "only-here"), script, { mode: 0o755 });
  const env = { MARK: "binder", DESKTOP_STARTUP_ID: "spent", PATH: `${cwd}:${desktop.env.PATH}` };
  await succeeds(desktop, ["bind", "Super+E", "run", "--", "only-here"], { cwd, env });
  await press("super+e");
  await until(() => exists(join(cwd, "seen")));
  assert.equal(Deno.readTextFileSync(join(cwd, "seen")), "binder  1024\n");
});

Deno.test("pick prints the id, exits with 1 at Escape, and ends when its caller goes", async () => {
  await using other = await launch(desktop, ["xlogo", "-geometry", "200x200+300+300"]);
  await using shell = keyShell();
  // A second pick is refused for as long as the first is waiting.
  const isPicking = async () => (await shell.ask("pick --timeout 0.001")).error.code === "refused";
  const startPick = async () => {
    const wire = await Wire.connect(desktop);
    await wire.request("pick", {}, "pick");
    await wire.call("hello");
    return wire;
  };
  await shell.run("start");
  const leaving = await startPick();
  assert.ok(await isPicking());
  leaving[Symbol.dispose]();
  await until(async () => !await isPicking());

  // Nothing tells when the command's grab has begun, so the user acts until it has ended.
  const pickWith = async (...action) => {
    await using picker = spawnGtkwin(desktop, ["pick"]);
    await until(async () => !picker.running || await xdotool(...action), { timeout: 30_000 });
    return await picker.wait();
  };
  const clicked = await pickWith("mousemove", 400, 400, "click", 1);
  assert.deepEqual([clicked.code, Number(clicked.stdout)], [0, other.xid]);
  const cancelled = await pickWith("key", "Escape");
  assert.deepEqual([cancelled.code, cancelled.stdout, cancelled.stderr], [1, "", ""]);
});

Deno.test("a key bound over the protocol keeps the host alive, and quit lets go of it", async () => {
  await succeeds(desktop, ["quit"]);
  await succeeds(desktop, ["monitors"], { env: { GTKWIN_LINGER: "1" } });
  const pid = hostPid(desktop);
  {
    using wire = await Wire.connect(desktop);
    assert.equal((await wire.call("bind", { key: "Super+K", command: ["raise", "active"] })).result, null);
    assert.deepEqual((await wire.call("retire")).result, { ending: false, stays: false });
  }
  // Only time can show that the host outlasts its linger of a second.
  await delay(1500);
  const taker = `import { desktop } from "@gtkwin/gtkwin"; desktop.hotkey("Super+K", () => {}); console.log("taken");`;
  await using refused = spawnScript(desktop, taker);
  assert.match((await refused.wait()).stderr, /has that key/);

  await succeeds(desktop, ["quit"]);
  await ended(pid);
  await using holder = spawnScript(desktop, taker);
  assert.equal(await holder.readLine(), "taken");
  assertFailed(await gtkwin(desktop, ["bind", "Super+K", "raise", "active"]), 5, /Super\+K: .* has that key/);
  await succeeds(desktop, ["quit"]);
});
