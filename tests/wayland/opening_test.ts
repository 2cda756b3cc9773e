// Xwayland ignores server grabs, so these open windows again and again in search of a race with the compositor.
import assert from "node:assert/strict";
import { init, Window } from "../../mod.ts";
import { PATIENT } from "../behaviour/harness.ts";
import { report, times } from "../robustness/support.ts";
import { eventually, sizeHints, until, useDesktop, xwininfo } from "../support/mod.ts";
import { busy, redArea, seen, withoutLink } from "./support.ts";

const desktop = await useDesktop(undefined, { width: 960, height: 600, pixels: true, ...withoutLink() });
init({ backend: "x11" });
const OPENS = times(6, 200);
const RED = "window { background: #f00; }";
const tiling = desktop.name === "sway";

function assertInsideItsFrame(win, { frame }) {
  const inside = xwininfo(win.xid);
  const [left, top] = [inside.x - frame.x, inside.y - frame.y];
  const [right, bottom] = [frame.width - inside.width - left, frame.height - inside.height - top];
  assert.ok(left >= 0 && left === right && bottom === left && top >= 0 && top < 50, JSON.stringify({ inside, frame }));
}

/** Each opens a window, and throws if anything about it is wrong. */
const KINDS = {
  async "in its place, on top and with its constraints, with a popup"(title) {
    const wanted = { x: 300, y: 200, width: 400, height: 120, maxWidth: 500, alwaysOnTop: !tiling };
    using win = await Window.open({ title, ...wanted }, PATIENT);
    const window = await until(() => seen(desktop, title));
    if (!tiling) {
      assert.deepEqual([window.frame.x, window.frame.y, window.alwaysOnTop, win.alwaysOnTop], [300, 200, true, true]);
      assert.deepEqual([win.frame, win.size], [window.frame, { width: 400, height: 120 }]);
    }
    assertInsideItsFrame(win, window);
    assert.equal(sizeHints(win.xid).max[0], 500);
    using popup = await win.popup({ anchor: { x: 100, y: 50 }, width: 60, height: 40 }, PATIENT);
    const [parent, { x, y, mapState }] = [xwininfo(win.xid), xwininfo(popup.xid)];
    assert.deepEqual([x - parent.x, y - parent.y, mapState], [70, 51, "IsViewable"]);
  },
  async "as a dialog"(title) {
    using win = await Window.open({ title, type: "dialog", x: 500, y: 300, width: 200, height: 100 }, PATIENT);
    const window = await until(() => seen(desktop, title));
    if (!tiling) assert.deepEqual([window.frame.x, window.frame.y], [500, 300]);
    assertInsideItsFrame(win, window);
  },
};

for (const load of ["idle", "under load"]) {
  for (const [kind, open] of Object.entries(KINDS)) {
    Deno.test(`opens a window ${kind}, every time, ${load}`, async () => {
      await using _load = load === "idle" ? null : busy(desktop);
      for (let count = 0; count < OPENS; count++) await open(`open ${count}`);
      assert.ok(desktop.compositor.process.running);
      report(`${desktop.name}, ${load}: ${OPENS} of ${OPENS} windows opened ${kind}`);
    });
  }
}

Deno.test("draws the content where the window says that it is", async () => {
  for (const options of [{}, { type: "dialog" }, { overrideRedirect: true }]) {
    using win = await Window.open({ x: 300, y: 200, width: 400, height: 120, css: RED, ...options }, PATIENT);
    await eventually(async () => {
      assert.deepEqual(redArea(await desktop.compositor.screenshot()), {
        ...win.toScreen({ x: 0, y: 0 }),
        ...win.size,
      });
    });
  }
});

if (!tiling) {
  Deno.test("is in place from its first paint", async () => {
    const placesOf = desktop.compositor.followPlaces();
    for (let count = 0; count < OPENS; count++) {
      const title = `placed ${count}`;
      using _ = await Window.open(
        { title, x: 431, y: 277, width: 300, height: 200, headerBar: count % 2 > 0 },
        PATIENT,
      );
      await until(() => placesOf(title).length > 0);
      assert.deepEqual(placesOf(title), ["431,277"], title);
    }
    report(`${desktop.name}: ${OPENS} of ${OPENS} windows were in place from their first paint`);
  });
}
