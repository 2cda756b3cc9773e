// We run inside the user's compositor, or tell it what to do. It must come to no harm, and we must outlast its moods.
import assert from "node:assert/strict";
import { join } from "node:path";
import { Coprocess } from "../cli/support.ts";
import { assertStatus, report, runProgram, times, wakeUps } from "../robustness/support.ts";
import { askGnome } from "../support/compositors/gnome.ts";
import { eventually, gtkwin, spawnScript, startDesktop, until } from "../support/mod.ts";
import { query } from "../support/tool.ts";
import { compositorComplaints } from "./complaints.ts";
import { launchWindow, NAME, seen } from "./support.ts";

const LISTENER = `import { desktop } from "@gtkwin/gtkwin";
  desktop.on("opened", ({ window }) => console.log(window.title));
  console.log(desktop.windows().length);
  for await (const _ of Deno.stdin.readable) Deno.exit();`;

const scriptFiles = ({ env }) =>
  [...Deno.readDirSync(env.XDG_RUNTIME_DIR)].map(({ name }) => name).filter((name) => name.startsWith("gtkwin-kwin-"));
const callBus = (desktop, ...args) => query(["dbus-send", "--print-reply", "--reply-timeout=2000", ...args], desktop);

function isLoaded(desktop, file) {
  const method = ["--dest=org.kde.KWin", "/Scripting", "org.kde.kwin.Scripting.isScriptLoaded"];
  return callBus(desktop, ...method, `string:${file.replace(/\.js$/, "")}`).includes("true");
}

Deno.test("leaves the compositor alive and clean after random operations on windows that come and go", async () => {
  await using desktop = await startDesktop(NAME, { width: 960, height: 600 });
  const [logged, operations] = [desktop.compositor.log().length, times(150, 5000)];
  const result = await runProgram(desktop, ["../wayland/random_operations.ts", 1, operations]);
  if (result.code !== 0) console.log(`The compositor's log ends:\n${desktop.compositor.log().slice(-3000)}`);
  assertStatus(result);
  const { done, failed } = JSON.parse(result.stdout.trimEnd().split("\n").at(-1));
  assert.ok(done + failed === operations && done > operations / 3, `${done} done and ${failed} failed`);
  await until(() => desktop.compositor.windows().length === 0);
  const complaints = compositorComplaints(desktop, logged);
  assert.deepEqual([complaints, scriptFiles(desktop), desktop.compositor.process.running], [[], [], true]);
  report(`${NAME}: ${operations} operations, of which ${done} took effect and ${failed} were turned down`);
});

