// Through XWayland alone, gtkwin sees a part of the desktop. It has to say so, and claim nothing of the rest.
import assert from "node:assert/strict";
import { join } from "node:path";
import { assertFailed, Coprocess, succeeds } from "../cli/support.ts";
import { gtkwin, runScript, spawnGtkwin, startDesktop, until, withoutGpuNotice } from "../support/mod.ts";
import { launchWindow, NAME, seen, withoutLink } from "./support.ts";

const PARTIAL = /^gtkwin: warning: Some windows may be left out\. .* XWayland: .*native Wayland/;

Deno.test("beside a native window that has the focus", async (t) => {
  await using desktop = await startDesktop(NAME, withoutLink());
  await using legacy = await launchWindow(desktop, "Legacy", "x11");
  await using _native = await launchWindow(desktop, "Native");
  // sway would still list every window over its Wayland socket.
  desktop.env.WAYLAND_DISPLAY = "nowhere";
  await using shell = new Coprocess(desktop);
  desktop.compositor.focus("Native");
  await until(() => seen(desktop, "Native").focused);

  await t.step("warns that a list is partial", async () => {
    const listed = await gtkwin(desktop, ["list", "--all", "--fields", "title"]);
    assertFailed(listed, 0, PARTIAL);
    assert.equal(listed.stdout, "Legacy\n");
    assertFailed(await gtkwin(desktop, ["layout", "save", join(desktop.dir, "layout.json")]), 0, PARTIAL);
    assertFailed(await gtkwin(desktop, ["info", "--all", "title:a"]), 0, PARTIAL);
    assertFailed(await gtkwin(desktop, ["info", "--all", "not:state:sticky"]), 0, PARTIAL);
    assert.equal(await succeeds(desktop, ["info", "title:Legacy", "--fields", "pid"]), String(legacy.pid));
    const source = `import { desktop } from "@gtkwin/gtkwin";
      console.log(desktop.windows().length, desktop.find("title:Native").length);`;
    const { stdout, stderr } = await runScript(desktop, source, { flags: ["--allow-ffi"] });
    const lines = withoutGpuNotice(stderr).trimEnd().split("\n");
    assert.deepEqual([stdout, lines.map((line) => PARTIAL.test(line))], ["1 0\n", [true]]);
  });

  await t.step("gives no answer that depends on what it cannot see", async () => {
    const before = desktop.compositor.windows();
    const lines = ["wait title:Native close", "wait title:Native appear --timeout 0.1", "info title:Native"];
    lines.push("info active", "tile active left", "pointer", "raise title:Legacy", "lower title:Legacy");
    lines.push("info title=Native", "info title~^N", "info state:sticky", "info monitor:7", "info not:title:Legacy");
    for (const line of lines) await shell.fails(line, "unsupported", /XWayland/);
    assert.deepEqual(desktop.compositor.windows(), before);
  });

  await t.step("says so in doctor", async () => {
    const report = await succeeds(desktop, ["doctor"]);
    for (const feature of ["allWindows", "pointer", "stacking"]) {
      assert.match(report, new RegExp(`\\n${feature} +no +Cannot .* XWayland`));
    }
    assert.equal(/\nallWindows .*"gtkwin setup"/.test(report), NAME === "gnome");
  });

  await t.step("knows an X11 window that is active, and waits for its close", async () => {
    desktop.compositor.focus("Legacy");
    await shell.run("wait title:Legacy focused --timeout 20");
    assert.deepEqual(await shell.run("info active --fields title"), { title: "Legacy" });
    await shell.fails("wait title:Legacy close --timeout 0.1", "timeout", /to be closed/);
    await using waiting = spawnGtkwin(desktop, ["watch", "title:Legacy", "--initial"]);
    await waiting.readLine();
    const closing = shell.run("wait title:Legacy close");
    await succeeds(desktop, ["close", "title:Legacy"]);
    await closing;
    assert.equal((await waiting.wait()).code, 0);
  });
});

