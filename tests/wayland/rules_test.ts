import assert from "node:assert/strict";
import { Coprocess, hostPid } from "../cli/support.ts";
import { wakeUps } from "../robustness/support.ts";
import { askGnome } from "../support/compositors/gnome.ts";
import { changeEnv, Child, startDesktop, until } from "../support/mod.ts";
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

Deno.test("rules before the first paint", { ignore: NAME === "sway" }, async (t) => {
  await using desktop = await startDesktop(NAME);
  await using shell = new Coprocess(desktop);
  await using programs = new AsyncDisposableStack();
  await shell.run("rule class=mpv --where not:state:fullscreen --tile bottom-right");
  await shell.run("rule class:PLAYER --position 60,110");
  await shell.run("rule class:video --tile bottom-right");
  // KWin runs its scripts in the order of their loading, so this one has to come after the host's.
  const placesOf = desktop.compositor.followPlaces();
  const corner = (title) => `${seen(desktop, title).frame.x},${seen(desktop, title).frame.y}`;
  const [{ workArea }] = await shell.run("monitors");
  const tileCorner = `${workArea.x + Math.floor(workArea.width / 2)},${workArea.y + Math.floor(workArea.height / 2)}`;

  // Opens a window, and gives every place at which the compositor has had it.
  async function open(title, wmClass, backend = "wayland", ...flags) {
    const env = changeEnv(desktop.env, { G_DEBUG: undefined, GDK_BACKEND: backend });
    // GTK 3 takes a native window's application id from --name.
    const naming = backend === "x11" ? `--class=${wmClass}` : `--name=${wmClass}`;
    const words = ["yad", `--title=${title}`, naming, "--width=320", "--height=200", "--no-buttons", ...flags];
    programs.use(new Child(words, { env }));
    await until(() => placesOf(title).length > 0, { timeout: 30_000 });
    return placesOf(title);
  }

  // With the host stopped, only the compositor can have placed a window.
  async function withoutHost(action) {
    const pid = hostPid(desktop);
    Deno.kill(pid, "SIGSTOP");
    try {
      return await action();
    } finally {
      Deno.kill(pid, "SIGCONT");
    }
  }

  await t.step("places each new window of a class, native or X11", async () => {
    for (const backend of ["wayland", "x11"]) {
      // KWin 5 cannot compare an X11 window's class exactly.
      await open(`tiled ${backend}`, NAME === "kwin" && backend === "x11" ? "video" : "mpv", backend);
      await until(() => seen(desktop, `tiled ${backend}`).frame.width === Math.ceil(workArea.width / 2));
      assert.deepEqual(placesOf(`tiled ${backend}`), [tileCorner], backend);
      assert.deepEqual(await open(`moved ${backend}`, "Player", backend), ["60,110"], backend);
    }
    await until(async () => await wakeUps({ pid: hostPid(desktop) }, 0.8) === 0, { timeout: 20_000 });
  });

  await t.step("centres a window, and takes a class as mere text", async () => {
    await shell.run(`rule 'class:a");throw("' --center`);
    const places = await withoutHost(() => open("centred", 'a");throw("', "x11"));
    const { width, height } = seen(desktop, "centred").frame;
    const x = workArea.x + Math.floor(workArea.width / 2) - Math.floor(width / 2);
    const y = workArea.y + Math.floor(workArea.height / 2) - Math.floor(height / 2);
    assert.deepEqual(places, [`${x},${y}`]);
  });

  await t.step("leaves alone the windows that the rule does not match", async () => {
    await shell.run("rule class:other --where title:absent --position 70,120");
    await withoutHost(async () => {
      assert.ok(!(await open("other case", "MPV", "x11")).includes(tileCorner));
      assert.ok(!(await open("other title", "other")).includes("70,120"));
      assert.ok(!(await open("fullscreen", "mpv", "wayland", "--fullscreen")).includes(tileCorner));
    });
  });

  if (NAME === "gnome") {
    await t.step("goes on after a lock", async () => {
      askGnome(desktop, 'Main.sessionMode.pushMode("unlock-dialog")');
      await until(async () => (await shell.run("doctor")).problem);
      askGnome(desktop, 'Main.sessionMode.popMode("unlock-dialog")');
      await until(async () => !(await shell.run("doctor")).problem);
      assert.deepEqual(await open("unlocked", "player"), ["60,110"]);
    });
  }

  await t.step("ends with its rule", async () => {
    await shell.run("unrule 1");
    assert.ok(!(await open("no rule", "mpv")).includes(tileCorner));
  });

  await t.step("ends with a host that is killed", async () => {
    Deno.kill(hostPid(desktop), "SIGKILL");
    await open("no host", "player");
    // KWin's script learns only from this window that the host is gone, and puts the window back.
    await until(() => corner("no host") !== "60,110");
    assert.ok(!(await open("still no host", "player")).includes("60,110"));
  });
});
