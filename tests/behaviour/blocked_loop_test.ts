// The library keeps facts about X windows until an event changes them. No test here awaits between a change and the
// getter, so the main loop has handled none of those events.
import assert from "node:assert/strict";
import { desktop as screen, monitors } from "../../mod.ts";
import { launch, setMonitors, useDesktop, visibleFrame, windowExists, xwininfo } from "../support/mod.ts";
import { query } from "../support/tool.ts";
import { FLOATING, open, PATIENT, testsFor, X11 } from "./harness.ts";

const desktop = await useDesktop();
const floating = testsFor(desktop, ...FLOATING, "none");
const run = (...words) => query(words.map(String), desktop);
const find = ({ xid }) => screen.find(`0x${xid.toString(16)}`)[0];

function blockUntil(condition) {
  const deadline = performance.now() + PATIENT.timeout;
  while (!condition()) assert.ok(performance.now() < deadline, `never held: ${condition}`);
}

Deno.test("gives the title that our own window has just been given", async () => {
  using win = await open({ title: "First" });
  for (const title of ["Second", "Third"]) {
    win.info();
    win.title = title;
    assert.equal(win.info().title, title);
  }
});

floating("gives the place, size and title that another program has just set", async () => {
  await using first = await launch(desktop, ["xlogo", "-bw", "3"]);
  await using second = await launch(desktop, ["xlogo"]);
  const programs = [first, second];
  const windows = programs.map(find);
  for (const win of windows) win.info();
  for (let step = 1; step <= 8; step++) {
    const { xid } = programs[step % 2];
    const win = windows[step % 2];
    const before = xwininfo(xid);
    run("xdotool", "windowmove", xid, 100 + 30 * step, 300 - 20 * step);
    blockUntil(() => xwininfo(xid).x !== before.x);
    assert.deepEqual(win.frame, visibleFrame(xid));
    run("xdotool", "windowsize", xid, 200 + step, 150 + step);
    blockUntil(() => xwininfo(xid).width === 200 + step);
    assert.deepEqual(win.size, { width: 200 + step, height: 150 + step });
    run("xdotool", "set_window", "--name", `Step ${step}`, "--class", `Class${step}`, xid);
    assert.deepEqual([win.title, win.info().wmClass], [`Step ${step}`, `Class${step}`]);
    // The main loop now takes the events that the getters have seen already.
    if (step % 3 === 0) await win.move(40, 60, PATIENT);
  }
});

testsFor(desktop, ...X11)("knows that a window has just been destroyed", async () => {
  await using program = await launch(desktop, ["xlogo"]);
  const win = find(program);
  assert.equal(win.destroyed, false);
  run("xdotool", "windowclose", program.xid);
  blockUntil(() => !windowExists(program.xid));
  assert.equal(win.destroyed, true);
});

testsFor(desktop, "openbox", "none")("gives the monitors that xrandr has just set", async () => {
  using win = await open({ x: 700, y: 100 });
  const names = () => monitors().map(({ name }) => name);
  assert.deepEqual([names(), win.monitor], [["screen"], 0]);
  try {
    run("xrandr", "--setmonitor", "*LEFT", "600/160x700/185+0+0", "screen");
    run("xrandr", "--setmonitor", "RIGHT", "600/160x700/185+600+0", "none");
    assert.deepEqual([names(), win.monitor], [["LEFT", "RIGHT"], 1]);
    run("xrandr", "--delmonitor", "RIGHT");
    assert.deepEqual(names(), ["LEFT"]);
  } finally {
    await setMonitors([]);
  }
});
