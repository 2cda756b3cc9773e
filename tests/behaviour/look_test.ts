import assert from "node:assert/strict";
import { capabilities } from "../../mod.ts";
import { Child, eventually, launch, screenshot, until, useDesktop, xdotool, xprop, xwininfo } from "../support/mod.ts";
import { attempt, FLOATING, open, PATIENT, testsFor } from "./harness.ts";

const desktop = await useDesktop();
const visible = testsFor(desktop, ...FLOATING, "none");
const COVER = { x: 100, y: 100, width: 300, height: 200, text: null };
const isRed = ([red, green, blue]) => red > 240 && green < 15 && blue < 15;
const pixel = async (x, y) => (await screenshot()).pixel(x, y);

/** Another program's red window. */
async function redBackdrop() {
  const backdrop = await launch(desktop, ["xterm", "-bg", "red", "-geometry", "100x40+0+0", "-e", "cat"]);
  await until(async () => isRed(await pixel(250, 200)));
  return backdrop;
}

for (
  const [style, options] of Object.entries({ undecorated: { decorated: false }, "header bar": { headerBar: true } })
) {
  visible(`lets a click through to the window below, and only outside an input region: ${style}`, async () => {
    await using below = new Child(["stdbuf", "-oL", "xev", "-geometry", "600x500+0+0", "-event", "button"], {
      env: desktop.env,
    });
    const xid = Number(/0x\w+/.exec(await below.readLine())[0]);
    await until(() => xwininfo(xid).mapState === "IsViewable");
    const stacking = desktop.name === "none" ? {} : { alwaysOnTop: true };
    using win = await open({ ...COVER, ...options, ...stacking, clickThrough: true });
    const click = (x, y) => xdotool("mousemove", String(x), String(y), "click", "1");
    const nextClickBelow = async () => {
      while (!(await below.readLine()).startsWith("ButtonPress"));
      return /root:\((\d+),(\d+)\)/.exec(await below.readLine()).slice(1).map(Number);
    };
    await click(250, 220);
    assert.deepEqual(await nextClickBelow(), [250, 220]);

    await win.set(
      { clickThrough: false, inputRegion: [{ x: 0, y: 100, width: 100, height: 100 }], width: 310 },
      PATIENT,
    );
    await click(150, 250);
    await click(350, 250);
    assert.deepEqual(await nextClickBelow(), [350, 250]);

    await win.set({ inputRegion: null, width: 300 }, PATIENT);
    await click(350, 251);
    await click(550, 450);
    assert.deepEqual(await nextClickBelow(), [550, 450]);
  });
}

visible("cuts a window to a shape, and makes it whole again", async () => {
  await using _backdrop = await redBackdrop();
  using win = await open({ ...COVER, decorated: false, shape: [{ x: 0, y: 0, width: 100, height: 200 }] });
  await eventually(async () =>
    assert.deepEqual([isRed(await pixel(150, 200)), isRed(await pixel(300, 200))], [false, true])
  );
  win.shape = null;
  await eventually(async () => assert.ok(!isRed(await pixel(300, 200))));
});

Deno.test("is see-through where there is a compositor", async () => {
  const canLook = ["xfwm4", "mutter", "cinnamon"].includes(desktop.name);
  await using _backdrop = canLook ? await redBackdrop() : undefined;
  using win = await open({ ...canLook ? COVER : {}, decorated: false });
  await attempt(desktop, "opacity, transparency", {
    request: () => win.set({ opacity: 0.5 }),
    async happened() {
      assert.deepEqual([win.opacity, capabilities().compositor], [0.5, true]);
      if (!canLook) return;
      await eventually(async () => {
        const [red, green] = await pixel(250, 200);
        assert.ok(red > 240 && green > 100 && green < 150, `${red} ${green}`);
      });
      await win.set({ opacity: 1, transparent: true });
      // The compositor may put a shadow under it, which darkens the red.
      await eventually(async () => {
        const [red, green] = await pixel(250, 200);
        assert.ok(red > 100 && green < 15, `${red} ${green}`);
      });
    },
    unsupported: ["kwin_x11", "openbox", "icewm", "i3", "none"],
  });
});

testsFor(desktop, "xfwm4", "mutter", "cinnamon")(
  "draws a header bar with a shadow that is no part of the frame",
  async () => {
    using win = await open({ ...COVER, headerBar: true });
    const [left, right] = xprop(win.xid, "_GTK_FRAME_EXTENTS");
    assert.ok(left > 0);
    assert.deepEqual([xwininfo(win.xid).width, win.frame], [300 + left + right, {
      x: 100,
      y: 100,
      width: 300,
      height: 200,
    }]);
  },
);
