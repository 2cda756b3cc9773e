import type { WindowOptions } from "../../mod.ts";

// A launcher's start-up id or activation token stands for one action of the user's, and so serves one window.

const MAX_REMEMBERED = 256;
const spent = new Set<string>();

/**
 * Drops the id that the host has inherited from the command that started it, which GTK would apply to any window. Call
 * it before GTK is loaded.
 */
export function dropInheritedStartupId(): void {
  Deno.env.delete("DESKTOP_STARTUP_ID");
  Deno.env.delete("XDG_ACTIVATION_TOKEN");
}

/** The options of a new window, without a start-up id that has been used before. A script's commands share one. */
export function spendStartupId(options: WindowOptions): WindowOptions {
  const { startupId, ...others } = options;
  if (!startupId) return options;
  if (spent.has(startupId)) return others;
  spent.add(startupId);
  if (spent.size > MAX_REMEMBERED) spent.delete([...spent][0]);
  return options;
}
