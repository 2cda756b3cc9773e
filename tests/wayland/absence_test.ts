// A compositor goes away for a while: its screen is locked, it stalls, or it has no monitor.
import assert from "node:assert/strict";
import { Coprocess } from "../cli/support.ts";
import { assertStatus } from "../robustness/support.ts";
import { startDay } from "../support/day/mod.ts";
import { eventually, spawnGtkwin, spawnScript } from "../support/mod.ts";
import { query } from "../support/tool.ts";
import { launchWindow, NAME, seen } from "./support.ts";

// It does what each line of its input says, and answers with the result or the error's code.
const OBEDIENT = `import { capabilities, desktop, monitors, Window } from "@gtkwin/gtkwin";
  import { gtk } from "@gtkwin/gtkwin/ffi";
  const win = await Window.open({ title: "Ticker", text: "Tick", x: 40, y: 60 });
  const drawnHeight = () => gtk.gtk_widget_get_allocated_height(win.handle);
  const screenEvents = [];
  for (const name of ["monitors", "workspace"]) desktop.on(name, (event) => screenEvents.push(event));
  console.log("ready");
  for await (const line of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
    console.log(JSON.stringify(await Promise.try(() => eval(line)).catch((error) => error.code ?? String(error)) ?? null));
  }
  Deno.exit();`;

Deno.test("through a day", async (t) => {
  await using day = await startDay(NAME);
  const { desktop } = day;
  await using _native = await launchWindow(desktop, "Native");
  await using _legacy = await launchWindow(desktop, "Legacy", "x11");
  await using shell = new Coprocess(desktop);
  const host = (await shell.run("doctor")).pid;
  await using waiting = spawnGtkwin(desktop, ["watch", "title:Native", "--initial", "--events", "closed"]);
  await waiting.readLine();
  await using program = spawnScript(desktop, OBEDIENT, { flags: ["--allow-ffi"] });
  await program.readLine();
  const tell = async (code) => {
    await program.write(code);
    return JSON.parse(await program.readLine());
  };
  const movesAgain = async (x) => {
    await eventually(() => shell.run(`move title:Native ${x} 90`));
    assert.deepEqual([seen(desktop, "Native").frame.x, (await shell.run("doctor")).problem], [x, null]);
  };

  const absences = [
    { name: "stalls", set: (on) => day.setStopped(on), message: /has not answered/ },
    NAME === "gnome" && { name: "is locked", set: (on) => day.setLocked(on), message: /turned off.* locked/ },
    day.fewestMonitors === 0 &&
    { name: "has no monitor", set: (on) => day.setMonitorCount(on ? 0 : 1), message: /has no monitor/ },
  ].filter(Boolean);

  for (const [index, { name, set, message }] of absences.entries()) {
    await t.step(`says so while the compositor ${name}, and then catches up`, async () => {
      const before = seen(desktop, "Ticker").frame;
      const minWidth = before.width + 40;
      await set(true);
      try {
        for (const line of ["move title:Native 60 70", "resize title:Native 400 300", "move title:Legacy 60 70"]) {
          await shell.fails(line, "unavailable", message);
        }
        await shell.fails("fullscreen title:Native", "unavailable", message);
        assert.match((await shell.run("doctor")).problem, message);
        assert.equal(await tell(`void (win.text += "\\nTock".repeat(8))`), null);
        assert.equal(await tell(`void (win.minWidth = ${minWidth})`), null);
        assert.equal(await tell("win.move(1, 2)"), "unavailable");
      } finally {
        await set(false);
      }
      await movesAgain(100 + index);
      await eventually(() => {
        const { width, height } = seen(desktop, "Ticker").frame;
        assert.ok(height > before.height + 50 && width >= minWidth, `it is ${width}x${height}`);
      });
      // sway can report a size that it has not passed on to GTK.
      await eventually(async () => {
        const drawn = await tell("drawnHeight()");
        assert.ok(drawn > before.height + 50, `GTK draws it ${drawn} high`);
      });
      if (name !== "has no monitor") assert.deepEqual(await tell("screenEvents"), []);
    });

    // A new window can bring sway down while it has no monitor, so none is shown then.
    if (name === "stalls" || NAME === "sway") continue;
    await t.step(`places a native window that was opened while the compositor ${name}, once it is back`, async () => {
      await set(true);
      try {
        await tell("void (globalThis.late = new Window({ title: 'Late', text: 'Hi', x: 300, y: 200 }))");
        await tell("void (globalThis.shown = late.show())");
      } finally {
        if (name === "is locked") await tell("shown");
        await set(false);
      }
      assert.equal(await tell("shown"), null);
      await eventually(() =>
        assert.deepEqual([seen(desktop, "Late").frame.x, seen(desktop, "Late").frame.y], [300, 200])
      );
      assert.equal(await tell("late.move(320, 210)"), null);
      assert.equal(seen(desktop, "Late").frame.x, 320);
      assert.equal(await tell("desktop.find('title:Late').length"), 1);
      await tell("late.destroy()");
    });
  }

  if (NAME === "sway") {
    // When a monitor comes back, sway gives a floating window the size that it was shown with. sway 1.12 always does,
    // and 1.7 if the window is off that monitor.
    await t.step("grows a window again that sway shrinks for a returning monitor, unless it was resized", async () => {
      for (const title of ["Seen", "Unseen", "Resized"]) {
        await tell(`void (globalThis.${title} = new Window({ title: "${title}", text: "Tick", x: 40, y: 60 }))`);
        assert.equal(await tell(`${title}.show()`), null);
      }
      const heightOf = (title) => seen(desktop, title).frame.height;
      const first = heightOf("Seen");
      assert.equal(await tell("Unseen.set({ x: 3000, y: 60, workspace: 1 })"), null);
      assert.equal(await tell("Resized.resize(200, 100)"), null);
      await tell(`[Seen, Unseen, Resized].forEach((each) => each.text += "\\nTock".repeat(8))`);
      await eventually(() => assert.ok(heightOf("Seen") > first + 50));
      const grown = heightOf("Seen");
      await tell("Promise.all([Seen, Resized].map((each) => each.move(3000, 60)))");
      await day.setMonitorCount(0);
      await day.setMonitorCount(1);
      await eventually(() => assert.deepEqual(["Seen", "Unseen", "Resized"].map(heightOf), [grown, grown, first]));
    });
  }

  if (NAME === "kwin") {
    await t.step("loads its script again when someone has unloaded it", async () => {
      for (const { name } of Deno.readDirSync(desktop.env.XDG_RUNTIME_DIR)) {
        const unload = ["--dest=org.kde.KWin", "/Scripting", "org.kde.kwin.Scripting.unloadScript"];
        const script = /^(gtkwin-kwin-.*)\.js$/.exec(name)?.[1];
        if (script) query(["dbus-send", "--print-reply", ...unload, `string:${script}`], desktop);
      }
      await movesAgain(120);
    });
  }

  await t.step("has kept the host and the program, and taken no window for closed", async () => {
    assert.equal((await shell.run("doctor")).pid, host);
    assert.deepEqual([waiting.running, waiting.stdout.includes('"closed"')], [true, false]);
    await program.closeStdin();
    assertStatus(await program.wait());
  });
});
