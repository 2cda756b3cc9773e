import { join } from "node:path";
import type { Child } from "../child.ts";
import { ensureSocketFolder, type Stage } from "../servers.ts";
import { untilReady } from "../start_up.ts";
import { type Place, query } from "../tool.ts";
import { readEnvironment } from "./compositor.ts";

/** Starts a headless labwc, which has wlr-foreign-toplevel and no other way to be asked. Debian 12 lacks it. */
export async function startLabwc(stage: Stage): Promise<Child> {
  const { env, start } = stage;
  ensureSocketFolder();
  const ready = join(env.XDG_RUNTIME_DIR, "ready");
  const process = start(["labwc", "--startup", `sh -c "env > ${ready}.part && mv ${ready}.part ${ready}"`], {
    WLR_BACKENDS: "headless",
    WLR_RENDERER: "pixman",
    WLR_LIBINPUT_NO_DEVICES: "1",
  });
  const theirs = await untilReady(process, () => readEnvironment(ready));
  for (const name of ["DISPLAY", "WAYLAND_DISPLAY"]) env[name] = theirs[name];
  return process;
}

/** The titles of the windows that labwc lists for wlrctl, in a state such as "maximized" or "active" if one is given. */
export function toplevels(place: Place, state?: string): string[] {
  if (state === "maximized") return maximized(place);
  const listing = query(
    ["sh", "-c", 'wlrctl toplevel list "$@" || :', "sh", ...state ? [`state:${state}`] : []],
    place,
  );
  return listing.split("\n").filter(Boolean).map((line) => line.replace(/^[^:]*: /, "")).sort();
}

// wlrctl 0.2 finds no window by that state. The trace of its connection shows how many states each window has.
function maximized(place: Place): string[] {
  const trace = query(["sh", "-c", "WAYLAND_DEBUG=1 wlrctl toplevel list 2>&1"], place);
  const others = ["active", "minimized", "fullscreen"].flatMap((state) => toplevels(place, state));
  return [...trace.matchAll(/(#\d+)\.title\("(.*)"\)/g)].filter(([, handle, title]) => {
    const bytes = Number(new RegExp(`${handle}\\.state\\(array\\[(\\d+)`).exec(trace)?.[1]);
    return bytes / 4 > others.filter((each) => each === title).length;
  }).map(([, , title]) => title).sort();
}
