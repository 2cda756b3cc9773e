import { stateOptions } from "../../../api/model/options/placement.ts";
import { collectWarnings } from "../../../api/model/warnings.ts";
import { option, optionError, words } from "../../../api/model/wording.ts";
import { type DesktopWindow, GtkwinError, Window, type WindowOptions } from "../../../mod.ts";
import type { JsonObject } from "../../protocol.ts";
import { windowFlags } from "../../table/window_flags.ts";
import { isGone, ours, unlessGone } from "../registry.ts";
import { spendStartupId } from "../startup_ids.ts";
import { attach, attachmentOf } from "./attachments.ts";
import { type Context, forEach, type Methods } from "./method.ts";

/** How long a window manager that ignored the options of a new window gets to follow a second request. */
const REPEAT_TIMEOUT = 300;

/** The methods that make windows and change their options. */
export const openMethods: Pick<Methods, "open" | "set" | "answer" | "detach"> = {
  async open({ name = null, timeout = 0, hidden, attached, fields, closeOnEscape, log, ...given }, context) {
    const { windows } = context.host;
    windows.checkFree(name);
    const options = spendStartupId(resolved(given, context));
    const warnings: string[] = [];
    const window = collectWarnings(warnings, () => new Window(options));
    try {
      windows.rename(window, name);
      // A --ui file may make its window modal. In a group of its own, the window blocks no other script's windows.
      if (window.modal && !options.modal && !options.transientFor) window.group ??= `window ${windows.idOf(window)}`;
      if (attached) attach(window, context, fields);
      if (closeOnEscape) window.addShortcut("Escape", () => void window.close().catch(() => {}));
      // Appending nothing sizes the window for a log. With markup it is skipped, since appending drops the markup.
      if (log && window.markup === null) window.appendText("");
      if (!hidden) await window.show();
    } catch (error) {
      window.destroy();
      // The user may answer or close an attached window before `show` resolves. `answer` then reports how it ended.
      if (!(attached && isGone(error))) throw error;
    }
    if (!window.destroyed) windows.setLifetime(window, timeout);
    const id = windows.idOf(window);
    const misplacement = hidden ? null : await placementWarning(window, options);
    if (misplacement) warnings.push(misplacement);
    return { id, warning: warnings.join(" ") || null };
  },

  async set({ window: word, where, all, name, timeout, ...given }, context) {
    const { windows } = context.host;
    const options = resolved(given, context);
    if (name && all) {
      throw optionError(
        "invalid",
        words`Cannot use ${option("name")} and ${option("all")} together. A name belongs to one window.`,
      );
    }
    const warnings: string[] = [];
    const change = (window: DesktopWindow): Promise<void> => collectWarnings(warnings, () => window.set(options));
    await forEach({ window: word, where, all }, context, async (window) => {
      if (name === undefined && timeout === undefined) return await change(window);
      const own = ours(window, "give a name or a timeout to");
      windows.checkFree(name, own);
      await change(own);
      if (own.destroyed) return;
      if (name !== undefined) windows.rename(own, name);
      if (timeout !== undefined) windows.setLifetime(own, timeout);
    });
    // With `all`, each window gives the same warning.
    return warnings.length > 0 ? { warning: [...new Set(warnings)].join(" ") } : null;
  },

  answer: ({ window }, context) => attachmentOf(window, context).answer,
  detach: ({ window }, context) => attachmentOf(window, context).detach(),
};

/** Window options as the library takes them: with a window for each word that names one. */
export function resolved(given: JsonObject, { host }: Context): WindowOptions {
  const entries = Object.entries(given).map(([name, value]) => {
    if (!windowFlags[name]?.window || typeof value !== "string") return [name, value];
    const window = host.windows.one({ window: value });
    // Only `transientFor` may name another program's window.
    return [name, name === "transientFor" ? window : ours(window, "tie a window to")];
  });
  return Object.fromEntries(entries);
}

/**
 * Why a new window is not placed as asked, or `null` if it is. Showing a window succeeds wherever it lands, so this
 * asks for the place and the states again. That returns at once if they hold, and else fails with the reason.
 */
async function placementWarning(window: DesktopWindow, options: WindowOptions): Promise<string | null> {
  const monitor = chosenMonitor(window, options);
  const placement = repeatablePlacement({ ...options, monitor });
  const states = Object.entries(options).filter(([name, value]) => name in stateOptions && value !== false);
  if (!placement && states.length === 0) return null;
  const again: WindowOptions = { ...placement, ...Object.fromEntries(states) };
  if (options.fullscreen) again.monitor = monitor;
  try {
    await window.set(again, { timeout: REPEAT_TIMEOUT });
    return null;
  } catch (error) {
    if (!(error instanceof GtkwinError)) throw error;
    return isGone(error) ? null : error.message;
  }
}

// "next", "previous" and "current" may mean another monitor now that the window is shown, so take the one it is on.
function chosenMonitor(window: DesktopWindow, { monitor }: WindowOptions): WindowOptions["monitor"] {
  const isRelative = monitor === "next" || monitor === "previous" || monitor === "current";
  if (!isRelative) return monitor;
  const [present] = unlessGone([window], (each) => each.monitor);
  return present ?? undefined;
}

/** The options that place a window, if there are any and asking for them again would mean the same place. */
function repeatablePlacement(options: WindowOptions): WindowOptions | undefined {
  const { x, y, width, height, geometry, center, tile, gap, monitor, gravity } = options;
  const isPlaced = (x ?? y ?? width ?? height ?? geometry ?? tile) !== undefined || center;
  const isSizedByManager = options.maximized || options.fullscreen || options.minimized;
  // A percentage counts from the monitor that the window is on, which the first placing may have changed.
  const isRepeatable = monitor !== undefined || [x, y].every((each) => typeof each !== "string");
  if (!isPlaced || !isRepeatable || isSizedByManager) return undefined;
  return { x, y, width, height, geometry, center, tile, gap, monitor, gravity };
}