for (const backend of ["x11", "wayland"]) {
  Deno.test(`does what doctor says of each state, and nothing where it says no, on ${backend}`, async () => {
    await using desktop = await startDesktop(NAME, withoutLink({ GDK_BACKEND: backend }));
    await using shell = new Coprocess(desktop);
    const { features } = await shell.run("doctor");
    const states = { maximize: "maximized", fullscreen: "fullscreen", minimize: "minimized" };
    for (const same of ["alwaysOnTop", "keepBelow", "sticky", "skipTaskbar"]) states[same] = same;
    for (const [feature, state] of Object.entries(states)) {
      const { id } = await shell.open(`--title ${state} --size 300x200`);
      const line = `set ${id} --${state.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
      if (features[feature]) await shell.run(line);
      else await shell.fails(line, "unsupported", /^Cannot /);
      assert.equal(seen(desktop, state)[state], features[feature], state);
      await shell.run(`close ${id}`);
    }
    assert.equal(features.maximize, NAME !== "sway");
  });

  if (NAME !== "sway") continue;
  Deno.test(`does not pass a tiled window off as resized, on ${backend}`, async () => {
    await using desktop = await startDesktop(NAME, withoutLink({ GDK_BACKEND: backend }));
    await using shell = new Coprocess(desktop);
    const opened = await gtkwin(desktop, ["open", "--name", "a", "--title", "Tiled", "--size", "300x200"]);
    assertFailed(opened, 0, /^gtkwin: warning: .*asked for 300x200/);
    const { width } = await shell.run("info a");
    assert.ok(width > desktop.width - 10, `it says that it is ${width} wide`);
    await shell.fails("resize a 400 300 --timeout 0.3", "refused", /asked for 400x300/);
    assert.deepEqual([(await shell.run("info a")).width, seen(desktop, "Tiled").frame.width], [width, desktop.width]);
  });
}

const LAYOUTS = [[], ["scale-monitor-framebuffer"], ["scale-monitor-framebuffer", "xwayland-native-scaling"]];

for (const experiments of NAME === "gnome" ? LAYOUTS : []) {
  Deno.test(`tiles each of two monitors with different scales, with ${experiments.at(-1) ?? "no experiment"}`, async () => {
    const screens = { scales: [2, 1], width: 1920, height: 1200, experiments };
    await using desktop = await startDesktop(NAME, { ...screens, ...withoutLink() });
    await using shell = new Coprocess(desktop);
    const { id } = await shell.open("--title Tile");
    for (const [index, area] of desktop.compositor.workAreas().entries()) {
      await shell.run(`tile ${id} right --monitor ${index}`);
      assert.deepEqual(seen(desktop, "Tile").frame, { ...area, x: area.x + area.width / 2, width: area.width / 2 });
    }
  });
}

Deno.test("takes XWayland for a first use that needs it, and otherwise leaves GTK's choice alone", async () => {
  await using desktop = await startDesktop(NAME, withoutLink());
  const backendAfter = async (use, env) => {
    const source = `import { capabilities, desktop, init, Window } from "@gtkwin/gtkwin";
      try { ${use} } catch (error) { console.log(error.code); }
      console.log(capabilities().backend);`;
    return (await runScript(desktop, source, { flags: ["--allow-ffi"], env })).stdout.trim().replace("\n", " ");
  };
  assert.equal(await backendAfter("new Window({ width: 300, urgent: false })"), "wayland");
  for (const use of ["new Window({ x: 5 })", "new Window({ geometry: '+0+0' })", "desktop.pointer()"]) {
    assert.match(await backendAfter(use), /x11$/, use);
  }
  assert.equal(await backendAfter("new Window({ x: 5 })", { GDK_BACKEND: "wayland" }), "unsupported wayland");
  assert.equal(await backendAfter("new Window({ x: 5 })", { DISPLAY: undefined }), "unsupported wayland");
  assert.equal(await backendAfter("init({ backend: 'wayland' }); new Window({ x: 5 })"), "unsupported wayland");
});
