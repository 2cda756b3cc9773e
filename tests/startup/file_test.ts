// The startup file, from `setup --autostart` to the key, and through `start` and `reload`.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { assertFailed, Coprocess, exists, succeeds } from "../cli/support.ts";
import {
  activeWindow,
  Child,
  endStrays,
  environmentOf,
  gtkwin,
  launch,
  netState,
  ROOT,
  spawnScript,
  strays,
  until,
  useDesktop,
  visibleFrame,
  xdotool,
  xprop,
} from "../support/mod.ts";
import { launchEntry, pluginSource, SAMPLE, writeConfigFile, writeSample } from "../support/startup_file.ts";

const desktop = await useDesktop("openbox", { width: 1200, height: 800 });
const write = (name, content) => writeConfigFile(desktop, name, content);
const writeStartup = (...lines) => write("startup", lines.join("\n"));
const entry = join(desktop.env.XDG_CONFIG_HOME, "autostart", "gtkwin.desktop");

/** What is in force, in short. */
async function settingsOf(shell) {
  return {
    keys: (await shell.run("bindings")).map(({ key, command }) => `${key} ${command.join(" ")}`).sort(),
    rules: (await shell.run("rules")).map(({ window }) => window).sort(),
    plugins: (await shell.run("plugin list")).map(({ name, version }) => `${name} ${version}`).sort(),
  };
}

/** A batch on a host that has run no file. Disposal ends the host. */
function freshHost() {
  const shell = new Coprocess(desktop);
  const dispose = shell[Symbol.asyncDispose].bind(shell);
  return Object.assign(shell, { [Symbol.asyncDispose]: () => shell.run("quit").finally(dispose) });
}

async function holdKey(key) {
  const source = `import { desktop } from "@gtkwin/gtkwin"; desktop.hotkey("${key}", () => {}); console.log("held");`;
  const holder = spawnScript(desktop, source);
  await holder.readLine();
  return holder;
}

Deno.test("runs the sample from the autostart entry of an install whose path has odd characters", async () => {
  await using shell = freshHost();
  using _ = endStrays(desktop);
  const install = join(desktop.dir, `a b'c"d$HOME%f\`e\`=é;#`);
  for (const part of ["api", "cli", "ffi", "cli.ts", "mod.ts"]) {
    cpSync(join(ROOT, part), join(install, part), { recursive: true });
  }
  // Deno goes by the real path of its executable, so a symbolic link would not do.
  const deno = join(install, "de\\no");
  await Deno.link(Deno.execPath(), deno).catch(() => Deno.copyFile(Deno.execPath(), deno));
  const env = { ...desktop.env, XDG_CURRENT_DESKTOP: "XFCE", DENO_DIR: join(desktop.dir, "cache") };
  await using setup = new Child([deno, "run", "-A", "--no-config", "cli.ts", "setup", "--autostart", "--json"], {
    env,
    cwd: install,
  });
  assert.equal(JSON.parse((await setup.wait()).stdout).autostart, entry);
  writeSample(desktop);
  delete env.DENO_NO_UPDATE_CHECK;
  await launchEntry(entry, env);
  assert.deepEqual((await settingsOf(shell)).plugins, ["mine 1"]);

  await using other = await launch(desktop, "xlogo");
  await until(() => activeWindow() === other.xid);
  for (const [index, width] of [600, 400, 800, 600].entries()) {
    // A press is dropped while the last one's command is still confirming its work.
    await until(async () => {
      if ((await shell.run("bindings"))[0].runs === index) await xdotool("key", "super+alt+h");
      return visibleFrame(other.xid).width === width;
    });
  }
  await using player = await launch(desktop, ["xlogo", "-name", "mpv"]);
  await until(() => visibleFrame(player.xid).x === 600 && visibleFrame(player.xid).y === 400);

  await xdotool("key", "super+alt+t");
  const terminal = await until(() => String(xprop(activeWindow(), "WM_CLASS")).includes("drop") && activeWindow());
  await until(() => visibleFrame(terminal).y === 0 && visibleFrame(terminal).width > 1180);
  const [pid] = strays(desktop);
  assert.equal(Deno.readLinkSync(`/proc/${pid}/cwd`), desktop.env.HOME);
  assert.deepEqual(environmentOf(pid).filter((each) => /^(GTKWIN_WAS|DENO_NO_UPDATE)/.test(each)), []);
  await until(async () => {
    if ((await shell.run("bindings"))[1].runs === 1) await xdotool("key", "super+alt+t");
    return netState(terminal).includes("hidden");
  });
});

