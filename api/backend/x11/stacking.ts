import { X } from "../../../ffi/mod.ts";
import type { Plan } from "../backend.ts";
import { atom, root } from "./connection.ts";
import { readNumbers, sendMessage } from "./properties.ts";
import { activeWindow, clientList, hasManager, supports } from "./window_manager.ts";
import { attributesOf, configure, outermost, treeOf } from "./windows.ts";

/** The source that EWMH messages give for the user's own wish, which window managers do not second-guess. */
export const FROM_USER = 2;

const OVERLAY_TYPES = ["DOCK", "SPLASH", "NOTIFICATION"];

/** Plans to put a window directly above or below a sibling, or with none, as far that way as its layer allows. */
export function planStacking(window: number, side: "above" | "below", sibling: number | null): Plan {
  const direct = !hasManager() || [window, sibling].some((each) => each && attributesOf(each)?.overrideRedirect);
  const other = sibling && direct ? outermost(sibling) : sibling;
  const self = direct ? outermost(window) : window;
  const stack = (): number[] => direct ? treeOf(root)?.children ?? [] : [...clientList("stacking")];
  const competes = (each: number): boolean =>
    direct ? attributesOf(each)?.viewable === true : sharesScreen(each, window) && layerOf(each) === layerOf(window);

  // Says what is in the way, if anything is.
  const obstacle = (): string | undefined => {
    const order = side === "above" ? stack() : stack().reverse();
    const [at, otherAt] = [order.indexOf(self), other ? order.indexOf(other) : -1];
    if (other && otherAt > at) return `still on the other side of window ${hex(other)}`;
    const found = (other ? order.slice(otherAt + 1, at) : order.slice(at + 1)).find((each) =>
      competes(each) && !belongsTo(each, other ?? window) && !belongsTo(window, each) && !belongsTo(each, window)
    );
    return found && !other
      ? `${side === "above" ? "below" : "above"} window ${hex(found)}`
      : found
      ? `apart from it`
      : undefined;
  };

  return {
    asked: sibling
      ? `a place ${side} window ${hex(sibling)}`
      : `the ${side === "above" ? "top" : "bottom"} of the stack`,
    actual: () => obstacle() ?? "there",
    holds: () => obstacle() === undefined,
    send(): void {
      const mode = side === "above" ? X.Above : X.Below;
      if (direct || !supports("_NET_RESTACK_WINDOW")) {
        return configure(window, { stack_mode: mode, sibling: other ?? undefined });
      }
      const restack = (each: number, to: number): void => sendMessage(each, "_NET_RESTACK_WINDOW", [FROM_USER, 0, to]);
      if (!other) return restack(window, mode);
      // Openbox ignores the sibling in this message. So raise the window, and then in turn each that is to be above it.
      const order = stack().filter((each) => each !== window);
      const over = order.slice(order.indexOf(other) + Number(side === "above")).filter((each) =>
        each === other || competes(each)
      );
      for (const each of [window, ...over]) restack(each, X.Above);
    },
  };
}

/** A window id as the X tools write it. */
export function hex(window: number): string {
  return `0x${window.toString(16)}`;
}

// Whether one window can cover another when that one's workspace is on screen.
function sharesScreen(window: number, other: number): boolean {
  const [mine = -1, theirs = -1] = [window, other].map((each) => readNumbers(each, "_NET_WM_DESKTOP")[0]);
  const hidden = readNumbers(window, "_NET_WM_STATE").includes(atom("_NET_WM_STATE_HIDDEN"));
  return !hidden && (mine === theirs || mine < 0 || theirs < 0);
}

// EWMH's stacking order: no request takes a window out of its layer.
function layerOf(window: number): string {
  const [type] = readNumbers(window, "_NET_WM_WINDOW_TYPE");
  const states = readNumbers(window, "_NET_WM_STATE");
  const has = (name: string): boolean => states.includes(atom(`_NET_WM_STATE_${name}`));
  if (type === atom("_NET_WM_WINDOW_TYPE_DESKTOP")) return "desktop";
  if (has("BELOW")) return "below";
  if (has("FULLSCREEN") && activeWindow() === window) return "fullscreen";
  return OVERLAY_TYPES.find((name) => type === atom(`_NET_WM_WINDOW_TYPE_${name}`)) ??
    (has("ABOVE") ? "above" : "normal");
}

// A transient window stays above the one that it belongs to.
function belongsTo(window: number, ancestor: number, depth = 8): boolean {
  const [parent] = readNumbers(window, "WM_TRANSIENT_FOR");
  return parent === ancestor || (parent > 0 && depth > 0 && belongsTo(parent, ancestor, depth - 1));
}
