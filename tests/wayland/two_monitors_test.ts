import assert from "node:assert/strict";
import { stepsOnTwoMonitors } from "../behaviour/two_monitors.ts";
import { endStrays, startDesktop } from "../support/mod.ts";
import { NAME, seen } from "./support.ts";

Deno.test("on two monitors with different scales", async (t) => {
  const screens = { width: 1600, height: 1200, scales: [1, 2], experiments: ["scale-monitor-framebuffer"] };
  await using desktop = await startDesktop(NAME, screens);
  using _ = endStrays(desktop);
  const areas = desktop.compositor.workAreas();
  assert.deepEqual(areas.map(({ width }) => width), [1600, 800]);
  await stepsOnTwoMonitors(t, desktop, {
    areas,
    frameOf: (title) => seen(desktop, title).frame,
    isFocused: (title) => seen(desktop, title).focused,
    drag: (title, x, y) => desktop.compositor.move(title, x, y),
  });
});
