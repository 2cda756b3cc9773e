import assert from "node:assert/strict";
import { join } from "node:path";
import { stepsOnTwoMonitors } from "../behaviour/two_monitors.ts";
import { Coprocess } from "../cli/support.ts";
import {
  endStrays,
  eventually,
  i3Command,
  i3Window,
  i3Workspaces,
  launch,
  setMonitors,
  startDesktop,
} from "../support/mod.ts";
import { factsOf, frameOf } from "./support.ts";

const AREAS = [{ x: 0, y: 0, width: 1600, height: 900 }, { x: 1600, y: 0, width: 800, height: 600 }];

Deno.test("on two monitors of different sizes", async (t) => {
  await using desktop = await startDesktop("i3", { width: 2400, height: 900 });
  using _ = endStrays(desktop);
  const witness = join(desktop.dir, "ran");
  await setMonitors([{ ...AREAS[0], primary: true }, { ...AREAS[1], name: `right; exec touch ${witness}` }]);
  // A new i3 has the first workspace on the left monitor, and the second on the right.
  await desktop.restartWindowManager();
  assert.deepEqual(i3Workspaces().map(({ name, rect }) => [name, rect]).sort(), [["1", AREAS[0]], ["2", AREAS[1]]]);

  await t.step("a tile stays one on another monitor, and the focused monitor counts with no window on it", async () => {
    await using clock = await launch(desktop, "xclock");
    await using shell = new Coprocess(desktop);
    await shell.run("move-to-monitor class:XClock next");
    assert.deepEqual([frameOf(clock.xid), i3Window(clock.xid).floating], [AREAS[1], false]);
    i3Command("workspace number 1");
    const { xid } = await shell.open("--tile left --monitor current");
    assert.deepEqual(frameOf(xid), { ...AREAS[0], width: 800 });
  });

  await t.step(
    "a window keeps its place through the scratchpad, and is carried to its workspace's monitor",
    async () => {
      await using shell = new Coprocess(desktop);
      const { xid } = await shell.open("--name a --position 1701,103 --size 301x201");
      const before = factsOf(xid, "frame", "workspace");
      assert.deepEqual([before.frame.x, before.workspace], [1701, 1]);
      i3Command("workspace number 1");
      await shell.run("minimize a");
      assert.deepEqual(await shell.run("info a --fields x,y,monitor"), { x: 1701, y: 103, monitor: 1 });
      await shell.run("unminimize a");
      assert.deepEqual([factsOf(xid, "frame", "workspace"), frameOf(xid)], [before, before.frame]);
      await shell.run("tile a top-right");
      await shell.run("set a --workspace 0");
      assert.deepEqual([frameOf(xid), i3Window(xid).workspace], [{ x: 1200, y: 0, width: 400, height: 300 }, 0]);
      await shell.run("fullscreen a --monitor all");
      assert.equal(frameOf(xid).width, 2400);
    },
  );

  await stepsOnTwoMonitors(t, desktop, {
    areas: AREAS,
    frameOf: (title) => frameOf(title, desktop),
    isFocused: (title) => i3Window(title).focused,
    drag: (title, x, y) => i3Command(`[id=${i3Window(title).xid}] move position ${x} ${y}`),
  });

  await t.step("no monitor's name has reached a command", async () => {
    i3Command(`exec --no-startup-id touch ${witness}.later`);
    await eventually(() => Deno.statSync(`${witness}.later`));
    assert.throws(() => Deno.statSync(witness), Deno.errors.NotFound);
  });
});
