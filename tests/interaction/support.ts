import assert from "node:assert/strict";
import { Handle } from "../../api/runtime/handle.ts";
import { closureCount } from "../../api/runtime/signals.ts";
import { Window } from "../../mod.ts";
import { open } from "../behaviour/harness.ts";
import { until, xdotool, xprop, xwininfo } from "../support/mod.ts";

/** Values that no argument here accepts. */
export const JUNK = [null, NaN, -1e12, Infinity, [], Symbol("junk"), 1n, "a\0b", "\ud800", "x".repeat(1 << 20)];

/** What `assert.throws` and `assert.rejects` expect of one of our errors. */
export function error(code, message = /./) {
  return { name: "GtkwinError", code, message };
}

/** The events of these names from now on, each as its data with `event`. */
export function record(source, ...names) {
  const seen = [];
  for (const event of names) source.on(event, (data) => seen.push({ event, ...data }));
  return seen;
}

/** Some fields of an object. */
export function pick(object, ...names) {
  return Object.fromEntries(names.map((name) => [name, object[name]]));
}

/** Where a window's own area starts, as the X server has it, in device pixels. */
export function ownCorner(xid) {
  const [{ x, y }, [left, , top] = [0, 0, 0]] = [xwininfo(xid), xprop(xid, "_GTK_FRAME_EXTENTS") ?? undefined];
  return { x: x + left, y: y + top };
}

/** Moves the real pointer to a point of a window's own area, then runs further xdotool commands. */
export function pointAt({ xid }, x, y, ...commands) {
  const corner = ownCorner(xid);
  return xdotool("mousemove", corner.x + x, corner.y + y, ...commands);
}

/** A window on X11 that has the keyboard. */
export async function openFocused(options) {
  const win = await open({ x: 200, y: 200, ...options });
  await win.focus({ timeout: 20_000 });
  return win;
}

/** Declares a test that must leave no handle or closure behind. */
export function test(name, body) {
  Deno.test(name, async () => {
    // The backend connects once, for good.
    new Window().destroy();
    const counts = () => [Handle.count, closureCount()];
    const before = counts();
    await body();
    await until(() => Window.list().length === 0);
    assert.deepEqual(counts(), before, "handles and closures");
  });
}
