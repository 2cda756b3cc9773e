import { X } from "../../../ffi/mod.ts";
import type { Backend, Screen } from "../backend.ts";
import { screenScale, watchGdkMonitors } from "../gdk_monitors.ts";
import { atom, openConnection, root } from "./connection.ts";
import { listen, startEvents, watchChildren } from "./events.ts";
import { X11ForeignDriver } from "./foreign_driver.ts";
import { monitors } from "./monitors.ts";
import { X11WindowDriver } from "./window_driver.ts";
import {
  activeClient,
  clientList,
  managerName,
  missing,
  showWorkspace,
  supports,
  workspaces,
} from "./window_manager.ts";
import { pointerPosition } from "./windows.ts";

const screen: Screen = {
  pointer() {
    const [{ x, y }, scale] = [pointerPosition(), screenScale()];
    return { x: Math.floor(x / scale), y: Math.floor(y / scale) };
  },
  workspaces,
  showWorkspace,
  windowIds: () => clientList("age"),
  activeId: activeClient,
  watchWindows(callback) {
    if (!supports("_NET_CLIENT_LIST")) watchChildren();
    return listen(root, (type, property) => {
      if (type === X.MapNotify || type === X.ReparentNotify || property === atom("_NET_CLIENT_LIST")) callback();
    });
  },
  createDriver: X11ForeignDriver.create,
};

/** The backend for an X server, XWayland included. */
export function createX11Backend(gdkDisplay: Deno.PointerValue): Backend {
  openConnection(gdkDisplay);
  startEvents(gdkDisplay);
  return {
    missing,
    windowManager: managerName,
    monitors,
    watchScreen(callback) {
      const stack = new DisposableStack();
      const watched = ["_NET_WORKAREA", "_NET_CURRENT_DESKTOP", "_NET_NUMBER_OF_DESKTOPS"].map(atom);
      stack.use(watchGdkMonitors(callback));
      stack.use(listen(root, (type, property) => {
        if (type === X.ConfigureNotify || watched.includes(property)) callback();
      }));
      return stack;
    },
    createDriver: (host) => new X11WindowDriver(host),
    screen,
  };
}
