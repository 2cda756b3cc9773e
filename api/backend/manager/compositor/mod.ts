import { unlessUnreachable } from "../../../model/errors.ts";
import { toLogical } from "../../../model/geometry/rect.ts";
import type { Monitor } from "../../../model/monitor.ts";
import { defer } from "../../../runtime/loop.ts";
import { onShutdown } from "../../../runtime/start.ts";
import { gdkMonitors } from "../../gdk_monitors.ts";
import { adviseOnCompositor } from "../../way_out.ts";
import { attributesOf } from "../../xlib/windows.ts";
import type { Manager } from "../manager.ts";
import type { DisplayOwner } from "./display_owner.ts";
import { CompositorForeignWindow } from "./foreign_window.ts";
import type { Link, MonitorFacts, Snapshot } from "./link.ts";
import { CompositorOwnWindow } from "./own_window.ts";
import { Presets } from "./presets.ts";
import { DesktopView, type KnownWindow } from "./view.ts";
import { missingFrom } from "./window.ts";
import { X11Windows } from "./x11_windows.ts";

/** The display that GTK has opened, which is a compositor's own or its XWayland. */
export interface ServedDisplay {
  /** The EWMH or GTK manager: the fallback for what the link lacks, and for everything until the link is up. */
  displayManager: Manager;
  owner: DisplayOwner;
  /** Whether the display is XWayland. */
  onX11: boolean;
}

/** The manager of a Wayland compositor's windows, native and X11. */
export function createCompositorManager(link: Link, { displayManager, owner, onX11 }: ServedDisplay): Manager {
  const x11 = new X11Windows(link, owner, onX11);
  const view = new DesktopView(link, x11);
  const shared = { view, x11 };
  const linked = linkedManager(view, displayManager);
  const presets = new Presets(view, linked.monitors);
  const inCharge = (): LinkedManager => view.linked ? linked : displayManager;
  onShutdown(() => link[Symbol.dispose]());
  // Lets the error for a missing feature say why the compositor, which would offer it, is out of reach.
  adviseOnCompositor((feature) => link.lacks[feature] ? null : view.problem());
  // A compositor may send no event when its first monitor is connected (sway 1.7), but GDK notices the monitor.
  const monitorWatch = displayManager.watchScreen(() => {
    if (view.lastSnapshot.hidesWindows) view.notifyAll();
  });
  onShutdown(() => monitorWatch[Symbol.dispose]());
  return {
    name: () => inCharge().name(),
    missing: (feature) => inCharge().missing(feature),
    problem: () => view.problem(),
    pollsForMoves: () => view.linked && link.traits?.omitsMoveEvents === true,
    monitors: () => inCharge().monitors(),
    focusedMonitor: () => inCharge().focusedMonitor?.() ?? null,
    pointer: () => inCharge().pointer(),
    workspaces: () => inCharge().workspaces(),
    showWorkspace: (workspace) => inCharge().showWorkspace(workspace),
    windowIds: () => inCharge().windowIds(),
    recentIds: () => inCharge().recentIds(),
    activeId: () => inCharge().activeId(),
    blockedBy: (dialog) => inCharge().blockedBy(dialog),
    sendFocus: (id) => inCharge().sendFocus(id),
    grabKey: (key, onPress) => inCharge().grabKey(key, onPress),
    pickWindow: (onPicked, onError) => inCharge().pickWindow(onPicked, onError),
    setPresets: (rules) => presets.set(rules),
    watchScreen(callback) {
      const stack = new DisposableStack();
      // While the compositor cannot be reached, `monitors` falls back on the display's list, which may differ and
      // would look like a change. `requireAnswer` throws then, which postpones the callback.
      const notifyIfReachable = (): void => {
        if (stack.disposed) return;
        if (view.linked) view.requireAnswer();
        callback();
      };
      const changed = (): void => defer(notifyIfReachable);
      stack.use(view.watch("screen", { changed }));
      stack.use(displayManager.watchScreen(changed));
      return stack;
    },
    watchWindows(changed) {
      const stack = new DisposableStack();
      if (!view.linked) stack.use(displayManager.watchWindows(changed));
      stack.use(view.watch("windows", { changed }));
      return stack;
    },
    follow(id, observer) {
      const window = view.linked ? view.windows.get(id) : undefined;
      if (window) return CompositorForeignWindow.listed(shared, window, { observer, displayManager });
      if (!onX11) return null;
      // Compositors do not list override-redirect X11 windows, so only the X server knows of those.
      // A native window's id is not a number, and becomes 0, which names no X window.
      if (attributesOf(Number(id) || 0)?.overrideRedirect) return displayManager.follow(id, observer);
      return view.linked ? null : CompositorForeignWindow.throughX11(shared, id, { observer, displayManager });
    },
    // Starts to manage a window of ours. One that bypasses the window manager is left to the display's manager.
    adopt(own, observer) {
      const fallback = displayManager.adopt(own, observer);
      return own.unmanaged ? fallback : new CompositorOwnWindow(shared, own, observer, fallback);
    },
  };
}

