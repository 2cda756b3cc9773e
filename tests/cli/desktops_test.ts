import assert from "node:assert/strict";
import { gtkwin, startDesktop, visibleFrame, xwininfo } from "../support/mod.ts";
import { assertFailed, Coprocess, succeeds } from "./support.ts";

Deno.test("with no window manager, opens, moves and resizes, and says that it cannot maximize", async () => {
  await using desktop = await startDesktop("none");
  await using shell = new Coprocess(desktop);
  const { xid } = await shell.open("--name a");
  await shell.run("move a 30 40");
  await shell.run("resize a 320 240");
  assert.deepEqual(visibleFrame(xid), { x: 30, y: 40, width: 320, height: 240 });
  assertFailed(await gtkwin(desktop, ["maximize", "a"]), 4, /window manager/);
  await shell.fails("switch-workspace 1", "unsupported", /window manager/);
  assert.match(await succeeds(desktop, ["doctor"]), /\nWindow manager +none\n[^]*\nmaximize +no +Cannot maximize/);
});

Deno.test("where the window manager has its own way, open warns and move is refused", async () => {
  await using desktop = await startDesktop("i3");
  // i3 puts no window where there is no monitor.
  const opened = await gtkwin(desktop, ["open", "--position", "4000,5000", "--size", "300x200"]);
  assertFailed(opened, 0, /^gtkwin: warning: .*4000.*5000/);
  assert.match(opened.stdout, /^\d+\n$/);
  assertFailed(await gtkwin(desktop, ["move", opened.stdout.trim(), 6000, 7000, "--timeout", 0.2]), 5, /6000.*7000/);
});

Deno.test("on Wayland, the portable commands work and the others say how to get them", async () => {
  await using desktop = await startDesktop("weston");
  await using shell = new Coprocess(desktop);
  const { x, xid, frame, width } = await shell.open("--name a --size 400x300 --title Before");
  assert.deepEqual([x, xid, frame, width], [null, null, null, 400]);
  await shell.run("maximize a");
  assert.deepEqual(await shell.run("info a --fields maximized,width"), { maximized: true, width: desktop.width });
  assertFailed(await gtkwin(desktop, ["move", "a", 1, 2]), 4, /Wayland.*--backend x11/);
  for (
    const line of ["open --position 1,2", "set a --title After --always-on-top", "list --all", "info active", "pointer"]
  ) {
    await shell.fails(line, "unsupported", /Wayland/);
  }
  assert.deepEqual(await shell.run("list --fields title"), [{ title: "Before" }]);
  await shell.run("quit");
});

Deno.test("prefers XWayland, lets --backend overrule that, and finds a window on either", async () => {
  await using desktop = await startDesktop("xwayland", { env: { GDK_BACKEND: undefined } });
  await using shell = new Coprocess(desktop);
  const onX = await shell.open();
  assert.equal(xwininfo(onX.xid).mapState, "IsViewable");
  const native = Number(await succeeds(desktop, ["open", "--backend", "wayland"]));
  assert.deepEqual(await shell.run("list --fields id,xid"), [{ id: onX.id, xid: onX.xid }, { id: native, xid: null }]);
  assert.equal(
    await succeeds(desktop, ["list", "--fields", "id"], { env: { GDK_BACKEND: "wayland" } }),
    String(native),
  );
  await shell.fails(`wait ${native} close --timeout 0`, "timeout", /to be closed/);
  await shell.run(`close ${native}`);
  await shell.run("quit");
});

Deno.test("falls back to Wayland when X11 cannot be reached", async () => {
  await using desktop = await startDesktop("weston");
  const env = { DISPLAY: `${desktop.dir}/no-such-server` };
  assert.equal(JSON.parse(await succeeds(desktop, ["doctor", "--json"], { env })).backend, "wayland");
  await succeeds(desktop, ["quit"], { env });
});
