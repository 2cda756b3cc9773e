import assert from "node:assert/strict";
import { bind, gtk, readString } from "../../ffi/mod.ts";
import { Window } from "../../mod.ts";
import { open, PATIENT } from "../behaviour/harness.ts";
import { until, useDesktop, windowExists, xdotool } from "../support/mod.ts";
import { error, JUNK, openFocused, ownCorner, pick, pointAt, record, test } from "./support.ts";

await useDesktop("openbox");

const entries = bind({
  gtk_entry_new: { parameters: [], result: "pointer" },
  gtk_editable_get_text: { parameters: ["pointer"], result: "pointer" },
  gtk_widget_grab_focus: { parameters: ["pointer"], result: "i32" },
});

/** Puts a text entry in the window, and returns what reads it. */
function addEntry(win) {
  const entry = entries.gtk_entry_new();
  gtk.gtk_window_set_child(win.handle, entry);
  entries.gtk_widget_grab_focus(entry);
  return () => readString(entries.gtk_editable_get_text(entry));
}

test("reports keys with their names, text and modifiers", async () => {
  using win = await openFocused();
  const seen = record(win, "key-down", "key-up");
  await xdotool("key", "a", "shift+a", "ctrl+alt+Return", "super+b");
  await until(() => seen.some(({ event, key }) => event === "key-up" && key === "b"));
  const fields = ["key", "text", "shiftKey", "ctrlKey", "altKey", "superKey"];
  const downs = seen.filter(({ event, key }) => event === "key-down" && !key.endsWith("_L"));
  assert.deepEqual(downs.map((down) => fields.map((name) => down[name])), [
    ["a", "a", false, false, false, false],
    ["A", "A", true, false, false, false],
    ["Return", null, false, true, true, false],
    ["b", "b", false, false, false, true],
  ]);
  assert.deepEqual(pick(seen[1], "event", "keyval", "keycode"), { event: "key-up", keyval: 97, keycode: 38 });
});

for (const headerBar of [false, true]) {
  test(`reports the pointer in the own area ${headerBar ? "inside GTK's" : "with the usual"} frame`, async () => {
    await xdotool("mousemove", 0, 0);
    using win = await openFocused({ headerBar });
    assert.equal(win.pointer(), null);
    const seen = record(win, "pointer-enter", "pointer-move", "pointer-down", "pointer-up", "scroll", "pointer-leave");
    const first = async (name) => await until(() => seen.find(({ event }) => event === name));
    await pointAt(win, 40, 90);
    assert.deepEqual(pick(await first("pointer-enter"), "x", "y"), { x: 40, y: 90 });
    assert.deepEqual(win.pointer(), { x: 40, y: 90 });

    await pointAt(win, 50, 100, "mousedown", 3, "mousemove_relative", 5, 6, "mouseup", 3, "click", 5, "click", 6);
    await until(() => seen.filter(({ event }) => event === "scroll").length === 2);
    assert.deepEqual(pick(await first("pointer-down"), "x", "y", "button"), { x: 50, y: 100, button: 3 });
    assert.deepEqual(pick(await first("pointer-up"), "x", "y", "buttons"), { x: 55, y: 106, buttons: [3] });
    assert.ok(seen.some(({ event, x, buttons }) => event === "pointer-move" && x === 55 && buttons.includes(3)));
    const scrolls = seen.filter(({ event }) => event === "scroll").map((e) => [e.deltaX, e.deltaY, e.unit, e.x, e.y]);
    assert.deepEqual(scrolls, [[0, 1, "wheel", 55, 106], [-1, 0, "wheel", 55, 106]]);

    await xdotool("mousemove", 0, 0);
    await until(() => seen.at(-1).event === "pointer-leave");
    const corner = ownCorner(win.xid);
    assert.deepEqual(win.toScreen({ x: 3, y: 4.5 }), { x: corner.x + 3, y: corner.y + 4.5 });
    assert.deepEqual(win.fromScreen(corner), { x: 0, y: 0 });
  });
}

