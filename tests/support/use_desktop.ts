import { type Desktop, type DesktopName, type DesktopOptions, startDesktop } from "./desktop.ts";
import { adoptEnv } from "./environment.ts";

/** Marks the process and not the isolate, since GTK's connection outlives a test file. */
const CLAIM = "GTKWIN_TEST_DESKTOP_OWNER";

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
  // The library still talks to the display in its own unload listener, which it adds later. A listener added during
  // the capture phase runs after all of those.
  addEventListener("unload", () => addEventListener("unload", () => desktop.abandon()), { capture: true });
  return desktop;
}
