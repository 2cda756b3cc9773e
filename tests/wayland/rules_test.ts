import assert from "node:assert/strict";
import { Coprocess, hostPid } from "../cli/support.ts";
import { wakeUps } from "../robustness/support.ts";
import { askGnome } from "../support/compositors/gnome.ts";
import { startDesktop, until } from "../support/mod.ts";
import { act } from "../support/tool.ts";
import { launchWindow, NAME, seen } from "./support.ts";

Deno.test("rules", async (t) => {
  await using desktop = await startDesktop(NAME);
  await using shell = new Coprocess(desktop);
  await using programs = new AsyncDisposableStack();
  const { compositor } = desktop;
  const corner = (title) => `${seen(desktop, title).frame.x},${seen(desktop, title).frame.y}`;
  const reaches = (title, place) => until(() => corner(title) === place, { message: () => corner(title) });
  const problem = async () => (await shell.run("doctor")).problem;

  await t.step("places native and X11 windows, in the order of the rules", async () => {
    await shell.run("rule title~^(Native|X11)$ --position 50,100 --size 400x300");
    await shell.run("rule title=X11 --where monitor:0 --x 500");
    programs.use(await launchWindow(desktop, "Native"));
    programs.use(await launchWindow(desktop, "X11", "x11"));
    await reaches("Native", "50,100");
    await reaches("X11", "500,100");
    assert.deepEqual([seen(desktop, "Native").native, seen(desktop, "X11").native], [true, false]);
  });

  await t.step("sleeps once the windows are placed, and then leaves them to the user", async () => {
    await until(async () => await wakeUps({ pid: hostPid(desktop) }, 0.8) === 0, { timeout: 20_000 });
    compositor.move("Native", 70, 400);
    await shell.run("rule title=Native --where state:sticky --y 450");
    await shell.run("set title=Native --sticky");
    await reaches("Native", "70,450");
    const outcomes = (await shell.run("rules")).map(({ matched, lastError }) => [matched, lastError]);
    assert.deepEqual(outcomes, [[2, null], [1, null], [1, null]]);
  });

  await t.step("is only delayed by a compositor that is locked or stalled", async () => {
    const { xid } = await shell.run("info title=X11");
    const rename = (title) =>
      act(["xprop", "-id", String(xid), "-f", "_NET_WM_NAME", "8u", "-set", "_NET_WM_NAME", title], desktop);
    const setAway = (away) => {
      if (NAME === "gnome") askGnome(desktop, `Main.sessionMode.${away ? "pushMode" : "popMode"}("unlock-dialog")`);
      else compositor.process.kill(away ? "SIGSTOP" : "SIGCONT");
    };
    await shell.run("rule title=Late --position 600,200");
    setAway(true);
    try {
      await until(problem);
      await rename("Late");
      await shell.run("rule title=Later --position 650,250");
    } finally {
      setAway(false);
    }
    await reaches("Late", "600,200");
    await rename("Later");
    await reaches("Later", "650,250");
  });

  if (NAME !== "sway") return;
  await t.step("refuses a rule for what the desktop lacks", async () => {
    await shell.fails("rule class:a --always-on-top", "unsupported", /could not apply here.*sway/);
  });
});