Deno.test("setup removes the entry only with --autostart, and writes none for sway", async () => {
  const setup = (flags, env) => succeeds(desktop, ["setup", ...flags], { env });
  assert.match(await setup(["--autostart"]), /A bare window manager may ignore that file/);
  await setup(["--remove"]);
  assert.ok(exists(entry));
  assert.match(await setup(["--autostart", "--remove"]), /^Removed /);
  assert.match(await setup(["--autostart"], { SWAYSOCK: "/nowhere" }), /sway\/config:\nexec .* start\n/);
  assert.deepEqual([exists(entry), exists(join(desktop.env.XDG_CONFIG_HOME, "sway"))], [false, false]);
});

Deno.test("start runs every good line once, and it and doctor name the bad ones", async () => {
  await using _ = await holdKey("Super+X");
  await using shell = freshHost();
  write("fine.ts", pluginSource("fine"));
  // This plugin fails twice as it would if the compositor were not there yet.
  const lateInit = `globalThis.tries = (globalThis.tries ?? 0) + 1;
    if (tries < 3) throw new GtkwinError("unavailable", "The compositor is away.");`;
  const library = JSON.stringify(join(ROOT, "mod.ts"));
  write("late.ts", `import { GtkwinError } from ${library}; ${pluginSource("late", lateInit)}`);
  writeStartup(
    "open --name note --text Hello",
    "bind Super+X raise active",
    "bind Super+A tiel active left",
    "bind Super+B 'raise active",
    "plugin load missing.ts",
    "close nobody",
    "reload",
    "plugin load late.ts",
    "bind Super+C raise active",
    "rule class:a --sticky",
    "plugin load fine.ts",
  );
  await shell.run("monitors");
  assert.deepEqual(await settingsOf(shell), { keys: [], rules: [], plugins: [] });

  const { code, stderr } = await gtkwin(desktop, ["start"]);
  assert.equal(code, 0);
  assert.match(stderr, /^gtkwin: warning: .*\/gtkwin\/startup, line 2: Cannot bind Super\+X/);
  await until(async () => (await shell.run("plugin list")).length === 2);
  const { errors } = await shell.run("start");
  assert.deepEqual(errors.map(({ line }) => line), [2, 3, 4, 5, 6, 7]);
  const settings = { keys: ["Super+C raise active"], rules: ["class:a"], plugins: ["fine 1", "late 1"] };
  assert.deepEqual(await settingsOf(shell), settings);
  assert.deepEqual(await shell.run("list --fields name"), [{ name: "note" }]);
  assert.match(await succeeds(desktop, ["doctor"]), /^Startup error +.*startup, line 3: .*Did you mean tile\?$/m);

  writeStartup("open --name other");
  await shell.run("reload");
  assert.deepEqual((await shell.run("doctor")).startup.errors, []);
  assert.deepEqual(await shell.run("list --fields name"), [{ name: "note" }]);
});

