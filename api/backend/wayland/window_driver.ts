import { cString, gdk, glib, gtk, readString } from "../../../ffi/mod.ts";
import type { Monitor } from "../../desktop/monitor.ts";
import { GtkwinError } from "../../errors.ts";
import { constrain } from "../../geometry/constrain.ts";
import { describeGeometry, hasSize, type Placement, wantedSize } from "../../geometry/placement.ts";
import { NO_INSETS } from "../../geometry/rect.ts";
import type { Size } from "../../geometry/types.ts";
import type { Handle } from "../../runtime/handle.ts";
import type { Steps } from "../../runtime/requests.ts";
import { connect } from "../../runtime/signals.ts";
import { runtime } from "../../runtime/start.ts";
import type { Geometry, StateName, WindowState } from "../../window/state.ts";
import type { Driver, Plan, WindowDriver, WindowHost, Wishes } from "../backend.ts";
import { gdkMonitors, monitorPointers } from "../gdk_monitors.ts";
import { effectiveConstraints, hiddenSize, setStatesBeforeShow, toplevelState } from "../gtk_window.ts";
import { missing } from "./features.ts";

const SECOND_FRAME_MILLISECONDS = 500;

/** Drives one of our own windows on Wayland, through GTK alone. */
export class WaylandWindowDriver implements WindowDriver {
  readonly xid = null;
  readonly missing = missing;
  readonly #host: WindowHost;
  #surface: Handle | undefined;
  #layouts = 0;
  #painted = 0;
  #unconfirmedSize = false;

  constructor(host: WindowHost) {
    this.#host = host;
  }