Deno.test("beside other programs", async (t) => {
  await using desktop = await startDesktop(NAME);
  await using _native = await launchWindow(desktop, "Native");
  await using shell = new Coprocess(desktop);
  await shell.run("wait title:Native appear");

  await t.step("says that a compositor has stalled, and goes on when it is back", async () => {
    desktop.compositor.process.kill("SIGSTOP");
    try {
      for (let again = 0; again < 2; again++) {
        await shell.fails("move title:Native 60 70", "unavailable", /has not answered/);
      }
    } finally {
      desktop.compositor.process.kill("SIGCONT");
    }
    await eventually(() => shell.run("move title:Native 80 90"));
    assert.equal(seen(desktop, "Native").frame.x, 80);
  });

  await t.step("serves several processes at once, and wakes none of them while nothing happens", async () => {
    await using stack = new AsyncDisposableStack();
    const programs = [0, 1, 2].map(() => stack.use(spawnScript(desktop, LISTENER, { flags: ["--allow-ffi"] })));
    for (const program of programs) assert.equal(await program.readLine(), "1");
    await using _other = await launchWindow(desktop, "Other");
    for (const program of programs) assert.equal(await program.readLine(), "Other");
    // V8 tidies up for a while after a start.
    await until(async () => await wakeUps(programs[0], 1) === 0, { timeout: 60_000 });
    for (const program of programs) await program.write("\n");
    for (const program of programs) assertStatus(await program.wait());
  });

  if (NAME === "kwin") {
    await t.step("unloads its script at exit, and clears away that of a process that was killed", async () => {
      const before = scriptFiles(desktop);
      await using victim = spawnScript(desktop, LISTENER);
      await victim.readLine();
      const [left] = scriptFiles(desktop).filter((name) => !before.includes(name));
      victim.kill("SIGKILL");
      await victim.stop();
      assert.equal(isLoaded(desktop, left), true);
      await using next = spawnScript(desktop, LISTENER);
      await next.readLine();
      const [own] = scriptFiles(desktop).filter((name) => !before.includes(name));
      await next.write("\n");
      await next.wait();
      await until(() => !isLoaded(desktop, left) && !isLoaded(desktop, own));
      assert.deepEqual(scriptFiles(desktop), before);
    });

    await t.step("takes no answer from anyone but KWin", async () => {
      const owner = `:${/\d+\.\d+/.exec(scriptFiles(desktop)[0])[0]}`;
      const forged = JSON.stringify({ version: 1, snapshot: { windows: [] } });
      const waiting = Promise.try(() =>
        callBus(desktop, `--dest=${owner}`, "/", "gtkwin.KWin.Next", `string:${forged}`)
      );
      await assert.rejects(waiting, /NoReply/);
      assert.deepEqual(await shell.run("list --all --fields title"), [{ title: "Native" }]);
    });
  }

  if (NAME === "gnome") {
    const exchange = (name, request) =>
      callBus(desktop, `--dest=${name}`, "/", "gtkwin.GnomeShell.Exchange", `string:${JSON.stringify(request)}`);

    await t.step("answers only under its own name, and only to well-formed requests of its version", () => {
      assert.match(exchange("gtkwin.GnomeShell", { version: 1, operations: [] }), /"title":"Native"/);
      assert.throws(() => exchange("org.gnome.Shell", { version: 1, operations: [] }), /UnknownMethod/);
      assert.doesNotMatch(exchange("gtkwin.GnomeShell", { version: 2, operations: [] }), /snapshot/);
      const [, key] = /"key":"(\d+)"/.exec(exchange("gtkwin.GnomeShell", { version: 1, operations: [] }));
      const frame = { x: 5, y: 50, width: 300, height: 200 };
      const good = { op: "place", key, frame, resizes: false };
      const bad = [{ op: "read" }, { op: "constructor" }, { ...good, frame: { ...frame, x: "1" } }, null];
      for (const operation of [...bad, { op: "state", key, name: "__proto__", on: true }]) {
        assert.match(exchange("gtkwin.GnomeShell", { version: 1, operations: [good, operation] }), /malformed/);
      }
      assert.equal(seen(desktop, "Native").frame.x, 80);
    });

    await t.step("says that the extension is off, still opens a window, and goes on when it is back", async () => {
      askGnome(desktop, 'Main.extensionManager.disableExtension("windows@gtkwin")');
      await eventually(() => shell.fails("move title:Native 60 70", "unavailable", /extension is turned off/));
      const { id } = await shell.run("open --title Meanwhile --position 300,200");
      assert.equal(seen(desktop, "Meanwhile").frame.x, 300);
      askGnome(desktop, 'Main.extensionManager.enableExtension("windows@gtkwin")');
      await eventually(() => shell.run("move title:Native 120 130"));
      assert.equal(seen(desktop, "Native").frame.x, 120);
      assert.deepEqual(await shell.run("list --all --fields title"), [{ title: "Native" }, { title: "Meanwhile" }]);
      await shell.run(`close ${id}`);
    });
  }
});

if (NAME === "gnome") {
  Deno.test("setup keeps the user's other extensions, needs no display, and can be undone", async () => {
    await using desktop = await startDesktop("none");
    const env = { GSETTINGS_BACKEND: "keyfile", XDG_CURRENT_DESKTOP: "ubuntu:GNOME", DISPLAY: undefined };
    const settings = (...args) =>
      query(["gsettings", ...args], { env: { ...desktop.env, GSETTINGS_BACKEND: "keyfile" } });
    const enabled = () => settings("get", "org.gnome.shell", "enabled-extensions").trim();
    const folder = join(desktop.env.HOME, ".local/share/gnome-shell/extensions/windows@gtkwin");
    settings("set", "org.gnome.shell", "enabled-extensions", `['a@b', "it's@c"]`);
    for (let again = 0; again < 2; again++) {
      assert.match((await gtkwin(desktop, ["setup"], { env })).stdout, /lets any program[^]*next login/);
      assert.equal(enabled(), `['a@b', "it's@c", 'windows@gtkwin']`);
    }
    assert.equal((await gtkwin(desktop, ["setup", "--remove"], { env })).code, 0);
    assert.equal(enabled(), `['a@b', "it's@c"]`);
    assert.throws(() => Deno.statSync(folder), Deno.errors.NotFound);

    const forgetful = await gtkwin(desktop, ["setup"], { env: { ...env, GSETTINGS_BACKEND: "memory" } });
    assert.match(`${forgetful.code} ${forgetful.stderr}`, /^6 .*inside your GNOME session/);
    const elsewhere = await gtkwin(desktop, ["setup"], { env: { ...env, XDG_CURRENT_DESKTOP: "KDE" } });
    assert.match(`${elsewhere.code} ${elsewhere.stdout}`, /^0 There is nothing to set up on KDE/);
    assert.throws(() => Deno.statSync(folder), Deno.errors.NotFound);
  });
}
