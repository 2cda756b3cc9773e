import { X } from "../../../../ffi/mod.ts";
import type { WindowType } from "../../../model/window_type.ts";
import { atom, root } from "../../xlib/connection.ts";
import { FROM_USER, readNumbers, sendMessage, typeOf } from "../../xlib/properties.ts";
import { activeWindow, clientList, hasManager, supports } from "../../xlib/window_manager.ts";
import { attributesOf, configure, outermost, treeOf } from "../../xlib/windows.ts";

const OVERLAY_TYPES: readonly WindowType[] = ["dock", "splash", "notification"];

/** From bottom to top: a window, a sibling, and the windows that a request could put either of them past. */
export function stackAround(window: number, sibling: number | null): number[] {
  const isRival = (each: number): boolean =>
    !belongsTo(each, sibling ?? window) && !belongsTo(window, each) && !belongsTo(each, window);
  if (!bypassesManager(window, sibling)) {
    const named = [window, sibling];
    return clientList("stacking").filter((each) => named.includes(each) || (competes(each, window) && isRival(each)));
  }
  const named = new Map([window, sibling].flatMap((each) => each ? [[outermost(each), each]] : []));
  return (treeOf(root)?.children ?? []).flatMap((child) =>
    named.get(child) ?? (attributesOf(child)?.viewable && isRival(child) ? [child] : [])
  );
}

/** Asks for a window to go directly above or below a sibling, or with none, as far that way as its layer allows. */
export function sendStacking(window: number, side: "above" | "below", sibling: number | null): void {
  const mode = side === "above" ? X.Above : X.Below;
  if (bypassesManager(window, sibling)) {
    return configure(window, { stack_mode: mode, sibling: sibling ? outermost(sibling) : undefined });
  }
  if (!supports("_NET_RESTACK_WINDOW")) return configure(window, { stack_mode: mode, sibling: sibling ?? undefined });
  const restack = (each: number, to: number): void => sendMessage(each, "_NET_RESTACK_WINDOW", [FROM_USER, 0, to]);
  if (!sibling) return restack(window, mode);
  // Openbox ignores the sibling in this message. So raise the window, and then in turn each that is to be above it.
  const order = clientList("stacking").filter((each) => each !== window);
  const higher = order.slice(order.indexOf(sibling) + (side === "above" ? 1 : 0));
  for (const each of [window, ...higher.filter((each) => each === sibling || competes(each, window))]) {
    restack(each, X.Above);
  }
}

function bypassesManager(window: number, sibling: number | null): boolean {
  return !hasManager() || [window, sibling].some((each) => each && attributesOf(each)?.overrideRedirect);
}

function competes(window: number, other: number): boolean {
  return sharesScreen(window, other) && layerOf(window) === layerOf(other);
}

// Whether one window can cover another when that one's workspace is on screen.
function sharesScreen(window: number, other: number): boolean {
  const [mine = -1, theirs = -1] = [window, other].map((each) => readNumbers(each, "_NET_WM_DESKTOP")[0]);
  const hidden = readNumbers(window, "_NET_WM_STATE").includes(atom("_NET_WM_STATE_HIDDEN"));
  return !hidden && (mine === theirs || mine < 0 || theirs < 0);
}

// EWMH's stacking order: no request takes a window out of its layer.
function layerOf(window: number): string {
  const type = typeOf(window);
  const states = readNumbers(window, "_NET_WM_STATE");
  const has = (name: string): boolean => states.includes(atom(`_NET_WM_STATE_${name}`));
  if (type === "desktop") return "desktop";
  if (has("BELOW")) return "below";
  if (has("FULLSCREEN") && activeWindow() === window) return "fullscreen";
  if (OVERLAY_TYPES.includes(type)) return type;
  return has("ABOVE") ? "above" : "normal";
}

// A transient window stays above the one that it belongs to.
function belongsTo(window: number, ancestor: number, depth = 8): boolean {
  const [parent] = readNumbers(window, "WM_TRANSIENT_FOR");
  return parent === ancestor || (parent > 0 && depth > 0 && belongsTo(parent, ancestor, depth - 1));
}
