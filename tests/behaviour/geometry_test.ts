import assert from "node:assert/strict";
import { monitors, Window } from "../../mod.ts";
import { eventually, netState, until, useDesktop, visibleFrame, xdotool, xwininfo } from "../support/mod.ts";
import { attempt, corner, FLOATING, open, ownSize, PATIENT, PLACING, testsFor, X11 } from "./harness.ts";

const desktop = await useDesktop();
const onX11 = testsFor(desktop, ...X11);
const whereFree = testsFor(desktop, ...PLACING, "none");
const floating = testsFor(desktop, ...FLOATING);
const STYLES = { decorated: {}, "header bar": { headerBar: true }, undecorated: { decorated: false } };

Deno.test("moves", async () => {
  using win = await open();
  await attempt(desktop, "move", {
    request: (options) => win.move(210, 130, options),
    happened: () => assert.deepEqual([corner(win.xid), win.position], [{ x: 210, y: 130 }, { x: 210, y: 130 }]),
    refused: ["xwayland"],
    unsupported: ["weston"],
  });
});

Deno.test("resizes", async () => {
  using win = await open();
  await attempt(desktop, "resize", {
    request: (options) => win.resize(420, 310, options),
    happened() {
      assert.deepEqual(win.size, { width: 420, height: 310 });
      if (win.xid) assert.deepEqual(ownSize(win.xid), win.size);
    },
  });
});

onX11("reports where a window is, whether or not that is where it was asked to open", async () => {
  using win = await open({ x: 140, y: 90 });
  await eventually(() => assert.deepEqual([win.frame, win.size], [visibleFrame(win.xid), ownSize(win.xid)]));
});

for (const [style, options] of Object.entries(STYLES)) {
  whereFree(`opens where it is told: ${style}`, async () => {
    using win = await open({ x: 140, y: 90, ...options });
    assert.deepEqual([corner(win.xid), ownSize(win.xid)], [{ x: 140, y: 90 }, { width: 300, height: 200 }]);
  });

  whereFree(`leaves 10 px at the right and bottom for 300x200-10-10: ${style}`, async () => {
    using win = await Window.open({ geometry: "300x200-10-10", ...options });
    const check = (right, bottom) => {
      const { x, y, width, height } = visibleFrame(win.xid);
      assert.deepEqual([desktop.width - x - width, desktop.height - y - height], [right, bottom]);
    };
    check(10, 10);
    assert.deepEqual(ownSize(win.xid), { width: 300, height: 200 });
    await win.set({ geometry: "-0-0" }, PATIENT);
    check(0, 0);
    await win.set({ geometry: "+0+0" }, PATIENT);
    assert.deepEqual(corner(win.xid), { x: 0, y: 0 });
  });

  whereFree(`tiles left and right with no gap or overlap: ${style}`, async () => {
    using left = await open(options);
    using right = await Window.open({ tile: "right", ...options });
    await left.tile("left", PATIENT);
    const { x, y, width, height } = monitors()[0].workArea;
    assert.deepEqual(visibleFrame(left.xid), { x, y, width: width / 2, height });
    assert.deepEqual(visibleFrame(right.xid), { x: x + width / 2, y, width: width / 2, height });
  });

  floating(`is back where it was after maximize and unmaximize: ${style}`, async () => {
    using win = await open({ x: 140, y: 90, ...options });
    const before = visibleFrame(win.xid);
    await win.maximize(PATIENT);
    assert.ok(ownSize(win.xid).width >= desktop.width - 10);
    await win.unmaximize(PATIENT);
    assert.deepEqual(visibleFrame(win.xid), before);
  });
}

whereFree("tiles quarters, and takes percentages of the work area", async () => {
  using win = await open();
  const { x, y, width, height } = monitors()[0].workArea;
  await win.tile("bottom-right", PATIENT);
  const top = Math.floor(height / 2);
  assert.deepEqual(visibleFrame(win.xid), { x: x + width / 2, y: y + top, width: width / 2, height: height - top });
  await win.set({ x: "25%", y: "0%", width: "50%", height: 200 }, PATIENT);
  assert.deepEqual([corner(win.xid), ownSize(win.xid)], [{ x: x + width / 4, y }, { width: width / 2, height: 200 }]);
});

whereFree("puts the point that a gravity names at the position", async () => {
  using win = await open();
  await win.move(900, 700, { gravity: "south-east", ...PATIENT });
  const { x, y, width, height } = visibleFrame(win.xid);
  assert.deepEqual([x + width, y + height], [900, 700]);
  await win.move(400, 300, { gravity: "static", ...PATIENT });
  const inside = xwininfo(win.xid);
  assert.deepEqual([inside.x, inside.y], [400, 300]);
});

