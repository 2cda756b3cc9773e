// What the script in KWin has to allow for, beyond what every compositor does.
import assert from "node:assert/strict";
import { Coprocess } from "../cli/support.ts";
import { askKwin } from "../support/compositors/kwin.ts";
import { unplugKwin } from "../support/compositors/kwin_unplug.ts";
import { Child, startDesktop, until } from "../support/mod.ts";
import { query } from "../support/tool.ts";
import { launchWindow, NAME, seen } from "./support.ts";

const ALL = "(workspace.windowList ? workspace.windowList() : workspace.clientList())";

Deno.test("the script in KWin", { ignore: NAME !== "kwin" }, async (t) => {
  await using desktop = await startDesktop(NAME, { scales: [1, 1] });
  await using shell = new Coprocess(desktop, { env: { GDK_BACKEND: "wayland" } });

  await t.step("lists and moves an X11 window that states no pid, and leaves KWin's own windows out", async () => {
    query(["dbus-send", "--print-reply", "--dest=org.kde.KWin", "/KWin", "org.kde.KWin.showDebugConsole"], desktop);
    // KWin 5 keeps its own windows from scripts.
    if (desktop.compositor.major > 5) await until(() => askKwin(desktop, `${ALL}.some((w) => w.pid < 0)`));
    await using xev = new Child(["xev", "-name", "Events"], { env: desktop.env });
    const { pid } = await until(() => seen(desktop, "Events"));
    // Newer releases ask the X server for it.
    assert.ok(pid === null || pid === xev.pid, `KWin has the pid ${pid}`);
    assert.deepEqual(await shell.run("list --all --fields title,pid"), [{ title: "Events", pid }]);
    await shell.run("move title:Events 210 160");
    const { x, y } = seen(desktop, "Events").frame;
    assert.deepEqual({ x, y }, { x: 210, y: 160 });
    await shell.run("close title:Events");
  });

  for (const backend of ["wayland", "x11"]) {
    await t.step(`leaves KWin's numbering out of a title that two ${backend} windows share`, async () => {
      await using _first = await launchWindow(desktop, "Twin", backend);
      await using _second = await launchWindow(desktop, "Twin", backend);
      assert.deepEqual(await shell.run("list --all --fields title"), [{ title: "Twin" }, { title: "Twin" }]);
    });

    await t.step(`frees a snapped ${backend} window for good when it places it`, async () => {
      await using _window = await launchWindow(desktop, "Snapped", backend);
      const frame = () => seen(desktop, "Snapped").frame;
      await shell.run("move title:Snapped 100 100");
      const resize = "set title:Snapped --position 200,0 --size 400x300";
      const cases = [
        { line: "move title:Snapped 200 0", outer: { x: 200, y: 0, width: 640, height: 1024 } },
        { line: "tile title:Snapped bottom-right", outer: { x: 640, y: 512, width: 640, height: 512 } },
        // KWin 6 takes the borders off the edges at which a window is snapped, and they come back.
        { line: resize, inner: { width: 400, height: 300 } },
        // KWin 5 snaps a maximized window without giving it a tile.
        { line: resize, inner: { width: 400, height: 300 }, maximized: true },
      ];
      for (const { line, outer, inner, maximized } of cases) {
        if (maximized) await shell.run("maximize title:Snapped");
        desktop.compositor.focus("Snapped");
        askKwin(desktop, "workspace.slotWindowQuickTileLeft()");
        await until(() => frame().x === 0 && frame().width === desktop.width / 2, { message: `a snap, for ${line}` });
        await shell.run(line);
        const placed = frame();
        assert.deepEqual(placed, outer ?? { ...placed, x: 200, y: 0 }, line);
        if (inner) assert.deepEqual(await shell.run("info title:Snapped --fields width,height"), inner);
        // A new workspace makes KWin lay the windows out, and so snap again those that it takes for snapped.
        askKwin(desktop, 'workspace.createDesktop(1, "New")');
        assert.deepEqual(frame(), placed, line);
      }
    });
  }

  await t.step({
    name: "does not take KWin's placeholder for a monitor, and still lists the windows",
    // KWin 6 turns its last monitor on again, so a nested one always has one.
    ignore: desktop.compositor.major > 5,
    async fn() {
      await using _native = await launchWindow(desktop, "Native");
      await using _legacy = await launchWindow(desktop, "Legacy", "x11");
      await unplugKwin(desktop);
      assert.deepEqual(await shell.run("monitors"), []);
      for (const title of ["Native", "Legacy"]) {
        const { frame } = seen(desktop, title);
        for (const line of [`move title:${title} 50 60`, `tile title:${title} left`, `maximize title:${title}`]) {
          assert.match((await shell.ask(line)).error?.message ?? "It succeeded.", /no monitor/, line);
        }
        assert.deepEqual(seen(desktop, title).frame, frame);
      }
      assert.deepEqual(await shell.run("list --all --fields title"), [{ title: "Native" }, { title: "Legacy" }]);
    },
  });

  await t.step("has made KWin log nothing", () => {
    assert.doesNotMatch(desktop.compositor.log(), /kwin_scripting|gtkwin|deprecated/);
  });
});
