import assert from "node:assert/strict";
import { Window } from "../../mod.ts";
import { Child, useDesktop, visibleFrame, xwininfo } from "../support/mod.ts";
import { PATIENT, PLACING, testsFor } from "./harness.ts";

const desktop = await useDesktop();
const WATCHER = new URL("./map_watcher.ts", import.meta.url).pathname;

const PLACEMENTS = {
  "a position": { x: 431, y: 277, width: 300, height: 200 },
  "a position, with a header bar": { x: 431, y: 277, width: 300, height: 200, headerBar: true },
  "a far corner": { geometry: "300x200-10-10" },
  "the centre, at the size of its content": { center: true, text: "Some text to give it a size" },
  "a tile": { tile: "right" },
};

Deno.test("is on screen when show resolves, and off it when hide does", async () => {
  using win = new Window({ text: "Hello" });
  const told = [];
  for (const name of ["show", "hide"]) win.on(name, () => told.push(name));
  for (const visible of [true, false, true]) {
    await (visible ? win.show(PATIENT) : win.hide(PATIENT));
    assert.equal(win.visible, visible);
    if (desktop.name !== "weston") assert.equal(xwininfo(win.xid).mapState, visible ? "IsViewable" : "IsUnMapped");
  }
  assert.deepEqual(told, ["show", "hide", "show"]);
});

// KWin maps any program's frame first, and gives it its place afterwards.
const PLACING_FIRST = [...PLACING.filter((name) => name !== "kwin_x11"), "none"];

for (const [name, options] of Object.entries(PLACEMENTS)) {
  testsFor(desktop, ...PLACING_FIRST)(`is in place when it first becomes viewable: ${name}`, async () => {
    await using watcher = new Child([Deno.execPath(), "run", "-A", WATCHER], { env: desktop.env });
    await watcher.readLine();
    using win = await Window.open(options, PATIENT);
    const final = xwininfo(win.xid);
    if (options.x) assert.equal(visibleFrame(win.xid).x, options.x);
    await win.set({ x: 5 }, PATIENT);

    // Every place that it was seen in while viewable, up to that last move.
    const places = new Set();
    while (true) {
      const { xid, ...place } = JSON.parse(await watcher.readLine());
      if (xid !== win.xid) continue;
      if (place.x < 40 && places.size > 0) break;
      places.add(JSON.stringify(place));
    }
    assert.deepEqual([...places], [
      JSON.stringify({ x: final.x, y: final.y, width: final.width, height: final.height }),
    ]);
  });
}
