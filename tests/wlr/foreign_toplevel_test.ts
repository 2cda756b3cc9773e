// A compositor that has only wlr-foreign-toplevel. The verdicts are its answers to wlrctl.
import assert from "node:assert/strict";
import { Coprocess, succeeds } from "../cli/support.ts";
import { toplevels } from "../support/compositors/wlrctl.ts";
import { changeEnv, Child, recordOutcome, spawnGtkwin, startDesktop, until } from "../support/mod.ts";
import { busy, NAME } from "../wayland/support.ts";

const STATES = {
  maximize: ["maximized", "unmaximize"],
  fullscreen: ["fullscreen", "unfullscreen"],
  minimize: ["minimized", "unminimize"],
};
const LACKING = {
  "move other programs' windows": "move title:Native 10 10",
  "always on top": "set title:Native --always-on-top",
  "sticky": "set title:Native --sticky",
  "workspace": "set title:Native --workspace 1",
  "raise, lower": "raise title:Native",
  "pointer": "pointer",
};
const ON_THIS_DESKTOP = new RegExp(`on ${NAME}`);

function launch(desktop, title, backend) {
  const env = changeEnv(desktop.env, { G_DEBUG: undefined, GDK_BACKEND: backend });
  return new Child(["yad", `--title=${title}`, "--no-buttons"], { env });
}

for (const backend of ["wayland", "x11"]) {
  Deno.test(`manages ${NAME}'s windows, with our own on ${backend}`, async (t) => {
    await using desktop = await startDesktop(NAME, { env: { GDK_BACKEND: backend } });
    await using shell = new Coprocess(desktop);
    await using native = launch(desktop, "Native", "wayland");
    const { id } = await shell.run("wait title:Native appear --timeout 30");
    await using _legacy = launch(desktop, "Legacy", "x11");
    await shell.run("wait title:Legacy appear --timeout 30");
    await shell.run("open --title Own");

    await t.step("lists each once, with no warning", async () => {
      assert.equal(await succeeds(desktop, ["list", "--all", "--fields", "title"]), "Native\nLegacy\nOwn");
      await until(() => String(toplevels(desktop)) === "Legacy,Native,Own");
      recordOutcome("list other programs' windows", "works");
    });

    await t.step("focuses each, and knows the active one", async () => {
      for (const title of ["Native", "Legacy", "Own"]) {
        await shell.run(`focus title:${title}`);
        assert.deepEqual(toplevels(desktop, "active"), [title]);
        assert.deepEqual(await shell.run("info active --fields title"), { title });
      }
      recordOutcome("focus", "works");
    });

    for (const [on, [state, off]] of Object.entries(STATES)) {
      await t.step(`turns ${state} on and off`, async () => {
        for (const title of ["Native", "Legacy", "Own"]) {
          await shell.run(`${on} title:${title}`);
          assert.deepEqual(toplevels(desktop, state), [title]);
          await shell.run(`${off} title:${title}`);
          assert.deepEqual(toplevels(desktop, state), []);
        }
        recordOutcome(on, "works");
      });
    }

    await t.step("turns down beforehand what the protocol lacks, and claims no geometry", async () => {
      for (const [row, line] of Object.entries(LACKING)) {
        await shell.fails(line, "unsupported", ON_THIS_DESKTOP);
        recordOutcome(row, "unsupported");
      }
      await shell.fails("resize title:Native 300 300", "unsupported", ON_THIS_DESKTOP);
      assert.deepEqual(await shell.run("info title:Native --fields x,width"), { x: null, width: null });
    });

    await t.step("watches one, and closes it", async () => {
      await using watcher = spawnGtkwin(desktop, ["watch", id, "--initial", "--events", "closed"]);
      await watcher.readLine();
      await shell.run(`close ${id}`);
      assert.deepEqual(toplevels(desktop), ["Legacy", "Own"]);
      assert.deepEqual(JSON.parse(await watcher.readLine()), { event: "closed", id });
      await native.wait();
    });
  });
}

// On a busy machine wlroots 0.18 misses the first frame of about one X11 window in forty.
Deno.test("shows our X11 window each time, under load", async () => {
  await using desktop = await startDesktop(NAME, { env: { GDK_BACKEND: "x11" } });
  await using _load = busy(desktop);
  await using shell = new Coprocess(desktop);
  for (let count = 0; count < 200; count++) {
    const { id } = await shell.run(`open --title Own${count}`);
    assert.deepEqual(toplevels(desktop), [`Own${count}`]);
    await shell.run(`close ${id}`);
  }
});
