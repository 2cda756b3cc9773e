import { gdk, gtk, X } from "../../../../ffi/mod.ts";
import type { Feature } from "../../../model/features.ts";
import type { Size } from "../../../model/geometry/types.ts";
import { type NextShow, noState, type WindowState } from "../../../model/state.ts";
import type { Handle } from "../../../runtime/handle.ts";
import { defer } from "../../../runtime/loop.ts";
import type { Steps } from "../../../runtime/pending_tasks.ts";
import { asIfOutsideSignals, calledByMainLoop } from "../../../runtime/signals.ts";
import { toplevelState } from "../../gtk_window.ts";
import { withoutMark } from "../../title_mark.ts";
import { atom, root } from "../../xlib/connection.ts";
import { listen } from "../../xlib/events.ts";
import { readText } from "../../xlib/properties.ts";
import { hasManager, managerIs, missingUnmanaged } from "../../xlib/window_manager.ts";
import type { DisplayWindow, WindowHost } from "../display.ts";
import { Hints } from "./hints.ts";
import { Mapping } from "./mapping.ts";
import { OwnSizeHints } from "./own_size_hints.ts";
import { SelfResizing } from "./self_resizing.ts";

/** The parts that need the X window, which exists from the first show on. */
interface Attached {
  surface: Handle;
  xid: number;
  hints: Hints;
  sizeHints: OwnSizeHints;
  resizing: SelfResizing;
  mapping: Mapping;
}

/** One of our own windows on X11. It maintains the hints and geometry that GTK 4 would overwrite. */
export class X11Window implements DisplayWindow {
  readonly #host: WindowHost;
  readonly #subscriptions = new DisposableStack();
  #attached: Attached | undefined;

  constructor(host: WindowHost) {
    this.#host = host;
  }

  get xid(): number | null {
    return this.#attached?.xid ?? null;
  }

  /** Why a feature is missing if this window bypasses the window manager, or `null`. */
  missing(feature: Feature): string | null {
    return this.#host.values.overrideRedirect ? missingUnmanaged(feature) : null;
  }

  /** Builds the parts that need the X window, and starts to listen to its events. */
  attach(surface: Handle): void {
    const host = this.#host;
    const xid = Number(gdk.gdk_x11_surface_get_xid(surface.pointer));
    const hints = new Hints(xid, host);
    const sizeHints = new OwnSizeHints(xid, host);
    const resizing = new SelfResizing(xid, host, surface);
    const mapping = new Mapping({
      xid,
      host,
      surface,
      hints,
      sizeHints,
      resizing,
      applyHints: () => this.applyHints(),
    });
    this.#attached = { surface, xid, hints, sizeHints, resizing, mapping };
    this.#subscriptions.use(listen(xid, (type, property) => this.#onEvent(type, property)));
    // A window that has just been mapped may count as on screen only once the window manager lists it.
    this.#subscriptions.use(listen(root, (_, property) => {
      if (mapping.pending && property === atom("_NET_CLIENT_LIST")) host.changed();
    }));
    // The last argument, `true`, runs a handler after GTK's. Argument 1 of the signal is a `GdkToplevelSize`.
    surface.connect("compute-size", (emission) => {
      const resize = resizing.overrule(emission.pointer(1));
      // GDK writes its size hints only after a compute-size from the main loop, not after one that our own call causes.
      if (calledByMainLoop() && (resize || sizeHints.needed)) sizeHints.writeAfterGdk(resize);
    }, true);
    surface.connect("layout", () => {
      resizing.laidOut = true;
      host.changed();
    }, true);
    surface.connect("notify::state", () => host.changed());
  }

  applyHints(): void {
    this.#attached?.hints.apply();
    this.#attached?.sizeHints.apply();
  }

  *show(nextShow: NextShow, focus: boolean): Steps {
    if (this.#attached) yield* this.#attached.mapping.show(nextShow, focus);
  }

  *hide(): Steps {
    if (!this.#attached) return;
    this.#attached.resizing.laidOut = false;
    yield* this.#attached.mapping.hide();
  }

  onScreen(): boolean {
    return this.#attached?.mapping.isOnScreen() ?? false;
  }

  /** The states as GTK has them. With no window manager there are none: GTK would repeat a killed manager's last. */
  drawnState(): WindowState {
    const state = this.#attached && hasManager() ? toplevelState(this.#attached.surface.pointer) : noState();
    // From 4.24, i3 marks a tile that fills one direction as maximized in it, which GTK takes for two tiled edges.
    return state.tiled.length > 0 && managerIs("i3") ? { ...state, tiled: [] } : state;
  }

  // Unless GTK is told of the size, it goes back to the last one it knew, and a fixed-size window keeps its old hints.
  willResize(size: Size): void {
    if (!this.#attached) return;
    const { resizing, sizeHints } = this.#attached;
    resizing.announce(size);
    if (sizeHints.needed || !gtk.gtk_window_get_resizable(this.#host.handle.peek)) sizeHints.write();
  }

  /** X11 needs no preparation for maximizing. */
  willMaximize(): void {}

  /** Waits until GTK has laid the window out for the window manager's latest change. */
  *catchUp(): Steps {
    yield () => this.#attached?.resizing.caughtUp() ?? true;
  }

  [Symbol.dispose](): void {
    this.#subscriptions.dispose();
  }

  #onEvent(type: number, property: number): void {
    // GDK handles DestroyNotify right after us, and warns unless we have destroyed the surface by then.
    if (type === X.DestroyNotify) return asIfOutsideSignals(() => this.#host.lost());
    if (property === atom("_NET_WM_NAME") || property === atom("WM_NAME")) defer(this.#reportTitle);
    if (type === X.PropertyNotify) this.#attached?.hints.repair(property);
    if (type !== X.ConfigureNotify) return;
    this.#attached?.hints.shapeFrameInput();
    this.#attached?.resizing.configured();
  }

  // Passes on the X window's title, unless it carries the invisible mark by which a compositor finds a new window.
  readonly #reportTitle = (): void => {
    if (this.#host.handle.disposed) return;
    const title = readText(this.xid ?? 0, "_NET_WM_NAME");
    if (title !== null && title === withoutMark(title)) this.#host.renamed(title.split("\0")[0]);
  };
}