  attach(surface: Handle): void {
    this.#surface = surface;
    const changed = (): void => this.#host.changed();
    for (const signal of ["notify::state", "enter-monitor", "leave-monitor"]) surface.connect(signal, changed);
    // A maximized or fullscreen window must have the size that it is given, or the compositor may end the program.
    surface.connect("compute-size", (emission) => {
      const { maximized, fullscreen } = this.state();
      if (maximized || fullscreen) gdk.gdk_toplevel_size_set_min_size(emission.pointer(1), 1, 1);
      const monitor = fullscreen && !this.#resizable && gdkMonitors()[this.monitor() ?? 0];
      if (monitor) gdk.gdk_toplevel_size_set_size(emission.pointer(1), monitor.width, monitor.height);
    }, true);
    // GDK holds a window that is not resizable to its own size even then, so it cannot stay maximized.
    this.#host.handle.connect("notify::resizable", () => {
      if (this.#resizable || !gtk.gtk_widget_get_visible(this.#window)) return;
      gtk.gtk_window_unmaximize(this.#window);
      gdk.gdk_display_sync(runtime().display);
    });
    surface.connect("layout", () => void this.#layouts++, true);
    surface.own(connect(gdk.gdk_surface_get_frame_clock(surface.pointer), "after-paint", () => {
      if (this.#painted !== this.#layouts) changed();
      this.#painted = this.#layouts;
    }, true));
  }

  applyHints(): void {
    if (!this.#surface || !gtk.gtk_widget_get_visible(this.#window)) return;
    const id = this.#host.values.appId ?? readString(glib.g_get_prgname());
    gdk.gdk_wayland_toplevel_set_application_id(this.#surface.pointer, cString(id));
  }

  constrain(size: Size): Size {
    return constrain(size, effectiveConstraints(this.#host));
  }

  *show({ placement, states, monitor }: Wishes): Steps {
    if (hasSize(placement)) this.#sendSize(this.constrain(wantedSize(placement, hiddenSize(this.#host), NO_INSETS)));
    // Weston tells a window that is maximized before it is mapped to be 0x0, and then ends the client that is not.
    const late = states.maximized &&
      gdk.gdk_wayland_display_query_registry(runtime().display, cString("weston_desktop_shell"));
    setStatesBeforeShow(this.#window, late || !this.#resizable ? { ...states, maximized: false } : states);
    if (states.fullscreen) this.planFullscreen(monitor).send();
    gtk.gtk_widget_set_visible(this.#window, 1);
    this.applyHints();
    yield* this.settle();
    yield* this.#settleIfInView();
    if (!late || !this.#resizable) return;
    this.sendState("maximized", true);
    yield* this.settle();
  }

  // deno-lint-ignore require-yield
  *hide(): Steps {
    gtk.gtk_widget_set_visible(this.#window, 0);
    gdk.gdk_display_sync(runtime().display);
  }

  onScreen(): boolean {
    return this.#painted > 0 && gdk.gdk_surface_get_mapped(this.#surface?.pointer ?? null) !== 0;
  }

  geometry(): Geometry {
    const width = gtk.gtk_widget_get_allocated_width(this.#window);
    return { frame: null, size: { width, height: gtk.gtk_widget_get_allocated_height(this.#window) } };
  }

  state(): WindowState {
    return toplevelState(this.#surface?.pointer ?? null);
  }

  identity(): ReturnType<Driver["identity"]> {
    const title = readString(gtk.gtk_window_get_title(this.#window)) ?? "";
    return { title, pid: Deno.pid, wmClass: null, wmInstance: null, role: null };
  }

  monitor(): number | null {
    const on = this.#surface && gdk.gdk_display_get_monitor_at_surface(runtime().display, this.#surface.pointer);
    const index = monitorPointers().findIndex((each) => on && Deno.UnsafePointer.equals(each, on));
    return index < 0 ? null : index;
  }

  parentId(): null {
    return null;
  }

  planPlacement(placement: Placement): Plan {
    const size = this.constrain(wantedSize(placement, this.geometry().size, NO_INSETS));
    const asked = describeGeometry(size, null);
    const actual = (): string => describeGeometry(this.geometry().size, null);
    // GTK would take the size all the same, and the compositor would cut it off or draw it over the neighbours.
    const tiled = (): boolean => this.state().tiled.length > 0;
    return {
      asked,
      actual: () => tiled() ? `tiled at ${actual()}` : actual(),
      holds: () => actual() === asked,
      send: () => {
        if (tiled()) return;
        this.#sendSize(size);
        this.#unconfirmedSize = missing("maximize") !== null;
      },
    };
  }

  planFullscreen(target: Monitor | "all" | undefined): Plan {
    const index = typeof target === "object" ? target.index : undefined;
    return {
      asked: `fullscreen${index === undefined ? "" : ` on monitor ${index}`}`,
      actual: () => this.state().fullscreen ? "fullscreen elsewhere" : "not fullscreen",
      holds: () => this.state().fullscreen && (index === undefined || this.monitor() === index),
      send: () => {
        const monitor = monitorPointers()[index ?? -1];
        if (monitor) gtk.gtk_window_fullscreen_on_monitor(this.#window, monitor);
        else gtk.gtk_window_fullscreen(this.#window);
      },
    };
  }

  sendState(name: StateName, on: boolean): void {
    if (name === "maximized" && on && !this.#resizable) {
      throw new GtkwinError(
        "refused",
        "Cannot maximize a window that is not resizable on Wayland. Set resizable first.",
      );
    }
    if (name === "maximized") (on ? gtk.gtk_window_maximize : gtk.gtk_window_unmaximize)(this.#window);
    else if (name === "fullscreen") (on ? gtk.gtk_window_fullscreen : gtk.gtk_window_unfullscreen)(this.#window);
  }

  sendFocus(): void {
    // gtk_window_present would send the states again, as showing does.
    gdk.gdk_toplevel_focus(this.#surface?.pointer ?? null, 0);
  }

  planStacking(): never {
    throw new GtkwinError("unsupported", `Cannot restack a window ${missing("stacking")}`);
  }

  sendWorkspace(): never {
    throw new GtkwinError("unsupported", `Cannot choose a workspace ${missing("workspaces")}`);
  }

  *settle(): Steps {
    yield* this.#nextFrame();
    if (!this.#unconfirmedSize) return;
    // GTK 4.8 does not know when it is tiled. Any request about the state has the compositor say its size again.
    this.#unconfirmedSize = false;
    gtk.gtk_window_unmaximize(this.#window);
    yield* this.#nextFrame();
  }

  [Symbol.dispose](): void {
    this.#surface = undefined;
  }

  // After a round trip the compositor's answer is here, and the next frame is laid out for it.
  *#nextFrame(): Steps {
    gdk.gdk_display_sync(runtime().display);
    const before = this.#layouts;
    gtk.gtk_widget_queue_resize(this.#window);
    yield () => this.#painted > before;
  }

  // Only now that it has a frame does a compositor place the window, and one that tiles give it its size. A window that
  // comes up out of view gets no further frame.
  *#settleIfInView(): Steps {
    let late = false;
    const timer = setTimeout(() => {
      late = true;
      this.#host.changed();
    }, SECOND_FRAME_MILLISECONDS);
    Deno.unrefTimer(timer);
    for (const painted of this.#nextFrame()) yield () => painted() || late;
    clearTimeout(timer);
  }

  get #window(): Deno.PointerValue {
    return this.#host.handle.pointer;
  }

  get #resizable(): boolean {
    return gtk.gtk_window_get_resizable(this.#window) !== 0;
  }

  #sendSize({ width, height }: Size): void {
    gtk.gtk_window_set_default_size(this.#window, width, height);
  }
}
