// Where a new window of the command comes up on two monitors, and who gets the keyboard.
import assert from "node:assert/strict";
import { Coprocess } from "../cli/support.ts";
import { unplugKwin } from "../support/compositors/kwin_unplug.ts";
import { swaymsg } from "../support/compositors/sway.ts";
import { runScript, spawnGtkwin, startDesktop, until, useDesktop } from "../support/mod.ts";
import { query } from "../support/tool.ts";
import { useKeyboard } from "./keyboard.ts";
import { launchWindow, NAME, seen } from "./support.ts";

const WIDTH = 800;
const desktop = await useDesktop(undefined, { width: WIDTH, height: 600, scales: [1, 1] });
const { compositor } = desktop;
const monitorOf = (title) => Math.floor(seen(desktop, title).frame.x / WIDTH);
const press = useKeyboard(desktop);

async function workIn(title) {
  compositor.focus(title);
  await until(() => seen(desktop, title).focused);
  await press("w");
}

async function launchOnSecondMonitor(title) {
  const program = await launchWindow(desktop, title);
  if (NAME === "sway") swaymsg(desktop, `[title=${title}] move to output HEADLESS-2`);
  else compositor.move(title, WIDTH + 100, 100);
  await until(() => monitorOf(title) === 1);
  return program;
}

for (const backend of ["x11", "wayland"]) {
  const options = { env: { GDK_BACKEND: backend } };

  Deno.test(`${backend}: new windows come up on the monitor of the focused window, and take the keyboard`, async () => {
    await using shell = new Coprocess(desktop, options);
    await shell.run("open --name first --title First --text hi --size 200x100 --position 50,50");
    assert.equal(seen(desktop, "First").native, backend === "wayland");
    await using _other = await launchOnSecondMonitor("Other");
    await compositor.movePointer(400, 500);

    for (const flags of ["--center", "--tile right", "--position 10%,10%", "--monitor current"]) {
      await workIn("Other");
      const { id, warning } = await shell.run(`open --title New --text hi ${flags}`);
      assert.deepEqual([monitorOf("New"), warning], [1, null], flags);
      await until(() => seen(desktop, "New").focused, { message: `the focus after ${flags}` });
      await shell.run(`close ${id}`);
      await until(() => compositor.windows().length === 2);
    }

    await shell.run("set first --modal");
    await workIn("Other");
    await using asking = spawnGtkwin(desktop, ["ask", "password", "PW"], options);
    await until(() => seen(desktop, "Password").focused, { timeout: 30_000 });
    assert.equal(monitorOf("Password"), 1);
    await press("p", "w", "Return");
    assert.equal((await asking.wait()).stdout, "pw\n");
    await until(() => compositor.windows().length === 2);

    await workIn("Other");
    await shell.run("move-to-monitor first current");
    assert.equal(monitorOf("First"), 1);
  });

  Deno.test(`${backend}: with no focused window, a new one comes up where the pointer or sway's focus is`, async () => {
    await using shell = new Coprocess(desktop, options);
    await until(() => compositor.windows().length === 0);
    if (NAME === "sway") swaymsg(desktop, "focus output HEADLESS-2");
    else await compositor.movePointer(WIDTH + 400, 300);
    await shell.run("open --title New --text hi --center");
    assert.equal(monitorOf("New"), 1);
  });
}

Deno.test("a native window hands its activation token to the compositor once", async () => {
  const source = `import { Window } from "@gtkwin/gtkwin";
    using win = await Window.open({ startupId: "token-1" }, { timeout: 30_000 });
    await win.hide();
    await win.show({ timeout: 30_000 });`;
  const { stderr } = await runScript(desktop, source, { env: { GDK_BACKEND: "wayland", WAYLAND_DEBUG: "client" } });
  assert.equal(stderr.match(/xdg_activation_v1[@#]\d+\.activate\("token-1"/g)?.length, 1);
});

async function assertCannotPlace(shell) {
  await until(async () => (await shell.run("monitors")).length === 0);
  for (const flags of ["--center", "--tile left", "--size 50%x50%", "--geometry -0-0", "--monitor current"]) {
    await shell.fails(`open ${flags}`, "unavailable", /no monitor is connected/);
  }
}

async function assertSparesSway(place, shell) {
  await assertCannotPlace(shell);
  await shell.fails("open --text hi", "unavailable", /sway may crash/);
  assert.deepEqual(place.compositor.windows(), []);
}

// These come last, since the monitors do not come back.
if (NAME === "sway" && /version 1\.[0-7]\b/.test(query(["sway", "--version"], desktop))) {
  Deno.test("shows no window on a sway that has started without a monitor", async () => {
    await using blind = await startDesktop(NAME, { scales: [] });
    await using shell = new Coprocess(blind);
    await assertSparesSway(blind, shell);
  });
} else if (NAME === "sway") {
  Deno.test("shows no window on a sway that has lost every monitor", async () => {
    await using x11 = new Coprocess(desktop, { env: { GDK_BACKEND: "x11" } });
    await using wayland = new Coprocess(desktop, { env: { GDK_BACKEND: "wayland" } });
    for (const shell of [x11, wayland]) await shell.run("monitors");
    for (const number of [1, 2]) swaymsg(desktop, `output HEADLESS-${number} unplug`);
    for (const shell of [x11, wayland]) await assertSparesSway(desktop, shell);
  });
} else if (NAME === "kwin" && compositor.major === 5) {
  Deno.test("with no monitor, a window opens unless its place needs one", async () => {
    await unplugKwin(desktop);
    for (const backend of ["x11", "wayland"]) {
      await using shell = new Coprocess(desktop, { env: { GDK_BACKEND: backend } });
      await assertCannotPlace(shell);
      await shell.run(`open --title ${backend} --text hi`);
      await until(() => seen(desktop, backend));
    }
  });
}
