import { join } from "node:path";
import type { Child } from "../child.ts";
import { ensureSocketFolder, type Stage } from "../servers.ts";
import { untilReady } from "../start_up.ts";
import { HEADLESS_WLROOTS, readEnvironment } from "./compositor.ts";

/** Starts a headless labwc, which has wlr-foreign-toplevel and no other way to be asked. Debian 12 lacks it. */
export async function startLabwc(stage: Stage): Promise<Child> {
  const { env, start } = stage;
  ensureSocketFolder();
  const ready = join(env.XDG_RUNTIME_DIR, "ready");
  const process = start(
    ["labwc", "--startup", `sh -c "env > ${ready}.part && mv ${ready}.part ${ready}"`],
    HEADLESS_WLROOTS,
  );
  const theirs = await untilReady(process, () => readEnvironment(ready));
  for (const name of ["DISPLAY", "WAYLAND_DISPLAY"]) env[name] = theirs[name];
  return process;
}
