import { stepsOnTwoMonitors } from "../behaviour/two_monitors.ts";
import {
  activeWindow,
  endStrays,
  setMonitors,
  stackingOrder,
  startDesktop,
  visibleFrame,
  xdotool,
  xprop,
} from "../support/mod.ts";

const AREAS = [{ x: 0, y: 0, width: 1600, height: 900 }, { x: 1600, y: 0, width: 800, height: 600 }];

Deno.test("on two X11 monitors of different sizes", async (t) => {
  await using desktop = await startDesktop("openbox", { width: 2400, height: 900 });
  using _ = endStrays(desktop);
  await setMonitors(AREAS, desktop);
  // Openbox does not notice a monitor that has no output.
  await desktop.restartWindowManager();
  const xidOf = (title) => stackingOrder(desktop).find((xid) => String(xprop(xid, "WM_NAME", desktop)) === title);
  await stepsOnTwoMonitors(t, desktop, {
    areas: AREAS,
    frameOf: (title) => visibleFrame(xidOf(title), desktop),
    isFocused: (title) => activeWindow(desktop) === xidOf(title),
    drag: (title, x, y) => xdotool(desktop, "windowmove", xidOf(title), x, y),
  });
});
