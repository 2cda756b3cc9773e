import { join } from "node:path";
import type { Child } from "./child.ts";
import type { Env, EnvChanges } from "./environment.ts";
import { until } from "./until.ts";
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
  env.DISPLAY = `:${await server.readLine()}`;
  return server;
}

/** Starts a headless weston. With `xwayland`, GTK is pointed at its X server. */
export async function startWeston({ env, width, height, start }: Stage, xwayland: boolean): Promise<Child> {
  const socket = "wayland-test";
  Deno.writeTextFileSync(join(env.XDG_CONFIG_HOME, "weston.ini"), WESTON_INI);
  // X servers create this folder; weston only expects it.
  if (xwayland && !Deno.readDirSync("/tmp").some(({ name }) => name === ".X11-unix")) {
    Deno.mkdirSync("/tmp/.X11-unix", { recursive: true });
    Deno.chmodSync("/tmp/.X11-unix", 0o1777);
  }
  const server = start([
    "weston",
    "--backend=headless-backend.so",
    "--use-pixman",
    `--socket=${socket}`,
    `--width=${width}`,
    `--height=${height}`,
    ...xwayland ? ["--xwayland"] : [],
  ]);
  const waiting = { timeout: 30_000, message: () => server.describe() };
  // The shell's own client is launched from the running event loop, after the socket and the output exist.
  await until(() => /launching .*weston-desktop-shell/.test(server.stderr), waiting);
  env.WAYLAND_DISPLAY = socket;
  if (xwayland) {
    env.DISPLAY = await until(() => /listening on display (:\d+)/.exec(server.stderr)?.[1], waiting);
    env.GDK_BACKEND = "x11";
  }
  return server;
}

/** Starts a private session bus and returns its address. */
export function startBus({ env, start }: Stage): Promise<string> {
  const address = `--address=unix:path=${env.XDG_RUNTIME_DIR}/wm-bus`;
  return start(["dbus-daemon", "--session", "--nofork", "--print-address", address]).readLine();
}
