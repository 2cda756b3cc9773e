import assert from "node:assert/strict";
import { Coprocess } from "../cli/support.ts";
import { launchModalProgram } from "../support/modal_program.ts";
import { startDesktop, until } from "../support/mod.ts";
import { NAME } from "./support.ts";

Deno.test("jumps through a program's windows, one of which has a modal dialog", async (t) => {
  await using desktop = await startDesktop(NAME);
  await using shell = new Coprocess(desktop);
  const focused = () => desktop.compositor.windows().find(({ focused }) => focused).title;
  for (const backend of ["wayland", "x11"]) {
    await t.step(backend, async () => {
      await until(() => desktop.compositor.windows().length === 0);
      await using _program = await launchModalProgram(desktop, backend);
      await shell.run("focus title:One");
      const visited = [];
      for (let press = 0; press < 4; press++) {
        await shell.run("jump class:threefold");
        visited.push(focused());
      }
      // Where the compositor does not know that the dialog is modal, that is a window like any other.
      const isModal = visited[0] === "Dialog";
      assert.ok(isModal || NAME !== "gnome");
      assert.deepEqual(visited, isModal ? ["Dialog", "Three", "One", "Dialog"] : ["Two", "Three", "Dialog", "One"]);
    });
  }
});
