// Valid input at its limits. Each case has a process of its own, since the failure to look for is its death.
import assert from "node:assert/strict";
import { runScript, spawnScript, startDesktop, until, xprop, xpropNumbers, xwininfo } from "../support/mod.ts";
import { assertStatus, report, SOAK, times } from "./support.ts";

const PRELUDE = `import { GtkwinError, openToplevel, Window } from "@gtkwin/gtkwin";
  const patient = { timeout: 60_000 };
  const truthful = (error) => { if (!(error instanceof GtkwinError)) throw error; };`;
const LONGEST = "é".repeat(2000);

const CASES = {
  "the longest names": `
    const [long, name] = ["${LONGEST}", "n".repeat(255)];
    using win = await Window.open({ title: long, iconName: name, startupId: name, appId: "a." + name.slice(2), group: name });
    win.title = "x".repeat(4000);
    using top = await openToplevel({ title: long, text: long });
    using popup = await win.popup({ text: long });
    await win.hide();
    await win.show();`,
  "a flood of changes with no await": `
    using win = await Window.open({ text: "Flood" });
    for (let n = 0; n < ${times(1000, 5000)}; n++) win.title = n + "x".repeat(3990);
    for (let n = 0; n < ${times(200, 2000)}; n++) win.resize(200 + n % 99, 200, patient).catch(truthful);
    await win.screenshot(undefined, patient);`,
  "the smallest and the thinnest windows": `
    for (const [width, height] of [[1, 1], [16384, 1], [1, 16384]]) {
      using win = await Window.open({ width, height, decorated: false }, patient);
      await win.screenshot(undefined, patient);
      using popup = await win.popup({ text: "x", width, height }, patient).catch(truthful);
    }`,
  "a title bar in a window with no decorations": `
    const ui = '<interface><object class="GtkHeaderBar" id="bar"/></interface>';
    for (const options of [{ headerBar: true }, { ui, titlebar: "bar" }]) {
      using win = await Window.open({ decorated: false, ...options });
      await win.screenshot(undefined, patient);
    }`,
  "filling the screen with a window that cannot have that size": `
    for (const rigid of [{ resizable: false }, { minWidth: 2000 }]) {
      for (const filling of [{ maximized: true }, { fullscreen: true }]) {
        for (const [first, then] of [[rigid, filling], [filling, rigid], [{ ...rigid, ...filling }, {}]]) {
          using win = await Window.open(first).catch(truthful);
          await win?.set(then, { timeout: 200 }).catch(truthful);
          await win?.screenshot(undefined, patient);
        }
      }
    }`,
  "the most content": `
    const region = Array.from({ length: 16384 }, (_, n) => ({ x: n % 128 * 2, y: (n >> 7) * 2, width: 1, height: 1 }));
    using win = await Window.open({ text: "word\\n".repeat(2 ** 20 / 5), buttons: Array(16).fill("W".repeat(255)) }, patient);
    win.inputRegion = region;
    await win.screenshot(undefined, patient).catch(truthful);`,
  ...SOAK && {
    "the largest window": `
      using win = await Window.open({ width: 16384, height: 16384, text: "Large" }, patient);
      await win.screenshot(undefined, patient).catch(truthful);
      await win.resize(200, 200, patient);
      await win.resize(16384, 16384, { timeout: 10_000 }).catch(truthful);`,
  },
};

for (const name of ["openbox", "weston"]) {
  Deno.test(`survives the limits on ${name}`, async (t) => {
    for (const [what, source] of Object.entries(CASES)) {
      await t.step(what, async () => {
        await using desktop = await startDesktop(name);
        // Longer than any one request may take, so that a request that hangs says which it is.
        assertStatus(
          await runScript(desktop, PRELUDE + source, { timeout: times(100_000, 300_000), allowWarnings: true }),
        );
      });
    }
  });
}

Deno.test("gives the X server the longest title and the widest window whole", async () => {
  await using desktop = await startDesktop("none");
  const source = `console.log((await Window.open({ title: "${LONGEST}", width: 16384, height: 50 })).xid);`;
  await using child = spawnScript(desktop, PRELUDE + source);
  const xid = Number(await child.readLine());
  assert.deepEqual([xprop(xid, "_NET_WM_NAME"), xwininfo(xid).width], [LONGEST, 16384]);
});

Deno.test("shows many windows at once", async () => {
  await using desktop = await startDesktop("openbox");
  const costs = [];
  for (const count of times([30], [50, 500])) {
    await using child = spawnScript(
      desktop,
      `${PRELUDE}
      (await Window.open({ text: "Warm" })).destroy();
      const [start, { rss }, cpu] = [performance.now(), Deno.memoryUsage(), process.cpuUsage()];
      const at = (n) => ({ text: "N" + n, x: n % 25 * 45, y: Math.floor(n / 25) * 45, width: 80, height: 50 });
      await Promise.all(Array.from({ length: ${count} }, (_, n) => Window.open(at(n), { timeout: 300_000 })));
      const { user, system } = process.cpuUsage(cpu);
      const cost = [performance.now() - start, (user + system) / 1000, (Deno.memoryUsage().rss - rss) / 1024];
      console.log(JSON.stringify(cost.map((total) => total / ${count})));
      await Deno.stdin.read(new Uint8Array(1));
      Window.list().forEach((win) => win.destroy());`,
    );
    costs.push(JSON.parse(await child.readLine(400_000)));
    const managed = () => xpropNumbers("root", "_NET_CLIENT_LIST")?.length ?? 0;
    assert.equal(managed(), count);
    await child.closeStdin();
    assertStatus(await child.wait());
    await until(() => managed() === 0, { timeout: 60_000 });
  }
  if (!SOAK) return;
  ["ms in all", "ms of this process's CPU", "KiB"].forEach((unit, at) => {
    const [few, many] = costs.map((cost) => cost[at]);
    report(
      `a window, in ${unit}: ${few.toFixed(1)} at 50, ${many.toFixed(1)} at 500, ratio ${(many / few).toFixed(2)}`,
    );
  });
});