Deno.test("reload takes all or nothing, and leaves alone what was made by hand", async () => {
  await using _ = await holdKey("Super+X");
  await using shell = freshHost();
  const marks = join(desktop.dir, "marks");
  const marking = (mark) => `Deno.writeTextFileSync(${JSON.stringify(marks)}, "${mark}", { append: true });`;
  write("steady.ts", pluginSource("steady", marking("s")));
  write("edited.ts", pluginSource("edited", marking("1")));
  write("throws.ts", pluginSource("throws", "throw new Error('No.');"));
  write("broken.ts", "export default {");
  writeStartup(
    "bind Super+A raise active",
    "rule class:old --sticky",
    "plugin load steady.ts",
    "plugin load edited.ts",
  );
  await shell.run("start");
  await shell.run("bind Super+M lower active");
  await shell.run("rule class:hand --sticky");
  await shell.run(`plugin load ${write("hand.ts", pluginSource("hand"))}`);
  const before = await settingsOf(shell);

  write("edited.ts", pluginSource("edited", marking("2"), "2"));
  const good = [
    "bind Super+B close active",
    "rule class:new --sticky",
    "plugin load steady.ts",
    "plugin load edited.ts",
  ];
  const badLines = [
    ["bind Super+C 'raise", "invalid"],
    ["rule class:x --tile sideways", "invalid"],
    ["open --no-such-flag", "invalid"],
    ["bind Super+X raise active", "refused"],
    ["plugin load broken.ts", "invalid"],
    ["plugin load throws.ts", "invalid"],
  ];
  for (const [line, code] of badLines) {
    writeStartup(...good, "# A comment counts as a line.", line);
    const message = /^[^\n]*startup, line 6: [^]*\nNothing has changed\.$/;
    if (!line.includes("throws")) await shell.fails("reload --check", code, message);
    await shell.fails("reload", code, message);
    assert.deepEqual(await settingsOf(shell), before, line);
  }
  // Only the plugin that failed in `init` made the edited one start, and then its old copy again.
  assert.equal(Deno.readTextFileSync(marks), "s121");
  await (await holdKey("Super+B")).stop();

  writeStartup(...good);
  await shell.run("reload --check");
  assert.deepEqual(await settingsOf(shell), before);
  await succeeds(desktop, ["reload"]);
  assert.deepEqual(await settingsOf(shell), {
    keys: ["Super+B close active", "Super+M lower active"],
    rules: ["class:hand", "class:new"],
    plugins: ["edited 2", "hand 1", "steady 1"],
  });
  assert.equal(Deno.readTextFileSync(marks), "s1212");

  writeStartup("bind Super+R reload");
  await shell.run("reload");
  writeStartup("");
  await xdotool("key", "super+r");
  const byHand = { keys: ["Super+M lower active"], rules: ["class:hand"], plugins: ["hand 1"] };
  await until(async () => (await shell.run("bindings")).length === 1);
  assert.deepEqual(await settingsOf(shell), byHand);
});

Deno.test("reads the file alike in each encoding, keeps to its limits, and runs the example", async () => {
  await using shell = freshHost();
  writeSample(desktop);
  await shell.run("reload");
  const expected = await settingsOf(shell);
  const windowsText = `\ufeff${SAMPLE.replaceAll("\n", "\r\n")}`;
  const utf16 = () => Buffer.from(windowsText, "utf16le");
  for (const content of [windowsText, utf16(), utf16().swap16()]) {
    writeStartup("");
    await shell.run("reload");
    write("startup", content);
    await shell.run("reload");
    assert.deepEqual(await settingsOf(shell), expected);
  }

  write("startup", "#".repeat(2 ** 20 + 1));
  await shell.fails("reload", "invalid", /the limit is 1048576/);
  write("startup", "monitors\n".repeat(1001));
  await shell.fails("reload", "invalid", /1001 commands; the limit is 1000/);
  Deno.removeSync(writeStartup(""));
  assertFailed(await gtkwin(desktop, ["reload"]), 2, /Cannot read the startup file .*No such file/);
  assert.deepEqual(await settingsOf(shell), expected);

  write("startup", Deno.readFileSync(join(ROOT, "examples", "startup")));
  await shell.run("reload");
  assert.ok((await settingsOf(shell)).keys.length > 5);
});

Deno.test("start with no file only starts the host, and a damaged plugin config is named by line", async () => {
  await using shell = freshHost();
  Deno.removeSync(writeStartup(""));
  assert.equal(await succeeds(desktop, ["start", "--json"]), "null");
  assert.equal((await shell.run("doctor")).startup, null);
  write("plugins/tuned.json", '\n{\n  "a": 1,\n}');
  await shell.fails(`plugin load ${write("tuned.ts", pluginSource("tuned"))}`, "invalid", /JSON at line 4, column 1/);
});
