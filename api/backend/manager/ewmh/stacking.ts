import { X } from "../../../../ffi/mod.ts";
import type { WindowType } from "../../../model/window_type.ts";
import { atom, root } from "../../xlib/connection.ts";
import { FROM_USER, readNumbers, sendMessage, typeOf } from "../../xlib/properties.ts";
import { activeWindow, clientList, hasManager, supports } from "../../xlib/window_manager.ts";
import { attributesOf, configure, outermost, treeOf } from "../../xlib/windows.ts";

/** The types of window that each have a layer of their own above ordinary windows. */
const OVERLAY_TYPES: readonly WindowType[] = ["dock", "splash", "notification"];
/** How far a chain of transient windows is followed. Programs can make such a chain a circle. */
const MAX_TRANSIENT_DEPTH = 8;

/** From bottom to top: a window, a sibling, and the windows that a request could put either of them past. */
export function stackAround(window: number, sibling: number | null): number[] {
  return bypassesManager(window, sibling) ? serverStackAround(window, sibling) : managedStackAround(window, sibling);
}

function managedStackAround(window: number, sibling: number | null): number[] {
  const canBePassed = (each: number): boolean => competes(each, window) && isUnrelated(each, window, sibling);
  return clientList("stacking").filter((each) => each === window || each === sibling || canBePassed(each));
}

// The X server stacks the root's children, which for managed windows are the window manager's frames.
function serverStackAround(window: number, sibling: number | null): number[] {
  const namedByFrame = new Map<number, number>();
  for (const each of [window, sibling]) {
    if (each) namedByFrame.set(outermost(each), each);
  }
  const stack: number[] = [];
  for (const child of treeOf(root)?.children ?? []) {
    const named = namedByFrame.get(child);
    if (named !== undefined) stack.push(named);
    else if (attributesOf(child)?.viewable && isUnrelated(child, window, sibling)) stack.push(child);
  }
  return stack;
}

// Window managers keep a transient window above its parent, so no request can reorder such relatives.
function isUnrelated(other: number, window: number, sibling: number | null): boolean {
  return !belongsTo(other, sibling ?? window) && !belongsTo(window, other) && !belongsTo(other, window);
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
  // Openbox ignores the sibling in _NET_RESTACK_WINDOW. So raise the window, and then each that is to be above it.
  const order = clientList("stacking").filter((each) => each !== window);
  const siblingIndex = order.indexOf(sibling);
  const higher = order.slice(side === "above" ? siblingIndex + 1 : siblingIndex);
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

// Whether `window` is visible whenever the workspace of `other` is. A negative workspace means all of them.
function sharesScreen(window: number, other: number): boolean {
  const [mine = -1] = readNumbers(window, "_NET_WM_DESKTOP");
  const [theirs = -1] = readNumbers(other, "_NET_WM_DESKTOP");
  const hidden = readNumbers(window, "_NET_WM_STATE").includes(atom("_NET_WM_STATE_HIDDEN"));
  return !hidden && (mine === theirs || mine < 0 || theirs < 0);
}

// A window's layer in EWMH's stacking order. Raising and lowering work only within a layer.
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

// Whether a window is transient for `ancestor`, directly or through other windows.
function belongsTo(window: number, ancestor: number, depth = MAX_TRANSIENT_DEPTH): boolean {
  const [parent] = readNumbers(window, "WM_TRANSIENT_FOR");
  return parent === ancestor || (parent > 0 && depth > 0 && belongsTo(parent, ancestor, depth - 1));
}
