// To repeat a failure, set GTKWIN_SEED to the seed that it printed.
import assert from "node:assert/strict";
import { runScript, setMonitors, startDesktop } from "../support/mod.ts";
import { assertStatus, report, runProgram, SEED as seed, times } from "./support.ts";

const chosen = Deno.env.get("GTKWIN_TEST_DESKTOP");
// What is freed is then overwritten, so that using it afterwards crashes and does not pass by luck.
const env = { G_SLICE: "always-malloc", MALLOC_PERTURB_: "165", G_DEBUG: "fatal-warnings,gc-friendly" };

// GTK logs a critical, in a C program too, if a key opens a menu whose place a move has just taken off every monitor.
// GDK counts only the first of these, which leaves no such place. openbox opens windows on the second.
const MONITORS = [{ x: 0, y: 0, width: 2560, height: 2048 }, { x: 0, y: 0, width: 1280, height: 1024, primary: true }];

for (const name of chosen ? [chosen] : ["openbox", "weston", "none"]) {
  Deno.test(`survives random sequences of operations, and settles every promise, on ${name}`, async () => {
    await using desktop = await startDesktop(name);
    if (desktop.backend === "x11" && name !== "xwayland") await setMonitors(MONITORS, desktop);
    const sequences = times(10, 300);
    console.log(`seed ${seed}`);
    const result = await runProgram(desktop, ["lifetime/main.ts", seed, sequences], env);
    assertStatus(result);
    const { steps, promises } = JSON.parse(result.stdout.trimEnd().split("\n").at(-1));
    assert.ok(steps > sequences * 10 && promises > sequences, `only ${steps} steps and ${promises} promises`);
    report(`${name}: seed ${seed}, ${sequences} sequences, ${steps} operations, ${promises} promises settled`);
  });
}

// GDK queues a layout when the window manager hands a hidden window back. That moment is too short to hit, so this asks.
Deno.test("destroys a hidden window that has a layout queued", async () => {
  await using desktop = await startDesktop("openbox");
  const source = `import { Window } from "@gtkwin/gtkwin";
    import { gdk, gtk } from "@gtkwin/gtkwin/ffi";
    const win = await Window.open();
    await win.hide();
    gdk.gdk_surface_request_layout(gtk.gtk_native_get_surface(win.handle));
    win.destroy();
    (await Window.open()).destroy();`;
  assertStatus(await runScript(desktop, source, { env }));
});

Deno.test("keeps nothing for a listener that is added as its window ends", async () => {
  await using desktop = await startDesktop("none");
  const source = `import { Window } from "@gtkwin/gtkwin";
    import { Handle } from "${new URL("../../api/runtime/handle.ts", import.meta.url)}";
    import { closureCount } from "${new URL("../../api/runtime/signals.ts", import.meta.url)}";
    import { WINDOW_EVENTS } from "${new URL("../../api/window/assembly.ts", import.meta.url)}";
    (await Window.open()).destroy();
    const [closures, win] = [closureCount(), await Window.open()];
    for (const name of Object.keys(WINDOW_EVENTS.sources)) {
      win.on("closed", () => Promise.try(() => win.on(name, () => {})).catch((error) => error.code || reportError(error)));
    }
    win.destroy();
    console.log(Handle.count, closureCount() - closures);`;
  const result = await runScript(desktop, source, { env });
  assertStatus(result);
  assert.equal(result.stdout, "0 0\n");
});

// With no window manager, GDK resizes and moves a window itself, under a grab that interrupts the press.
Deno.test("ends a press once when it starts a drag of an edge or a header bar, with no window manager", async () => {
  await using desktop = await startDesktop("none");
  const source = `import { Window } from "@gtkwin/gtkwin";
    import { assertTakesInput } from "${new URL("../interaction/real_input.ts", import.meta.url)}";
    import { until, xdotool } from "${new URL("../support/mod.ts", import.meta.url)}";
    const here = { env: Deno.env.toObject() };
    using win = await Window.open({ headerBar: true, text: "Hello", x: 300, y: 300, width: 300, height: 200 });
    await xdotool(here, "mousemove", "--window", win.xid, 1, 100, "click", 1);
    await assertTakesInput(here);
    await xdotool(here, "mousemove", "--window", win.xid, 60, 20, "mousedown", 1);
    await until(async () => (await xdotool(here, "mousemove_relative", 5, 0), win.x > 300));
    await xdotool(here, "mouseup", 1);
    await assertTakesInput(here);`;
  assertStatus(await runScript(desktop, source, { env }));
});
