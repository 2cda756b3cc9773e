// Hotkeys and `pick` on GNOME and KWin, with real key presses and clicks.
import assert from "node:assert/strict";
import { join } from "node:path";
import { askGnome } from "../support/compositors/gnome.ts";
import { gnomeInput, startGnomeDay } from "../support/day/gnome.ts";
import { kwinInput } from "../support/day/kwin.ts";
import { startDay } from "../support/day/mod.ts";
import { Child, eventually, headlessEnv, recordOutcome, spawnScript, until } from "../support/mod.ts";
import { query } from "../support/tool.ts";
import { launchWindow, NAME, seen } from "./support.ts";

/** Linux's codes of the keys. */
const Key = { escape: 1, seven: 8, g: 34, h: 35, j: 36, shift: 42, alt: 56, caps: 58, f9: 67, num: 69, pageDown: 109 };
const SUPER = 125;
const superAlt = (...codes) => [SUPER, Key.alt, ...codes];
/** Longer than the delay after which either desktop starts to repeat a held key. */
const HOLD_MILLISECONDS = 1200;

// It evaluates each line of its input, and answers with the result or the error.
const PROGRAM = `import { capabilities, desktop } from "@gtkwin/gtkwin";
  const features = () => capabilities().features;
  const presses = [];
  const bindings = {};
  const bind = (key) => void (bindings[key] = desktop.hotkey(key, () => presses.push(key)));
  const unbind = (key) => bindings[key][Symbol.dispose]();
  const describe = ({ code, name, message }) => ({ error: typeof code === "string" ? code : name, message });
  let picked, aborter;
  function pick(options) {
    aborter = new AbortController();
    picked = desktop.pick({ ...options, signal: aborter.signal }).then((win) => win?.title, describe);
  }
  for await (const line of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
    console.log(JSON.stringify(await Promise.try(() => eval(line)).catch(describe) ?? null));
  }
  Deno.exit();`;

function startProgram(desktop, env = {}) {
  const child = spawnScript(desktop, PROGRAM, { flags: ["--allow-ffi"], env });
  const ask = async (code) => {
    await child.write(code);
    return JSON.parse(await child.readLine());
  };
  return {
    child,
    ask,
    bind: async (key) => assert.equal(await ask(`bind("${key}")`), null),
    async fails(code, error, message = /./) {
      const answer = await ask(code);
      assert.equal(answer?.error, error, JSON.stringify(answer));
      assert.match(answer.message, message);
    },
    /** Waits for as many presses as are expected, and checks that they are all since the last check. */
    async hears(...keys) {
      await until(() => ask(`presses.length >= ${keys.length}`), { message: `the presses ${keys}` });
      assert.deepEqual(await ask("presses.splice(0)"), keys);
    },
    [Symbol.asyncDispose]: () => child[Symbol.asyncDispose](),
  };
}

function callExtension(desktop, method, ...args) {
  const target = ["--dest=gtkwin.GnomeShell", "/", `gtkwin.GnomeShell.${method}`];
  return query(["dbus-send", "--print-reply=literal", ...target, ...args.map((arg) => `string:${arg}`)], desktop)
    .trim();
}

