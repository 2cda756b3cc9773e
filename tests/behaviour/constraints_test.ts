import assert from "node:assert/strict";
import { eventually, sizeHints, until, useDesktop, xdotool, xwininfo } from "../support/mod.ts";
import { attempt, open, ownSize, PATIENT, PLACING, testsFor } from "./harness.ts";

const desktop = await useDesktop();
const whereFree = testsFor(desktop, ...PLACING, "none");
const placing = testsFor(desktop, ...PLACING);

Deno.test("clamps a resize to the minimum size", async () => {
  using win = await open({ minWidth: 250, minHeight: 150 });
  await attempt(desktop, "minimum size", {
    request: (options) => win.resize(10, 10, options),
    happened() {
      assert.deepEqual(win.xid ? ownSize(win.xid) : win.size, { width: 250, height: 150 });
      if (win.xid) assert.ok(sizeHints(win.xid).min[0] >= 250);
    },
  });
});

Deno.test("clamps a resize to the maximum size", async () => {
  using win = await open();
  await attempt(desktop, "maximum size, increments, aspect", {
    request: (options) => win.set({ maxWidth: 400, maxHeight: 280, width: 900, height: 900 }, options),
    happened: () => assert.deepEqual(ownSize(win.xid), { width: 400, height: 280 }),
    unsupported: ["weston"],
  });
});

for (const headerBar of [false, true]) {
  whereFree(
    `holds a maximum size against resizes from outside, ${headerBar ? "with" : "without"} a header bar`,
    async () => {
      using win = await open({ maxWidth: 400, maxHeight: 280, headerBar });
      for (let round = 0; round < 4; round++) {
        win.text = `Round ${round}`;
        await xdotool("windowsize", String(win.xid), "900", "800");
        await eventually(() => assert.deepEqual(ownSize(win.xid), { width: 400, height: 280 }));
        await win.resize(300, 200, PATIENT);
      }
    },
  );

  whereFree(`keeps an aspect ratio, ${headerBar ? "with" : "without"} a header bar`, async () => {
    using win = await open({ aspect: 16 / 9, width: 480, height: 480, headerBar });
    assert.deepEqual(ownSize(win.xid), { width: 480, height: 270 });
    await win.resize(1000, 360, PATIENT);
    assert.deepEqual(ownSize(win.xid), { width: 640, height: 360 });
    if (headerBar && ["mutter", "cinnamon"].includes(desktop.name)) return;
    assert.deepEqual([sizeHints(win.xid).minAspect, sizeHints(win.xid).maxAspect], [[16, 9], [16, 9]]);
  });
}

placing("never lets the window manager see size hints without the maximum", async () => {
  using win = await open({ maxWidth: 400 });
  let watching = true;
  const widths = new Set();
  const watch = (async () => {
    for (; watching; await new Promise((resolve) => setTimeout(resolve))) widths.add(sizeHints(win.xid).max?.[0]);
  })();
  for (let width = 301; width < 316; width++) await win.resize(width, 200, PATIENT);
  watching = false;
  await watch;
  assert.deepEqual([...widths], [400]);
});

whereFree("sizes in steps from the base", async () => {
  using win = await open({ baseWidth: 104, baseHeight: 103, widthIncrement: 20, heightIncrement: 10 });
  assert.deepEqual(ownSize(win.xid), { width: 284, height: 193 });
  await win.resize(415, 259, PATIENT);
  assert.deepEqual(ownSize(win.xid), { width: 404, height: 253 });
  assert.deepEqual([sizeHints(win.xid).base, sizeHints(win.xid).increment], [[104, 103], [20, 10]]);
});

whereFree("shrinks to a new maximum, and grows again once it is lifted", async () => {
  using win = await open();
  win.maxWidth = 260;
  await until(() => xwininfo(win.xid).width === 260);
  win.maxWidth = null;
  await win.resize(700, 200, PATIENT);
  assert.deepEqual([ownSize(win.xid).width, sizeHints(win.xid).max], [700, null]);
});

whereFree("refuses constraints that contradict each other, and applies none of the change", async () => {
  using win = await open({ maxWidth: 400 });
  await assert.rejects(win.set({ title: "changed", minWidth: 500 }), {
    code: "invalid",
    message: /minWidth \(500\).*maxWidth \(400\)/,
  });
  assert.deepEqual([win.title, win.minWidth], ["test", null]);
});

testsFor(desktop, "none")("clips its content when it is forced below the minimum size", async () => {
  using win = await open({ progress: 40, buttons: ["OK"] });
  const resized = win.once("resize", PATIENT);
  await xdotool("windowsize", String(win.xid), "2", "40");
  assert.ok((await resized).width < 300);
  assert.ok((await win.screenshot()).length > 0);
});
