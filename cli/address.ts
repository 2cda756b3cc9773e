import { GtkwinError, quote } from "../api/model/errors.ts";
import { fnvHash } from "../api/model/hash.ts";
import type { BackendName } from "../mod.ts";
import { isAnotherUsers } from "./ownership.ts";

/** The variables of a process. */
export type Environment = Pick<Deno.Env, "get" | "toObject">;

/** Where the host of one display lives. */
export interface Address {
  backend: BackendName;
  /** The directory that only this user can enter. */
  directory: string;
  /** What the names of the host's files start with. */
  name: string;
}

const BACKENDS: readonly BackendName[] = ["x11", "wayland"];
const DISPLAY_VARIABLE = { x11: "DISPLAY", wayland: "WAYLAND_DISPLAY" } as const;
/** The longest path of a Unix socket on Linux, in bytes: the size of `sun_path`, less its NUL. */
const MAX_SOCKET_PATH = 107;
const GROUP_AND_OTHERS = 0o077;

/** The path of one of a host's files. */
export function hostFile(
  { directory, name }: Address,
  ending: "sock" | "log" | "lock" | "start" | "fifo" | "alive",
): string {
  return `${directory}/${name}.${ending}`;
}

/** Whether the environment names a display of this backend. */
export function hasDisplay({ backend }: Pick<Address, "backend">, env: Environment = Deno.env): boolean {
  return Boolean(env.get(DISPLAY_VARIABLE[backend]));
}

/** The hosts that this environment could use, best first. X11 leads, because it lets windows be placed. */
export function addresses(chosen: BackendName | undefined, env: Environment): Address[] {
  const named = (chosen ?? (env.get("GDK_BACKEND") || "*")).split(",");
  const allowed = [...new Set(named.flatMap((word) => BACKENDS.filter((name) => word === name || word === "*")))];
  if (allowed.length === 0) {
    throw new GtkwinError("unavailable", `Cannot use GDK_BACKEND=${quote(String(named))}. Set it to x11 or wayland.`);
  }
  const present = allowed.filter((backend) => hasDisplay({ backend }, env));
  return (present.length > 0 ? present : allowed).map((backend) => addressOf(backend, env));
}

/** The address of the host for this environment's display of a backend. */
export function addressOf(backend: BackendName, env: Environment = Deno.env): Address {
  const directory = hostDirectory(env);
  const given = env.get(DISPLAY_VARIABLE[backend]);
  // ":1", ":1.0" and "unix:1" are one display.
  const display = backend === "x11" ? (given ?? "").replace(/^(?:unix)?:(\d+)(?:\.0)?$/, "$1") : given || "wayland-0";
  const suitsFileName = /^[\w.-]{0,32}$/.test(display);
  return { backend, directory, name: `${backend}-${suitsFileName ? display : fnvHash(display).toString(16)}` };
}

// find_host in bin/gtkwin looks in the same places.
function hostDirectory(env: Environment): string {
  const runtime = runtimeDirectory(env);
  const numbered = `gtkwin-${Deno.uid()}`;
  if (runtime === undefined) return `${usableDirectory(env.get("TMPDIR")) ?? "/tmp"}/${numbered}`;
  // Under sudo -E, gtkwin 0.2.0 and older left a "gtkwin" directory of root's here, so the numbered name stands in.
  // Moving root's aside is not safe: root's host may still run, and would then write in ours. Once the numbered
  // directory is in use, it stays so even after root removes the other, so that a host in it is still found.
  const unnumbered = lstatIfThere(`${runtime}/gtkwin`);
  const useNumbered = unnumbered
    ? unnumbered.uid !== Deno.uid()
    : lstatIfThere(`${runtime}/${numbered}`)?.uid === Deno.uid();
  return `${runtime}/${useNumbered ? numbered : "gtkwin"}`;
}

/**
 * This user's runtime directory, if there is one. cron and sudo do not name it, and `sudo -E` names another user's, so
 * /run/user/UID is tried too.
 */
export function runtimeDirectory(env: Environment = Deno.env): string | undefined {
  const named = usableDirectory(env.get("XDG_RUNTIME_DIR"));
  if (named !== undefined) return named;
  const standard = `/run/user/${Deno.uid()}`;
  try {
    return checkDirectory(standard) ? standard : undefined;
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    return undefined;
  }
}

function usableDirectory(path: string | undefined): string | undefined {
  return path?.startsWith("/") && !isAnotherUsers(path) ? path.replace(/\/+$/, "") : undefined;
}

function lstatIfThere(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.lstatSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

/** Whether the directory exists. Throws `unavailable` if anyone else could reach into it. */
export function checkDirectory(directory: string): boolean {
  const info = lstatIfThere(directory);
  if (!info) return false;
  const refuse = (problem: string): never => {
    throw new GtkwinError(
      "unavailable",
      `Cannot use ${directory} for the host's socket: it ${problem}. Remove it, or set XDG_RUNTIME_DIR to another.`,
    );
  };
  if (info.isSymlink) refuse("is a symbolic link");
  if (!info.isDirectory) refuse("is not a directory");
  if (info.uid !== Deno.uid()) refuse(`belongs to another user (uid ${info.uid})`);
  const permissions = (info.mode ?? 0) & 0o777;
  if (permissions & GROUP_AND_OTHERS) refuse(`is open to other users (mode ${permissions.toString(8)})`);
  return true;
}

/** Connects to or listens on a host's socket. A path too long for a socket address is used from its directory. */
export async function atSocket<T>(address: Address, use: (path: string) => T | Promise<T>): Promise<T> {
  const path = hostFile(address, "sock");
  if (new TextEncoder().encode(path).length <= MAX_SOCKET_PATH) return await use(path);
  const before = await Promise.try(Deno.cwd).catch(() => "/");
  Deno.chdir(address.directory);
  try {
    return await use(`${address.name}.sock`);
  } finally {
    Deno.chdir(before);
  }
}
