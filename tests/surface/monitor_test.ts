import assert from "node:assert/strict";
import { Window } from "../../mod.ts";
import { PATIENT } from "../behaviour/harness.ts";
import { record, test } from "../interaction/support.ts";
import { setMonitors, until, useDesktop, xdotool } from "../support/mod.ts";

await useDesktop("openbox");
await setMonitors([{ x: 0, y: 0, width: 640, height: 1024 }, { x: 640, y: 0, width: 640, height: 1024 }]);

test("enters and leaves monitors as it is shown, moved from outside and hidden", async () => {
  using win = new Window({ x: 100, y: 100, width: 200, height: 100 });
  const seen = record(win, "enter-monitor", "leave-monitor");
  const news = () => seen.splice(0).map(({ event, monitor }) => `${event} ${monitor.name}`);
  await win.show(PATIENT);
  assert.deepEqual(news(), ["enter-monitor TEST-0"]);
  await win.move(550, 100, PATIENT);
  assert.deepEqual(news(), ["enter-monitor TEST-1"]);
  await xdotool("windowmove", win.xid, 800, 100);
  await until(() => seen.length > 0);
  assert.deepEqual(news(), ["leave-monitor TEST-0"]);
  await win.hide(PATIENT);
  assert.deepEqual(news(), ["leave-monitor TEST-1"]);
});

test("reports a layout after a resize from outside, to a listener that may destroy the window", async () => {
  const win = await Window.open({ width: 200, height: 100 });
  assert.equal(win.scale, 1);
  const seen = record(win, "layout");
  win.on("layout", ({ width }) => width === 260 && win.destroy());
  await xdotool("windowsize", win.xid, 260, 140);
  await win.closed;
  assert.deepEqual(seen.at(-1), { event: "layout", width: 260, height: 140 });
});
