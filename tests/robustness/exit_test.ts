import assert from "node:assert/strict";
import { runScript, spawnScript, startDesktop, until, useDesktop, windowExists, wmctrl } from "../support/mod.ts";
import { assertStatus, report, times } from "./support.ts";

const desktop = await useDesktop();
const IMPORT = `import { capabilities, clipboard, Window } from "@gtkwin/gtkwin";`;
// Frames are being drawn, a popup is up and a request is on its way.
const BUSY = `${IMPORT}
  const [win, other] = await Promise.all([Window.open({ text: "One" }), Window.open({ progress: "pulse" })]);
  const animate = () => win.requestAnimationFrame(animate);
  animate();
  await win.popup({ text: "Popup" });
  other.resize(333, 222).catch(() => {});`;

const ENDINGS = [
  ["by itself", `win.destroy(); other.destroy();`, 0],
  ["by Deno.exit", `Deno.exit(42);`, 42],
  ["by Deno.exit in a listener", `win.requestAnimationFrame(() => Deno.exit(43));`, 43],
  ["by a throw", `throw new Error("on purpose");`, 1],
  ["by a throw in a listener", `win.requestAnimationFrame(() => { throw new Error("on purpose"); });`, 1],
];

for (const [how, ending, status] of ENDINGS) {
  Deno.test(`ends ${how} with status ${status}`, async () => {
    const runs = times(2, 100);
    for (let run = 0; run < runs; run += 2) {
      for (const result of await Promise.all([1, 2].map(() => runScript(desktop, BUSY + ending)))) {
        assertStatus(result, status);
        assert.match(result.stderr, status === 1 ? /Uncaught .*on purpose/ : /^$/);
      }
    }
    report(`ending ${how}: status ${status} in ${runs} runs of ${runs}`);
  });
}

Deno.test("ends by SIGTERM, and its windows go", async () => {
  const runs = times(2, 100);
  for (let run = 0; run < runs; run++) {
    await using child = spawnScript(desktop, `${BUSY} console.log(win.xid ?? 0);`);
    const xid = Number(await child.readLine());
    child.kill("SIGTERM");
    const { signal, stderr } = await child.wait();
    assert.deepEqual([signal, stderr], ["SIGTERM", ""]);
    if (xid) await until(() => !windowExists(xid));
  }
  report(`ending by SIGTERM: that signal in ${runs} runs of ${runs}`);
});

Deno.test("throws unsupported in a Worker, before and after the main thread has started GTK", async () => {
  const result = await runScript(
    desktop,
    `${IMPORT}
    if ("WorkerGlobalScope" in globalThis) {
      const uses = [() => new Window(), () => Window.open(), capabilities, () => clipboard.readText()];
      postMessage(await Promise.all(uses.map((use) => Promise.try(use).catch((error) => error.code))));
    } else {
      for (const title of ["first", "second"]) {
        const worker = new Worker(import.meta.url, { type: "module" });
        console.log(String((await new Promise((resolve) => worker.onmessage = resolve)).data));
        worker.terminate();
        (await Window.open({ title })).destroy();
      }
    }`,
  );
  assertStatus(result);
  assert.equal(result.stdout, "unsupported,unsupported,unsupported,unsupported\n".repeat(2));
});

Deno.test("stays up while a window is shown, and ends by itself once that is closed", async () => {
  await using openbox = await startDesktop("openbox");
  await using child = spawnScript(
    openbox,
    `${IMPORT}
    new Window({ title: "Hidden for good" });
    const win = await Window.open();
    win.on("resize", ({ width }) => console.log(width));
    console.log(win.xid);`,
  );
  const xid = await child.readLine();
  await wmctrl(openbox, "-i", "-r", xid, "-e", "0,-1,-1,345,200");
  assert.equal(await child.readLine(), "345");
  await wmctrl(openbox, "-i", "-c", xid);
  assertStatus(await child.wait());
});

Deno.test("stays up for a request that nobody awaits, and ends with only a hidden window left", async () => {
  const source = `${IMPORT}
    const win = new Window();
    win.show().then(() => win.hide()).then(() => win.once("show", { timeout: 50 })).catch((e) => console.log(e.code));`;
  const result = await runScript(desktop, source);
  assertStatus(result);
  assert.equal(result.stdout, "timeout\n");
});

Deno.test("has no side effect on import, and needs no permission for it", async () => {
  const result = await runScript(
    desktop,
    `const state = () => JSON.stringify([Reflect.ownKeys(globalThis).map(String), Object.entries(Deno.env.toObject()).sort()]);
    const before = state();
    await import("@gtkwin/gtkwin");
    await import("@gtkwin/gtkwin/ffi");
    console.log(state() === before);`,
    { flags: ["--allow-env", "--allow-read", "--deny-ffi"] },
  );
  assertStatus(result);
  assert.equal(result.stdout, "true\n");
});

Deno.test("runs timers, promises, streams and fetch while a window is open, busy or idle", async () => {
  const result = await runScript(
    desktop,
    `${IMPORT}
    using win = await Window.open({ text: "Open" });
    await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => new Response(request.body));
    const animate = () => win.requestAnimationFrame(animate);
    for (const body of ["idle", "busy"]) {
      await new Promise((resolve) => setTimeout(resolve, 20));
      const response = await fetch("http://127.0.0.1:" + server.addr.port, { method: "POST", body });
      console.log(await response.text());
      animate();
    }`,
    { env: { NO_PROXY: "127.0.0.1" } },
  );
  assertStatus(result);
  assert.equal(result.stdout, "idle\nbusy\n");
});
