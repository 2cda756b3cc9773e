import { gdk, X } from "../../../ffi/mod.ts";
import { quote } from "../../model/errors.ts";
import type { Feature } from "../../model/features.ts";
import { runtime } from "../../runtime/start.ts";
import { isCached } from "./cache.ts";
import { atom, root } from "./connection.ts";
import { readNumbers, readText, sendMessage } from "./properties.ts";
import { attributesOf, followUntilDestroyed, inputFocus, outermost, parentOf, treeOf } from "./windows.ts";
import { isXwayland, missingThroughXwayland } from "./xwayland.ts";

/** The atom that a window manager lists in `_NET_SUPPORTED` if it offers a feature. */
const NEEDED_ATOMS: Partial<Record<Feature, string>> = {
  maximize: "_NET_WM_STATE_MAXIMIZED_VERT",
  minimize: "_NET_WM_STATE_HIDDEN",
  fullscreen: "_NET_WM_STATE_FULLSCREEN",
  fullscreenAllMonitors: "_NET_WM_FULLSCREEN_MONITORS",
  alwaysOnTop: "_NET_WM_STATE_ABOVE",
  keepBelow: "_NET_WM_STATE_BELOW",
  sticky: "_NET_WM_DESKTOP",
  workspaces: "_NET_WM_DESKTOP",
  skipTaskbar: "_NET_WM_STATE_SKIP_TASKBAR",
  skipPager: "_NET_WM_STATE_SKIP_PAGER",
  interactiveMove: "_NET_WM_MOVERESIZE",
  windowMenu: "_GTK_SHOW_WINDOW_MENU",
};

/** Whether a window manager is running. One that has ended may have left its properties on the root. */
export function hasManager(): boolean {
  const [check] = readNumbers(root, "_NET_SUPPORTING_WM_CHECK");
  if (check && isOwnCheckWindow(check)) return true;
  // A window manager that does not follow EWMH still has to redirect the requests of the root's children.
  return ((attributesOf(root)?.allEvents ?? 0) & X.SubstructureRedirectMask) !== 0;
}

/** The window manager's name. `"unknown"` for one that does not follow EWMH. */
export function managerName(): string | null {
  if (!hasManager()) return null;
  const [check] = readNumbers(root, "_NET_SUPPORTING_WM_CHECK");
  return (check && readText(check, "_NET_WM_NAME")?.replace(/\p{Cc}/gu, "")) || "unknown";
}

/** Whether an X11 session runs this window manager. Always false on XWayland. */
export function managerIs(name: "Openbox" | "KWin" | "Xfwm4" | "IceWM" | "i3"): boolean {
  // IceWM appends its version to its name, so compare only the first word.
  return !isXwayland() && managerName()?.split(" ")[0] === name;
}

/** Whether the window manager is mutter, alone or in GNOME Shell. */
export function isMutter(): boolean {
  return /Mutter|GNOME Shell/.test(managerName() ?? "");
}

/** Whether a running window manager says that it understands an atom. */
export function supports(name: string): boolean {
  return readNumbers(root, "_NET_SUPPORTED").includes(atom(name)) && hasManager();
}

/** Why a window that bypasses the window manager lacks a feature, or `null`. */
export function missingUnmanaged(feature: Feature): string | null {
  // The features in that table are the ones that a window manager provides.
  return feature in NEEDED_ATOMS ? "with overrideRedirect, which bypasses the window manager." : null;
}

/** Why a feature is not there on this X server, or `null`. */
export function missingOnX11(feature: Feature): string | null {
  if (feature === "transparency" && !gdk.gdk_display_is_composited(runtime().display)) {
    return "without a compositor. Start one, such as picom, or turn on your window manager's.";
  }
  const hidden = missingThroughXwayland(feature);
  if (hidden) return hidden;
  if ((feature === "sticky" || feature === "workspaces") && hidesWorkspaces()) {
    return "through XWayland: KWin tells it of only one workspace. Let gtkwin reach KWin on the session bus.";
  }
  const needed = NEEDED_ATOMS[feature];
  if (!needed || supports(needed)) return null;
  const name = managerName();
  return name === null
    ? "without a window manager. Start one, such as openbox."
    : `under the window manager ${quote(name)}: it does not offer ${needed}. Use one that does.`;
}

