import assert from "node:assert/strict";
import { join } from "node:path";
import { GTK_MINOR } from "../ffi/abi/compiler.ts";
import { Child, runScript, startDesktop } from "../support/mod.ts";
import { assertStatus } from "./support.ts";

/** A session bus on which the portal is started when it is asked for, and then never takes its name. */
function busWithStuckPortal({ dir, env }) {
  const service = "[D-BUS Service]\nName=org.freedesktop.portal.Desktop\nExec=/bin/true\n";
  Deno.writeTextFileSync(join(dir, "org.freedesktop.portal.Desktop.service"), service);
  Deno.writeTextFileSync(
    join(dir, "bus.conf"),
    `<busconfig><type>session</type><listen>unix:path=${dir}/bus</listen><servicedir>${dir}</servicedir>
      <limit name="service_start_timeout">600000</limit>
      <policy context="default"><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>`,
  );
  return new Child(["dbus-daemon", `--config-file=${dir}/bus.conf`, "--nofork", "--print-address"], { env });
}

for (const name of ["weston", "none"]) {
  Deno.test(`opens a window though the portal hangs, and says so where GTK would ask it, on ${name}`, async () => {
    await using desktop = await startDesktop(name);
    await using bus = busWithStuckPortal(desktop);
    const source = `import { Window } from "@gtkwin/gtkwin";
      (await Window.open({ text: "Hello" })).destroy();`;
    const env = { DBUS_SESSION_BUS_ADDRESS: await bus.readLine() };
    // GTK's own wait is 25 s.
    const result = await runScript(desktop, source, { env, timeout: 24_000, flags: ["--allow-ffi"] });
    assertStatus(result);
    assert.equal(/warning: The desktop portal did not answer/.test(result.stderr), GTK_MINOR >= 16, result.stderr);
  });
}
