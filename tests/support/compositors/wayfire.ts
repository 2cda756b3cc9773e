import { join } from "node:path";
import type { Child } from "../child.ts";
import { ensureSocketFolder, type Stage } from "../servers.ts";
import { untilReady } from "../start_up.ts";
import { HEADLESS_WLROOTS, readEnvironment } from "./compositor.ts";

/** Starts a headless Wayfire, whose foreign-toplevel plugin is on, as it is by default. */
export async function startWayfire(stage: Stage): Promise<Child> {
  const { env, start } = stage;
  ensureSocketFolder();
  const config = join(env.XDG_CONFIG_HOME, "wayfire.ini");
  const ready = join(env.XDG_RUNTIME_DIR, "ready");
  Deno.writeTextFileSync(
    config,
    `[core]
plugins = autostart decoration foreign-toplevel place
[autostart]
autostart_wf_shell = false
announce = env > ${ready}.part && mv ${ready}.part ${ready}
`,
  );
  // Wayfire runs as root only with this flag.
  const asRoot = Deno.uid() === 0 ? ["--with-great-power-comes-great-responsibility"] : [];
  const process = start(["wayfire", "--config", config, ...asRoot], HEADLESS_WLROOTS);
  const theirs = await untilReady(process, () => readEnvironment(ready));
  for (const name of ["DISPLAY", "WAYLAND_DISPLAY"]) env[name] = theirs[name];
  return process;
}
