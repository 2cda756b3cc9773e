// A desktop can scale XWayland and not tell GTK, as Plasma does at 150%. GTK's pixels are then not logical ones.
import assert from "node:assert/strict";
import { desktop as screen, init, Window } from "../../mod.ts";
import { PATIENT } from "../behaviour/harness.ts";
import { eventually, sizeHints, until, useDesktop, xwininfo } from "../support/mod.ts";
import { launchWindow, NAME, seen } from "./support.ts";

// sway leaves XWayland unscaled, so there it is GTK that is told of a scale.
const experiments = ["scale-monitor-framebuffer", "xwayland-native-scaling"];
const env = NAME === "sway" ? { GDK_SCALE: "2" } : {};
const desktop = await useDesktop(undefined, { scales: [1.5], width: 1920, height: 1200, experiments, env });
const factor = { kwin: 1.5, sway: 0.5, gnome: desktop.compositor.major < 47 ? 1 : 2 }[NAME];
// XWayland hears of the scale a moment after the compositor has taken it.
await until(() => xwininfo("root").width === 1280 * Math.max(factor, 1));
init({ backend: "x11" });

const PLACE = { x: 200, y: 100, width: 400, height: 300 };
const size = ({ width, height }) => ({ width, height });
const corner = ({ x, y }) => ({ x, y });

// A logical length need not be a whole number of the monitor's pixels.
function assertNear(actual, expected) {
  const far = Object.keys(expected).filter((name) => !(Math.abs(actual[name] - expected[name]) <= 1));
  assert.deepEqual(far, [], `${JSON.stringify(actual)} is not ${JSON.stringify(expected)}`);
}

async function assertAt(win, place) {
  const { frame } = await until(() => seen(desktop, win.title));
  assert.deepEqual(corner(frame), corner(place));
  assertNear(win.size, size(place));
  const [across, down] = [frame.width - place.width, frame.height - place.height];
  assert.ok(across >= -1 && across < 12 && down >= -1 && down < 50, JSON.stringify(frame));
}

Deno.test("opens a window in its place, resizes it, and keeps that through hide and show", async () => {
  const placesOf = desktop.compositor.followPlaces?.();
  using win = await Window.open({ title: "Placed", ...PLACE }, PATIENT);
  await assertAt(win, PLACE);
  if (placesOf) await eventually(() => assert.deepEqual(placesOf("Placed"), ["200,100"]));
  for (const width of [502, 504, 350]) {
    await win.set({ x: 60, width }, PATIENT);
    await win.hide(PATIENT);
    assertNear(win.size, { width, height: 300 });
    await win.show(PATIENT);
    await assertAt(win, { ...PLACE, x: 60, width });
  }
});

Deno.test("gives other programs' windows any size, to within a pixel, and says what they have", async () => {
  for (const backend of ["wayland", "x11"]) {
    await using _ = await launchWindow(desktop, "Other", backend);
    const [win] = screen.find("title:Other");
    for (const width of [500, 501, 502, 503]) {
      const place = { x: width - 400, y: width - 400, width, height: width - 100 };
      await win.set(place, PATIENT);
      await assertAt(win, place);
      if (!win.xid || NAME !== "kwin") continue;
      const inside = xwininfo(win.xid);
      assertNear(win.size, { width: inside.width / factor, height: inside.height / factor });
    }
    await win.tile("right", PATIENT);
    assertNear(seen(desktop, "Other").frame, { x: 640, width: 640, height: desktop.compositor.workAreas()[0].height });
  }
});

Deno.test("counts a fixed size and constraints in logical pixels", async () => {
  using fixed = await Window.open({ title: "Fixed", ...PLACE, resizable: false }, PATIENT);
  await assertAt(fixed, PLACE);
  await fixed.resize(500, 200, PATIENT);
  await assertAt(fixed, { ...PLACE, width: 500, height: 200 });
  using win = await Window.open({ title: "Limited", ...PLACE, maxWidth: 500 }, PATIENT);
  await win.resize(900, 300, PATIENT);
  await assertAt(win, { ...PLACE, width: 500 });
  assert.equal(sizeHints(win.xid).max[0], xwininfo(win.xid).width);
  if (factor < 1) return;
  using least = await Window.open({ title: "Least", ...PLACE, minWidth: 400 }, PATIENT);
  await eventually(() => assert.equal(sizeHints(least.xid).min[0], xwininfo(least.xid).width));
});

Deno.test("grows a window for its content", async () => {
  using win = await Window.open({ title: "Growing", x: 20, y: 60, text: "One" }, PATIENT);
  const { height } = (await until(() => seen(desktop, "Growing"))).frame;
  win.text = "Line\n".repeat(8);
  await eventually(() => assert.ok(seen(desktop, "Growing").frame.height > height + 40));
});

Deno.test("counts a popup's anchor and points of the own area in GTK's pixels", async () => {
  using win = await Window.open({ title: "Parent", ...PLACE }, PATIENT);
  using popup = await win.popup({ width: 60, height: 40 }, PATIENT);
  const [parent, below] = [xwininfo(win.xid), xwininfo(popup.xid)];
  assertNear({ x: below.x + below.width / 2, y: below.y }, {
    x: parent.x + parent.width / 2,
    y: parent.y + parent.height,
  });
  const [origin, far] = [win.toScreen({ x: 0, y: 0 }), { x: 400 * factor, y: 300 * factor }];
  assert.deepEqual(win.toScreen(far), { x: origin.x + 400, y: origin.y + 300 });
  assert.deepEqual(win.fromScreen(win.toScreen(far)), far);
});
