import { unlessUnreachable } from "../../../model/errors.ts";
import { toLogical } from "../../../model/geometry/rect.ts";
import type { Monitor } from "../../../model/monitor.ts";
import { onShutdown } from "../../../runtime/start.ts";
import { gdkMonitors } from "../../gdk_monitors.ts";
import { attributesOf } from "../../xlib/windows.ts";
import type { Manager } from "../manager.ts";
import { CompositorForeignWindow } from "./foreign_window.ts";
import type { Link, MonitorFacts, Snapshot } from "./link.ts";
import { CompositorOwnWindow } from "./own_window.ts";
import { DesktopView } from "./view.ts";
import { missingFrom } from "./window.ts";
import { X11Windows } from "./x11_windows.ts";

/**
 * The manager of a Wayland compositor's windows, native and X11. `beneath` is our display's own manager, which serves for
 * what the link lacks, and `onX11` says that it is XWayland's.
 */
export function createCompositorManager(link: Link, beneath: Manager, onX11: boolean): Manager {
  const x11 = new X11Windows(link, onX11);
  const view = new DesktopView(link, x11);
  const shared = { view, x11 };
  onShutdown(() => link[Symbol.dispose]());
  // A window has to open while the compositor cannot be asked, as on GNOME's lock screen.
  const reachable = (): Snapshot | null => unlessUnreachable(() => view.snapshot);
  return {
    name: () => link.name,
    missing: (feature) => missingFrom(link, feature, beneath),
    monitors: () =>
      reachable()?.monitors?.map((each, index) => monitorFrom(each, index, view.unit)) ?? beneath.monitors(),
    watchScreen(changed) {
      const stack = new DisposableStack();
      stack.use(view.watch("screen", { changed }));
      stack.use(beneath.watchScreen(changed));
      return stack;
    },
    pointer() {
      const { pointer = beneath.pointer(), unit = 1 } = view.snapshot;
      return { x: Math.floor(pointer.x / unit), y: Math.floor(pointer.y / unit) };
    },
    workspaces: () => reachable()?.workspaces ?? beneath.workspaces(),
    isInView: (workspace) => reachable()?.workspaces ? view.shows(workspace) : beneath.isInView(workspace),
    showWorkspace(workspace) {
      if (link.lacks.workspaces) beneath.showWorkspace(workspace);
      else view.send({ op: "showWorkspace", workspace });
    },
    windowIds: () => [...view.windows.values()].sort((a, b) => a.born - b.born).map(({ id }) => id),
    recentIds: () =>
      [...view.windows.values()].reverse().sort((a, b) => (b.used ?? 0) - (a.used ?? 0)).map(({ id }) => id),
    activeId: () => [...view.windows.values()].find(({ state }) => state.focused)?.id ?? null,
    sendFocus(id) {
      const key = view.windows.get(id)?.key;
      if (key) view.send({ op: "focus", key });
    },
    watchWindows: (changed) => view.watch("windows", { changed }),
    follow(id, observer) {
      const window = view.windows.get(id);
      if (window) return new CompositorForeignWindow(shared, window, observer, beneath);
      // No compositor lists an X11 window that bypasses it.
      return onX11 && attributesOf(Number(id) || 0)?.overrideRedirect ? beneath.follow(id, observer) : null;
    },
    adopt(own, observer) {
      const twin = beneath.adopt(own, observer);
      if (own.unmanaged || !reachable()) return twin;
      return new CompositorOwnWindow(shared, own, observer, twin);
    },
  };
}

function monitorFrom({ primary, workArea, ...facts }: MonitorFacts, index: number, unit: number): Monitor {
  const known = gdkMonitors();
  const same = facts.name ? known.find(({ name }) => name === facts.name) : known[index];
  const { name = same?.name ?? String(index), scale = same?.scale ?? 1 } = facts;
  const { manufacturer = null, model = null, refreshRate = null } = same ?? {};
  const [geometry, usable] = [toLogical(facts, unit), toLogical(workArea, unit)];
  return { index, name, primary, ...geometry, workArea: usable, scale, manufacturer, model, refreshRate };
}
