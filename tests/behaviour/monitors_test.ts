import assert from "node:assert/strict";
import { desktop as screen, dialogs, monitors, Window } from "../../mod.ts";
import {
  activeWindow,
  addPanel,
  eventually,
  launch,
  setMonitors,
  stackingOrder,
  until,
  useDesktop,
  visibleFrame,
  wmctrl,
  xdotool,
} from "../support/mod.ts";
import { attempt, corner, FLOATING, open, PATIENT, testsFor } from "./harness.ts";

const desktop = await useDesktop();
const floating = testsFor(desktop, ...FLOATING);
// xfwm4 and mutter do not count a monitor that has no output, which is all that Xvfb can add.
const seeingBoth = testsFor(desktop, "openbox", "icewm");
const LEFT = { x: 0, y: 0, width: 700, height: 1024 };
const RIGHT = { x: 700, y: 0, width: 580, height: 800 };
const rect = ({ x, y, width, height }) => ({ x, y, width, height });
const middle = ({ x, y, width, height }) => [x + Math.floor(width / 2), y + Math.floor(height / 2)];

Deno.test("describes the monitor", () => {
  assert.deepEqual(monitors().map(rect), [{ x: 0, y: 0, width: desktop.width, height: desktop.height }]);
  assert.deepEqual([monitors()[0].scale, monitors()[0].workArea === null], [1, desktop.name === "weston"]);
});

Deno.test("names the monitors that there are when asked for another", () => {
  assert.throws(() => new Window({ monitor: 7, fullscreen: desktop.name !== "none" }), {
    code: "not-found",
    message: /no monitor 7.*: 0 \(/,
  });
  assert.deepEqual(Window.list(), []);
});

floating("centres in what a panel leaves free, and tells of the panel", async () => {
  const before = monitors()[0].workArea;
  const told = screen.once("monitors", PATIENT);
  await using _panel = await addPanel("left", 200);
  const free = { ...before, x: 200, width: before.width - 200 };
  assert.deepEqual((await told).monitors[0].workArea, free);
  using win = await open({ center: true });
  assert.deepEqual(middle(visibleFrame(win.xid)), middle(free));
});

floating("tells of a second monitor, and keeps a panel to the one that it is on", async () => {
  let told;
  using _ = screen.on("monitors", (event) => told = event.monitors);
  await setMonitors([{ ...LEFT, primary: true }, RIGHT]);
  await eventually(() => assert.deepEqual(told?.map(rect), [LEFT, RIGHT]));
  // Not every window manager notices a monitor that has no output.
  await desktop.restartWindowManager();
  await using _panel = await addPanel("left", 200);
  await eventually(() => assert.deepEqual(monitors().map(({ workArea }) => workArea.x), [200, 700]));
  assert.deepEqual(monitors()[1].workArea, RIGHT);
});

seeingBoth("centres on, tiles on and counts from a second monitor", async () => {
  using win = await open({ monitor: 1 });
  assert.deepEqual([middle(visibleFrame(win.xid)), win.monitor], [middle(RIGHT), 1]);
  await win.tile("top", PATIENT);
  assert.deepEqual(visibleFrame(win.xid), { ...RIGHT, height: 400 });
  await win.set({ width: 300, height: 200 }, PATIENT);
  await win.move(30, 40, { monitor: "TEST-1", ...PATIENT });
  assert.deepEqual(corner(win.xid), { x: 730, y: 40 });
  await win.center({ monitor: "primary", ...PATIENT });
  assert.deepEqual([middle(visibleFrame(win.xid)), win.monitor], [middle(monitors()[0].workArea), 0]);
});

// i3 sees both too. It docks a panel only at the top or bottom, and has a focused monitor of its own.
const fullscreenOnBoth = testsFor(desktop, "openbox", "icewm", "i3");

fullscreenOnBoth("goes fullscreen on a chosen monitor, and across all of them", async () => {
  if (desktop.name === "i3") await setMonitors([{ ...LEFT, primary: true }, RIGHT]);
  using win = await open({ x: 50, y: 50 });
  await attempt(desktop, "fullscreen on a chosen monitor", {
    request: (options) => win.fullscreen({ monitor: monitors()[1], ...options }),
    happened: () => assert.deepEqual(visibleFrame(win.xid), RIGHT),
  });
  await attempt(desktop, "fullscreen on all monitors", {
    request: (options) => win.fullscreen({ monitor: "all", ...options }),
    happened: () => assert.equal(visibleFrame(win.xid).width, desktop.width),
    unsupported: ["openbox"],
  });
  await win.fullscreen({ monitor: 0, ...PATIENT });
  assert.deepEqual(visibleFrame(win.xid), LEFT);
  await Promise.all([win.hide(PATIENT), win.fullscreen({ monitor: 1 }), win.show(PATIENT)]);
  assert.deepEqual(visibleFrame(win.xid), RIGHT);
  using second = await open({ fullscreen: true, monitor: 1 });
  assert.deepEqual(visibleFrame(second.xid), RIGHT);
});

seeingBoth("places a new window on the monitor of the focused window, or else of the pointer", async () => {
  await until(() => stackingOrder().length === 0);
  await xdotool("mousemove", 900, 100);
  using byPointer = await open({ center: true });
  assert.deepEqual(middle(visibleFrame(byPointer.xid)), middle(RIGHT));

  await xdotool("mousemove", 100, 100);
  await byPointer.focus(PATIENT);
  using tiled = await open({ tile: "top", width: undefined, height: undefined });
  assert.deepEqual(visibleFrame(tiled.xid), { ...RIGHT, height: 400 });
  await tiled.focus(PATIENT);
  using byShares = await open({ x: "10%", y: "10%" });
  assert.deepEqual(corner(byShares.xid), { x: 758, y: 80 });
  await byShares.focus(PATIENT);
  using byPixels = await open({ x: 10, y: 10, width: "50%" });
  assert.deepEqual([corner(byPixels.xid), byPixels.width], [{ x: 10, y: 10 }, 350]);

  await byPointer.focus(PATIENT);
  const asked = dialogs.confirm("Go?");
  const question = Window.list().at(-1);
  await question.once("show", PATIENT);
  assert.deepEqual(middle(visibleFrame(question.xid)), middle(RIGHT));
  question.destroy();
  await asked;
});

seeingBoth("takes a window to the current monitor, unless one has that name", async () => {
  using win = await open({ x: 50, y: 50 });
  await using other = await launch(desktop, ["xlogo", "-geometry", "100x100+900+100"]);
  const focusOther = async () => {
    await wmctrl("-ia", other.xid);
    await until(() => activeWindow() === other.xid);
  };
  await focusOther();
  await win.moveToMonitor("current", PATIENT);
  assert.ok(corner(win.xid).x >= RIGHT.x);
  await win.move(50, 50, PATIENT);
  await focusOther();
  await win.fullscreen({ monitor: "current", ...PATIENT });
  assert.deepEqual(visibleFrame(win.xid), RIGHT);

  await setMonitors([{ ...LEFT, name: "current", primary: true }, RIGHT]);
  await focusOther();
  await win.move(30, 40, { monitor: "current", ...PATIENT });
  assert.deepEqual(corner(win.xid), { x: 30, y: 40 });
});