Deno.test("hotkeys and pick", { ignore: NAME !== "gnome" && NAME !== "kwin" }, async (t) => {
  await using day = await startDay(NAME);
  const { desktop } = day;
  const input = NAME === "gnome" ? gnomeInput(desktop) : kwinInput(desktop);
  const press = (codes) => input.sendKeys(codes, codes.toReversed());
  await using _native = await launchWindow(desktop, "Native");
  await using program = startProgram(desktop);
  // The program has had every earlier press once it has this one, which shows that a key did not fire.
  const hearsOnly = async (...keys) => {
    await press(superAlt(Key.g));
    await program.hears(...keys, "Super+Alt+G");
  };
  const pressAndHear = async () => {
    await press(superAlt(Key.h));
    await hearsOnly("Super+Alt+H");
  };

  await t.step("reports each press, also with Num Lock and Caps Lock", async () => {
    assert.equal(await program.ask("features().hotkeys"), true);
    await program.bind("Super+Alt+H");
    await program.bind("Super+Alt+G");
    // A press is dropped while the last is still waiting for its listener, so each is heard before the next.
    for (let count = 0; count < 3; count++) {
      await press(superAlt(Key.h));
      await program.hears("Super+Alt+H");
    }
    for (const lock of [Key.num, Key.caps, Key.num, Key.caps]) {
      await press([lock]);
      await pressAndHear();
    }
    recordOutcome("hotkeys", "works");
  });

  await t.step("binds function keys, named keys and keys with Shift", async () => {
    const cases = {
      "F9": [Key.f9],
      "Super+Alt+Shift+PageDown": superAlt(Key.shift, Key.pageDown),
      "Super+Alt+Shift+H": superAlt(Key.shift, Key.h),
      "Super+Alt+Shift+7": superAlt(Key.shift, Key.seven),
    };
    for (const [key, codes] of Object.entries(cases)) {
      await program.bind(key);
      await press(codes);
      await program.hears(key);
      await program.ask(`unbind("${key}")`);
    }
  });

  await t.step("takes a held key for one press", async () => {
    await input.sendKeys(superAlt(Key.h), []);
    await new Promise((resolve) => setTimeout(resolve, HOLD_MILLISECONDS));
    await input.sendKeys([], superAlt(Key.h).toReversed());
    await hearsOnly("Super+Alt+H");
  });

  await t.step("refuses the desktop's own key, which goes on working", async () => {
    await program.fails('bind("Super+Left")', "refused", /Super\+Left.* has that key/);
    desktop.compositor.focus("Native");
    await day.press("snapLeft");
    await until(() => seen(desktop, "Native").frame.x === 0);
  });

  await t.step("keeps two programs' keys apart, and frees a key when its program unbinds it or is killed", async () => {
    await using other = startProgram(desktop, { GDK_BACKEND: "x11" });
    await other.fails('bind("Super+Alt+H")', "refused");
    await other.bind("Super+Alt+J");
    await press(superAlt(Key.j));
    await pressAndHear();
    await other.hears("Super+Alt+J");

    await program.ask('unbind("Super+Alt+H")');
    await hearsOnly();
    await other.bind("Super+Alt+H");
    other.child.kill("SIGKILL");
    await other.child.wait();
    await eventually(() => program.bind("Super+Alt+H"));
    await pressAndHear();
  });

  await t.step("is silent on the lock screen, and works again after it", async () => {
    await day.setLocked(true);
    await press(superAlt(Key.h));
    await day.setLocked(false);
    await program.ask("desktop.pointer()");
    await hearsOnly();
    await pressAndHear();
  });

  await t.step("works again after a stall, and does not keep a key that it failed to bind then", async () => {
    day.setStopped(true);
    await program.fails('bind("Super+Alt+J")', "unavailable", /has not answered/);
    day.setStopped(false);
    await until(() => program.ask("desktop.pointer().x >= 0").then((answer) => answer === true));
    await pressAndHear();
    await using other = startProgram(desktop);
    await other.bind("Super+Alt+J");
    await other.child.closeStdin();
    await other.child.wait();
  });

  if (NAME === "gnome") await gnomeSteps(t, { day, program, input, press });

  if (NAME === "kwin") {
    await t.step("works while KWin's script is loaded again", async () => {
      for (const { name } of Deno.readDirSync(desktop.env.XDG_RUNTIME_DIR)) {
        const unload = ["--dest=org.kde.KWin", "/Scripting", "org.kde.kwin.Scripting.unloadScript"];
        const script = /^(gtkwin-kwin-.*)\.js$/.exec(name)?.[1];
        if (script) query(["dbus-send", "--print-reply", ...unload, `string:${script}`], desktop);
      }
      await until(() => program.ask("desktop.pointer().x >= 0").then((answer) => answer === true));
      await pressAndHear();
    });

    await t.step("says that KWin has no pick and no keypad keys", async () => {
      await program.fails("desktop.pick()", "unsupported", /on KWin: its window picker cannot be stopped/);
      recordOutcome("pick", "unsupported");
      await program.fails('bind("Super+KP_1")', "unsupported", /keypad/);
    });
  }

  await t.step("works with a Russian layout, and finds Shift and a digit in a German one", async () => {
    await input.useLayouts(["us", "ru"]);
    await pressAndHear();
    await input.useLayouts(["de", "us", "de"]);
    await using other = startProgram(desktop);
    await other.bind("Super+Alt+Shift+7");
    await press(superAlt(Key.shift, Key.seven));
    await other.hears("Super+Alt+Shift+7");
    other.child.kill("SIGKILL");
  });

  if (NAME === "kwin") {
    await t.step("leaves nothing in KDE's shortcuts after an exit, or after a kill and the next start", async () => {
      const call = ["--dest=org.kde.kglobalaccel", "/kglobalaccel", "org.kde.KGlobalAccel.allActionsForComponent"];
      const registered = () => query(["dbus-send", "--print-reply", ...call, "array:string:gtkwin,a,b,c"], desktop);
      const saved = () => Deno.readTextFileSync(join(desktop.env.XDG_CONFIG_HOME, "kglobalshortcutsrc"));
      await until(() => saved().includes("[gtkwin]"));
      assert.doesNotMatch(saved(), /Super\+Alt/);
      await program.child.closeStdin();
      await program.child.wait();
      await eventually(() => assert.deepEqual(registered().match(/Super[^"]+/g), ["Super+Alt+Shift+7"]));
      await using next = startProgram(desktop);
      await next.ask("desktop.pointer()");
      await eventually(() => assert.doesNotMatch(registered() + saved(), /gtkwin/));
    });
  }

  await t.step("has made the compositor log no error of ours", () => {
    assert.doesNotMatch(desktop.compositor.log(), /windows@gtkwin\/extension\.js|accelerator|Overwriting existing/);
  });
});

async function gnomeSteps(t, { day, program, input, press }) {
  const { desktop } = day;
  const isGrabbed = () => askGnome(desktop, "Main.modalCount > 0 || global.stage.get_grab_actor() !== null");
  const startPick = async (picker, options = "{}") => {
    await picker.ask(`pick(${options})`);
    assert.ok(isGrabbed());
  };
  const clickOn = (title) => {
    const { x, y, width, height } = seen(desktop, title).frame;
    return input.click(x + Math.round(width / 2), y + Math.round(height / 2));
  };

  await t.step("has the extension refuse a key that types text, a malformed one, and one too many", async () => {
    const typing = ["a", "<Shift>a", "space", "Return", "KP_Home", "dead_acute", "Cyrillic_a", "U4E2D", "0x26"];
    for (const accelerator of [...typing, "", "<Nothing>a", "<Super>", "<Control>Shift_L", "<Super>0x26"]) {
      assert.equal(callExtension(desktop, "GrabKey", accelerator), "invalid", accelerator);
    }
    callExtension(desktop, "ReleaseKey", "<Alt><Super>h");
    await press(superAlt(Key.h));
    await program.hears("Super+Alt+H");

    await using greedy = startProgram(desktop);
    const withOrWithout = (keys, modifier) => keys.flatMap((key) => [key, `${modifier}+${key}`]);
    const keys = ["Shift", "Alt", "Ctrl", "Super"].reduce(withOrWithout, [
      ..."abcdefghijklmnopqrstuvwxyz0123456789,.;/-=",
    ]);
    const bindAll = `Promise.allSettled(${JSON.stringify(keys)}.map(async (key) => bind(key)))`;
    assert.match(await greedy.ask(`${bindAll}.then((all) => all.at(-1).reason.message)`), /as many keys as it allows/);
  });

  await t.step("picks a native and an X11 window, whose program does not get the click", async () => {
    await using xev = new Child(["xev", "-name", "Events", "-event", "button"], { env: desktop.env });
    await until(() => seen(desktop, "Events"));
    desktop.compositor.move("Events", 1000, 300);
    for (const title of ["Native", "Events"]) {
      await startPick(program);
      await clickOn(title);
      assert.equal(await program.ask("picked"), title);
      assert.equal(isGrabbed(), false);
    }
    // An ordinary click at another spot does arrive, and is the first that the program has.
    const { x, y } = seen(desktop, "Events").frame;
    await input.click(x + 150, y + 150);
    await until(() => xev.stdout.includes("ButtonRelease"));
    const spots = [...xev.stdout.matchAll(/root:\((\d+,\d+)\)/g)].map(([, spot]) => spot);
    assert.deepEqual(spots, [`${x + 150},${y + 150}`, `${x + 150},${y + 150}`]);
    recordOutcome("pick", "works");
  });

  await t.step("ends a pick with no window at Escape, or at a click on the background", async () => {
    for (const cancel of [() => press([Key.escape]), () => input.click(1500, 900)]) {
      await startPick(program);
      await cancel();
      assert.equal(await program.ask("picked"), null);
      assert.equal(isGrabbed(), false);
    }
  });

  await t.step("leaves no grab after a timeout, an abort, a lock or a kill", async () => {
    await program.fails("pick({ timeout: 50 }), picked", "timeout");
    await until(() => !isGrabbed());

    await startPick(program);
    await program.fails("aborter.abort(), picked", "AbortError");
    await until(() => !isGrabbed());

    await startPick(program);
    await day.setLocked(true);
    await program.fails("picked", "unavailable", /locked/);
    await day.setLocked(false);
    assert.equal(isGrabbed(), false);

    await using other = startProgram(desktop);
    await startPick(other);
    await program.fails("desktop.pick()", "refused", /another pick/);
    assert.ok(isGrabbed());
    other.child.kill("SIGKILL");
    await until(() => !isGrabbed());
  });
}

const INSTALL_RELEASED = `folder=$HOME/.local/share/gnome-shell/extensions/windows@gtkwin
  mkdir -p "$folder"
  for name in extension.js metadata.json; do cp "$0/$name.txt" "$folder/$name"; done
  gsettings set org.gnome.shell enabled-extensions "['windows@gtkwin']"`;
const takesReleased = NAME === "gnome" && / 4[34]\b/.test(query(["gnome-shell", "--version"], { env: headlessEnv() }));

Deno.test("says to run setup with the extension of 0.2.0", { ignore: !takesReleased }, async () => {
  await using day = await startGnomeDay(["sh", "-ec", INSTALL_RELEASED, join(import.meta.dirname, "extension_0.2.0")]);
  await using program = startProgram(day.desktop);
  const { hotkeys, pick, pointer } = await program.ask("features()");
  assert.deepEqual({ hotkeys, pick, pointer }, { hotkeys: false, pick: false, pointer: true });
  for (const code of ['bind("Super+Alt+H")', "desktop.pick()"]) {
    await program.fails(code, "unsupported", /older gtkwin\. Run "gtkwin setup" again, and log in again\.$/);
  }
});
