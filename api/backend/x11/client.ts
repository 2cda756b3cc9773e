import { X, xlib } from "../../../ffi/mod.ts";
import { type Monitor, monitorUnder } from "../../desktop/monitor.ts";
import { GtkwinError } from "../../errors.ts";
import type { Feature } from "../../features.ts";
import type { Placement } from "../../geometry/placement.ts";
import { bounds } from "../../geometry/rect.ts";
import type { Size } from "../../geometry/types.ts";
import type { Steps } from "../../runtime/requests.ts";
import { type Geometry, noState, type StateName, type WindowState } from "../../window/state.ts";
import type { Driver, Observer, Plan } from "../backend.ts";
import { screenScale } from "../gdk_monitors.ts";
import { cacheWindow } from "./cache.ts";
import { atom, display, root } from "./connection.ts";
import { listen, roundTrip } from "./events.ts";
import { measure, type Measures } from "./frames.ts";
import { edgeMonitors, monitors } from "./monitors.ts";
import { logicalGeometry, planPlacement } from "./placing.ts";
import { readNumbers, readText, sendMessage } from "./properties.ts";
import { readSizeHints, type SizeHints } from "./size_hints.ts";
import { FROM_USER, hex, planStacking } from "./stacking.ts";
import { ALL_WORKSPACES, readState, sendState } from "./states.ts";
import { activeWindow, missing, needsManager, showWorkspace, supports } from "./window_manager.ts";

const WATCHED = ["_NET_WM_STATE", "WM_STATE", "_NET_WM_DESKTOP", "_NET_FRAME_EXTENTS", "_GTK_FRAME_EXTENTS"];

/** Any X window, as ICCCM and EWMH describe it. Our own windows and other programs' both go through this. */
export abstract class Client implements Driver {
  protected readonly observer: Observer;
  protected readonly subscriptions: DisposableStack = new DisposableStack();
  /** The X window id, or 0 while there is none. */
  protected window = 0;
  #wasActive = false;
  #restacking = false;
  #choseMonitors = false;

  constructor(observer: Observer) {
    this.observer = observer;
  }

  get xid(): number | null {
    return this.window || null;
  }

  /** Whether the window bypasses the window manager. */
  abstract get unmanaged(): boolean;

  missing(feature: Feature): string | null {
    if (this.unmanaged && needsManager(feature)) return "with overrideRedirect, which bypasses the window manager.";
    return missing(feature);
  }

  /** Measures the window. If it is gone, tells the observer and throws `destroyed`. */
  measure(): Measures {
    const measures = measure(this.window);
    if (measures) return measures;
    this.observer.lost();
    throw new GtkwinError("destroyed", `Cannot use window ${hex(this.window)}: it has been destroyed.`);
  }

  /** The limits on the window's own area, in device pixels. */
  sizeHints(shadow: Size): SizeHints {
    return readSizeHints(this.window, shadow);
  }

  /** Called just before the window is asked to take a size, in logical pixels. */
  willResize(_size: Size): void {}

  /** Whether the window's program has laid itself out for what the window manager did, as far as can be known. */
  caughtUp(): boolean {
    return true;
  }

  geometry(): Geometry {
    return logicalGeometry(this.measure(), screenScale());
  }

  state(): WindowState {
    return this.window ? readState(this.window, this.unmanaged) : noState();
  }

  identity(): ReturnType<Driver["identity"]> {
    const [wmInstance, wmClass] = readText(this.window, "WM_CLASS")?.split("\0") ?? [];
    return {
      title: this.title(),
      pid: readNumbers(this.window, "_NET_WM_PID")[0] ?? null,
      wmClass: wmClass || null,
      wmInstance: wmInstance || null,
      role: readText(this.window, "WM_WINDOW_ROLE") || null,
    };
  }

  monitor(all: Monitor[]): number | null {
    const { frame } = this.geometry();
    return (frame && monitorUnder(frame, all)?.index) ?? null;
  }

  parentId(): number | null {
    const [parent] = readNumbers(this.window, "WM_TRANSIENT_FOR");
    return parent && parent !== root ? parent : null;
  }

  planPlacement(placement: Placement): Plan {
    return planPlacement(this, placement);
  }

