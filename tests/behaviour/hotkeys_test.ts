// Hotkeys and `pick` on X11. The keys and clicks are real, and xev shows which of them reach another program.
import assert from "node:assert/strict";
import { join } from "node:path";
import { desktop as screen } from "../../mod.ts";
import { Coprocess } from "../cli/support.ts";
import { wakeUps } from "../robustness/support.ts";
import {
  activeWindow,
  Child,
  launch,
  recordOutcome,
  spawnScript,
  until,
  useDesktop,
  visibleFrame,
  wmctrl,
  xdotool,
  xwininfo,
} from "../support/mod.ts";
import { act } from "../support/tool.ts";
import { FLOATING, open, testsFor } from "./harness.ts";

const desktop = await useDesktop();
const test = testsFor(desktop, ...FLOATING, "i3", "none");
/** For what the X server alone decides, whatever the window manager. */
const once = testsFor(desktop, "openbox");
const floating = testsFor(desktop, ...FLOATING);
const run = (...command) => act(command, desktop);
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Keycodes, which xdotool presses whatever the layout. The letters are named for a US keyboard. */
const KEY = {
  ctrl: 37,
  shift: 50,
  alt: 64,
  f9: 75,
  h: 43,
  j: 44,
  y: 29,
  z: 52,
  capsLock: 66,
  numLock: 77,
  scrollLock: 78,
};
const ctrlAlt = (keycode) => `${KEY.ctrl}+${KEY.alt}+${keycode}`;

testsFor(desktop, "weston", "xwayland")("on bare Wayland, a hotkey and a pick are unsupported", async () => {
  assert.throws(() => screen.hotkey("Ctrl+Alt+H", () => {}), { code: "unsupported" });
  await assert.rejects(screen.pick(), { code: "unsupported" });
  recordOutcome("hotkeys", "unsupported");
  recordOutcome("pick", "unsupported");
});

/** A hotkey that counts its presses. */
function counted(key) {
  const counter = { count: 0, [Symbol.dispose]: () => hotkey[Symbol.dispose]() };
  const hotkey = screen.hotkey(key, () => counter.count++);
  return counter;
}

/** Waits until this process has handled all earlier input, by pressing a hotkey after it. */
async function settle() {
  using marker = counted("Ctrl+Shift+F9");
  await xdotool("key", `${KEY.ctrl}+${KEY.shift}+${KEY.f9}`);
  await until(() => marker.count === 1, { message: "the marker key" });
}

async function assertFires(counter, keys, times = 1) {
  const before = counter.count;
  await xdotool("key", keys);
  await settle();
  assert.equal(counter.count - before, times, keys);
}

/** Another gtkwin program. It runs some code, which has `desktop`, and stays until it is disposed. */
async function otherProgram(code) {
  const child = spawnScript(desktop, `import { desktop } from "@gtkwin/gtkwin"; ${code}; console.log("ready");`);
  assert.equal(await child.readLine(), "ready");
  return child;
}

/** xev's window, with the focus and the pointer. */
async function launchXev() {
  const child = new Child(["stdbuf", "-oL", "xev", "-event", "keyboard", "-event", "button"], { env: desktop.env });
  const xid = Number(/Outer window is (\w+),/.exec(await child.readLine())[1]);
  await until(() => xwininfo(xid).mapState === "IsViewable");
  await xdotool("mousemove", "--window", xid, 100, 100, "windowfocus", "--sync", xid);
  return Object.assign(child, { xid });
}

/** Shows that neither the keyboard nor the pointer is grabbed. */
async function assertInputReaches(xev) {
  const seen = xev.stdout.length;
  await xdotool("mousemove", "--window", xev.xid, 100, 100, "click", 1, "key", "x");
  await until(() => /ButtonRelease[^]*KeyRelease/.test(xev.stdout.slice(seen)), { message: () => xev.describe() });
}

test("a hotkey fires while another program has the focus", async () => {
  await using _xev = await launchXev();
  using hotkey = counted("Ctrl+Alt+Y");
  await assertFires(hotkey, ctrlAlt(KEY.y));
  recordOutcome("hotkeys", "works");
});

once(
  "a hotkey fires in every state of the lock keys, and its key reaches no program until it is disposed",
  async () => {
    await using xev = await launchXev();
    await run("xmodmap", "-e", "add mod3 = Scroll_Lock");
    {
      using hotkey = counted("Ctrl+Alt+H");
      await assertFires(hotkey, ctrlAlt(KEY.h));
      for (const lock of ["numLock", "capsLock", "scrollLock", "numLock", "capsLock", "scrollLock"]) {
        await xdotool("key", KEY[lock]);
        await assertFires(hotkey, ctrlAlt(KEY.h));
      }
      await assertFires(hotkey, "ctrl+alt+shift+h", 0);
      await until(() => xev.stdout.includes("keysym 0x48, H"));
      assert.equal(xev.stdout.match(/KeyPress.*\n.*\n.*keycode 43 /g).length, 1);
    }
    await xdotool("key", ctrlAlt(KEY.h));
    await until(() => xev.stdout.match(/KeyPress.*\n.*\n.*keycode 43 /g).length === 2);
  },
);

