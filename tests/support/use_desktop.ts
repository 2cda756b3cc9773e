import { type Desktop, type DesktopName, type DesktopOptions, startDesktop } from "./desktop.ts";
import { adoptEnv } from "./environment.ts";

/** Marks the process and not the isolate, since GTK's connection outlives a test file. */
const CLAIM = "GTKWIN_TEST_DESKTOP_OWNER";

/** Listeners run in the order that they were added, so this one goes to the back whenever another arrives. */
function lastOnUnload(listener: () => void): void {
  const add = globalThis.addEventListener.bind(globalThis);
  add("unload", listener);
  globalThis.addEventListener = (...args: Parameters<typeof add>) => {
    add(...args);
    if (args[0] !== "unload") return;
    removeEventListener("unload", listener);
    add("unload", listener);
  };
}

/**
 * Starts a desktop for the whole of a test file and points this process at it. Call it at the top of the file, before
 * the library's first use. Without a name, GTKWIN_TEST_DESKTOP chooses, and then openbox.
 */
export async function useDesktop(name?: DesktopName, options?: DesktopOptions): Promise<Desktop> {
  if (Deno.env.get(CLAIM) === String(Deno.pid)) {
    throw new Error("GTK connects to one display per process. Run several test files with `deno task test`.");
  }
  const desktop = await startDesktop(name ?? Deno.env.get("GTKWIN_TEST_DESKTOP") as DesktopName | undefined, options);
  adoptEnv({ ...desktop.env, [CLAIM]: String(Deno.pid) });
  // The library still talks to the display in its own unload listener, which it adds later.
  lastOnUnload(() => desktop.abandon());
  return desktop;
}
