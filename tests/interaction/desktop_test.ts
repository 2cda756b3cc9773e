// What a window asks of the window manager and the desktop.
import assert from "node:assert/strict";
import { describeKey, setAutoStartupNotification, setInspectorVisible, Window } from "../../mod.ts";
import { corner, open, ownSize, PATIENT } from "../behaviour/harness.ts";
import { eventually, until, useDesktop, xdotool } from "../support/mod.ts";
import { Bystander } from "./bystander.ts";
import { error, JUNK, openFocused, pointAt, record, test } from "./support.ts";

const desktop = await useDesktop("openbox");

/** Presses the primary button in the window, has the listener call `begin`, and gives what that resolves with. */
async function press(win, begin) {
  const { promise, resolve } = Promise.withResolvers();
  promise.catch(() => {});
  using _ = win.on("pointer-down", () => resolve(begin()));
  await pointAt(win, 100, 100, "mousedown", 1);
  return await promise;
}

test("moves with the pointer after beginMove", async () => {
  using win = await openFocused({ decorated: false });
  assert.equal(await press(win, () => win.beginMove(PATIENT)), true);
  await xdotool("mousemove_relative", 60, 40, "mouseup", 1);
  await eventually(() => assert.deepEqual(corner(win.xid), { x: 260, y: 240 }));
});

test("resizes from the edge that beginResize names", async () => {
  using win = await openFocused();
  assert.equal(await press(win, () => win.beginResize("bottom-left", PATIENT)), true);
  await xdotool("mousemove_relative", "--", -30, 50, "mouseup", 1);
  await eventually(() => assert.deepEqual(ownSize(win.xid), { width: 330, height: 250 }));
  assert.deepEqual(corner(win.xid), { x: 170, y: 200 });
});

test("moves with the arrow keys", async () => {
  using win = await openFocused();
  assert.equal(await win.beginMove({ keyboard: true, ...PATIENT }), true);
  await xdotool("key", "Right", "Right", "Return");
  await until(() => corner(win.xid).x > 200);
});

test("says when no button is held, and when the window manager does not take over", async () => {
  using win = await openFocused({ functions: ["close"] });
  assert.equal(await win.beginMove(), false);
  await assert.rejects(press(win, () => win.beginMove({ timeout: 300 })), error("refused", /take over/));
  const pending = win.beginMove(PATIENT);
  await xdotool("mouseup", 1);
  assert.equal(await pending, false);
  await assert.rejects(press(win, () => [win.beginMove(), win.destroy()][0]), error("destroyed"));
  await xdotool("mouseup", 1);
});

test("refuses beforehand what cannot start", async () => {
  using win = new Window({ resizable: false });
  await assert.rejects(win.beginMove(), error("invalid", /hidden/));
  await assert.rejects(win.beginResize("top"), error("invalid", /not resizable/));
  await assert.rejects(win.showWindowMenu(), error("unsupported", /_GTK_SHOW_WINDOW_MENU/));
  await assert.rejects(win.setShortcutsInhibited(true), error("invalid", /hidden/));
  await win.setShortcutsInhibited(false);
  using unmanaged = new Window({ overrideRedirect: true });
  await assert.rejects(unmanaged.beginMove(), error("unsupported", /overrideRedirect/));
  for (const bad of JUNK) {
    await assert.rejects(win.beginResize(bad), error("invalid", /edge/));
    await assert.rejects(win.beginMove({ keyboard: bad }), error("invalid", /keyboard/));
    await assert.rejects(win.showWindowMenu(bad), error("invalid", /options/));
    await assert.rejects(win.setShortcutsInhibited(bad), error("invalid", /true or false/));
    await assert.rejects(setInspectorVisible(bad), error("invalid"));
    assert.throws(() => setAutoStartupNotification(bad), error("invalid"));
  }
});

// By its keycode: some versions of xdotool add Alt to the name.
const F9 = 75;

test("gets the desktop's shortcuts while they are inhibited", async () => {
  using other = new Bystander();
  other.grabKey(describeKey("F9").keyval);
  using win = await openFocused();
  const [keys, changes] = [record(win, "key-down"), record(win, "shortcutsInhibited")];
  await win.setShortcutsInhibited(true, PATIENT);
  await xdotool("key", F9);
  await until(() => keys.length === 1);
  assert.equal(other.heard().keys, 0);

  await Promise.all([true, false].map((on) => win.setShortcutsInhibited(on, PATIENT)));
  await xdotool("key", F9);
  await until(() => other.heard().keys === 1);
  assert.deepEqual(changes.map((change) => change.shortcutsInhibited), [true, false]);

  await win.setShortcutsInhibited(true, PATIENT);
  await win.hide(PATIENT);
  await until(() => !win.shortcutsInhibited);
  await win.present(PATIENT);
  await win.setShortcutsInhibited(true, PATIENT);
  win.destroy();
  assert.ok(other.grabKeyboard());
});

test("loses the desktop's shortcuts with the focus, and is refused them without it", async () => {
  using other = await open();
  using win = await openFocused();
  await win.setShortcutsInhibited(true, PATIENT);
  await other.focus(PATIENT);
  await until(() => !win.shortcutsInhibited);
  await assert.rejects(win.setShortcutsInhibited(true, { timeout: 200 }), error("refused", /not focused/));
  assert.equal(win.shortcutsInhibited, false);
});

test("rings the bell, shown or not", async () => {
  using other = new Bystander();
  using win = new Window();
  win.beep();
  await until(() => other.heard().bells === 1);
  await win.show(PATIENT);
  win.beep();
  await until(() => other.heard().bells === 2);
});

test("tells the launcher of a window only while start-up notification is on", async () => {
  using other = new Bystander();
  setAutoStartupNotification(false);
  using _splash = await open({ startupId: "test-1" });
  assert.equal(other.heard().startups, 0);
  setAutoStartupNotification(true);
  using _main = await open({ startupId: "test-2" });
  await until(() => other.heard().startups > 0);
});

test("opens and closes the inspector", async () => {
  const shown = () =>
    xdotool(desktop, "search", "--onlyvisible", "--name", "Inspector|gtkwin").then(Boolean, () => false);
  await setInspectorVisible(false);
  await setInspectorVisible(true);
  await until(shown);
  await setInspectorVisible(true);
  assert.deepEqual(Window.list(), []);
  await setInspectorVisible(false);
  await until(async () => !await shown());
});
