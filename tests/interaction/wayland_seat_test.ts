// Weston in a window of Xvfb has a seat, which xdotool drives.
import assert from "node:assert/strict";
import { join } from "node:path";
import { capabilities, init } from "../../mod.ts";
import { open, PATIENT } from "../behaviour/harness.ts";
import { Child, screenshot, until, useDesktop, xdotool } from "../support/mod.ts";
import { WESTON_INI } from "../support/window_managers.ts";
import { error, pick, record, test } from "./support.ts";

const desktop = await useDesktop("none", { width: 640, height: 480 });
Deno.writeTextFileSync(join(desktop.env.XDG_CONFIG_HOME, "weston.ini"), WESTON_INI);
const flags = "--backend=x11-backend.so --use-pixman --socket=nested --width=640 --height=480".split(" ");
const weston = new Child(["weston", ...flags], { env: { ...desktop.env, G_DEBUG: "" } });
await until(() => /launching .*weston-desktop-shell/.test(weston.stderr), { message: () => weston.describe() });
Deno.env.set("WAYLAND_DISPLAY", "nested");
init({ backend: "wayland" });
addEventListener("unload", () => weston.kill());

/**
 * Puts the pointer at a point of the screen. Nested weston adds the X pointer's movements to a pointer of its own, so the
 * two stay apart by whatever they started with, or lost at an edge. Across the screen and into a corner, they meet.
 */
async function pointAt(win, x, y) {
  await xdotool("mousemove", 639, 479, "mousemove", 0, 0, "mousemove", x, y);
  await until(() => win.pointer());
}

/** Clicks or presses, and resolves with what the listener makes of the press. */
async function onPress(win, listener, ...commands) {
  const { promise, resolve } = Promise.withResolvers();
  promise.catch(() => {});
  using _ = win.on("pointer-down", (event) => resolve(listener(event)));
  await xdotool(...commands);
  return await promise;
}

test("takes input, and opens a popup that a key or a second one closes", async () => {
  using win = await open({ fullscreen: true, decorated: false });
  await pointAt(win, 100, 100);
  const show = (anchor) => win.popup({ anchor, width: 60, height: 40, background: "#f00", autohide: true }, PATIENT);
  const popup = await onPress(win, show, "mousemove", 200, 100, "click", 1);
  assert.deepEqual(popup.rect, { x: 170, y: 101, width: 60, height: 40 });
  await until(async () => String((await screenshot()).pixel(180, 130)) === "255,0,0");
  const keys = record(popup, "key-down");
  await xdotool("key", "a", "Escape");
  await popup.closed;
  assert.deepEqual(keys.map(({ key }) => key), ["a", "Escape"]);

  const [first, second] = await onPress(win, (at) => Promise.allSettled([show(at), show(at)]), "click", 1);
  assert.deepEqual([first.status, second.status], ["rejected", "fulfilled"]);
  second.value.destroy();
  const pressed = Promise.withResolvers();
  win.addShortcut("Ctrl+S", pressed.resolve);
  await xdotool("key", "ctrl+s");
  assert.deepEqual(pick(await pressed.promise, "key", "ctrlKey"), { key: "s", ctrlKey: true });
});

test("resizes with the pointer after beginResize", async () => {
  using win = await open({ width: 500, height: 400, decorated: false });
  await pointAt(win, 320, 240);
  const menu = onPress(win, () => win.showWindowMenu({ timeout: 200 }), "click", 3);
  // weston has no menu. From GTK 4.20 on that is known beforehand.
  await assert.rejects(menu, capabilities().features.windowMenu ? error("refused", /take over/) : error("unsupported"));
  assert.equal(await onPress(win, () => win.beginResize("bottom-right", PATIENT), "mousedown", 1), true);
  await xdotool("mousemove_relative", "--", -50, -30);
  await until(() => win.width === 450 && win.height === 370);
  await xdotool("mouseup", 1);
});
