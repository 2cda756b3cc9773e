import { X } from "../../../ffi/mod.ts";
import type { Axis, Edge, StateName, WindowState } from "../../model/state.ts";
import { atom, root } from "./connection.ts";
import { isTiledByI3 } from "./i3.ts";
import { FROM_USER, readNumbers, sendMessage } from "./properties.ts";
import { isShaded, sendShaded } from "./shading.ts";
import { activeWindow, focusedToplevel, hasManager, isMutter, managedState, managerIs } from "./window_manager.ts";
import { mapWindow } from "./windows.ts";
import { isSway } from "./xwayland.ts";

/** `_NET_WM_DESKTOP` of a sticky window: 0xFFFFFFFF, read as a signed number. */
export const ALL_WORKSPACES = -1;

/** The edges at which a tile of sway or i3 counts as tiled. */
export const ALL_EDGES: readonly Edge[] = ["top", "right", "bottom", "left"];

/** The layer of ordinary windows in `_WIN_LAYER`, from the GNOME hints that came before EWMH. */
const NORMAL_LAYER = 4;

/** The atoms in `_NET_WM_STATE` that stand for each state. */
export const STATE_ATOMS: Record<Exclude<StateName, "minimized">, readonly string[]> = {
  maximized: ["_NET_WM_STATE_MAXIMIZED_VERT", "_NET_WM_STATE_MAXIMIZED_HORZ"],
  fullscreen: ["_NET_WM_STATE_FULLSCREEN"],
  alwaysOnTop: ["_NET_WM_STATE_ABOVE"],
  keepBelow: ["_NET_WM_STATE_BELOW"],
  sticky: ["_NET_WM_STATE_STICKY"],
  skipTaskbar: ["_NET_WM_STATE_SKIP_TASKBAR"],
  skipPager: ["_NET_WM_STATE_SKIP_PAGER"],
};

/** Reads a window's state from its properties. */
export function readState(window: number, unmanaged: boolean): WindowState {
  const managed = !unmanaged && hasManager();
  const atoms = managed ? readNumbers(window, "_NET_WM_STATE") : [];
  const has = (name: string): boolean => atoms.includes(atom(name));
  const on = (name: keyof typeof STATE_ATOMS): boolean => STATE_ATOMS[name].every(has);
  const [workspace] = managed ? readNumbers(window, "_NET_WM_DESKTOP") : [];
  const [vertical, horizontal] = STATE_ATOMS.maximized.map(has);
  // sway and i3 have no maximized state. sway marks all tiles as maximized, and i3 from 4.24 those that fill a direction.
  const onI3 = managed && managerIs("i3");
  const isTile = onI3 ? isTiledByI3(window) && !on("fullscreen") : vertical && horizontal && isSway();
  // Cinnamon's fork of mutter leaves a sticky window's workspace as it was.
  const sticky = workspace === ALL_WORKSPACES || (on("sticky") && isMutter());
  return {
    maximized: vertical && horizontal && !isTile && !onI3,
    // Minimized needs both signs. IconicState alone can mean "on another workspace", and HIDDEN alone can mean "shaded"
    // or "behind a tab".
    minimized: has("_NET_WM_STATE_HIDDEN") && managedState(window) === X.IconicState,
    fullscreen: on("fullscreen"),
    focused: (unmanaged ? focusedToplevel() : activeWindow()) === window,
    alwaysOnTop: on("alwaysOnTop"),
    keepBelow: on("keepBelow"),
    sticky,
    skipTaskbar: on("skipTaskbar"),
    skipPager: on("skipPager"),
    suspended: false,
    tiled: isTile ? [...ALL_EDGES] : tiledEdges(vertical, horizontal),
    workspace: sticky || workspace === undefined || workspace < 0 ? null : workspace,
  };
}

/** Whether the window manager tells tiles that they are maximized, which GTK believes. */
export function marksTilesMaximized(): boolean {
  return isSway() || managerIs("i3");
}

// A window that is maximized in one direction only counts as tiled against the two edges that it touches.
function tiledEdges(vertical: boolean, horizontal: boolean): Edge[] {
  if (vertical === horizontal) return [];
  return vertical ? ["top", "bottom"] : ["right", "left"];
}

/** Asks the window manager to turn a state on or off. */
export function sendState(window: number, name: StateName, on: boolean): void {
  if (name === "minimized") return sendMinimized(window, on);
  const [first, second = 0] = STATE_ATOMS[name].map(atom);
  // IceWM keeps the layer that a window was mapped with, unless it is told by the older GNOME protocol.
  if (!on && (name === "alwaysOnTop" || name === "keepBelow") && readNumbers(window, "_WIN_LAYER").length > 0) {
    sendMessage(window, "_WIN_LAYER", [NORMAL_LAYER]);
  }
  sendMessage(window, "_NET_WM_STATE", [Number(on), first, second, FROM_USER]);
  if (name === "sticky") {
    // Some window managers go by _NET_WM_STATE_STICKY and others by _NET_WM_DESKTOP, so send both.
    const [current = 0] = readNumbers(root, "_NET_CURRENT_DESKTOP");
    sendMessage(window, "_NET_WM_DESKTOP", [on ? ALL_WORKSPACES >>> 0 : current, FROM_USER]);
  }
}

/** Asks the window manager to maximize a window in one direction. */
export function sendMaximizeAlong(window: number, axis: Axis): void {
  const [vertical, horizontal] = STATE_ATOMS.maximized;
  const name = axis === "vertical" ? vertical : horizontal;
  // The action 1 turns a state on, and the 0 says that there is no second state.
  sendMessage(window, "_NET_WM_STATE", [1, atom(name), 0, FROM_USER]);
}

function sendMinimized(window: number, on: boolean): void {
  // Openbox and IceWM take a shaded window to be iconic already, and would ignore the request.
  if (on && isShaded(window) && (managerIs("Openbox") || managerIs("IceWM"))) sendShaded(window, false);
  const [workspace = ALL_WORKSPACES] = readNumbers(window, "_NET_WM_DESKTOP");
  const [current = 0] = readNumbers(root, "_NET_CURRENT_DESKTOP");
  const isOnOtherWorkspace = workspace !== ALL_WORKSPACES && workspace !== current;
  // Openbox counts a window on another workspace as iconic already. Openbox and xfwm4 accept a request for HIDDEN
  // instead.
  if (isOnOtherWorkspace && (managerIs("Openbox") || managerIs("Xfwm4"))) {
    return sendMessage(window, "_NET_WM_STATE", [Number(on), atom("_NET_WM_STATE_HIDDEN"), 0, FROM_USER]);
  }
  if (on) return sendMessage(window, "WM_CHANGE_STATE", [X.IconicState]);
  // On restoring a window of another workspace, other window managers switch to that workspace or move the window to
  // the current one for good. So move the window to the current workspace, restore it, and move it back.
  if (isOnOtherWorkspace) sendMessage(window, "_NET_WM_DESKTOP", [current, FROM_USER]);
  // ICCCM restores a window by mapping it. Window managers that keep minimized windows mapped need an activation
  // instead.
  mapWindow(window);
  sendMessage(window, "_NET_ACTIVE_WINDOW", [FROM_USER, 0, 0]);
  if (isOnOtherWorkspace) sendMessage(window, "_NET_WM_DESKTOP", [workspace, FROM_USER]);
}
