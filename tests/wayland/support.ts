import assert from "node:assert/strict";
import { changeEnv, Child, until } from "../support/mod.ts";

/** The desktop that the runner has chosen for this file. */
export const NAME = Deno.env.get("GTKWIN_TEST_DESKTOP");

/** Options for a desktop that leaves gtkwin no way to ask its compositor. */
export function withoutLink(env = {}) {
  // GNOME without the extension keeps its bus, on which gtkwin learns what to advise.
  const bus = NAME === "gnome" ? {} : { DBUS_SESSION_BUS_ADDRESS: "disabled:" };
  return {
    extension: false,
    usualSocket: false,
    env: { ...bus, SWAYSOCK: undefined, ...env },
  };
}

/** The one window with a title, as the compositor has it. */
export function seen(desktop, title) {
  const found = desktop.compositor.windows().filter((window) => window.title === title);
  assert.equal(found.length, 1, `the compositor has ${found.length} windows called ${title}`);
  return found[0];
}

/** Another program's window, native or X11. Disposal ends it and waits for the compositor to let go of it. */
export async function launchWindow(desktop, title, backend = "wayland") {
  const env = changeEnv(desktop.env, { G_DEBUG: undefined, GDK_BACKEND: backend });
  const words = ["yad", `--title=${title}`, "--text=Another program", "--width=320", "--height=200", "--no-buttons"];
  const child = new Child(words, { env });
  const find = () => desktop.compositor.windows().find(({ pid, frame }) => pid === child.pid && frame.width > 0);
  await until(find, { timeout: 30_000, message: () => child.describe() });
  return {
    pid: child.pid,
    child,
    async [Symbol.asyncDispose]() {
      await child.stop();
      await until(() => !find());
    },
  };
}

/** The smallest rectangle around the pure red pixels of a screenshot, or null. */
export function redArea({ width, height, pixel }) {
  let [left, top, right, bottom] = [width, height, -1, -1];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [red, green, blue] = pixel(x, y);
      if (red < 250 || green > 5 || blue > 5) continue;
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
    }
  }
  return right < 0 ? null : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

/** Keeps each processor busy until the result is disposed. */
export function busy(desktop) {
  const stack = new AsyncDisposableStack();
  for (let count = 0; count < navigator.hardwareConcurrency; count++) {
    stack.use(new Child(["sh", "-c", "while :; do :; done"], { env: desktop.env }));
  }
  return stack;
}
