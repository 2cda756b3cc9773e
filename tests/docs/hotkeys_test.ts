import assert from "node:assert/strict";
import { join } from "node:path";
import { succeeds, withCommand } from "../cli/support.ts";
import {
  activeWindow,
  Child,
  endStrays,
  launch,
  netState,
  ROOT,
  setMonitors,
  stackingOrder,
  until,
  useDesktop,
  visibleFrame,
  wmctrl,
  xprop,
} from "../support/mod.ts";
import { SAMPLE } from "../support/startup_file.ts";

const desktop = await useDesktop("openbox");
await setMonitors([{ x: 0, y: 0, width: 640, height: 1024 }, { x: 640, y: 0, width: 640, height: 1024 }]);
await desktop.restartWindowManager();
const page = Deno.readTextFileSync(join(ROOT, "docs", "hotkeys.md"));
const recipes = [...page.split("\n## Recipes\n")[1].matchAll(/^### (.*)\n[^]*?```sh\n([^]*?)```/gm)];

/** For each heading: what must follow from pressing its key, with `xid` the active window at 100,100. */
const CHECKS = {
  async "Go to a program, or start it"(press, xid) {
    const terminal = Number(await press());
    await succeeds(desktop, ["focus", xid]);
    await press();
    assert.deepEqual([activeWindow(), stackingOrder()], [terminal, [xid, terminal]]);
  },
  async "A drop-down terminal"(press) {
    const terminal = Number(await press());
    assert.deepEqual([activeWindow(), visibleFrame(terminal).y, visibleFrame(terminal).width > 630], [
      terminal,
      0,
      true,
    ]);
    await press();
    assert.ok(netState(terminal).includes("hidden"));
  },
  async "Start a program in its place"(press) {
    const terminal = Number(await press());
    assert.deepEqual([visibleFrame(terminal).x % 640, xprop(terminal, "_NET_WM_DESKTOP")], [320, [1]]);
  },
  async "Tile the active window"(press, xid) {
    await press();
    assert.deepEqual(visibleFrame(xid), { x: 0, y: 0, width: 320, height: 1024 });
  },
  async "Maximize it, or undo that"(press, xid) {
    await press();
    assert.equal(visibleFrame(xid).width, 640);
    await Promise.all([press(), press(), press()]);
    assert.equal(visibleFrame(xid).width, 200);
  },
  async "Nudge it and widen it"(press, xid) {
    await Promise.all([press(), press()]);
    assert.deepEqual(visibleFrame(xid), { x: 20, y: 100, width: 264, height: 200 });
  },
  async "Throw it to the next monitor"(press, xid) {
    await press();
    assert.deepEqual(visibleFrame(xid), { x: 740, y: 100, width: 200, height: 200 });
  },
  async "Gather a program's windows here"(press) {
    await using terminal = await launch(desktop, "xterm");
    await wmctrl("-ir", terminal.xid, "-t", 3);
    await until(() => xprop(terminal.xid, "_NET_WM_DESKTOP")[0] === 3);
    await press();
    assert.deepEqual(xprop(terminal.xid, "_NET_WM_DESKTOP"), [0]);
  },
  async "Clear this workspace"(press, xid) {
    await using away = await launch(desktop, "xterm");
    await succeeds(desktop, ["set", away.xid, "--workspace", 1]);
    await press();
    assert.deepEqual([netState(xid), netState(away.xid)], [["hidden"], []]);
  },
  async "Take its title bar off"(press, xid) {
    await press();
    assert.deepEqual(xprop(xid, "_NET_FRAME_EXTENTS"), [0, 0, 0, 0]);
  },
};

Deno.test("shows the startup file that is tested, as the README does", () => {
  const fileIn = (text) => /```conf\n([^]*?)```/.exec(text)[1];
  assert.equal(fileIn(page), SAMPLE);
  assert.ok(SAMPLE.startsWith(fileIn(Deno.readTextFileSync(join(ROOT, "README.md")))));
});

Deno.test("has a check for each recipe", () => assert.deepEqual(recipes.map(([, name]) => name), Object.keys(CHECKS)));

for (const [, name, lines] of recipes) {
  Deno.test(`runs the recipe: ${name}`, async () => {
    await until(() => stackingOrder().length === 0);
    using _ = endStrays(desktop);
    await using program = await launch(desktop, "xlogo");
    await succeeds(desktop, ["set-frame", program.xid, "200x200+100+100"]);
    await succeeds(desktop, ["focus", program.xid]);
    const press = async () => {
      await using shell = new Child(["sh", "-ec", lines], { env: withCommand(desktop) });
      const { code, stdout, stderr } = await shell.wait();
      assert.deepEqual([code, stderr], [0, ""]);
      return stdout;
    };
    await CHECKS[name](press, program.xid);
  });
}
