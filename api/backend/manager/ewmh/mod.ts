import { X } from "../../../../ffi/mod.ts";
import { hex } from "../../../model/state.ts";
import { screenScale, watchGdkMonitors } from "../../gdk_monitors.ts";
import { atom, root } from "../../xlib/connection.ts";
import { listen, watchChildren } from "../../xlib/events.ts";
import { FROM_USER, readNumbers, sendMessage } from "../../xlib/properties.ts";
import {
  activeClient,
  clientList,
  managerName,
  missingOnX11,
  showWorkspace,
  supports,
  workspaces,
} from "../../xlib/window_manager.ts";
import { pointerPosition } from "../../xlib/windows.ts";
import type { Manager } from "../manager.ts";
import { recentWindows } from "./focus_history.ts";
import { EwmhForeignWindow } from "./foreign_window.ts";
import { grabKey } from "./hotkeys.ts";
import { monitorRects, monitors } from "./monitors.ts";
import { pickWindow } from "./pick.ts";
import { EwmhWindow, transientParentOf } from "./window.ts";

/** The windows of an X server, through its window manager or, with none, directly. */
export const ewmhManager: Manager = {
  name: managerName,
  missing: missingOnX11,
  monitors,
  monitorRects,
  /** Calls back when the monitors, the screen's size, the work area or the workspaces may have changed. */
  watchScreen(callback) {
    const stack = new DisposableStack();
    const watched = ["_NET_WORKAREA", "_NET_CURRENT_DESKTOP", "_NET_NUMBER_OF_DESKTOPS"].map(atom);
    stack.use(watchGdkMonitors(callback));
    stack.use(listen(root, (type, property) => {
      if (type === X.ConfigureNotify || watched.includes(property)) callback();
    }));
    return stack;
  },
  pointer() {
    const { x, y } = pointerPosition();
    const scale = screenScale();
    return { x: Math.floor(x / scale), y: Math.floor(y / scale) };
  },
  workspaces,
  showWorkspace,
  windowIds: () => clientList("age").map(hex),
  recentIds: () => recentWindows().map(hex),
  activeId() {
    const active = activeClient();
    return active === null ? null : hex(active);
  },
  /** The window that a modal dialog blocks. `null` for any other window. */
  blockedBy(dialog) {
    const isModal = readNumbers(Number(dialog), "_NET_WM_STATE").includes(atom("_NET_WM_STATE_MODAL"));
    return isModal ? transientParentOf(Number(dialog)) : null;
  },
  sendFocus: (id) => sendMessage(Number(id), "_NET_ACTIVE_WINDOW", [FROM_USER, 0, 0]),
  watchWindows(callback) {
    // With no list from a window manager, only the events of the root's children show that a window has come.
    if (!supports("_NET_CLIENT_LIST")) watchChildren();
    return listen(root, (type, property) => {
      if (type === X.MapNotify || type === X.ReparentNotify || property === atom("_NET_CLIENT_LIST")) callback();
    });
  },
  grabKey,
  pickWindow,
  /** Starts to observe another program's window. */
  follow: (id, observer) => EwmhForeignWindow.follow(Number(id), observer),
  /** Starts to manage one of our own windows, which on X11 always has an X id. */
  adopt: ({ xid, unmanaged }, observer) => new EwmhWindow(xid ?? 0, unmanaged, observer),
};