test("keeps prevented keys and shortcuts from the content, and no others", async () => {
  using win = await openFocused();
  const [typed, calls] = [addEntry(win), []];
  win.on("key-down", (event) => event.key === "b" && event.preventDefault());
  win.addShortcut("b", () => calls.push("prevented"));
  const shortcut = win.addShortcut("c", () => calls.push("c"));
  await xdotool("type", "abcd");
  await until(() => typed() === "ad");
  shortcut[Symbol.dispose]();
  shortcut[Symbol.dispose]();
  await xdotool("type", "bc");
  await until(() => typed() === "adc");
  assert.deepEqual(calls, ["c"]);
});

test("runs the newest shortcut for the exact modifiers, and mnemonics in turn", async () => {
  using win = new Window({ width: 200, height: 100 });
  const calls = [];
  for (const keys of ["<Control>s", "Ctrl+S", "Ctrl+Shift+S", "F5"]) win.addShortcut(keys, () => calls.push(keys));
  for (const name of ["first", "second"]) win.addMnemonic("O", () => calls.push(name));
  await win.present(PATIENT);
  await win.hide(PATIENT);
  await win.present(PATIENT);
  await xdotool("key", "s", "ctrl+s", "ctrl+shift+s", "ctrl+alt+s", "o", "alt+o", "alt+shift+o", "alt+o");
  // By its keycode: some versions of xdotool add Alt to the name F5.
  await xdotool("key", 71);
  await until(() => calls.includes("F5"));
  assert.deepEqual(calls, ["Ctrl+S", "Ctrl+Shift+S", "first", "second", "first", "F5"]);
});

test("survives listeners that remove themselves, add others and destroy the window", async () => {
  const win = await openFocused();
  const { xid } = win;
  const first = win.on("key-down", () => {
    first[Symbol.dispose]();
    win.addShortcut("b", () => win.destroy());
  });
  await xdotool("key", "a", "b", "c");
  await until(() => win.destroyed && !windowExists(xid));
  for (const name of ["pointer-enter", "pointer-down"]) {
    await xdotool("mousemove", 0, 0);
    const other = await openFocused();
    other.on(name, () => other.destroy());
    await pointAt(other, 20, 20, "click", 1);
    await other.closed;
  }
});

test("gives a modal window none of the clicks on the window that it blocks", async () => {
  using parent = await openFocused();
  using dialog = await openFocused({ x: 700, modal: true, transientFor: parent });
  const [blocked, seen] = [record(parent, "pointer-down"), record(dialog, "pointer-down")];
  await pointAt(parent, 10, 10, "click", 1);
  await pointAt(dialog, 30, 40, "click", 1);
  await until(() => seen.some(({ x }) => x === 30));
  assert.deepEqual([blocked.length, seen.length], [0, 1]);
});

test("leaves input out of events() unless it is asked for", async () => {
  using win = await openFocused();
  const [usual, keys] = [win.events(), win.events("key-up")];
  await xdotool("key", "a");
  assert.equal((await keys.next()).value.key, "a");
  win.destroy();
  const names = (await Array.fromAsync(usual)).map(({ event }) => event);
  assert.ok(names.includes("closed") && !names.includes("key-up"), String(names));
});

test("refuses bad arguments, a hidden window and a destroyed one", async () => {
  const win = await open();
  for (const bad of JUNK) {
    assert.throws(() => win.addShortcut(bad, () => {}), error("invalid"));
    assert.throws(() => win.addShortcut("F1", bad), error("invalid", /listener/));
    assert.throws(() => win.addMnemonic(bad, () => {}), error("invalid"));
    assert.throws(() => win.toScreen(bad), error("invalid"));
    assert.throws(() => win.fromScreen({ x: 1, y: bad }), error("invalid", /^y must/));
  }
  await pointAt(win, 5, 5);
  await win.hide(PATIENT);
  assert.equal(win.pointer(), null);
  assert.throws(() => win.toScreen({ x: 0, y: 0 }), error("invalid", /hidden/));
  const shortcut = win.addShortcut("F1", () => {});
  win.destroy();
  shortcut[Symbol.dispose]();
  for (const use of [() => win.pointer(), () => win.scale, () => win.beep(), () => win.addShortcut("F1", () => {})]) {
    assert.throws(use, error("destroyed"));
  }
  await assert.rejects(win.beginMove(), error("destroyed"));
});
