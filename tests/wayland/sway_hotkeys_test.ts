// Hotkeys on sway, which is nested in an X display so that it has a real keyboard, with layouts, locks and repeats.
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { swaymsg } from "../support/compositors/sway.ts";
import {
  Child,
  recordOutcome,
  runScript,
  spawnScript,
  startDesktop,
  until,
  xdotool,
  xpropNumbers,
} from "../support/mod.ts";
import { NAME } from "./support.ts";

/** Binds and unbinds keys as its input says, and prints each press. */
const PROGRAM = `
  import { createInterface } from "node:readline";
  import { desktop } from "@gtkwin/gtkwin";
  const hotkeys = new Map();
  for await (const line of createInterface({ input: process.stdin })) {
    const [verb, key] = line.split(" ");
    try {
      if (verb === "bind") hotkeys.set(key, desktop.hotkey(key, () => console.log("pressed " + key)));
      if (verb === "unbind") hotkeys.get(key)[Symbol.dispose]();
      if (verb === "pick") await desktop.pick();
      if (verb === "exit") Deno.exit();
      console.log("ok");
    } catch (error) {
      console.log(error.code + " " + error.message);
    }
  }`;

const CONFIG = String.raw`
set $mod Mod4
set $mod2 Mod1
set $left a
set $bind bindsym --no-warn
set $parts parts
bindsym $mod+$left nop
bindsym shift+$mod2+B nop
$bind --release --locked Ctrl+$mod+c nop
bindcode $mod+40 nop
bindsym --to-code {
  $mod+e nop
}
bindsym
{
  # $mod+q nop
  $mod+f nop
}
bindsym \
  $mod+g nop
mode "default" {
  bindsym $mod+i nop
}
mode "resize the window" {
  bindsym $mod+r nop
}
bindsym $mod+u nop
unbindsym $mod+u
bindsym $mod+Shift+equal nop
bindsym $mod+RETURN nop
bindsym XF86AudioPlay nop
bindsym Group2+$mod+o nop
bindsym $mod+button2 nop
include $parts/*.conf
include ~/home.conf
include $XDG_CONFIG_HOME/by_variable
`;
const INCLUDED = {
  "parts/one.conf": "bindsym $mod+k nop\ninclude ../deeper/two",
  "parts/.hidden.conf": "bindsym $mod+v nop",
  "parts/other.txt": "bindsym $mod+w nop",
  "deeper/two": "bindsym $mod+l nop\ninclude ../parts/one.conf",
  "by_variable": "bindsym $mod+m nop",
};
const TAKEN = "Super+A Alt+Shift+B Super+Ctrl+C Super+D Super+E Super+F Super+G Super+I Super+plus Super+Return " +
  "XF86AudioPlay Super+O Super+K Super+L Super+M Super+N";
const FREE = "Super+Q Super+R Super+U Super+V Super+W Super+Shift+A Super+B Super+equal";

/** Keycodes, which xdotool presses whatever the layout. */
const SUPER_H = "133+43";
const SUPER_J = "133+44";
const CAPS_LOCK = 66;
const NUM_LOCK = 77;
const F12 = 96;

