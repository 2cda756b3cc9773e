import { join } from "node:path";
import { i3Command, i3Window, visibleFrame } from "../support/mod.ts";

/** Adds lines to i3's configuration, and has i3 read it again. */
export function configure(desktop, ...lines) {
  const path = join(desktop.env.XDG_CONFIG_HOME, "i3", "config");
  Deno.writeTextFileSync(path, lines.join("\n") + "\n", { append: true });
  i3Command("reload", desktop);
}

/** The frame of a window on screen. i3's tree and the X server must agree on it. */
export function frameOf(which, desktop) {
  const { xid, frame } = i3Window(which, desktop);
  const onServer = visibleFrame(xid, desktop);
  const agree = Object.keys(frame).every((side) => frame[side] === onServer[side]);
  return agree ? frame : { inTree: frame, onServer };
}

/** Some of the facts that i3 has about a window. */
export function factsOf(which, ...names) {
  const window = i3Window(which);
  return Object.fromEntries(names.map((name) => [name, window[name]]));
}
