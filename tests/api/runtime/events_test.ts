import assert from "node:assert/strict";
import { cString, gtk } from "../../../ffi/mod.ts";
import { Window } from "../../../mod.ts";
import { useDesktop } from "../../support/mod.ts";

const desktop = await useDesktop("openbox");

Deno.test("fires a property's event synchronously, also for a change through the raw layer", () => {
  using win = new Window();
  const events = [];
  win.on("modal", (event) => events.push(event));
  win.on("title", (event) => events.push(event));
  win.on("maxWidth", (event) => events.push(event));
  win.modal = true;
  win.maxWidth = 500;
  gtk.gtk_window_set_title(win.handle, cString("Raw"));
  assert.deepEqual(events, [{ modal: true }, { maxWidth: 500 }, { title: "Raw" }]);
});

Deno.test("reports what a listener throws as uncaught, and still calls the next", async () => {
  using win = new Window();
  const reported = Promise.withResolvers();
  addEventListener("error", (event) => {
    event.preventDefault();
    reported.resolve(event.error);
  }, { once: true });
  let next = 0;
  win.on("title", () => assert.fail("from the listener"));
  win.on("title", () => next++);
  win.title = "x";
  assert.deepEqual([(await reported.promise).message, next], ["from the listener", 1]);
});

Deno.test("keeps the newest 1024 events for a slow reader, and ends with the window", async () => {
  const win = new Window();
  const events = win.events();
  const never = win.once("move");
  for (let count = 0; count < 2000; count++) win.title = String(count);
  win.destroy();
  const all = await Array.fromAsync(events);
  assert.deepEqual([all.length, all[0], all.at(-1)], [1024, { event: "title", title: "977" }, { event: "closed" }]);
  await assert.rejects(never, { code: "destroyed" });
});

Deno.test("describes itself when it is logged, and keeps fullscreen a method", () => {
  const win = new Window({ title: "Logged", width: 300, height: 200 });
  assert.equal(Deno.inspect(win), 'Window { title: "Logged", xid: null, width: 300, height: 200 }');
  assert.throws(() => {
    win.fullscreen = true;
  }, TypeError);
  win.destroy();
  assert.equal(Deno.inspect(win), "Window { destroyed: true }");
});

Deno.test("suggests the event that was meant", () => {
  using win = new Window();
  assert.throws(() => win.on("resized", () => {}), { code: "invalid", message: /Did you mean resize\?/ });
});

Deno.test("stops waiting when its signal is aborted, and sends nothing if it already is", async () => {
  using win = await Window.open({ x: 10, y: 10 });
  const reason = new Error("enough");
  await assert.rejects(win.move(50, 50, { signal: AbortSignal.abort(reason) }), reason);
  assert.equal(win.x, 10);
  const control = new AbortController();
  const moving = win.move(50, 50, { signal: control.signal, timeout: Infinity });
  control.abort(reason);
  await assert.rejects(moving, reason);
});

Deno.test("notices at once that the window manager has gone, and that another has come", async () => {
  using win = await Window.open();
  for (const signal of ["SIGKILL", "SIGTERM", "SIGKILL"]) {
    await win.setAlwaysOnTop(!win.alwaysOnTop, { timeout: 20_000 });
    await desktop.stopWindowManager(signal);
    await assert.rejects(win.maximize(), { code: "unsupported", message: /without a window manager/ });
    await desktop.restartWindowManager();
  }
});