Deno.test({ name: "hotkeys on sway", ignore: NAME !== "sway" }, async (t) => {
  await using outer = await startDesktop("openbox");
  const { DISPLAY, XAUTHORITY } = outer.env;
  const launcher = ["env", "WLR_BACKENDS=x11", `DISPLAY=${DISPLAY}`, `XAUTHORITY=${XAUTHORITY}`];
  await using desktop = await startDesktop("sway", { launcher });
  const [screen] = await until(() => xpropNumbers("root", "_NET_CLIENT_LIST", outer)?.slice(0, 1).filter(Boolean));
  await xdotool(outer, "windowactivate", "--sync", screen);

  // swaymsg reports each binding that sway runs, and each reload.
  await using monitor = new Child(["swaymsg", "-rmt", "subscribe", '["binding", "workspace", "tick"]'], desktop);
  await monitor.readLine();
  const configPath = join(desktop.env.XDG_CONFIG_HOME, "sway.conf");
  const baseConfig = Deno.readTextFileSync(configPath);
  const claims = () => [...Deno.readDirSync(desktop.env.XDG_RUNTIME_DIR)].filter(({ name }) => /-key-/.test(name));

  function start(options = {}) {
    const child = spawnScript(desktop, PROGRAM, options);
    async function ask(line) {
      await child.write(`${line}\n`);
      while (true) {
        const answer = await child.readLine();
        if (!answer.startsWith("pressed")) return answer;
      }
    }
    const presses = (key) => child.stdout.split("\n").filter((line) => line === `pressed ${key}`).length;
    return Object.assign(child, { ask, presses, ok: async (line) => assert.equal(await ask(line), "ok", line) });
  }

  async function reload(config = "") {
    Deno.writeTextFileSync(configPath, `${baseConfig}bindsym --locked F12 nop marker\n${config}\n`);
    const seen = monitor.stdout.length;
    swaymsg(desktop, "reload");
    await until(() => monitor.stdout.includes('"reload"', seen));
  }

  /** The commands that sway runs for some input of xdotool's, with "gtkwin" for each of ours. */
  async function commandsFor(...input) {
    const seen = monitor.stdout.length;
    await xdotool(outer, ...input, "key", F12);
    await until(() => monitor.stdout.includes("nop marker", seen), { message: () => monitor.describe() });
    const commands = [...monitor.stdout.slice(seen).matchAll(/"command": "nop (\w+)/g)].map(([, word]) => word);
    return commands.slice(0, -1);
  }

  async function assertFires(program, key, ...input) {
    const before = program.presses(key);
    assert.deepEqual(await commandsFor(...input), ["gtkwin"]);
    await until(() => program.presses(key) === before + 1, { message: () => program.describe() });
  }

  /** Reloads, and waits until a program that has one key has taken it again. */
  async function reloadUnder(program, config) {
    const [old] = claims();
    await reload(config);
    await until(() => claims().length === 1 && claims()[0].name !== old?.name);
    await program.ok("answer");
  }

  await reload();
  await using program = start({ flags: ["--allow-ffi"] });

  await t.step("a key fires once a press, held or not, and with Num Lock and Caps Lock", async () => {
    await program.ok("bind Super+H");
    await assertFires(program, "Super+H", "key", SUPER_H);
    for (const lock of [NUM_LOCK, CAPS_LOCK, NUM_LOCK, CAPS_LOCK]) {
      await assertFires(program, "Super+H", "key", lock, SUPER_H);
    }
    swaymsg(desktop, "input * repeat_delay 50");
    await assertFires(program, "Super+H", "keydown", SUPER_H, "sleep", 0.4, "keyup", SUPER_H);
    recordOutcome("hotkeys", "works");
  });

  await t.step("symbols that need Shift and media keys can be hotkeys", async () => {
    const keys = { "Super+plus": "super+shift+equal", "Super+Shift+exclam": "super+shift+1", XF86Launch5: 192 };
    for (const [key, pressed] of Object.entries(keys)) {
      await program.ok(`bind ${key}`);
      await assertFires(program, key, "key", pressed);
      await program.ok(`unbind ${key}`);
    }
  });

  await t.step("it works after a reload, and with a layout that has no Latin letters", async () => {
    for (const layout of ["ru", "ru,us", "us,ru"]) {
      await reloadUnder(program, `input * xkb_layout ${layout}`);
      await assertFires(program, "Super+H", "key", SUPER_H);
    }
    swaymsg(desktop, "input * xkb_switch_layout 1");
    await assertFires(program, "Super+H", "key", SUPER_H);
  });

  await t.step("it gives way while a reloaded configuration has the key", async () => {
    await reload("bindsym Mod4+h nop user");
    await until(() => claims().length === 0);
    assert.deepEqual(await commandsFor("key", SUPER_H), ["user"]);
    await reloadUnder(program);
    await assertFires(program, "Super+H", "key", SUPER_H);
  });

  await t.step("bindings that the user makes with swaymsg, before ours or after, outlast ours", async () => {
    swaymsg(desktop, "bindsym Mod4+h nop after; bindsym Mod4+j nop before");
    await program.ok("bind Super+J");
    await program.ok("unbind Super+J");
    await program.ok("unbind Super+H");
    assert.deepEqual(await commandsFor("key", SUPER_H, SUPER_J), ["after", "before"]);
    assert.deepEqual(claims(), []);
  });

  await t.step("a key in the configuration is refused, however it is written", async () => {
    for (const [name, text] of Object.entries(INCLUDED)) {
      const path = join(desktop.env.XDG_CONFIG_HOME, name);
      Deno.mkdirSync(dirname(path), { recursive: true });
      Deno.writeTextFileSync(path, text);
    }
    Deno.writeTextFileSync(join(desktop.env.HOME, "home.conf"), "bindsym Mod4+n nop");
    await reload(CONFIG);
    for (const key of TAKEN.split(" ")) {
      assert.match(await program.ask(`bind ${key}`), /^refused .*sway's configuration in/, key);
    }
    assert.match(await program.ask("bind Super+L"), /deeper\/two/);
    for (const key of FREE.split(" ")) {
      await program.ok(`bind ${key}`);
      await program.ok(`unbind ${key}`);
    }
  });

  await t.step("a key that sway has loaded is refused though the file has lost it since", async () => {
    Deno.writeTextFileSync(configPath, baseConfig);
    assert.match(await program.ask("bind Super+A"), /^refused /);
  });

  await t.step("a key that is taken while sway is in another mode goes into the default mode", async () => {
    swaymsg(desktop, 'mode "resize the window"');
    await program.ok("bind Super+H");
    swaymsg(desktop, "mode default");
    await assertFires(program, "Super+H", "key", SUPER_H);
  });

  await t.step("another process is refused our key, and leaves nothing of its own when it exits", async () => {
    await using other = start();
    assert.match(await other.ask("bind Super+H"), new RegExp(`^refused .*process ${program.pid} has that key`));
    await other.ok("bind Super+J");
    await assertFires(other, "Super+J", "key", SUPER_J);
    await assertFires(program, "Super+H", "key", SUPER_H);
    await other.write("exit\n");
    await other.wait();
    assert.deepEqual(await commandsFor("key", SUPER_J), []);
    assert.equal(claims().length, 1);
  });

  await t.step("what a killed process leaves is cleared by the next that takes a key or starts", async () => {
    const list = `import { desktop } from "@gtkwin/gtkwin"; desktop.windows();`;
    const clearers = [
      () => program.ok("bind Super+Y").then(() => program.ok("unbind Super+Y")),
      async () => assert.equal((await runScript(desktop, list)).code, 0),
    ];
    for (const clear of clearers) {
      await using killed = start();
      await killed.ok("bind Super+J");
      killed.kill("SIGKILL");
      await killed.wait();
      assert.deepEqual(await commandsFor("key", SUPER_J), ["gtkwin"]);
      await clear();
      assert.deepEqual(await commandsFor("key", SUPER_J), []);
      assert.equal(claims().length, 1);
    }
  });

  await t.step("a key that is given back while sway is stalled is gone when sway goes on", async () => {
    desktop.compositor.process.kill("SIGSTOP");
    try {
      await program.ok("unbind Super+H");
      assert.match(await program.ask("bind Super+J"), /^unavailable /);
    } finally {
      desktop.compositor.process.kill("SIGCONT");
    }
    assert.deepEqual(await commandsFor("key", SUPER_H, SUPER_J), []);
    await program.ok("bind Super+H");
    assert.equal(claims().length, 1);
  });

  await t.step("pick is unsupported", async () => {
    assert.match(await program.ask("pick"), /^unsupported .*sway/);
    recordOutcome("pick", "unsupported");
  });

  // This comes last, because sway 1.7 corrupts its own memory when its locker exits.
  await t.step("a key does not fire on the lock screen", async () => {
    await assertFires(program, "Super+H", "key", SUPER_H);
    await using _locker = new Child(["swaylock"], desktop);
    await until(async () => (await commandsFor("key", SUPER_H)).length === 0);
  });
});
