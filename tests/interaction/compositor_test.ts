// xfwm4 has what openbox lacks: a window menu, and a compositor for shadows. The scale is 2 throughout.
import assert from "node:assert/strict";
import { bind, gdk } from "../../ffi/mod.ts";
import { PATIENT } from "../behaviour/harness.ts";
import { allWindows, until, useDesktop, xdotool, xprop, xwininfo } from "../support/mod.ts";
import { error, openFocused, ownCorner, pick, pointAt, record, test } from "./support.ts";

await useDesktop("xfwm4", { env: { GDK_SCALE: "2" } });

test("leaves the shadow and the scale out of pointer, screen and popup coordinates", async () => {
  using win = await openFocused({ x: 60, y: 50, headerBar: true });
  assert.ok(xprop(win.xid, "_GTK_FRAME_EXTENTS")[0] > 0);
  assert.equal(win.scale, 2);
  assert.deepEqual(win.toScreen({ x: 0, y: 0 }), { x: 60, y: 50 });
  const down = win.once("pointer-down", PATIENT);
  await pointAt(win, 80, 200, "click", 1);
  assert.deepEqual(pick(await down, "x", "y"), { x: 40, y: 100 });
  assert.deepEqual(win.pointer(), { x: 40, y: 100 });

  using popup = await win.popup({ anchor: await down, gravity: "north-west", anchorGravity: "north-west" }, PATIENT);
  const corner = ownCorner(win.xid);
  assert.deepEqual(pick(popup.rect, "x", "y"), { x: 40, y: 100 });
  assert.deepEqual(pick(xwininfo(popup.xid), "x", "y"), { x: corner.x + 80, y: corner.y + 200 });
  await pointAt(win, -6, 100);
  assert.equal(win.pointer(), null);
});

test("opens the window manager's menu from a click, and only from one", async () => {
  using win = await openFocused({ x: 60, y: 50 });
  await assert.rejects(win.showWindowMenu(), error("invalid", /listener/));
  const before = allWindows();
  const { promise, resolve } = Promise.withResolvers();
  win.on("pointer-up", () => resolve(win.showWindowMenu(PATIENT)));
  await pointAt(win, 100, 100, "click", 3);
  await promise;
  const isMenu = ({ mapState, overrideRedirect, height }) =>
    mapState === "IsViewable" && overrideRedirect && height > 50;
  await until(() => allWindows().some((xid) => !before.includes(xid) && isMenu(xwininfo(xid))));
  await xdotool("key", "Escape");
});

test("reports a change of scale once", async () => {
  const raw = bind({ gdk_x11_display_set_surface_scale: { parameters: ["pointer", "i32"], result: "void" } });
  using win = await openFocused({ x: 60, y: 50 });
  const seen = record(win, "scale");
  raw.gdk_x11_display_set_surface_scale(gdk.gdk_display_get_default(), 1);
  await until(() => xwininfo(win.xid).width === 300);
  assert.deepEqual([seen, win.scale], [[{ event: "scale", scale: 1 }], 1]);
});
