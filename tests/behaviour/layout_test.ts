import assert from "node:assert/strict";
import { desktop as screen, restoreLayout, saveLayout, Window } from "../../mod.ts";
import { launch, netState, setMonitors, until, useDesktop, visibleFrame, wmctrl, xprop } from "../support/mod.ts";
import { query } from "../support/tool.ts";
import { attempt, FLOATING, open, ownSize, PATIENT, testsFor } from "./harness.ts";

const desktop = await useDesktop();
const floating = testsFor(desktop, ...FLOATING);
let files = 0;
const newFile = () => `${desktop.dir}/läyout ${files++}.json`;

async function reopen(file, options = {}) {
  const win = new Window(options);
  assert.equal(await win.restoreLayout(file), true);
  await win.show(PATIENT);
  return win;
}

for (const headerBar of [false, true]) {
  floating(`reopens where it was, ten times over, ${headerBar ? "with" : "without"} a header bar`, async () => {
    const file = newFile();
    let win = await open({ x: 211, y: 157, width: 333, height: 222, headerBar });
    const first = visibleFrame(win.xid);
    for (let cycle = 0; cycle < 10; cycle++) {
      const saving = win.saveLayout(file);
      win.destroy();
      await saving;
      win = await reopen(file, { headerBar });
    }
    using last = win;
    assert.deepEqual(visibleFrame(last.xid), first);
  });

  floating(`keeps the normal size of a maximized window, ${headerBar ? "with" : "without"} a header bar`, async () => {
    const file = newFile();
    let win = await open({ x: 211, y: 157, headerBar });
    const normal = visibleFrame(win.xid);
    await win.maximize(PATIENT);
    for (let cycle = 0; cycle < 2; cycle++) {
      await win.saveLayout(file);
      win.destroy();
      win = await reopen(file, { headerBar });
      assert.ok(netState(win.xid).includes("maximized_vert"));
    }
    using last = win;
    await last.unmaximize(PATIENT);
    assert.deepEqual(visibleFrame(last.xid), normal);
  });
}

floating("saves the normal geometry each time that another client has maximized the window", async () => {
  const file = newFile();
  using win = await open({ x: 211, y: 157 });
  const normal = visibleFrame(win.xid);
  // IceWM moves the window before it tells the state, and the two are seldom seen apart.
  const cycles = desktop.name === "icewm" ? 150 : 2;
  for (let cycle = 0; cycle < cycles; cycle++) {
    await wmctrl("-i", "-r", String(win.xid), "-b", "add,maximized_vert,maximized_horz");
    await until(() => win.maximized);
    await win.saveLayout(file);
    assert.deepEqual(JSON.parse(await Deno.readTextFile(file)).windows[0].frame, normal, `cycle ${cycle}`);
    await win.unmaximize(PATIENT);
  }
});

floating("saves the normal geometry of a window that another client maximizes as soon as it is shown", async () => {
  const file = newFile();
  using twin = await open({ x: 211, y: 157 });
  using win = await open({ x: 211, y: 157 });
  // `query` blocks, so the library sees no event between the show and the maximize.
  query(["wmctrl", "-i", "-r", String(win.xid), "-b", "add,maximized_vert,maximized_horz"], desktop);
  await until(() => win.maximized);
  await win.saveLayout(file);
  assert.deepEqual(JSON.parse(await Deno.readTextFile(file)).windows[0].frame, visibleFrame(twin.xid));
});

floating("saves another program's fullscreen window and leaves it maximized underneath", async () => {
  const file = newFile();
  await using clock = await launch(desktop, ["xclock"]);
  const [foreign] = screen.find("class:xclock");
  await foreign.set({ maximized: true, fullscreen: true }, PATIENT);
  await saveLayout(file, [{ window: foreign }], PATIENT);
  await foreign.unfullscreen(PATIENT);
  assert.ok(netState(clock.xid).includes("maximized_vert"));
  assert.ok(JSON.parse(await Deno.readTextFile(file)).windows[0].maximized);
});

Deno.test("restores what the desktop can, and finds nothing on a first run", async () => {
  const file = newFile();
  using win = await open();
  assert.equal(await win.restoreLayout(file), false);
  await Deno.copyFile(new URL("../api/layout/version_1.json", import.meta.url), file);
  await attempt(desktop, "restore a layout", {
    request: (options) => win.restoreLayout(file, options),
    happened() {
      assert.deepEqual(win.xid ? ownSize(win.xid) : win.size, { width: 420, height: 260 });
      if (win.xid) assert.equal(visibleFrame(win.xid).x, 180);
    },
    refused: ["xwayland"],
  });
});

floating("restores several programs' windows, a maximized one too, and names those that are gone", async () => {
  const file = newFile();
  await using clock = await launch(desktop, ["xclock", "-geometry", "250x250+400+300"]);
  using ours = await open({ x: 60, y: 70, workspace: 1 });
  const gone = await open({ title: "Gone" });
  const normal = [visibleFrame(clock.xid), visibleFrame(ours.xid)];
  await wmctrl("-i", "-r", String(clock.xid), "-b", "add,maximized_vert,maximized_horz");
  await until(() => netState(clock.xid).includes("maximized_vert"));
  const [foreign] = screen.find("class:xclock");
  const windows = [{ window: foreign }, { window: ours, name: "main" }, { window: gone }];
  await saveLayout(file, windows, PATIENT);
  assert.ok(netState(clock.xid).includes("maximized_vert"));

  gone.destroy();
  await foreign.tile("left", PATIENT);
  await ours.set({ tile: "right", workspace: 0, title: "Renamed" }, PATIENT);
  assert.deepEqual(await restoreLayout(file, windows.toReversed(), PATIENT), {
    restored: [foreign, ours],
    missing: ["Gone"],
  });
  assert.ok(netState(clock.xid).includes("maximized_vert"));
  await foreign.unmaximize(PATIENT);
  assert.deepEqual([visibleFrame(clock.xid), visibleFrame(ours.xid)], normal);
  assert.deepEqual(xprop(ours.xid, "_NET_WM_DESKTOP"), [1]);
});

floating("leaves a damaged or newer file untouched, and the window too", async () => {
  using win = await open({ x: 60, y: 70 });
  const cases = [['{"format":"gtkwin-layout","version":2}', /version 2.*Upgrade/], ['{"format":', /not valid JSON/], [
    "[1]",
    /not a layout/,
  ]];
  for (const [content, message] of cases) {
    const file = newFile();
    await Deno.writeTextFile(file, content);
    await assert.rejects(win.restoreLayout(file), { code: "invalid", message });
    await assert.rejects(win.saveLayout(file), { code: "invalid", message });
    assert.deepEqual([await Deno.readTextFile(file), visibleFrame(win.xid).x], [content, 60]);
  }
});

testsFor(desktop, "openbox", "none")("brings a window from an unplugged monitor back on screen", async () => {
  const file = newFile();
  const left = { x: 0, y: 0, width: 500, height: 600 };
  await setMonitors([left, { x: 500, y: 0, width: 780, height: 1024 }]);
  {
    using win = await open({ x: 600, y: 700, width: 650, height: 200 });
    await win.saveLayout(file);
  }
  await setMonitors([left]);
  using win = await reopen(file);
  const { x, y, width, height } = visibleFrame(win.xid);
  assert.deepEqual([x, width, y + height], [0, 500, 600]);
});
