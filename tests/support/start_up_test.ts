// Each program that a desktop starts is replaced in turn, on PATH, by one that complains and exits.
import assert from "node:assert/strict";
import { join } from "node:path";
import { startDesktop } from "./mod.ts";

const BROKEN = `#!/bin/sh
[ "$1" = --version ] && echo 51.0 && exit
echo "Unknown option" >&2
exit 1
`;

const CASES = [
  ["none", "Xvfb"],
  ["openbox", "openbox"],
  ["xfwm4", "dbus-daemon"],
  ["weston", "weston"],
  ["gnome", "gnome-shell"],
  ["kwin", "kwin_wayland"],
  ["sway", "sway"],
  ["labwc", "labwc"],
  ["wayfire", "wayfire"],
];

for (const [desktop, program] of CASES) {
  Deno.test(`the ${desktop} desktop fails at once, with its output, when ${program} exits as it starts`, async () => {
    using cleanUp = new DisposableStack();
    const folder = cleanUp.adopt(Deno.makeTempDirSync(), (path) => Deno.removeSync(path, { recursive: true }));
    const path = cleanUp.adopt(Deno.env.get("PATH"), (path) => Deno.env.set("PATH", path));
    Deno.writeTextFileSync(join(folder, program), BROKEN, { mode: 0o755 });
    Deno.env.set("PATH", `${folder}:${path}`);

    const started = performance.now();
    await assert.rejects(startDesktop(desktop, { extension: false }), /exited as it started[^]*Unknown option/);
    assert.ok(performance.now() - started < 10_000);
  });
}
