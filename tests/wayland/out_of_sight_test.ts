// Windows that are minimized or on another workspace, where programs stop drawing.
import assert from "node:assert/strict";
import { Coprocess } from "../cli/support.ts";
import { Child, endStrays, startDesktop, until } from "../support/mod.ts";
import { askGnome } from "../support/compositors/gnome.ts";
import { launchWindow, NAME, seen } from "./support.ts";

const onSway = NAME === "sway" ? Deno.test : () => {};
const onGnome = NAME === "gnome" ? Deno.test : () => {};
const exceptOnSway = NAME === "sway" ? () => {} : Deno.test;

/** A desktop with two monitors, a shell, and another program's GTK 4 window called W at 100,120. */
async function setUp(backend = "wayland") {
  await using stack = new AsyncDisposableStack();
  const desktop = stack.use(await startDesktop(NAME, { scales: [1, 1] }));
  stack.use(endStrays(desktop));
  const source = `import { Window } from "${new URL("../../mod.ts", import.meta.url)}";
    await Window.open({ title: "W", width: 400, height: 300, x: 100, y: 120, text: "Hi" }, { timeout: 30_000 });
    console.log("open");`;
  const env = { ...desktop.env, GDK_BACKEND: backend };
  const program = stack.use(new Child([Deno.execPath(), "eval", "--no-config", source], { env }));
  await until(() => program.stdout.includes("open"), { timeout: 30_000, message: () => program.describe() });
  const shell = stack.use(new Coprocess(desktop));
  const run = async (...lines) => {
    for (const line of lines) await shell.run(line);
  };
  const owned = stack.move();
  const window = () => seen(desktop, "W");
  const layout = `${desktop.dir}/layout.json`;
  return { desktop, shell, run, window, layout, [Symbol.asyncDispose]: () => owned.disposeAsync() };
}

for (const backend of ["wayland", "x11"]) {
  exceptOnSway(`saves and restores a maximized ${backend} window out of sight, and keeps its normal size`, async () => {
    await using scene = await setUp(backend);
    const { run, window, layout } = scene;
    const normal = window().frame;
    for (
      const [hide, show] of [["minimize title:W", "unminimize title:W"], ["set title:W --workspace 2", "focus title:W"]]
    ) {
      await run("maximize title:W", hide, `layout save ${layout}`);
      assert.ok(window().maximized);
      await run(show, "unmaximize title:W");
      assert.deepEqual(window().frame, normal);

      await run("set title:W --workspace 0", "switch-workspace 0", `layout restore ${layout}`);
      assert.ok(window().maximized && (window().minimized || window().workspace === 2));
      await run(show, "unmaximize title:W");
      assert.deepEqual(window().frame, normal);
    }
  });
}

exceptOnSway("sizes a window before it goes out of sight, and says why it cannot afterwards", async () => {
  await using scene = await setUp();
  const { shell, run, window } = scene;
  await run("set title:W --tile right --workspace 2");
  assert.deepEqual([window().frame.x, window().frame.width, window().workspace], [640, 640, 2]);
  await run("focus title:W", "set title:W --maximized --minimized");
  await shell.fails("move-to-monitor title:W next", "unsupported", /out of sight/);
  assert.ok(window().maximized && window().minimized);
});

onGnome("resizes a native window that is covered or out of sight, and leaves nothing in the shell", async () => {
  await using desktop = await startDesktop(NAME);
  await using _window = await launchWindow(desktop, "W");
  await using _cover = await launchWindow(desktop, "Cover");
  await using shell = new Coprocess(desktop);
  const actors = () => askGnome(desktop, "Main.uiGroup.get_n_children()");
  const before = actors();
  for (const hide of ["maximize title:Cover", "minimize title:W", "set title:W --workspace 2"]) {
    await shell.run(hide);
    // A program may still draw one frame by itself.
    for (const width of [400, 500]) {
      await shell.run(`resize title:W ${width} 300 --timeout 20`);
      assert.equal(seen(desktop, "W").frame.width, width, hide);
    }
  }
  await until(() => actors() === before);
});

Deno.test("fits a native terminal in a frame, also one that it already fills as well as it can", async () => {
  await using desktop = await startDesktop(NAME);
  using _ = endStrays(desktop);
  await using shell = new Coprocess(desktop);
  const { id } = await shell.run("run --position 20,60 -- weston-terminal");
  const frame = () => desktop.compositor.windows().find(({ native }) => native).frame;
  // Some versions round to the nearest character and not down, so this starts from a size that it has taken.
  const first = frame();
  await shell.ask(`resize ${id} 600 300 --timeout 0.5`);
  await until(() => frame().width < first.width);
  const small = frame();
  for (const [{ width, height }, x] of [[small, 640], [small, 0], [first, 20]]) {
    await shell.run(`set-frame ${id} ${width + 2}x${height + 2}+${x}+100`);
    // sway keeps the larger frame around a program that has drawn no new size.
    const spare = NAME === "sway" && frame().width !== width ? 2 : 0;
    assert.deepEqual(frame(), { x, y: 100, width: width + spare, height: height + spare });
  }
});

onSway("places a window on a workspace that is out of sight, and leaves it there", async () => {
  await using scene = await setUp();
  const { desktop, shell, run, window } = scene;
  await run("focus title:W", "set title:W --workspace 4");
  const { current } = await shell.run("workspaces");
  for (const line of ["tile title:W right", "resize title:W 300 200", "center title:W", "move title:W 50 60"]) {
    await run(line);
    assert.equal(window().workspace, 4, line);
  }
  assert.deepEqual([window().frame.x, window().frame.y], [50, 60]);
  await run("run --tile right --workspace 5 -- xterm -T X");
  assert.deepEqual([seen(desktop, "X").workspace, seen(desktop, "X").frame.x], [5, 640]);
  assert.equal((await shell.run("workspaces")).current, current);
});

onSway("keeps a window's place as it changes monitor: minimized, fullscreen or with a workspace", async () => {
  await using scene = await setUp();
  const { shell, run, window, layout } = scene;
  const [normal, { workspace: first }] = [window().frame, window()];
  const beside = { ...normal, x: normal.x + 1280 };
  await run("minimize title:W", "move-to-monitor title:W next", "unminimize title:W");
  assert.deepEqual(window().frame, beside);
  await run("minimize title:W", `set title:W --workspace ${first}`, "focus title:W");
  assert.deepEqual(window().frame, normal);
  await run(`set title:W --workspace ${1 - first}`);
  assert.deepEqual(window().frame, beside);

  await run("fullscreen title:W", "move-to-monitor title:W next", `layout save ${layout}`, "unfullscreen title:W");
  assert.deepEqual(window().frame, normal);
  await run(`layout restore ${layout}`);
  assert.deepEqual([window().fullscreen, window().frame.x], [true, 0]);
  await run("minimize title:W");
  assert.deepEqual(await shell.run("info title:W --fields width,height"), { width: 400, height: 300 });
});

onSway("unminimizes a window elsewhere without ending fullscreen here", async () => {
  await using scene = await setUp();
  const { desktop, run, window } = scene;
  await using _ = await launchWindow(desktop, "Film");
  await run("set title:W --workspace 4", "minimize title:W", "focus title:Film", "fullscreen title:Film");
  await run("unminimize title:W");
  const { fullscreen, focused } = seen(desktop, "Film");
  assert.deepEqual([window().workspace, window().minimized, fullscreen, focused], [4, false, true, true]);
});
