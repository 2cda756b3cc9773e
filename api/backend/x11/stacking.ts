import { X } from "../../../ffi/mod.ts";
import type { Plan } from "../backend.ts";
import { atom, root } from "./connection.ts";
import { readNumbers, sendMessage } from "./properties.ts";
import { activeWindow, clientList, hasManager, supports } from "./window_manager.ts";
import { attributesOf, configure, outermost, treeOf } from "./windows.ts";

/** The source that EWMH messages give for the user's own wish, which window managers do not second-guess. */
export const FROM_USER = 2;

const OVERLAY_TYPES = ["DOCK", "SPLASH", "NOTIFICATION"];

/** Plans to put a window above or below a sibling, or with none, as far that way as its layer allows. */
export function planStacking(window: number, side: "above" | "below", sibling: number | null): Plan {
  const other = side === "above" ? "below" : "above";
  const direct = !hasManager() || [window, sibling].some((each) => each && attributesOf(each)?.overrideRedirect);
  // The windows on the wrong side, nearest first.
  const beyond = (): number[] => {
    const order = direct ? treeOf(root)?.children ?? [] : clientList("stacking");
    const index = order.indexOf(window);
    return side === "above" ? order.slice(index + 1) : order.slice(0, Math.max(0, index)).reverse();
  };
  const obstacle = (): number | undefined => {
    if (sibling) return beyond().find((each) => each === (direct ? outermost(sibling) : sibling));
    const layer = layerOf(window);
    return beyond().find((each) =>
      attributesOf(each)?.viewable &&
      (direct || (layerOf(each) === layer && !(side === "above" ? belongsTo(each, window) : belongsTo(window, each))))
    );
  };
  return {
    asked: sibling
      ? `a place ${side} window ${hex(sibling)}`
      : `the ${side === "above" ? "top" : "bottom"} of the stack`,
    actual: () => `${other} window ${hex(obstacle() ?? 0)}`,
    holds: () => obstacle() === undefined,
    send(): void {
      const mode = side === "above" ? X.Above : X.Below;
      if (!direct && supports("_NET_RESTACK_WINDOW")) {
        sendMessage(window, "_NET_RESTACK_WINDOW", [FROM_USER, sibling ?? 0, mode]);
      } else if (!sibling) configure(window, { stack_mode: mode });
      else if (direct) configure(window, { stack_mode: mode, sibling: outermost(sibling) });
      else configure(window, { stack_mode: mode });
    },
  };
}

/** A window id as the X tools write it. */
export function hex(window: number): string {
  return `0x${window.toString(16)}`;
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
