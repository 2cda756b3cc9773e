import assert from "node:assert/strict";
import { spawnScript, useDesktop, visibleFrame } from "../support/mod.ts";
import { open, ownSize, PATIENT, PLACING, testsFor } from "./harness.ts";

const desktop = await useDesktop();

Deno.test("resolves at once, even where it could not comply, when asked for what already holds", async () => {
  using win = await open();
  const before = win.info();
  await win.resize(win.width, win.height, { timeout: 0 });
  if (win.frame) await win.setFrame(win.frame, { timeout: 0 });
  await win.show({ timeout: 0 });
  await win.unmaximize({ timeout: 0 });
  assert.deepEqual([win.xid && visibleFrame(win.xid), win.size], [before.frame, {
    width: before.width,
    height: before.height,
  }]);
});

// Writing back what already holds sends nothing, so each round first goes elsewhere.
const PROGRAM = `
  import { Window } from "@gtkwin/gtkwin";
  const patient = { timeout: 20_000 };
  const input = Deno.stdin.readable.getReader();
  for (const style of [{}, { headerBar: true }, { decorated: false }]) {
    using win = await Window.open({ x: 101, y: 77, width: 301, height: 203, ...style }, patient);
    const report = async () => {
      console.log(JSON.stringify({ xid: win.xid, frame: win.frame }));
      await input.read();
    };
    await report();
    for (let round = 0; round < 20; round++) {
      const { frame, position, size } = win;
      await win.set({ x: 60, y: 50, width: 260, height: 180 }, patient);
      if (round % 2) await win.setFrame(frame, patient);
      else await Promise.all([win.move(position.x, position.y, patient), win.resize(size.width, size.height, patient)]);
      await win.setFrame(win.frame, patient);
      if (round % 5 === 0) await win.hide(patient).then(() => win.show(patient));
    }
    await report();
  }
`;

for (const scale of [1, 2]) {
  testsFor(desktop, ...PLACING, "none")(
    `drifts by nothing in 20 rounds at scale ${scale}, whatever the decorations`,
    async () => {
      await using program = spawnScript(desktop, PROGRAM, { env: { GDK_SCALE: String(scale) }, stdin: true });
      const look = async () => {
        const { xid, frame } = JSON.parse(await program.readLine(90_000));
        const seen = visibleFrame(xid);
        await program.write("\n");
        return { frame, seen };
      };
      for (const style of ["decorated", "header bar", "undecorated"]) {
        const [before, after] = [await look(), await look()];
        assert.deepEqual([before.seen.x, before.seen.y], [101 * scale, 77 * scale], style);
        assert.deepEqual(
          [before.frame.width, before.frame.height],
          [before.seen.width, before.seen.height].map((side) => Math.floor(side / scale)),
        );
        assert.deepEqual(after, before, style);
      }
      assert.equal((await program.wait()).code, 0);
    },
  );
}

const KINDS = {
  plain: {},
  "with a header bar": { headerBar: true },
  fixed: { resizable: false },
  "fixed, with a header bar": { resizable: false, headerBar: true },
};
// These two keep a resizable window within the monitor themselves.
const CONFINING = ["mutter", "cinnamon", "kwin_x11"];
const WIDER_THAN_MONITOR = { width: desktop.width + 200, height: 300 };

async function assertKeepsSize(win, size, when) {
  for (const text of ["One", "Two"]) {
    win.text = text;
    await win.screenshot();
    await win.move(win.x, win.y + 1, PATIENT);
    assert.deepEqual([ownSize(win.xid), win.size], [size, size], when);
  }
}

for (const [kind, options] of Object.entries(KINDS)) {
  if (CONFINING.includes(desktop.name) && options.resizable !== false) continue;
  testsFor(desktop, ...PLACING, "none")(
    `stays larger than its monitor when its content changes: ${kind}`,
    async () => {
      using win = await open({ x: 40, y: 60, ...options });
      await win.set(WIDER_THAN_MONITOR, PATIENT);
      await assertKeepsSize(win, WIDER_THAN_MONITOR, "resized");
      await win.hide(PATIENT);
      await win.show(PATIENT);
      await assertKeepsSize(win, WIDER_THAN_MONITOR, "shown again");
      win.resizable = !win.resizable;
      await assertKeepsSize(win, WIDER_THAN_MONITOR, "with resizable changed");
      await win.resize(400, 250, PATIENT);
      await assertKeepsSize(win, { width: 400, height: 250 }, "made small");
    },
  );
}
