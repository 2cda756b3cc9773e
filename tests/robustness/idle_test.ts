import assert from "node:assert/strict";
import { spawnScript, startDesktop, until } from "../support/mod.ts";
import { report, times, wakeUps } from "./support.ts";

const SECONDS = times(2, 30);
const WAIT = `console.log("ready"); await Deno.stdin.read(new Uint8Array(1));`;
const OPEN = `import { desktop, Window } from "@gtkwin/gtkwin";
  const win = await Window.open({ text: "Idle", progress: 50, buttons: ["OK"] });
  win.createCanvas(20, 20).getContext("2d").fillRect(0, 0, 9, 9);
  await new Promise((resolve) => win.requestAnimationFrame(resolve));
  win.events();
  desktop.on("opened", () => {});`;

for (const name of ["openbox", "weston"]) {
  Deno.test(`wakes no more than an idle Deno while a window is idle on ${name}`, async () => {
    await using desktop = await startDesktop(name);
    await using control = spawnScript(desktop, WAIT);
    await using idle = spawnScript(desktop, OPEN + WAIT);
    await using polling = spawnScript(desktop, `setInterval(() => {}, 500); ${WAIT}`);
    const children = [control, idle, polling];
    for (const child of children) await child.readLine();
    let counts;
    // V8 and the thread pools tidy up for a while after any work, so wait for a quiet stretch.
    await until(async () => {
      counts = await Promise.all(children.map((child) => wakeUps(child, SECONDS)));
      return counts[0] === 0 && counts[1] === 0;
    }, {
      timeout: times(40, 150) * 1000,
      message: () => `no wake-up; Deno had ${counts[0]} and the window ${counts[1]}`,
    });
    assert.ok(counts[2] > 0, "the count does not notice a timer");
    report(`${name}: ${counts[1]} wake-ups in ${SECONDS} s; idle Deno ${counts[0]}; a 500 ms timer ${counts[2]}`);
  });
}
