// The extension that 0.2.0 installed on GNOME 43 stays in the shell until its user runs `setup` and logs in again.
import assert from "node:assert/strict";
import { join } from "node:path";
import { Coprocess } from "../cli/support.ts";
import { startGnomeDay } from "../support/day/gnome.ts";
import { eventually, headlessEnv } from "../support/mod.ts";
import { query } from "../support/tool.ts";
import { launchWindow, NAME, seen } from "./support.ts";

const INSTALL = `folder=$HOME/.local/share/gnome-shell/extensions/windows@gtkwin
  mkdir -p "$folder"
  for name in extension.js metadata.json; do cp "$0/$name.txt" "$folder/$name"; done
  gsettings set org.gnome.shell enabled-extensions "['windows@gtkwin']"`;
const isItsGnome = NAME === "gnome" && / 4[34]\b/.test(query(["gnome-shell", "--version"], { env: headlessEnv() }));

Deno.test({ name: "works through the extension of 0.2.0", ignore: !isItsGnome }, async () => {
  await using day = await startGnomeDay(["sh", "-ec", INSTALL, join(import.meta.dirname, "extension_0.2.0")]);
  const { desktop } = day;
  await using _native = await launchWindow(desktop, "Native");
  await using shell = new Coprocess(desktop);
  await shell.open("--title Ours --position 30,60");
  for (
    const line of ["set title:Native --position 200,150 --size 400x300", "jump title:Native", "raise title:Native"]
  ) {
    await shell.run(line);
  }
  const { frame, focused } = seen(desktop, "Native");
  assert.deepEqual([frame, focused], [{ x: 200, y: 150, width: 400, height: 300 }, true]);
  assert.equal((await shell.run("doctor")).problem, null);

  // That extension would pass these on, and the shell would abort.
  await day.setMonitorCount(0);
  for (const line of ["move title:Native 1 2", "resize title:Native 300 200", "maximize title:Native"]) {
    await shell.fails(line, "unavailable", /no monitor/);
  }
  await day.setMonitorCount(1);
  await eventually(() => shell.run("maximize title:Native"));
  assert.ok(seen(desktop, "Native").maximized);
});
