import assert from "node:assert/strict";
import { launchModalProgram } from "../support/modal_program.ts";
import { activeWindow, startDesktop, xprop } from "../support/mod.ts";
import { Coprocess } from "./support.ts";

Deno.test("counts the focus on a window's modal dialog as its own", async () => {
  await using desktop = await startDesktop("openbox");
  await using _program = await launchModalProgram(desktop, "x11");
  await using shell = new Coprocess(desktop);
  const focused = () => String(xprop(activeWindow(desktop), "_NET_WM_NAME", desktop));
  await shell.run("focus title:Two");
  assert.equal(focused(), "Dialog");
  const visited = [];
  for (let press = 0; press < 4; press++) {
    await shell.run("jump class:threefold");
    visited.push(focused());
  }
  assert.deepEqual(visited, ["Three", "One", "Dialog", "Three"]);
});
