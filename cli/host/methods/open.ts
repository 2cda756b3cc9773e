import { stateOptions } from "../../../api/model/options/placement.ts";
import { option, optionError, words } from "../../../api/model/wording.ts";
import { type DesktopWindow, GtkwinError, Window, type WindowOptions } from "../../../mod.ts";
import type { JsonObject } from "../../protocol.ts";
import { windowFlags } from "../../table/window_flags.ts";
import { isGone, ours, unlessGone } from "../registry.ts";
import { spendStartupId } from "../startup_ids.ts";
import { attach, attachmentOf } from "./attachments.ts";
import { type Context, forEach, type Methods } from "./method.ts";

/** How long a window manager that ignored the options of a new window gets to follow a second request. */
const SECOND_CHANCE = 300;

/** The methods that make windows and change their options. */
export const openMethods: Pick<Methods, "open" | "set" | "answer" | "detach"> = {
  async open({ name = null, timeout = 0, hidden, attached, fields, closeOnEscape, log, ...given }, context) {
    const { windows } = context.host;
    windows.checkFree(name);
    const options = spendStartupId(resolved(given, context));
    const window = new Window(options);
    try {
      windows.rename(window, name);
      // A dialog's file must not block the windows of every other script.
      if (window.modal && !options.modal && !options.transientFor) window.group ??= `window ${windows.idOf(window)}`;
      if (attached) attach(window, context, fields);
      if (closeOnEscape) window.addShortcut("Escape", () => void window.close().catch(() => {}));
      // Appending would drop the markup before there is anything to take its place.
      if (log && window.markup === null) window.appendText("");
      if (!hidden) await window.show();
    } catch (error) {
      window.destroy();
      // Its user was quicker than the window manager's last word, and `answer` has how it ended.
      if (!(attached && isGone(error))) throw error;
    }
    if (!window.destroyed) windows.setLifetime(window, timeout);
    return { id: windows.idOf(window), warning: hidden ? null : await shortfall(window, options) };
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
    await forEach({ window: word, where, all }, context, async (window) => {
      if (name === undefined && timeout === undefined) return await window.set(options);
      const own = ours(window, "give a name or a timeout to");
      windows.checkFree(name, own);
      await own.set(options);
      if (own.destroyed) return;
      if (name !== undefined) windows.rename(own, name);
      if (timeout !== undefined) windows.setLifetime(own, timeout);
    });
  },

  answer: ({ window }, context) => attachmentOf(window, context).answer,
  detach: ({ window }, context) => attachmentOf(window, context).detach(),
};

/** Window options as the library takes them: with a window for each word that names one. */
export function resolved(given: JsonObject, { host }: Context): WindowOptions {
  return Object.fromEntries(
    Object.entries(given).map(([name, value]) => [
      name,
      windowFlags[name].window && typeof value === "string"
        ? ours(host.windows.one({ window: value }), "tie a window to")
        : value,
    ]),
  );
}

// Opening succeeds wherever the window lands. Asking again costs nothing if it is as wanted, and else gives the reason.
async function shortfall(window: DesktopWindow, options: WindowOptions): Promise<string | null> {
  const { x, y, width, height, geometry, center, tile, gravity } = options;
  // These may name another monitor now that the window is there.
  const isRelative = options.monitor === "next" || options.monitor === "previous" || options.monitor === "current";
  const monitor = isRelative ? unlessGone([window], (each) => each.monitor)[0] ?? undefined : options.monitor;
  const states = Object.entries(options).filter(([name, value]) => name in stateOptions && value !== false);
  const held = options.maximized || options.fullscreen || options.minimized;
  // A percentage counts from the monitor that the window is on, which its first placing may have changed.
  const repeatable = monitor !== undefined || [x, y].every((each) => typeof each !== "string");
  const placed = (x ?? y ?? width ?? height ?? geometry ?? tile) !== undefined || center;
  const placement = placed && repeatable && !held && { x, y, width, height, geometry, center, tile, monitor, gravity };
  if (!placement && states.length === 0) return null;
  try {
    const again = { ...placement, ...options.fullscreen && { monitor }, ...Object.fromEntries(states) };
    await window.set(again, { timeout: SECOND_CHANCE });
    return null;
  } catch (error) {
    if (!(error instanceof GtkwinError)) throw error;
    return isGone(error) ? null : error.message;
  }
}
