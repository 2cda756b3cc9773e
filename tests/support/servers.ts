import { join } from "node:path";
import type { Child } from "./child.ts";
import type { Env, EnvChanges } from "./environment.ts";
import { announcement, untilReady } from "./start_up.ts";
import { WESTON_INI } from "./window_managers.ts";

/** What a server needs from the desktop that owns it. */
export interface Stage {
  /** Gains the variables by which clients find the server. */
  env: Env;
  width: number;
  height: number;
  start(command: string[], changes?: EnvChanges): Child;
}

/** An Xauthority file with one fresh cookie, valid for any address and display number. */
function authority(): Uint8Array {
  const counted = (bytes: Uint8Array) => [0, bytes.length, ...bytes];
  const scheme = new TextEncoder().encode("MIT-MAGIC-COOKIE-1");
  return Uint8Array.of(
    0xff,
    0xff,
    0,
    0,
    0,
    0,
    ...counted(scheme),
    ...counted(crypto.getRandomValues(new Uint8Array(16))),
  );
}

/** Starts Xvfb on a free display number, which it prints once it accepts clients. */
export async function startXvfb({ env, width, height, start }: Stage): Promise<Child> {
  const screen = `${width}x${height}x24`;
  // Display numbers are reused at once. The cookie keeps the clients of a killed server off its successor.
  env.XAUTHORITY = join(env.HOME, ".Xauthority");
  Deno.writeFileSync(env.XAUTHORITY, authority(), { mode: 0o600 });
  const flags = `-displayfd 1 -screen 0 ${screen} -dpi 96 -noreset -nolisten tcp`.split(" ");
  const server = start(["Xvfb", ...flags, "-auth", env.XAUTHORITY]);
  env.DISPLAY = `:${await announcement(server)}`;
  return server;
}

/** Makes the folder of X sockets. X servers create it; compositors only expect it. */
export function ensureSocketFolder(): void {
  if (Deno.readDirSync("/tmp").some(({ name }) => name === ".X11-unix")) return;
  Deno.mkdirSync("/tmp/.X11-unix", { recursive: true });
  Deno.chmodSync("/tmp/.X11-unix", 0o1777);
}

/** Starts a headless weston. With `xwayland`, GTK is pointed at its X server. */
export async function startWeston({ env, width, height, start }: Stage, xwayland: boolean): Promise<Child> {
  const socket = "wayland-test";
  Deno.writeTextFileSync(join(env.XDG_CONFIG_HOME, "weston.ini"), WESTON_INI);
  if (xwayland) ensureSocketFolder();
  const server = start([
    "weston",
    "--backend=headless-backend.so",
    "--use-pixman",
    `--socket=${socket}`,
    `--width=${width}`,
    `--height=${height}`,
    ...xwayland ? ["--xwayland"] : [],
  ]);
  // The shell's own client is launched from the running event loop, after the socket and the output exist.
  await untilReady(server, () => /launching .*weston-desktop-shell/.test(server.stderr));
  env.WAYLAND_DISPLAY = socket;
  if (xwayland) {
    env.DISPLAY = await untilReady(server, () => /listening on display (:\d+)/.exec(server.stderr)?.[1]);
    env.GDK_BACKEND = "x11";
  }
  return server;
}

/** Starts a private bus and returns its address. Only with `services` does it start the installed ones on demand. */
export function startBus({ env, start }: Stage, name = "bus", services = false): Promise<string> {
  const config = join(env.XDG_CONFIG_HOME, `${name}.conf`);
  Deno.writeTextFileSync(
    config,
    `<busconfig><type>session</type><listen>unix:path=${env.XDG_RUNTIME_DIR}/test-${name}</listen>
      ${services ? "<standard_session_servicedirs/>" : ""}
      <policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy>
    </busconfig>`,
  );
  return announcement(start(["dbus-daemon", `--config-file=${config}`, "--nofork", "--print-address"]));
}
