// The user's own keys have snapped a window. What gtkwin then says that it has done must stay so.
import assert from "node:assert/strict";
import { Coprocess } from "../cli/support.ts";
import { times } from "../robustness/support.ts";
import { startDay } from "../support/day/mod.ts";
import { until } from "../support/mod.ts";
import { launchWindow, NAME, seen } from "./support.ts";

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

Deno.test("a native window that the user has snapped", async (t) => {
  await using day = await startDay(NAME);
  const { desktop } = day;
  await using program = await launchWindow(desktop, "Native");
  await using shell = new Coprocess(desktop);
  await day.setMonitorCount(2);
  const frame = () => seen(desktop, "Native").frame;

  // The program answers late, as a busy one does. Its answer is what takes a window back to its old place.
  const whileSnapped = async (line) => {
    await shell.run("set title:Native --position 500,400 --size 320x200");
    await shell.run("focus title:Native");
    await day.press("snapLeft");
    await until(() => frame().x === 0 && frame().height > 600);
    program.child.kill("SIGSTOP");
    const done = shell.run(line);
    await pause(200);
    program.child.kill("SIGCONT");
    await done;
    const place = frame();
    await pause(1000);
    assert.deepEqual(frame(), place);
    return place;
  };

  await t.step("stays where it is moved", async () => {
    for (let left = times(1, 28); left > 0; left--) {
      const { x, y } = await whileSnapped("move title:Native 200 150");
      assert.deepEqual([x, y], [200, 150]);
    }
  });

  await t.step("stays on the monitor that it is moved to", async () => {
    const { x } = await whileSnapped("move-to-monitor title:Native next");
    assert.ok(x >= desktop.compositor.workAreas()[1].x, `it is at ${x}`);
  });
});