// KWin 6.7 says that there is one workspace, and ignores requests about them, though it lists their atoms.
function hidesWorkspaces(): boolean {
  return isXwayland() && managerName() === "KWin" && readNumbers(root, "_NET_NUMBER_OF_DESKTOPS")[0] === 1;
}

/** Every program's windows, oldest first or from the bottom of the stack to the top. */
export function clientList(order: "age" | "stacking"): readonly number[] {
  const name = order === "age" ? "_NET_CLIENT_LIST" : "_NET_CLIENT_LIST_STACKING";
  if (supports(name)) return readNumbers(root, name);
  const managed = hasManager();
  return (treeOf(root)?.children ?? []).flatMap((child) => {
    const attributes = attributesOf(child);
    if (!attributes || attributes.inputOnly) return [];
    // Some window managers make their frames override-redirect.
    if (managed) return clientsIn(child);
    return attributes.viewable && !attributes.overrideRedirect ? [child] : [];
  });
}

/** The window that has the focus. */
export function activeWindow(): number | null {
  if (supports("_NET_ACTIVE_WINDOW")) return readNumbers(root, "_NET_ACTIVE_WINDOW")[0] || null;
  return focusedToplevel();
}

/**
 * The focused window, if it is a program's. While a Wayland window has the focus, mutter names a helper window instead.
 */
export function activeClient(): number | null {
  const active = activeWindow();
  const isHelper = active !== null && isXwayland() && !isManaged(active);
  return isHelper ? null : active;
}

/** Whether wlroots has yet to show a mapped window. It adds a window to the client list only after its first frame. */
export function awaitsFirstFrame(window: number): boolean {
  return isXwayland() && managerName() === "wlroots wm" && !clientList("age").includes(window);
}

/** The window that the server sends keys to, whatever a window manager says. */
export function focusedToplevel(): number | null {
  const focus = inputFocus();
  // 0 is None and 1 is PointerRoot.
  if (focus <= 1 || focus === root) return null;
  const top = outermost(focus);
  return clientsIn(top)[0] ?? top;
}

/** Whether a workspace is the one on screen. With no workspaces, any is. */
export function isWorkspaceShown(workspace: number): boolean {
  return workspace === (workspaces()?.current ?? workspace);
}

/** How many workspaces there are, and which one is on screen. */
export function workspaces(): { count: number; current: number } | null {
  if (!supports("_NET_WM_DESKTOP")) return null;
  const [count] = readNumbers(root, "_NET_NUMBER_OF_DESKTOPS");
  const [current] = readNumbers(root, "_NET_CURRENT_DESKTOP");
  return count === undefined ? null : { count, current: current ?? 0 };
}

/** Asks for a workspace to be put on screen. */
export function showWorkspace(workspace: number): void {
  sendMessage(root, "_NET_CURRENT_DESKTOP", [workspace, 0]);
}

/** A window's ICCCM state, from `WM_STATE`. A window manager sets it when it starts to manage the window. */
export function managedState(window: number): number {
  return readNumbers(window, "WM_STATE")[0] ?? X.WithdrawnState;
}

/** Whether the window manager manages a window. Openbox gives no `WM_STATE` to one that opens on another workspace. */
export function isManaged(window: number): boolean {
  if (managedState(window) !== X.WithdrawnState) return true;
  return (parentOf(window) ?? root) !== root && readNumbers(window, "_NET_WM_DESKTOP").length > 0;
}

// EWMH: a running window manager has a check window whose _NET_SUPPORTING_WM_CHECK names that window itself. The window
// is destroyed when the window manager ends, so the answer is cached until its DestroyNotify.
function isOwnCheckWindow(check: number): boolean {
  const namesItself = (): boolean => readNumbers(check, "_NET_SUPPORTING_WM_CHECK")[0] === check;
  if (!isCached(check) && namesItself()) followUntilDestroyed(check);
  return namesItself();
}

// The programs' windows in a window manager's frame: those with a WM_STATE, at most `depth` levels down.
function clientsIn(window: number, depth = 2): number[] {
  if (managedState(window) !== X.WithdrawnState) return [window];
  return depth === 0 ? [] : (treeOf(window)?.children ?? []).flatMap((child) => clientsIn(child, depth - 1));
}
