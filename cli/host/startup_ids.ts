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

/**
 * The options of a new window, less its start-up id if that has been used before. All the commands of a script inherit
 * the same id, and only the first window may use it.
 */
export function spendStartupId(options: WindowOptions): WindowOptions {
  const { startupId, ...others } = options;
  if (!startupId) return options;
  if (spent.has(startupId)) return others;
  spent.add(startupId);
  if (spent.size > MAX_REMEMBERED) spent.delete([...spent][0]);
  return options;
}
