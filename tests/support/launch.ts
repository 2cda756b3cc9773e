import { Child } from "./child.ts";
import { changeEnv } from "./environment.ts";
import { xprop, xpropNumbers } from "./properties.ts";
import type { Place } from "./tool.ts";
import { until } from "./until.ts";
import { classedWindows, windowExists, xwininfo } from "./windows.ts";

/** Another program with a window on screen. Disposal ends it and waits for the window to go. */
export interface Program extends AsyncDisposable {
  readonly pid: number;
  readonly xid: number;
  readonly child: Child;
}

/** Ties a window to the child that owns it. */
export function asProgram(child: Child, xid: number, place: Place): Program {
  const gone = () => {
    try {
      return !windowExists(xid, place);
    } catch {
      return true; // So is the server.
    }
  };
  return {
    pid: child.pid,
    xid,
    child,
    async [Symbol.asyncDispose]() {
      await child.stop();
      await until(gone, { message: `the window of ${child.describe()} to go` });
    },
  };
}

function isShown(xid: number, place: Place & { name?: string }): boolean {
  const { mapState, overrideRedirect } = xwininfo(xid, place);
  if (mapState !== "IsViewable") return false;
  // KWin maps a window before it lists it.
  if (place.name !== "kwin_x11" || overrideRedirect) return true;
  return xpropNumbers("root", "_NET_CLIENT_LIST", place)?.includes(xid) ?? false;
}

/** Starts a real X11 program (`["xterm"]`, `["xclock"]`, `["yad", "--text", "GTK 3"]`) and waits for its window. */
export async function launch(place: Place, command: string | readonly string[]): Promise<Program> {
  // Other programs' warnings are not ours to fail on.
  const env = changeEnv(place.env, { G_DEBUG: undefined, GDK_BACKEND: "x11" });
  const words = typeof command === "string" ? [command] : command;
  const known = new Set(classedWindows(place));
  const child = new Child(words, { env });
  const isIts = (xid: number) => {
    const pid = xpropNumbers(xid, "_NET_WM_PID", place)?.[0];
    // Programs as old as xclock give their command line and no pid.
    if (pid) return pid === child.pid;
    // Tk gives neither.
    return words[0] === "wish" || String(xprop(xid, "WM_COMMAND", place)) === String(words);
  };
  const find = () => classedWindows(place).find((xid) => !known.has(xid) && isIts(xid) && isShown(xid, place));
  try {
    const xid = await until(find, { timeout: 30_000, message: () => `a window from ${child.describe()}` });
    return asProgram(child, xid, place);
  } catch (error) {
    await child.stop();
    throw error;
  }
}
