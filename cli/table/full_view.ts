// Which command lines need a view of every program's windows, which a host on Wayland may not have.
import type { Invocation, WarningTime } from "./command.ts";

/** Whether a word can match any number of windows. An id, a name or `active` means at most one. */
export function matchesMany(word: unknown): boolean {
  return /^((title|class)[:=~]|(pid|type|workspace|state|monitor|not):)/.test(String(word));
}

/** Whether a command line is about every window that matches, whichever program has it. */
export function coversAllMatches({ params: { window, where, all } }: Invocation): boolean {
  if (window === undefined) return Boolean(all || where);
  return matchesMany(window) && Boolean(all);
}

/** Warns after a request that was about every window that matches. */
export function warnForAllMatches(call: Invocation): WarningTime | false {
  return coversAllMatches(call) && "after";
}