once("Super, symbols that need Shift and media keys can be hotkeys", async () => {
  using withSuper = counted("Super+Alt+H");
  using plus = counted("Ctrl+Alt+plus");
  using media = counted("XF86Launch5");
  await assertFires(withSuper, "super+alt+h");
  await assertFires(plus, "ctrl+alt+shift+equal");
  await assertFires(media, "XF86Launch5");
  assert.throws(() => counted("Ctrl+Alt+Shift+equal"), { code: "refused", message: /binding of Ctrl\+Alt\+plus/ });
  assert.throws(() => counted("Ctrl+Alt+Thai_kokai"), { code: "refused", message: /no key of the keyboard layout/ });
});

const onMutter = testsFor(desktop, "mutter");

onMutter("a hotkey with Super alone fires, whether or not a window has the focus", async () => {
  using hotkey = counted("Super+J");
  {
    await using _terminal = await launch(desktop, "xterm");
    await settle();
    await assertFires(hotkey, "super+j");
  }
  await until(() => !activeWindow());
  await settle();
  await assertFires(hotkey, "super+j");
});

once("a held key is one press", async () => {
  await run("xset", "r", "rate", "50", "100");
  using hotkey = counted("Ctrl+Alt+H");
  await xdotool("keydown", ctrlAlt(KEY.h), "sleep", 0.4, "keyup", ctrlAlt(KEY.h));
  await run("xset", "r", "rate");
  await settle();
  assert.equal(hotkey.count, 1);
  await assertFires(hotkey, ctrlAlt(KEY.h));
});

once("a hotkey follows the keymap, and works with a layout that has no Latin letters", async () => {
  using hotkey = counted("Ctrl+Alt+Y");
  await using _restore = { [Symbol.asyncDispose]: () => run("setxkbmap", "us") };
  const layouts = [["de", KEY.z, KEY.y], ["ru", KEY.y, KEY.z], ["ru,de", KEY.z, KEY.y], ["us,ru", KEY.y, KEY.z]];
  for (const [layout, right, wrong] of layouts) {
    await run("setxkbmap", layout);
    await settle();
    await assertFires(hotkey, ctrlAlt(right));
    await assertFires(hotkey, ctrlAlt(wrong), 0);
  }
  // xdotool switches to the layout that has the symbol.
  await assertFires(hotkey, "ctrl+alt+Cyrillic_en");
});

once("a key that another program has is refused, and no part of it is taken", async () => {
  await using xev = await launchXev();
  // This program has the key only with Caps Lock on.
  await using other = await otherProgram(`
    import { cString, xlib } from "@gtkwin/gtkwin/ffi";
    const display = xlib.XOpenDisplay(null);
    xlib.XGrabKey(display, ${KEY.j}, 4 | 8 | 2, xlib.XDefaultRootWindow(display), 0, 1, 1);
    xlib.XSync(display, 0);
    desktop.hotkey("Ctrl+Alt+H", () => console.log("pressed"))`);
  assert.throws(() => counted("Ctrl+Alt+H"), { code: "refused", message: /another program has that key/ });
  assert.throws(() => counted("Ctrl+Alt+J"), { code: "refused" });
  await xdotool("key", ctrlAlt(KEY.h), ctrlAlt(KEY.j));
  assert.equal(await other.readLine(), "pressed");
  await until(() => xev.stdout.includes("keycode 44 "));
  // Neither time nor other keys wake a program that has a hotkey.
  await until(async () => {
    const [count] = await Promise.all([wakeUps(other, 0.5), xdotool("type", "abc")]);
    return count === 0;
  }, { timeout: 30_000 });
});

testsFor(desktop, "mutter", "cinnamon", "icewm")("a key of the window manager is refused", async () => {
  await using _clock = await launch(desktop, "xclock");
  assert.throws(() => counted("Alt+Tab"), { code: "refused" });
  assert.throws(() => counted("Alt+F4"), { code: "refused" });
});

once("while a locker has the keyboard, a hotkey does not fire and pick is refused", async () => {
  using hotkey = counted("Ctrl+Alt+H");
  {
    await using _locker = await otherProgram(`
      import { xlib } from "@gtkwin/gtkwin/ffi";
      const display = xlib.XOpenDisplay(null);
      xlib.XGrabKeyboard(display, xlib.XDefaultRootWindow(display), 0, 1, 1, 0n);
      setInterval(() => {}, 1000)`);
    await xdotool("key", ctrlAlt(KEY.h));
    await assert.rejects(screen.pick(), { code: "refused", message: /screen locker/ });
  }
  await settle();
  assert.equal(hotkey.count, 0);
  await assertFires(hotkey, ctrlAlt(KEY.h));
});

