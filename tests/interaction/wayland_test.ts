// Headless weston: the portable parts, and a desktop with no seat.
import assert from "node:assert/strict";
import { openToplevel, Window } from "../../mod.ts";
import { open, PATIENT } from "../behaviour/harness.ts";
import { until, useDesktop } from "../support/mod.ts";
import { error, record, test } from "./support.ts";

await useDesktop("weston");

test("says what a compositor with no seat cannot do", async () => {
  using win = await open();
  win.on("key-down", () => {});
  win.addShortcut("Ctrl+Q", () => {});
  assert.deepEqual([win.pointer(), win.scale, win.shortcutsInhibited], [null, 1, false]);
  assert.throws(() => win.toScreen({ x: 0, y: 0 }), error("unsupported", /Wayland/));
  assert.throws(() => win.beep(), error("unsupported", /no bell/));
  await assert.rejects(win.beginMove(), error("unsupported", /no pointer/));
  await assert.rejects(win.beginResize("left", { keyboard: true }), error("unsupported", /Wayland/));
  await assert.rejects(win.setShortcutsInhibited(true), error("unsupported", /no keyboard/));
  await win.setShortcutsInhibited(false);
  await assert.rejects(win.popup({ autohide: true }), error("unsupported", /autohide/));
});

test("enters its monitor when shown, leaves it when hidden, and reports layouts", async () => {
  using win = new Window({ width: 300, height: 200 });
  const [crossings, layouts] = [record(win, "enter-monitor", "leave-monitor"), record(win, "layout")];
  await win.show(PATIENT);
  await win.resize(340, 220, PATIENT);
  assert.deepEqual(layouts.at(-1), { event: "layout", width: 340, height: 220 });
  await until(() => crossings.length === 1);
  await win.hide(PATIENT);
  assert.deepEqual(crossings.map(({ event, monitor }) => [event, monitor.index]), [
    ["enter-monitor", 0],
    ["leave-monitor", 0],
  ]);
});

test("anchors a popup, and ends it before its parent is hidden or destroyed", async () => {
  const win = await open();
  const options = { text: "Hi", anchor: { x: 50, y: 60, width: 40, height: 20 }, width: 80, height: 30 };
  const [first, second] = await Promise.all([win.popup(options, PATIENT), win.popup({}, PATIENT)]);
  assert.deepEqual([first.rect, first.xid], [{ x: 30, y: 80, width: 80, height: 30 }, null]);
  const opening = assert.rejects(win.popup(options), error("refused", /hidden/));
  await win.hide(PATIENT);
  await opening;
  assert.ok(first.destroyed && second.destroyed);

  await win.show(PATIENT);
  const third = await win.popup(options, PATIENT);
  const last = win.popup(options);
  win.destroy();
  await assert.rejects(last, error("destroyed"));
  assert.ok(third.destroyed);
});

test("sizes a bare toplevel as computeSize says", async () => {
  let height = 100;
  using top = await openToplevel({ text: "Bare", computeSize: (bounds) => ({ width: bounds.width / 4, height }) });
  assert.deepEqual(top.size, { width: 320, height: 100 });
  height = 150;
  await top.requestLayout(PATIENT);
  assert.deepEqual(top.size, { width: 320, height: 150 });
  await assert.rejects(openToplevel({ computeSize: () => ({}) }), error("invalid", /width and a height/));
});
