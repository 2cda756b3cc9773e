import { join } from "node:path";

/** A complete environment: pass it with `clearEnv: true`. */
export type Env = Record<string, string>;

/** Changes to an environment; `undefined` removes a variable. */
export type EnvChanges = Record<string, string | undefined>;

/** Whatever could lead a child to the user's own desktop, or make GTK behave differently from one machine to the next. */
const SESSION =
  /^(DISPLAY$|XAUTHORITY$|WAYLAND_|DBUS_|XDG_|GDK_|GTK_|GSK_|G_|LC_|LANG|SESSION_|DESKTOP_|I3SOCK$|SWAYSOCK$|FORCE_COLOR$)/;

// Found before HOME becomes private, or every child would start with an empty module cache.
const DENO_DIR = Deno.env.get("DENO_DIR") ??
  join(Deno.env.get("XDG_CACHE_HOME") ?? join(Deno.env.get("HOME") ?? "/", ".cache"), "deno");

/** A copy of `env` with `changes` applied. */
export function changeEnv(env: Env, changes: EnvChanges = {}): Env {
  const entries = Object.entries({ ...env, ...changes });
  return Object.fromEntries(entries.filter((entry): entry is [string, string] => entry[1] !== undefined));
}

/** This process's environment with no display, no session bus and no GTK settings. */
export function headlessEnv(): Env {
  return {
    ...Object.fromEntries(Object.entries(Deno.env.toObject()).filter(([name]) => !SESSION.test(name))),
    DENO_DIR,
    DENO_NO_UPDATE_CHECK: "1",
    NO_COLOR: "1",
    LANG: "C.UTF-8",
    // Left unset, GLib would launch a bus of its own that outlives the test.
    DBUS_SESSION_BUS_ADDRESS: "disabled:",
    GSETTINGS_BACKEND: "memory",
    GIO_USE_VFS: "local",
    NO_AT_BRIDGE: "1",
    GTK_A11Y: "none",
    GSK_RENDERER: "cairo",
    G_DEBUG: Deno.env.get("GTKWIN_TEST_G_DEBUG") ?? "fatal-warnings",
  };
}

/** Creates a home, configuration and runtime folder under `dir`, and returns an environment that uses them. */
export function privateEnv(dir: string): Env {
  const folders = { HOME: join(dir, "home"), XDG_CONFIG_HOME: join(dir, "config"), XDG_RUNTIME_DIR: join(dir, "run") };
  for (const folder of Object.values(folders)) Deno.mkdirSync(folder, { mode: 0o700 });
  return { ...headlessEnv(), ...folders };
}

/** Replaces this process's environment, which is also the one that C libraries read. */
export function adoptEnv(env: Env): void {
  for (const name of Object.keys(Deno.env.toObject())) if (!(name in env)) Deno.env.delete(name);
  for (const [name, value] of Object.entries(env)) Deno.env.set(name, value);
}
