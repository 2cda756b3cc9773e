// The jobs that people bind to keys, on native windows.
import assert from "node:assert/strict";
import { Coprocess } from "../cli/support.ts";
import { endStrays, startDesktop } from "../support/mod.ts";
import { launchWindow, NAME, seen } from "./support.ts";

const yad = (title) => `env -u G_DEBUG GDK_BACKEND=wayland yad --title=${title} --width=320 --height=200 --no-buttons`;

Deno.test("runs, jumps, toggles, nudges and changes monitor", async () => {
  await using desktop = await startDesktop(NAME, { scales: [1, 1] });
  using _ = endStrays(desktop);
  await using shell = new Coprocess(desktop);
  const corner = (title) => [seen(desktop, title).frame.x, seen(desktop, title).frame.y];
  await using _other = await launchWindow(desktop, "Other");

  const { id } = await shell.run(`run --position 100,120 -- ${yad("One")}`);
  assert.deepEqual([corner("One"), seen(desktop, "One").native], [[100, 120], true]);
  await shell.run(`move ${id} 15 -10 --relative`);
  assert.deepEqual(corner("One"), [115, 110]);
  assert.deepEqual(await shell.run("list class:yad --where title:One --where workspace:current --fields id"), [{ id }]);
  assert.match((await shell.run(`info ${id}`)).type, /^(normal|dialog)$/);
  await shell.fails(`set ${id} --no-decorated --x 0`, "unsupported", /--no-decorated .* only its program can/);

  await shell.run(`jump title:Two -- ${yad("Two")}`);
  await shell.run("jump title:One");
  const visited = [];
  for (let press = 0; press < 3; press++) {
    await shell.run("jump class:yad");
    visited.push(desktop.compositor.windows().find(({ focused }) => focused).title);
  }
  assert.deepEqual(visited, ["Two", "Other", "One"]);
  await shell.run("jump title:One --hide");
  assert.ok(seen(desktop, "One").minimized);
  await shell.run("jump title:One --hide");
  assert.deepEqual([seen(desktop, "One").minimized, seen(desktop, "One").focused], [false, true]);

  const second = desktop.compositor.workAreas()[1];
  await shell.run(`move-to-monitor ${id} next`);
  assert.equal(corner("One")[0], second.x + 115);
  await shell.run(`toggle ${id} fullscreen`);
  await shell.run(`move-to-monitor ${id} previous`);
  assert.deepEqual([corner("One")[0], seen(desktop, "One").fullscreen], [0, true]);
  // sway 1.10 has the monitor on the right first, and opens windows there.
  const left = (await shell.run("monitors")).find(({ x }) => x === 0).index;
  await shell.run(`move-to-monitor title:Other ${left}`);
  await shell.run("move-to-monitor title:Other next");
  assert.ok(corner("Other")[0] >= second.x);
  if (NAME === "sway") assert.equal((await shell.run("info title:Other")).tiled.length, 4);

  // Behind a fullscreen window, sway lays out no tile.
  await shell.run("move-to-monitor title:Other previous");
  const { monitor, width, height } = await shell.run("info title:Other");
  assert.deepEqual([monitor, width > 0, height > 0], [left, true, true]);
  await shell.run(`toggle ${id} fullscreen`);
  assert.ok(corner("Other")[0] < second.x);
});

Deno.test("jumps to the window that was used last, and unminimizes one on its own workspace", async () => {
  await using desktop = await startDesktop(NAME);
  await using shell = new Coprocess(desktop);
  await using _first = await launchWindow(desktop, "Doc A");
  await using _second = await launchWindow(desktop, "Doc B");
  await using _other = await launchWindow(desktop, "Other");
  for (const title of ["Doc B", "Doc A", "Other"]) await shell.run(`focus 'title:${title}'`);
  await shell.run("jump title:Doc");
  assert.ok(seen(desktop, "Doc A").focused);

  for (const line of ["set title:Other --workspace 2", "minimize title:Other", "unminimize title:Other"]) {
    await shell.run(line);
  }
  const { minimized, workspace } = seen(desktop, "Other");
  assert.deepEqual([minimized, workspace, (await shell.run("workspaces")).current], [false, 2, 0]);
  await shell.run("minimize title:Other");
  await shell.run("jump title:Other --here");
  assert.deepEqual([seen(desktop, "Other").workspace, seen(desktop, "Other").focused], [0, true]);
});
