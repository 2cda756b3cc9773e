// One script for every desktop.
import assert from "node:assert/strict";
import { join } from "node:path";
import { Coprocess, succeeds } from "../cli/support.ts";
import {
  changeEnv,
  Child,
  endStrays,
  GTKWIN,
  gtkwin,
  ROOT,
  spawnGtkwin,
  spawnScript,
  startDesktop,
  until,
  withoutGpuNotice,
} from "../support/mod.ts";
import { typeLine } from "./keyboard.ts";
import { launchWindow, NAME, seen } from "./support.ts";

const readme = Deno.readTextFileSync(join(ROOT, "README.md"));
const examples = [...readme.matchAll(/^```\w+\n(.*?)^```/gms)].map(([, code]) => code);
const example = (text) => examples.find((code) => code.includes(text));
const corner = ({ frame: { x, y } }) => ({ x, y });

/** Runs shell code in which `gtkwin` is the command under test. */
function runShell(desktop, code) {
  const prelude = `set -e; command=("$@"); gtkwin() { "\${command[@]}" "$@"; }\n`;
  return new Child(["bash", "-c", prelude + code, "bash", ...GTKWIN], { env: desktop.env, stdin: true });
}

for (const extension of NAME === "gnome" ? [true, false] : [true]) {
  Deno.test(`runs the README's examples as printed${extension ? "" : ", before gtkwin setup"}`, async () => {
    await using desktop = await startDesktop(NAME, { extension });
    await using program = spawnScript(desktop, example("Window.open"), { flags: ["--allow-ffi"] });
    await until(() => String(Object.values(corner(seen(desktop, "Hello")))) === "200,120", { timeout: 60_000 });
    assert.equal(seen(desktop, "Hello").native, extension);
    await succeeds(desktop, ["close", "title:Hello"]);
    const { code, stderr } = await program.wait();
    assert.deepEqual([code, withoutGpuNotice(stderr)], [0, ""]);

    using _ = endStrays(desktop);
    await using shell = runShell(desktop, `${example("gtkwin run")}echo done; read -r`);
    while (await shell.readLine(60_000) !== "done");
    const [area] = desktop.compositor.workAreas();
    const [{ frame, title, pid: terminal }, ...others] = desktop.compositor.windows();
    // xterm takes whole characters.
    const short = [area.width / 2 - frame.width, area.height - frame.height];
    assert.ok(short.every((gap) => gap >= 0 && gap < 20), JSON.stringify({ area, frame }));
    assert.deepEqual([frame.x, frame.y, others], [area.x, area.y, []]);
    await shell.write("\n");
    assert.equal((await shell.wait()).code, 0);

    desktop.compositor.move(title, 300, area.y);
    desktop.compositor.focus(title);
    await until(() => desktop.compositor.windows().every(({ frame, focused }) => frame.x === 300 && focused));
    // tests/docs/hotkeys_test.ts presses the key. This runs its command, which needs no extension for an X11 window.
    const [, bound] = readme.match(/^bind \S+ (tile active .*)$/m);
    await using hotkey = runShell(desktop, `gtkwin ${bound}`);
    assert.equal((await hotkey.wait()).code, 0);
    assert.deepEqual(corner(desktop.compositor.windows()[0]), { x: area.x, y: area.y });

    await using question = runShell(desktop, `${example("gtkwin ask")}echo "Hello, $name"`);
    await until(() => desktop.compositor.windows().some(({ pid, focused }) => pid !== terminal && focused));
    await typeLine(desktop, "ada");
    assert.equal((await question.wait()).stdout, "Hello, ada\n");
  });
}