whereFree("keeps the corner that its gravity names still when it is resized", async () => {
  using win = await open({ x: 900, y: 700, gravity: "south-east" });
  await win.resize(500, 350, PATIENT);
  const { x, y, width, height } = visibleFrame(win.xid);
  assert.deepEqual([x + width, y + height, ownSize(win.xid).width], [900, 700, 500]);
  await win.move(50, 60, PATIENT);
  assert.deepEqual(corner(win.xid), { x: 50, y: 60 });
});

whereFree("centres on the parent and on the pointer, and stays on screen", async () => {
  const middle = ({ x, y, width, height }) => [x + Math.floor(width / 2), y + Math.floor(height / 2)];
  using parent = await open({ x: 100, y: 100, width: 600, height: 500 });
  using child = await open({ transientFor: parent, center: "parent" });
  assert.deepEqual(middle(visibleFrame(child.xid)), middle(visibleFrame(parent.xid)));
  await assert.rejects(parent.center({ on: "parent" }), { code: "invalid" });
  await xdotool("mousemove", "800", "600");
  await parent.center({ on: "pointer", ...PATIENT });
  assert.deepEqual(middle(visibleFrame(parent.xid)), [800, 600]);
  await xdotool("mousemove", "1", "1");
  await parent.center({ on: "pointer", ...PATIENT });
  assert.deepEqual(corner(parent.xid), { x: 0, y: 0 });
});

Deno.test("moves partly off the screen", async () => {
  using win = await open();
  await attempt(desktop, "move off screen", {
    request: (options) => win.move(-20, -20, options),
    happened: () => assert.deepEqual(corner(win.xid), { x: -20, y: -20 }),
    refused: ["xwayland"],
    either: ["mutter", "cinnamon", "xfwm4", "icewm"],
    unsupported: ["weston"],
  });
});

whereFree("goes back to the size that it had before a resize from outside", async () => {
  using win = await open();
  await xdotool("windowsize", String(win.xid), "500", "400");
  await until(() => win.width === 500);
  await win.resize(300, 200, PATIENT);
  assert.deepEqual(ownSize(win.xid), { width: 300, height: 200 });
});

whereFree("resizes a window that the user cannot", async () => {
  using win = await open({ resizable: false });
  await win.resize(410, 260, PATIENT);
  assert.deepEqual(ownSize(win.xid), { width: 410, height: 260 });
});

floating("restores a maximized window before it moves it", async () => {
  using win = await open();
  win.maximize(PATIENT);
  await win.move(120, 80, PATIENT);
  assert.ok(!netState(win.xid).includes("maximized_vert"));
  assert.deepEqual([corner(win.xid), ownSize(win.xid)], [{ x: 120, y: 80 }, { width: 300, height: 200 }]);
});

whereFree("settles a flood of un-awaited requests together, at the last", async () => {
  using win = await open({ x: 100, y: 100 });
  const requests = [];
  for (let step = 1; step <= 60; step++) {
    requests.push(win.move(100 + step, 100, PATIENT), win.resize(300 + step, 200 + step, PATIENT));
    if (step % 7 === 0) await new Promise((resolve) => setTimeout(resolve));
  }
  requests.push(win.move(100, 100, PATIENT));
  await Promise.all(requests);
  assert.deepEqual([corner(win.xid), ownSize(win.xid)], [{ x: 100, y: 100 }, { width: 360, height: 260 }]);
});

whereFree("tells of a move and a resize from outside", async () => {
  using win = await open({ x: 100, y: 100 });
  const seen = {};
  win.on("move", (position) => seen.position = position);
  win.on("resize", (size) => seen.size = size);
  await xdotool("windowmove", String(win.xid), "333", "222", "windowsize", String(win.xid), "444", "321");
  await eventually(() => assert.deepEqual(seen, { position: corner(win.xid), size: { width: 444, height: 321 } }));
  assert.notDeepEqual(seen.position, { x: 100, y: 100 });
});

testsFor(desktop, "weston")("has no position on Wayland, and changes nothing when asked for one", async () => {
  using win = await open();
  assert.deepEqual([win.position, win.frame, win.x, win.xid], [null, null, null, null]);
  const refusal = { code: "unsupported", message: /^Cannot move a window on Wayland: .* --backend x11/ };
  await assert.rejects(win.set({ title: "changed", width: 500, x: 10 }), refusal);
  await assert.rejects(Window.open({ center: true }), refusal);
  assert.deepEqual([win.title, win.width, Window.list()], ["test", 300, [win]]);
});
