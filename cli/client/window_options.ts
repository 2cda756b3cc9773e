import { checkConsistent } from "../../api/model/options/constraints.ts";
import { checkOptions } from "../../api/model/options/table.ts";
import type { JsonObject } from "../protocol.ts";
import type { Command } from "../table/command.ts";
import { windowFlagsFor } from "../table/window_flags.ts";

/** Throws `invalid` for window options that contradict each other. Only a host can check those that name a window. */
export function checkWindowOptions(params: JsonObject, which: Command["windowOptions"]): void {
  const flags = windowFlagsFor(which);
  // `window` marks an option whose value names another window.
  const options = Object.entries(params).filter(([option]) => option in flags && !flags[option].window);
  checkConsistent(checkOptions(Object.fromEntries(options)));
}
