// A display that ssh forwards. socat stands in for sshd, and ends when its one connection does, as a logout would.
import assert from "node:assert/strict";
import { join } from "node:path";
import { changeEnv, Child, startDesktop, until } from "../support/mod.ts";
import { ended, exists, succeeds } from "./support.ts";

/** Relays a new display number to the desktop's server. `listenAt` gives socat's address for a number. */
async function relay(desktop, program, listenAt) {
  const server = `UNIX-CONNECT:/tmp/.X11-unix/X${desktop.env.DISPLAY.slice(1)}`;
  const number = 1000 + Deno.pid % 20000;
  const child = new Child([program, "-d", "-d", listenAt(number), server], desktop);
  await until(() => child.stderr.includes("listening on"), { message: () => child.describe() });
  return { number, child, [Symbol.asyncDispose]: () => child.stop() };
}

async function assertLetsGo(place, { child }) {
  const id = await succeeds(place, ["open", "--text", "Remote"]);
  const { pid } = JSON.parse(await succeeds(place, ["doctor", "--json"]));
  await succeeds(place, ["close", id]);
  await ended(pid);
  await child.wait();
}

Deno.test("an idle host lets go of a display at a port of this machine, and starts no bus that would hold it", async () => {
  await using desktop = await startDesktop("none");
  await using tunnel = await relay(desktop, "socat", (number) => `TCP4-LISTEN:${6000 + number},bind=127.0.0.1`);
  const bin = join(desktop.dir, "bin");
  Deno.mkdirSync(bin);
  Deno.writeTextFileSync(join(bin, "dbus-launch"), `#!/bin/sh\ntouch "$0.ran"; exit 1`, { mode: 0o755 });
  const env = changeEnv(desktop.env, {
    DISPLAY: `localhost:${tunnel.number}.0`,
    PATH: `${bin}:${desktop.env.PATH}`,
    GTKWIN_LINGER: "600",
    // GTK then asks the session bus for the accessibility bus, and warns that there is none.
    DBUS_SESSION_BUS_ADDRESS: undefined,
    GTK_A11Y: undefined,
    G_DEBUG: undefined,
  });
  await assertLetsGo({ env }, tunnel);
  assert.equal(exists(join(bin, "dbus-launch.ran")), false);
});

Deno.test("an idle host lets go of a Unix socket that sshd listens on", async () => {
  await using desktop = await startDesktop("none");
  // A process has the name that it was run by.
  const sshd = join(desktop.dir, "sshd");
  Deno.symlinkSync(desktop.env.PATH.split(":").map((folder) => join(folder, "socat")).find(exists), sshd);
  await using tunnel = await relay(desktop, sshd, (number) => `ABSTRACT-LISTEN:/tmp/.X11-unix/X${number}`);
  await assertLetsGo({ env: changeEnv(desktop.env, { DISPLAY: `:${tunnel.number}` }) }, tunnel);
});
