// Each kind of question on a Wayland desktop, as a native window and through XWayland.
import assert from "node:assert/strict";
import { assertFailed, succeeds } from "../cli/support.ts";
import { gtkwin, spawnGtkwin, until, useDesktop } from "../support/mod.ts";
import { useKeyboard } from "./keyboard.ts";
import { launchWindow, seen } from "./support.ts";

const desktop = await useDesktop(undefined, { width: 800, height: 600 });
const { compositor } = desktop;
const press = useKeyboard(desktop);

const isAsking = () => compositor.windows().some(({ title, focused }) => title === "Asking" && focused);

/** Runs a question, checks that it is inside the work area, presses some keys and gives what it printed. */
async function answer(words, keys, options) {
  await using command = spawnGtkwin(desktop, [...words, "--title", "Asking"], options);
  await until(isAsking, { timeout: 30_000, message: () => command.describe() });
  const [area] = compositor.workAreas();
  const { frame } = seen(desktop, "Asking");
  assert.ok(frame.height <= area.height, `${words[1]} is ${frame.height} high`);
  await press(...keys.split(" "));
  const { code, stdout, stderr } = await command.wait();
  assert.deepEqual([code, stderr], [0, ""]);
  await until(() => !compositor.windows().some(({ title }) => title === "Asking"));
  return stdout;
}

for (const backend of ["wayland", "x11"]) {
  Deno.test(`questions fit the screen and take their keys, with the ${backend} backend`, async () => {
    const ask = (words, keys, options) => answer([...words, "--backend", backend], keys, options);
    const list = ["ask", "choice", "Which?", "--multiple", "--column", "Name", "--column", "Size"];
    assert.equal(await ask(list, "Down space Return", { stdin: "a\t1\nb\t2\n" }), "b\t2\n");
    const form = ["ask", "form", "New", "number:N=4", "date:D=2030-01-31", "choice:C=x|y", "check:K", "file:F=/f"];
    assert.equal(await ask(form, "Up Return"), "5\n2030-01-31\nx\nfalse\n/f\n");
    assert.equal(await ask(["message", "line\n".repeat(71), "--kind", "warning"], "Return"), "");
    if (backend === "x11") return;
    assert.equal(await ask(["ask", "date", "When?", "--value", "2030-01-31"], "Up Return"), "2030-02-01\n");
    assert.equal(await ask(["ask", "color", "Which?", "--value", "teal"], "Return"), "#008080\n");
    await succeeds(desktop, ["quit"]);
  });
}

Deno.test("a question belongs to another program's X11 window, and is refused a native one", async () => {
  await using _native = await launchWindow(desktop, "Native");
  await using _x11 = await launchWindow(desktop, "Other", "x11");
  assertFailed(
    await gtkwin(desktop, ["message", "Hi", "--transient-for", "title:Native"]),
    4,
    /Wayland does not allow/,
  );
  await using _asking = spawnGtkwin(desktop, ["message", "Hi", "--title", "Asking", "--transient-for", "title:Other"]);
  await until(isAsking, { timeout: 30_000 });
  // A question asks for the keyboard once it counts as shown, and would take it back from a window focused before that.
  await until(async () => await succeeds(desktop, ["info", "title=Asking", "--fields", "visible"]) === "true");
  compositor.focus("Other");
  await until(() => seen(desktop, "Other").focused);
  const titles = compositor.windows().map(({ title }) => title);
  assert.ok(titles.indexOf("Asking") > titles.indexOf("Other"), titles.join());
});
