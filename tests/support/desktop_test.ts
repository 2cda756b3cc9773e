import assert from "node:assert/strict";
import {
  activeWindow,
  addPanel,
  launch,
  netState,
  runScript,
  screenshot,
  setMonitors,
  stackingOrder,
  startDesktop,
  until,
  visibleFrame,
  windowExists,
  wmctrl,
  xdotool,
  xprop,
  xwininfo,
} from "./mod.ts";
import { query } from "./tool.ts";

Deno.test("reports what other programs do to a window", async () => {
  await using desktop = await startDesktop("openbox");
  await using clock = await launch(desktop, ["xclock", "-bg", "#102030", "-geometry", "200x200+100+50"]);
  await using terminal = await launch(desktop, ["xterm", "-geometry", "20x5+600+50"]);
  const { x, y, height } = visibleFrame(clock.xid);
  assert.deepEqual([x, y], [100, 50]);
  assert.ok(height > xwininfo(clock.xid).height);
  assert.deepEqual(stackingOrder(), [clock.xid, terminal.xid]);
  assert.deepEqual((await screenshot()).pixel(xwininfo(clock.xid).x + 2, xwininfo(clock.xid).y + 2), [16, 32, 48]);

  await xdotool("windowactivate", terminal.xid);
  await until(() => activeWindow() === terminal.xid);
  await wmctrl("-i", "-r", clock.xid, "-b", "add,above");
  await until(() => netState(clock.xid).includes("above") && stackingOrder().at(-1) === clock.xid);

  const title = 'é😀, "quoted"\nand = more';
  await wmctrl(desktop, "-i", "-r", clock.xid, "-N", title);
  assert.equal(xprop(clock.xid, "_NET_WM_NAME"), title);
  assert.deepEqual(xprop(clock.xid, "WM_CLASS"), ["xclock", "XClock"]);
  assert.equal(xprop(clock.xid, "NO_SUCH_PROPERTY"), null);

  await clock[Symbol.asyncDispose]();
  assert.equal(windowExists(clock.xid), false);
});

Deno.test("a panel shrinks the work area, and monitors can be replaced", async () => {
  await using desktop = await startDesktop("openbox", { width: 800, height: 600 });
  await using _panel = await addPanel("right", 40);
  assert.deepEqual(xprop("root", "_NET_WORKAREA").slice(0, 4), [0, 0, 760, 600]);
  const count = () => query(["xrandr", "--listmonitors"], desktop).split("\n")[0];
  await setMonitors([0, 400].map((x) => ({ x, y: 0, width: 400, height: 600, primary: x > 0 })));
  assert.equal(count(), "Monitors: 2");
  await setMonitors([]);
  assert.equal(count(), "Monitors: 1");
});

Deno.test("a dead server is an error, not a missing window", async () => {
  await using desktop = await startDesktop("none");
  await desktop.killServer();
  await using _successor = await startDesktop("none");
  assert.throws(() => windowExists(0x200001, desktop), /unable to open display/);
});

Deno.test("a script's GTK warning fails the test", async () => {
  await using desktop = await startDesktop("none");
  const source = `import { gtk } from "@gtkwin/gtkwin/ffi"; gtk.gtk_window_get_title(null);`;
  await assert.rejects(runScript(desktop, source), /GTK complained[^]*gtk_window_get_title/);
});

Deno.test("useDesktop keeps the display up for unload listeners added later, then removes it", async () => {
  await using outer = await startDesktop("none");
  const { stdout, stderr } = await runScript(
    outer,
    `import { useDesktop, xwininfo } from "${import.meta.resolve("./mod.ts")}";
     const desktop = await useDesktop("none", { width: 640 });
     addEventListener("unload", () => console.log(xwininfo("root").width, desktop.dir));
     Deno.exit();`,
  );
  const [width, dir] = stdout.trim().split(" ");
  assert.equal(width, "640", stderr);
  assert.throws(() => Deno.statSync(dir), Deno.errors.NotFound);
});
