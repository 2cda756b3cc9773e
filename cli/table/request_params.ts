// What the commands that make a request of the window manager have in common.
import type { Command } from "./command.ts";
import { all, timeout, where, window } from "./params.ts";
import * as geometry from "../../api/model/options/geometry_kinds.ts";

/** The flags of each command that makes a request of the window manager. */
export const request = { where, all, timeout };
/** The flag that names a monitor. */
export const monitor = {
  kind: geometry.monitor,
  help: "Monitor to go to or count from: index, name, current, primary, next or previous",
};
/** The flags of a request that may name a monitor. */
export const onMonitor = { monitor, ...request };

/** A command that takes only a window, and asks the window manager for one thing. */
export function simple(
  verb: string,
  summary: string,
  description: string,
): Command & { args: { window: typeof window }; flags: typeof request } {
  return { summary, description, args: { window }, flags: request, examples: [`gtkwin ${verb} "$id"`] };
}