Deno.test("the command, on native windows", async (t) => {
  await using desktop = await startDesktop(NAME);
  await using shell = new Coprocess(desktop);
  await using native = await launchWindow(desktop, "Native");
  const { id } = await shell.run("wait title:Native appear");

  await t.step("lists them with no warning, under an id that works as WIN", async () => {
    const listed = JSON.parse(await succeeds(desktop, ["list", "--all", "--json"]));
    assert.deepEqual(listed.map((each) => [each.id, each.xid, each.pid, each.wmClass]), [[
      id,
      null,
      native.pid,
      "yad",
    ]]);
    await succeeds(desktop, ["move", id, 70, 90]);
    assert.deepEqual(corner(seen(desktop, "Native")), { x: 70, y: 90 });
    await shell.run("tile active left");
    assert.equal(seen(desktop, "Native").frame.width, desktop.width / 2);
    await shell.fails("info wl:none", "not-found", /no window/);
    await shell.fails(`set ${id} --title Other`, "unsupported", /only its program can/);
    assert.equal(await shell.run("wait title:Absent close"), null);
  });

  await t.step("keeps a title or a class text, whatever is in it", async () => {
    const trap = join(desktop.dir, "trap");
    const title = `a"; exec touch ${trap}; [title=".*"] kill, \\ '\${1}' (b`;
    await using _other = await launchWindow(desktop, title);
    await succeeds(desktop, ["wait", `title:${title}`, "appear"]);
    await succeeds(desktop, ["move", `title:${title}`, 300, 250]);
    assert.deepEqual(corner(seen(desktop, title)), { x: 300, y: 250 });
    await shell.fails("move title:N.tive 1 1", "not-found", /no window/);
    for (const backend of ["x11", "wayland"]) {
      const own = ["open", "--backend", backend, "--title", `${title}\nexec touch ${trap}`, "--position", "410,310"];
      await succeeds(desktop, [
        "close",
        await succeeds(desktop, [...own, ...backend === "x11" ? ["--class", title] : []]),
      ]);
    }
    await until(() => desktop.compositor.windows().length === 2);
    assert.throws(() => Deno.statSync(trap), Deno.errors.NotFound);
  });

  await t.step("lets a plugin place one that opens", async () => {
    await shell.run(`plugin load ${join(ROOT, "tests/compat/plugin.ts")}`);
    await shell.run(`plugin configure compat 'places={"Placed":{"x":222,"y":111}}'`);
    await using _placed = await launchWindow(desktop, "Placed");
    await until(() => corner(seen(desktop, "Placed")).x === 222);
    await shell.run("plugin unload compat");
  });

  await t.step("restores a layout that was saved on X11", async () => {
    const file = join(desktop.dir, "layout.json");
    {
      await using x11 = await startDesktop("openbox");
      const env = changeEnv(x11.env, { G_DEBUG: undefined });
      await using _ = new Child(["yad", "--title=Native", "--no-buttons"], { env });
      await using there = new Coprocess(x11);
      await there.run("wait title:Native appear");
      await there.run("set title:Native --position 250,180 --size 410x290");
      await there.run(`layout save ${file}`);
    }
    await succeeds(desktop, ["layout", "restore", file]);
    assert.deepEqual(corner(seen(desktop, "Native")), { x: 250, y: 180 });
    assert.deepEqual(await shell.run(`info ${id} --fields width,height`), { width: 410, height: 290 });
  });

  await t.step("watches one, and waits for its close", async () => {
    await using watcher = spawnGtkwin(desktop, ["watch", id, "--initial", "--events", "move,closed"]);
    await watcher.readLine();
    desktop.compositor.move("Native", 333, 222);
    assert.deepEqual(JSON.parse(await watcher.readLine()), { event: "move", id, x: 333, y: 222 });
    const closing = shell.run(`wait ${id} close`);
    native.child.kill();
    await closing;
    assert.deepEqual([JSON.parse(await watcher.readLine()), (await watcher.wait()).code], [{ event: "closed", id }, 0]);
  });
  await gtkwin(desktop, ["quit"]);
});

const scales = [2, 1];

for (const experiments of NAME === "gnome" ? [[], ["scale-monitor-framebuffer", "xwayland-native-scaling"]] : [[]]) {
  Deno.test(`places windows on two monitors at scales ${scales}, with ${experiments.at(-1) ?? "no experiment"}`, async () => {
    await using desktop = await startDesktop(NAME, { scales, width: 1920, height: 1200, experiments });
    await using shell = new Coprocess(desktop);
    await using _native = await launchWindow(desktop, "Native");
    await using _legacy = await launchWindow(desktop, "Legacy", "x11");
    await shell.run("open --title Own");
    await using nativeShell = new Coprocess(desktop, { env: { GDK_BACKEND: "wayland" } });
    await nativeShell.run("open --title Mine");
    const areas = desktop.compositor.workAreas();
    assert.equal(areas.length, 2);
    const leftToRight = (await shell.run("monitors")).sort((a, b) => a.x - b.x);
    const tooLargeForTheFirst = `--size 1200x900 --position 40,100 --monitor ${leftToRight[1].index}`;
    if (experiments.length > 0 || NAME !== "gnome") {
      assert.equal((await nativeShell.run(`open --title Large ${tooLargeForTheFirst}`)).warning, null);
      assert.ok(seen(desktop, "Large").frame.width >= 1200);
      await nativeShell.run("close title:Large");
    }
    for (const title of ["Native", "Legacy", "Own", "Mine"]) {
      for (const [at, area] of [...areas.entries()].reverse()) {
        const { index, workArea } = leftToRight[at];
        const owner = title === "Mine" ? nativeShell : shell;
        await owner.run(`tile title:${title} right --monitor ${index} --timeout 20`);
        const { height, ...rest } = seen(desktop, title).frame;
        assert.deepEqual(rest, { x: area.x + area.width / 2, y: area.y, width: area.width / 2 }, title);
        // A size is whole logical pixels, and a title bar that GNOME draws at scale 2 may be an odd number of its own.
        const spare = NAME === "gnome" && ["Legacy", "Own"].includes(title) ? 1 : 0;
        assert.ok(height >= area.height && height <= area.height + spare, `${title} is ${height} high`);
        const { frame, monitor } = await shell.run(`info title:${title}`);
        assert.deepEqual([monitor, frame.x + frame.width], [index, workArea.x + workArea.width]);
      }
    }
  });
}

Deno.test("keeps our window across two monitors when its content changes", async () => {
  await using desktop = await startDesktop(NAME, { scales: [1, 1], width: 800, height: 600 });
  for (const backend of ["x11", "wayland"]) {
    await using shell = new Coprocess(desktop, { env: { GDK_BACKEND: backend } });
    const { id } = await shell.run(`open --title ${backend} --text Hello --size 300x200 --position 100,100`);
    await shell.run(`resize ${id} 1100 300 --timeout 20`);
    const { frame } = seen(desktop, backend);
    assert.ok(frame.width >= 1100, backend);
    for (const text of ["One", "Two"]) {
      await shell.run(`set ${id} --text ${text}`);
      await shell.run(`screenshot ${id} ${join(desktop.dir, "shot.png")}`);
      await shell.run(`focus ${id} --timeout 20`);
      assert.deepEqual(seen(desktop, backend).frame, frame, backend);
    }
  }
});
