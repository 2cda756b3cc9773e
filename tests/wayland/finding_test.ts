// gtkwin links to the compositor that owns its display: to no other, and to that one however late it comes.
import assert from "node:assert/strict";
import { join } from "node:path";
import { Coprocess } from "../cli/support.ts";
import { assertStatus } from "../robustness/support.ts";
import { askGnome, callBus } from "../support/compositors/gnome.ts";
import { Child, eventually, gtkwin, runScript, spawnScript, startDesktop, until } from "../support/mod.ts";
import { launchWindow, NAME, seen } from "./support.ts";

const EXTENSION = '"windows@gtkwin"';
const LIST = `import { capabilities, desktop } from "@gtkwin/gtkwin";
  console.log(JSON.stringify([desktop.windows().map(({ title }) => title).sort(), capabilities().problem]));`;

/** Relays a display over loopback, as `ssh -X` does, until the result is disposed. */
async function forward({ env }) {
  const socket = `/tmp/.X11-unix/X${env.DISPLAY.slice(1)}`;
  const relay = new Child(["socat", "-d", "-d", "TCP-LISTEN:0,bind=127.0.0.1,fork", `UNIX:${socket}`], { env });
  const port = await until(() => /listening on .*:(\d+)/.exec(relay.stderr)?.[1]);
  return { display: `127.0.0.1:${port - 6000}`, [Symbol.asyncDispose]: () => relay.stop() };
}

Deno.test("on a desktop with a native and an X11 window", async (t) => {
  await using desktop = await startDesktop(NAME);
  await using _native = await launchWindow(desktop, "Native");
  await using _legacy = await launchWindow(desktop, "Legacy", "x11");
  const listWith = async (env) => {
    const result = await runScript(desktop, LIST, { env, flags: ["--allow-ffi"] });
    assertStatus(result);
    return JSON.parse(result.stdout);
  };

  await t.step("leaves this desktop alone when the display is forwarded from another", async () => {
    await using remote = await startDesktop("xwayland");
    await using relay = await forward(remote);
    const env = { DISPLAY: relay.display, GDK_BACKEND: "x11" };
    const closed = await gtkwin(desktop, ["close", "class:yad", "--all"], { env });
    assert.equal(closed.code, 4, closed.stderr);
    assert.equal(desktop.compositor.windows().length, 2);
    const [titles, problem] = await listWith(env);
    assert.deepEqual(titles, []);
    assert.match(problem, /Cannot tell which compositor/);
  });

  await t.step("leaves this desktop alone when the display is that of another of the same kind", async () => {
    await using other = await startDesktop(NAME);
    const { DISPLAY, XAUTHORITY } = other.env;
    const [titles] = await listWith({ DISPLAY, XAUTHORITY, GDK_BACKEND: "x11" });
    assert.deepEqual(titles, []);
  });

  await t.step("finds the compositor with only the display to go by, as under cron", async () => {
    const unset = ["XDG_RUNTIME_DIR", "DBUS_SESSION_BUS_ADDRESS", "WAYLAND_DISPLAY", "SWAYSOCK", "XDG_CURRENT_DESKTOP"];
    const env = Object.fromEntries(unset.map((name) => [name, undefined]));
    assert.deepEqual(await listWith(env), [["Legacy", "Native"], null]);
  });

  if (NAME === "kwin") {
    await t.step("finds a compositor that was stalled when it was first asked", async () => {
      const source = `import { desktop, init } from "@gtkwin/gtkwin";
        init({ backend: "x11" });
        console.log("started");
        for await (const _ of Deno.stdin.readable) {
          console.log(await Promise.try(() => desktop.windows().length).catch((error) => error.code));
        }`;
      await using program = spawnScript(desktop, source);
      const count = () => program.write("\n").then(() => program.readLine());
      await program.readLine();
      desktop.compositor.process.kill("SIGSTOP");
      const whileStalled = await count().finally(() => desktop.compositor.process.kill("SIGCONT"));
      assert.equal(whileStalled, "unavailable");
      await until(async () => await count() === "2");
    });
  }

  if (NAME !== "gnome") return;
  const turn = async (on) => {
    askGnome(desktop, `Main.extensionManager.${on ? "enable" : "disable"}Extension(${EXTENSION})`);
    await until(() => callBus(desktop, "org.freedesktop.DBus", "NameHasOwner", "gtkwin.GnomeShell").includes(`${on}`));
  };

  await t.step("finds an extension that was off as the host started, for the windows that it has too", async () => {
    await turn(false);
    await using shell = new Coprocess(desktop);
    await using waiting = new Coprocess(desktop);
    assert.match((await shell.run("doctor")).problem, /turned off.* locked/);
    await shell.fails("raise title:Legacy", "unsupported", /turned off.* locked/);
    const { id } = await shell.open("--title Ours --position 30,60");
    const appeared = waiting.run("wait title:Native appear --timeout 20");
    await shell.run("move title:Legacy 500 300");
    await turn(true);
    await appeared;
    assert.equal((await shell.run("doctor")).problem, null);
    await shell.run("move title:Native 120 130");
    assert.equal(seen(desktop, "Native").frame.x, 120);
    for (const [word, title] of [["title:Legacy", "Legacy"], [id, "Ours"]]) {
      await shell.run(`lower ${word}`);
      assert.equal(desktop.compositor.windows()[0].title, title);
    }
    assert.equal((await shell.run("list --all")).length, 3);
  });

  await t.step("says to run setup again when an upgrade has left the extension behind", async () => {
    const path = join(desktop.env.HOME, ".local/share/gnome-shell/extensions/windows@gtkwin/metadata.json");
    const metadata = JSON.parse(Deno.readTextFileSync(path));
    Deno.writeTextFileSync(path, JSON.stringify({ ...metadata, "shell-version": ["42"] }));
    askGnome(desktop, `void Main.extensionManager.reloadExtension(Main.extensionManager.lookup(${EXTENSION}))`);
    const advice = /another GNOME.*"gtkwin setup" again/;
    await using shell = new Coprocess(desktop);
    await eventually(() => shell.fails("move title:Native 1 2", "unavailable", advice));
    assert.match((await shell.run("doctor")).problem, advice);
    assert.match((await listWith({}))[1], advice);
  });
});