  planFullscreen(target: Monitor | "all" | undefined): Plan {
    const area = target === "all" ? bounds(monitors()) : target;
    const covers = (): boolean => {
      const { frame } = this.geometry();
      return !area || (["x", "y", "width", "height"] as const).every((side) => frame?.[side] === area[side]);
    };
    return {
      asked: `fullscreen${target === "all" ? " on all monitors" : target ? ` on monitor ${target.index}` : ""}`,
      actual: () => this.state().fullscreen ? "fullscreen elsewhere" : "not fullscreen",
      holds: () => this.state().fullscreen && covers(),
      send: () => {
        // The choice outlasts fullscreen and cannot be withdrawn, so once made it has to be made each time.
        this.#choseMonitors ||= target === "all" || readNumbers(this.window, "_NET_WM_FULLSCREEN_MONITORS").length > 0;
        if (this.#choseMonitors) {
          const all = monitors();
          const index = target === "all" ? null : target?.index ?? this.monitor(all) ?? 0;
          const edges = index === null ? edgeMonitors(all) : [index, index, index, index];
          sendMessage(this.window, "_NET_WM_FULLSCREEN_MONITORS", [...edges, FROM_USER]);
        }
        this.sendState("fullscreen", true);
      },
    };
  }

  planStacking(side: "above" | "below", sibling: number | null): Plan {
    this.#restacking = true;
    return planStacking(this.window, side, sibling);
  }

  sendState(name: StateName, on: boolean): void {
    sendState(this.window, name, on);
  }

  sendWorkspace(workspace: number): void {
    if (this.state().sticky) this.sendState("sticky", false);
    sendMessage(this.window, "_NET_WM_DESKTOP", [workspace, FROM_USER]);
  }

  sendFocus(): void {
    if (this.unmanaged || !supports("_NET_ACTIVE_WINDOW")) {
      this.planStacking("above", null).send();
      xlib.XSetInputFocus(display, BigInt(this.window), X.RevertToParent, 0n);
      return;
    }
    const [workspace = ALL_WORKSPACES] = readNumbers(this.window, "_NET_WM_DESKTOP");
    if (workspace !== ALL_WORKSPACES && workspace !== readNumbers(root, "_NET_CURRENT_DESKTOP")[0]) {
      showWorkspace(workspace);
    }
    sendMessage(this.window, "_NET_ACTIVE_WINDOW", [FROM_USER, 0, 0]);
  }

  *settle(): Steps {
    // One change sets off the next: a new state changes the size, that changes the shadow, and that the size again.
    let before: string;
    let after = JSON.stringify(this.measure());
    do {
      before = after;
      yield* roundTrip(() => this.observer.changed());
      yield () => this.caughtUp();
      after = JSON.stringify(this.measure());
    } while (after !== before);
  }

  [Symbol.dispose](): void {
    this.subscriptions.dispose();
  }

  protected title(): string {
    return (readText(this.window, "_NET_WM_NAME") ?? readText(this.window, "WM_NAME") ?? "").split("\0")[0];
  }

  /** Takes up an X window and starts to follow its events. */
  protected follow(window: number): void {
    this.window = window;
    this.subscriptions.use(cacheWindow(window));
    this.subscriptions.use(listen(window, (type, property) => this.onEvent(type, property)));
    this.subscriptions.use(listen(root, (_, property) => {
      if (property === atom("_NET_CLIENT_LIST_STACKING") && this.#restacking) this.observer.changed();
    }));
    this.subscriptions.use(watchActive((active) => {
      if (this.#wasActive || active === window) this.observer.changed();
      this.#wasActive = active === window;
    }));
    this.#wasActive = activeWindow() === window;
  }

  protected onEvent(_type: number, property: number): void {
    if (property === atom("_NET_WM_NAME") || property === atom("WM_NAME")) this.onTitle();
    else if (!property || WATCHED.some((name) => property === atom(name))) this.observer.changed();
  }

  protected abstract onTitle(): void;
}

const activeWatchers = new Set<(active: number | null) => void>();
let activeListener: Disposable | undefined;

// One read for all windows, however many there are.
function watchActive(watcher: (active: number | null) => void): Disposable {
  activeListener ??= listen(root, (_, property) => {
    if (property !== atom("_NET_ACTIVE_WINDOW") || activeWatchers.size === 0) return;
    const active = activeWindow();
    for (const each of activeWatchers) each(active);
  });
  activeWatchers.add(watcher);
  return { [Symbol.dispose]: () => activeWatchers.delete(watcher) };
}
