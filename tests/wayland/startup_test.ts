// The sample startup file, from `setup --autostart` to real key presses.
import assert from "node:assert/strict";
import { Coprocess, succeeds } from "../cli/support.ts";
import { swaymsg } from "../support/compositors/sway.ts";
import { gnomeInput } from "../support/day/gnome.ts";
import { kwinInput } from "../support/day/kwin.ts";
import { startDay } from "../support/day/mod.ts";
import { changeEnv, Child, endStrays, environmentOf, eventually, until, xdotool } from "../support/mod.ts";
import { launchEntry, writeSample } from "../support/startup_file.ts";
import { launchWindow, NAME, seen } from "./support.ts";

/** Linux's codes of the keys. */
const Key = { t: 20, h: 35, alt: 56, super: 125 };
const SLOW = { timeout: 30_000 };

async function pressWithSuperAlt(desktop, letter) {
  if (NAME === "sway") {
    // This sway is a window on the X display that it was started with.
    const env = Object.fromEntries(environmentOf(desktop.compositor.process.pid).map((each) => each.split(/=(.*)/s)));
    await xdotool({ env }, "key", `super+alt+${letter}`);
    return;
  }
  const codes = [Key.super, Key.alt, Key[letter]];
  const input = NAME === "gnome" ? gnomeInput(desktop) : kwinInput(desktop);
  await input.sendKeys(codes, codes.toReversed());
}

/** Does what a login does after `setup --autostart`. */
async function logIn(day) {
  const { desktop } = day;
  const env = {
    XDG_CURRENT_DESKTOP: { gnome: "GNOME", kwin: "KDE", sway: "sway" }[NAME],
    GSETTINGS_BACKEND: "keyfile",
  };
  const { autostart, notes } = JSON.parse(await succeeds(desktop, ["setup", "--autostart", "--json"], { env }));
  if (NAME === "sway") {
    assert.equal(autostart, null);
    swaymsg(desktop, notes.find((note) => note.startsWith("exec ")));
  } else if (NAME === "kwin") {
    await launchEntry(autostart, desktop.env);
  } else {
    assert.match(notes.join("\n"), /take key combinations.*pick a window/);
    // At login GNOME Shell may start the extension after gtkwin. A locked shell has it turned off likewise.
    await day.setLocked(true);
    await launchEntry(autostart, desktop.env, /line 1: .* will be tried again/);
    await day.setLocked(false);
  }
}

Deno.test("runs the sample at login, and its keys and rule work", async () => {
  await using day = await startDay(NAME);
  const { desktop } = day;
  using _strays = endStrays(desktop);
  writeSample(desktop);
  await logIn(day);
  await using shell = new Coprocess(desktop);
  const counts = async () => {
    const lists = [await shell.run("bindings"), await shell.run("rules"), await shell.run("plugin list")];
    return lists.map(({ length }) => length).join();
  };
  await eventually(async () => {
    assert.deepEqual((await shell.run("doctor")).startup.errors, []);
    assert.equal(await counts(), "2,1,1");
  }, SLOW);

  // A press is dropped while the last one's command is still confirming its work, so press until one has counted.
  const runsOf = async (letter) => (await shell.run("bindings")).find(({ key }) => key.endsWith(letter)).runs;
  const press = async (letter) => {
    const before = await runsOf(letter.toUpperCase());
    await until(async () => {
      await pressWithSuperAlt(desktop, letter);
      return await until(async () => await runsOf(letter.toUpperCase()) > before, { timeout: 1000 });
    }, SLOW);
  };
  const [area] = desktop.compositor.workAreas();
  await using _other = await launchWindow(desktop, "Other");
  await until(() => seen(desktop, "Other").focused);
  for (const share of [1 / 2, 1 / 3, 2 / 3]) {
    await press("h");
    await until(() => Math.abs(seen(desktop, "Other").frame.width - area.width * share) < 1);
    assert.equal(seen(desktop, "Other").frame.x, area.x);
  }

  const env = changeEnv(desktop.env, { G_DEBUG: undefined, GDK_BACKEND: "wayland" });
  await using _player = new Child(["yad", "--name=mpv", "--class=mpv", "--title=Film", "--no-buttons"], { env });
  await until(() => {
    const { x, y, height } = seen(desktop, "Film").frame;
    return x === area.x + area.width / 2 && y + height === area.y + area.height;
  }, SLOW);

  await press("t");
  const terminal = () => desktop.compositor.windows().find(({ title }) => !["Other", "Film"].includes(title));
  await until(
    () => terminal().focused && terminal().frame.y === area.y && terminal().frame.width > area.width - 20,
    SLOW,
  );
  await press("t");
  await until(() => terminal().minimized);
  assert.deepEqual((await shell.run("bindings")).map(({ lastError }) => lastError), [null, null]);
  await shell.run("quit");
});
