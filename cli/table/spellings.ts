import type { Command } from "./command.ts";
import { flagOf, isNegatable, type Param, type Params } from "./params.ts";

/** A flag as it can be typed. */
export interface Spelling {
  name: string;
  param: Param;
  negated: boolean;
}

/** A command's flags. Window options are loaded only for a command that takes them, which keeps the rest quick. */
export async function flagsOf({ flags, windowOptions }: Command): Promise<Params> {
  if (!windowOptions) return { ...flags };
  const { windowFlagsFor } = await import("./window_flags.ts");
  return { ...windowFlagsFor(windowOptions), ...flags };
}

/** Every way to type these flags, dashes included. */
export function spellingsOf(flags: Params): Map<string, Spelling> {
  const spellings = new Map<string, Spelling>();
  for (const [name, param] of Object.entries(flags)) {
    if (param.flag === false) continue;
    spellings.set(`--${flagOf(name, param)}`, { name, param, negated: false });
    if (isNegatable(param)) spellings.set(`--no-${flagOf(name, param)}`, { name, param, negated: true });
  }
  return spellings;
}
