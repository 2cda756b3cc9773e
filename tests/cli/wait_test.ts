import assert from "node:assert/strict";
import { Child, gtkwin, launch, spawnGtkwin, until, useDesktop, wmctrl, xdotool } from "../support/mod.ts";
import { assertFailed, Coprocess, succeeds, Wire, withCommand } from "./support.ts";

const desktop = await useDesktop("openbox");

// Requests start in order, so the answer to a later one shows that the wait has begun.
async function waiting(params: object): Promise<Wire> {
  const wire = await Wire.connect(desktop);
  await wire.request("wait", params, "wait");
  assert.equal((await wire.call("hello")).id, 1, "The wait ended too soon.");
  return wire;
}

async function nextEvent(child: Child, name: string): Promise<Record<string, unknown>> {
  while (true) {
    const event = JSON.parse(await child.readLine());
    if (event.event === name) return event;
  }
}

Deno.test("wait ends at once for what already holds", async () => {
  await using shell = new Coprocess(desktop);
  const { id } = await shell.open("--name a --maximized");
  assert.deepEqual(await shell.run("wait a appear"), { id });
  await shell.run("wait a maximized");
  const twins = [await shell.run("open --title Twin"), await shell.run("open --title Twin")];
  const printed = await succeeds(desktop, ["wait", "title:Twin", "appear", "--all"]);
  assert.deepEqual(printed.split("\n").sort(), twins.map(({ id }) => String(id)).sort());
  await shell.run("close a");
  for (const word of [id, "a", "class:nothing"]) await shell.run(`wait ${word} close`);
  await shell.fails("wait 99999 close", "not-found", /no window "99999"/);
  await shell.fails("wait a maximized", "not-found", /no window "a"/);
});

Deno.test("wait sees a window appear, change and close, whoever does it", async () => {
  await using shell = new Coprocess(desktop);
  await shell.run("monitors");
  using appearing = await waiting({ window: "a", event: "appear" });
  const { id, xid } = await shell.open("--name a");
  assert.deepEqual((await appearing.next()).result, { id });

  using resizing = await waiting({ window: "a", event: "resize" });
  await xdotool("windowsize", xid, 333, 222);
  assert.deepEqual((await resizing.next()).result, { width: 333, height: 222 });
  using maximizing = await waiting({ window: id, event: "maximized" });
  await wmctrl("-i", "-r", xid, "-b", "add,maximized_vert,maximized_horz");
  assert.equal((await maximizing.next()).result, null);

  using closing = await waiting({ window: "a" });
  using stranded = await waiting({ window: "a", event: "minimized" });
  await wmctrl("-i", "-c", xid);
  assert.equal((await closing.next()).result, null);
  assert.equal((await stranded.next()).error?.data.code, "destroyed");

  using foreign = await waiting({ window: "class:xclock", event: "appear" });
  await using clock = await launch(desktop, "xclock");
  assert.deepEqual((await foreign.next()).result, { id: `0x${clock.xid.toString(16)}` });
});

Deno.test("wait gives up with status 5 at its timeout", async () => {
  await using shell = new Coprocess(desktop);
  await shell.open("--name a");
  assertFailed(await gtkwin(desktop, ["wait", "class:nothing", "appear", "--timeout", 0.05]), 5, /Waited 50 ms/);
  await shell.fails("wait nobody appear --timeout 0", "timeout", /"nobody" to appear/);
  await shell.fails("wait a --timeout 0.01", "timeout", /to be closed/);
});

Deno.test("watch prints a window's events as JSON lines, and ends when it closes", async () => {
  await using shell = new Coprocess(desktop);
  const { id } = await shell.open("--name a");
  await using watch = spawnGtkwin(desktop, ["watch", "a", "--initial", "--events", "move,title,closed"]);
  assert.equal(JSON.parse(await watch.readLine()).windows[0].id, id);
  for (const line of ["move a 11 22", "resize a 300 300", "set a --title New", "close a"]) await shell.run(line);
  const { code, stdout } = await watch.wait();
  assert.deepEqual(stdout.trim().split("\n").slice(1).map((line) => JSON.parse(line)), [
    { event: "move", id, x: 11, y: 22 },
    { event: "title", id, title: "New" },
    { event: "closed", id },
  ]);
  assert.equal(code, 0);
  assertFailed(await gtkwin(desktop, ["watch", "--events", "mvoe"]), 2, /Did you mean move\?/);
});

Deno.test("watch follows our later windows, and with --all every program's", async () => {
  await using shell = new Coprocess(desktop);
  await using own = spawnGtkwin(desktop, ["watch", "--initial"]);
  await using all = spawnGtkwin(desktop, ["watch", "--initial", "--all"]);
  for (const watch of [own, all]) await watch.readLine();
  const clock = await launch(desktop, "xclock");
  const { id: foreign, wmClass } = await nextEvent(all, "opened");
  assert.equal(wmClass, "XClock");
  await clock[Symbol.asyncDispose]();
  assert.deepEqual(await nextEvent(all, "closed"), { event: "closed", id: foreign });
  const { id } = await shell.open("--name a");
  for (const watch of [own, all]) assert.equal((await nextEvent(watch, "opened")).id, id);
  await shell.run("hide a");
  assert.equal((await nextEvent(own, "hide")).id, id);
});

Deno.test("watch ends quietly when its reader has gone", async () => {
  await using shell = new Coprocess(desktop);
  await shell.open("--name a");
  const script = "gtkwin watch a --initial | head -n 1; echo ${PIPESTATUS[0]}";
  await using pipeline = new Child(["bash", "-c", script], { env: withCommand(desktop) });
  await pipeline.readLine();
  let count = 0;
  await until(async () => (await shell.run(`set a --title ${++count}`), !pipeline.running));
  assert.deepEqual([await pipeline.readLine(), pipeline.stderr], ["0", ""]);
});

Deno.test("a reader that stalls loses events and is told so, and holds nobody up", async () => {
  await using shell = new Coprocess(desktop);
  await shell.open("--name a --hidden");
  using stalled = await Wire.connect(desktop);
  using busy = await Wire.connect(desktop);
  await stalled.call("watch", { window: "a", events: ["title"], initial: true });
  const sent = 1000;
  for (let count = 0; count < sent; count++) {
    assert.equal((await busy.call("set", { window: "a", title: String(count).padEnd(3900, "x") })).result, null);
  }
  assert.match(await succeeds(desktop, ["info", "a", "--fields", "title"]), /^999x/);
  let [received, event] = [0, (await stalled.next()).params];
  for (; event?.event === "title"; received++) event = (await stalled.next()).params;
  assert.deepEqual(event, { event: "dropped", count: sent - received });
  assert.ok(received < sent / 2, `${received} events were kept`);
});