floating("our own window keeps its focus and its shortcuts", async () => {
  using hotkey = counted("Ctrl+Alt+H");
  using win = await open();
  await wmctrl("-ia", win.xid);
  await until(() => win.focused);
  const heard = [];
  win.on("focus", () => heard.push("focus"));
  win.on("blur", () => heard.push("blur"));
  win.addShortcut("Ctrl+Alt+J", () => heard.push("shortcut"));
  await assertFires(hotkey, ctrlAlt(KEY.h));
  await xdotool("key", ctrlAlt(KEY.j));
  await until(() => heard.includes("shortcut"));
  assert.deepEqual(heard, ["shortcut"]);
  assert.equal(activeWindow(), win.xid);
});

test("pick gives the clicked window, whose program gets no click", async () => {
  await using xev = await launchXev();
  const picked = screen.pick();
  await assert.rejects(screen.pick(), { code: "refused" });
  await xdotool("click", 4, "click", 1);
  assert.equal((await picked).xid, xev.xid);
  await assertInputReaches(xev);
  assert.equal(xev.stdout.match(/^Button/gm).length, 2);
  recordOutcome("pick", "works");
});

floating("pick takes a click on a frame, and gives null for one beside every window", async () => {
  await using clock = await launch(desktop, ["xclock", "-geometry", "300x200+100+100"]);
  const { x, y, width } = visibleFrame(clock.xid);
  const onFrame = screen.pick();
  await xdotool("mousemove", x + Math.round(width / 2), y + 8, "click", 1);
  assert.equal((await onFrame).xid, clock.xid);
  const beside = screen.pick();
  await xdotool("mousemove", 900, 700, "click", 1);
  assert.equal(await beside, null);
});

once("pick leaves no grab after Escape, a timeout or an abort", async () => {
  await using xev = await launchXev();
  const escaped = screen.pick();
  await xdotool("key", "Escape");
  assert.equal(await escaped, null);
  await assertInputReaches(xev);
  assert.doesNotMatch(xev.stdout, /Escape/);
  await assert.rejects(screen.pick({ timeout: 20 }), { code: "timeout" });
  await assertInputReaches(xev);
  await assert.rejects(screen.pick({ signal: AbortSignal.timeout(20) }), { name: "TimeoutError" });
  await assertInputReaches(xev);
});

once("pick waits for a held button, and for the release of another program's hotkey", async () => {
  await using xev = await launchXev();
  await using _other = await otherProgram(`desktop.hotkey("Ctrl+Alt+H", () => {})`);
  for (const [hold, release, what] of [["keydown", "keyup", ctrlAlt(KEY.h)], ["mousedown", "mouseup", 1]]) {
    await xdotool(hold, what);
    let picked;
    screen.pick().then((window) => picked = window);
    await pause(100);
    await xdotool(release, what);
    await until(async () => {
      await xdotool("click", 1);
      return picked;
    });
    assert.equal(picked.xid, xev.xid);
  }
});

once("a hotkey works again after a pick that it started has ended with the key still down", async () => {
  await using _xev = await launchXev();
  let picks = 0;
  using _hotkey = screen.hotkey("Ctrl+Alt+H", () => screen.pick({ timeout: 0 }).catch(() => picks++));
  await run("xset", "r", "off");
  for (const count of [1, 2]) {
    await xdotool("keydown", ctrlAlt(KEY.h));
    await until(() => picks === count);
    await xdotool("keyup", ctrlAlt(KEY.h));
  }
  await run("xset", "r", "on");
});

once("a plugin's hotkey and pick end with the plugin, and its errors are its own", async () => {
  await using xev = await launchXev();
  await using shell = new Coprocess(desktop, { cwd: desktop.dir });
  const source = `export default {
    name: "keys", version: "1", description: "A test", minVersion: "0.1", cleanup() {},
    init({ desktop }) {
      desktop.hotkey("Ctrl+Alt+H", () => { throw new Error("At once"); });
      desktop.hotkey("Ctrl+Alt+J", () => Promise.reject(new Error("Later")));
      desktop.pick().catch(() => {});
    },
  };`;
  Deno.writeTextFileSync(join(desktop.dir, "keys.ts"), source);
  await shell.run("plugin load keys.ts");
  await xdotool("key", ctrlAlt(KEY.h), ctrlAlt(KEY.j));
  await until(async () => (await shell.run("plugin list"))[0].errors === 2);
  await shell.run("plugin unload keys");
  await assertInputReaches(xev);
  using hotkey = counted("Ctrl+Alt+H");
  await assertFires(hotkey, ctrlAlt(KEY.h));
  await shell.run("quit");
});