type LinkedManager = Omit<Manager, "watchScreen" | "watchWindows" | "follow" | "adopt">;

// The part of the manager that applies once the compositor has been reached.
function linkedManager(view: DesktopView, displayManager: Manager): LinkedManager {
  const { link } = view;
  // Opening a window reads the monitors, and must work while the compositor is unreachable, as on GNOME's lock screen.
  const reachable = (): Snapshot | null => unlessUnreachable(() => view.snapshot);
  const windows = (): KnownWindow[] => [...view.windows.values()].filter((each) => !view.mayBeLateWindow(each));
  return {
    name: () => link.name,
    missing: (feature) => missingFrom(link, feature, displayManager),
    monitors() {
      const { monitors, unit = 1 } = reachable() ?? {};
      return monitors?.map((each, index) => monitorFrom(each, index, unit)) ?? displayManager.monitors();
    },
    focusedMonitor() {
      const index = view.snapshot.monitors?.findIndex(({ focused }) => focused) ?? -1;
      return index < 0 ? null : index;
    },
    pointer() {
      const { pointer = displayManager.pointer(), unit = 1 } = view.snapshot;
      return { x: Math.floor(pointer.x / unit), y: Math.floor(pointer.y / unit) };
    },
    // If neither the compositor nor the display answers, `view.snapshot` throws: `null` would mean "no workspaces".
    workspaces: () => reachable()?.workspaces ?? displayManager.workspaces() ?? view.snapshot.workspaces ?? null,
    showWorkspace(workspace) {
      if (link.lacks.workspaces) displayManager.showWorkspace(workspace);
      else view.send({ op: "showWorkspace", workspace });
    },
    windowIds: () => windows().sort((a, b) => a.born - b.born).map(({ id }) => id),
    // `windows()` goes from the bottom of the stack, and the sort is stable, so ties in `used` go to the higher window.
    recentIds: () => windows().reverse().sort((a, b) => (b.used ?? 0) - (a.used ?? 0)).map(({ id }) => id),
    activeId: () => windows().find(({ state }) => state.focused)?.id ?? null,
    // The window that a modal dialog blocks. If the compositor does not say what is modal, the X server may.
    blockedBy(dialog) {
      const { modal, parent, xid = null } = view.windows.get(dialog) ?? {};
      if (modal === undefined && xid !== null) return displayManager.blockedBy(dialog);
      if (!modal) return null;
      return windows().find(({ key }) => key === parent)?.id ?? null;
    },
    grabKey: (key, onPress) => link.grabKey?.(key, onPress) ?? displayManager.grabKey(key, onPress),
    pickWindow(onPicked, onError) {
      const passOn = (picked: string | null): void => {
        // The link may be in the middle of an exchange, and looking the window up needs another.
        defer(() => onPicked(windows().find(({ key }) => key === picked)?.id ?? null));
      };
      return link.pickWindow?.(passOn, onError) ?? displayManager.pickWindow(onPicked, onError);
    },
    sendFocus(id) {
      const key = view.windows.get(id)?.key;
      if (key) view.send({ op: "focus", key });
    },
  };
}

// Converts a compositor's monitor to logical pixels, and fills in from GDK what the compositor does not say.
function monitorFrom({ primary, workArea, ...facts }: MonitorFacts, index: number, unit: number): Monitor {
  const known = gdkMonitors();
  const same = facts.name ? known.find(({ name }) => name === facts.name) : known[index];
  const { name = same?.name ?? String(index), scale = same?.scale ?? 1 } = facts;
  const { manufacturer = null, model = null, refreshRate = null } = same ?? {};
  const geometry = toLogical(facts, unit);
  const usable = toLogical(workArea, unit);
  return { index, name, primary, ...geometry, workArea: usable, scale, manufacturer, model, refreshRate };
}
