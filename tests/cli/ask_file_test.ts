// File choosers, answered with real keys.
import assert from "node:assert/strict";
import { join } from "node:path";
import { changeEnv, Child, runScript, spawnGtkwin, stackingOrder, until, useDesktop, xprop } from "../support/mod.ts";
import { startBus } from "../support/servers.ts";
import { ask, keys, titled, type } from "./asking.ts";
import { assertFailed, succeeds } from "./support.ts";

const desktop = await useDesktop("openbox");
const PICTURES = `${desktop.dir}/pictures/a's].png\n${desktop.dir}/pictures/c.jpg\n`;

/** A folder with the files of `PICTURES`, and one of another type. */
function picturesFolder() {
  const folder = join(desktop.dir, "pictures");
  Deno.mkdirSync(folder, { recursive: true });
  for (const name of ["a's].png", "b.txt", "c.jpg"]) Deno.writeTextFileSync(join(folder, name), "");
  return folder;
}

/** Picks every file that a chooser shows. It shows none while it is still reading its folder. */
function pickAll(xid) {
  return until(async () => !stackingOrder().includes(xid) || (await keys("ctrl+a", "alt+o"), false), {
    timeout: 20_000,
  });
}

Deno.test("asks for a file, a folder and a path to save to, starting in the caller's directory", async () => {
  const cwd = Deno.makeTempDirSync({ dir: desktop.dir });
  const file = join(cwd, "a b.txt");
  Deno.writeTextFileSync(file, "");
  const accepts = async (xid) => {
    // The chooser ignores Enter while it is still reading the folder.
    await until(async () => !stackingOrder().includes(xid) || (await keys("Return"), false), { timeout: 20_000 });
  };
  const typing = (text) => async (xid) => {
    await keys("ctrl+l");
    await type(text);
    // The entry completes names as they are typed, and may do so late, after the cursor.
    await keys("shift+End", "Delete");
    await accepts(xid);
  };
  assert.deepEqual(await ask(desktop, ["save", "Where?", "--value", "new.txt"], accepts, { cwd }), [
    0,
    `${cwd}/new.txt\n`,
  ]);
  assert.deepEqual(await ask(desktop, ["save", "Where?", "--value", "no/such/new.txt"], accepts, { cwd }), [
    0,
    `${cwd}/new.txt\n`,
  ]);
  assert.deepEqual(await ask(desktop, ["file", "Which?"], typing(file)), [0, `${file}\n`]);
  assert.deepEqual(await ask(desktop, ["folder", "Which?"], typing(cwd)), [0, `${cwd}\n`]);
  assert.deepEqual(await ask(desktop, ["file", "Which?"], () => keys("Escape")), [1, ""]);
  const several = ["file", "Which?", "--multiple", "--filter", "Images:*.png *.jpg"];
  assert.deepEqual(await ask(desktop, several, pickAll, { cwd: picturesFolder() }), [0, PICTURES]);
});

Deno.test("uses the desktop's own chooser, and closes it at the timeout", async () => {
  await succeeds(desktop, ["quit"]);
  await using programs = new AsyncDisposableStack();
  const env = changeEnv(desktop.env, { G_DEBUG: undefined, XDG_CURRENT_DESKTOP: "gnome" });
  const start = (command) => programs.use(new Child(command, { env }));
  env.DBUS_SESSION_BUS_ADDRESS = await startBus({ env, start }, "portal");
  const owned = (name) =>
    until(async () => {
      const words = [
        "--session",
        "--print-reply",
        "--dest=org.freedesktop.DBus",
        "/",
        "org.freedesktop.DBus.NameHasOwner",
      ];
      return /true/.test((await start(["dbus-send", ...words, `string:${name}`]).wait()).stdout);
    });
  const chooser = start(["/usr/libexec/xdg-desktop-portal-gtk"]);
  await owned("org.freedesktop.impl.portal.desktop.gtk");
  start(["/usr/libexec/xdg-desktop-portal"]);
  await owned("org.freedesktop.portal.Desktop");

  const options = { env: { DBUS_SESSION_BUS_ADDRESS: env.DBUS_SESSION_BUS_ADDRESS }, cwd: desktop.dir };
  await using saving = spawnGtkwin(desktop, ["ask", "save", "Where to?", "--value", `it's "é".txt`], options);
  const xid = await titled("Where to?");
  assert.deepEqual(xprop(xid, "_NET_WM_PID"), [chooser.pid]);
  await until(async () => !stackingOrder().includes(xid) || (await keys("Return"), false), { timeout: 20_000 });
  assert.equal((await saving.wait()).stdout, `${desktop.dir}/it's "é".txt\n`);
  const several = ["ask", "file", "Several", "--multiple", "--filter", `It's "é":*.png *.jpg`];
  await using opening = spawnGtkwin(desktop, several, options);
  const opened = await titled("Several");
  // Debian 12's portal starts among the recent files, whatever folder it is given.
  await keys("ctrl+l");
  await type(`${picturesFolder()}/\n`);
  await pickAll(opened);
  assert.equal((await opening.wait()).stdout, PICTURES);
  await using late = spawnGtkwin(desktop, ["ask", "file", "Which?", "--timeout", 3], options);
  await titled("Which?");
  assertFailed(await late.wait(), 5, /no answer/);
  await until(() => stackingOrder().length === 0);
  await succeeds(desktop, ["quit"]);
});

Deno.test("a file chooser that ends at once leaves no window of GTK's behind", async () => {
  const source = `import { dialogs, Window } from "@gtkwin/gtkwin";
    import { glib, gtk } from "@gtkwin/gtkwin/ffi";
    using _ = await Window.open();
    for (const timeout of [0, 0, 1, 5, 20]) await dialogs.file("Which?", { timeout }).catch(({ code }) => console.log(code));
    await new Promise((resolve) => setTimeout(resolve, 300));
    console.log(glib.g_list_model_get_n_items(gtk.gtk_window_get_toplevels()));`;
  const { stdout, stderr } = await runScript(desktop, source);
  assert.deepEqual([stdout, stderr], [`${"timeout\n".repeat(5)}1\n`, ""]);
});
