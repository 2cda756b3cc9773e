import { cString, gdk, glib, gtk, readString } from "../../../../ffi/mod.ts";
import { GtkwinError } from "../../../model/errors.ts";
import { constrain } from "../../../model/geometry/constrain.ts";
import { hasSize, wantedSize } from "../../../model/geometry/placement.ts";
import { NO_INSETS } from "../../../model/geometry/rect.ts";
import type { Size } from "../../../model/geometry/types.ts";
import type { NextShow, WindowState } from "../../../model/state.ts";
import type { Handle } from "../../../runtime/handle.ts";
import { defer } from "../../../runtime/loop.ts";
import { type Steps, waitAtMost } from "../../../runtime/pending_tasks.ts";
import { connect } from "../../../runtime/signals.ts";
import { runtime } from "../../../runtime/start.ts";
import { gdkMonitors, monitorOf } from "../../gdk_monitors.ts";
import { effectiveConstraints, hiddenSize, setStatesBeforeShow, toplevelState } from "../../gtk_window.ts";
import { isWeston } from "../../wayland_features.ts";
import { HeldStates } from "../../wayland_states.ts";
import type { DisplayWindow, WindowHost } from "../display.ts";
import { Oversize } from "./oversize.ts";

/** A window that is out of view gets no frames, and is not told so. */
const FRAME_PATIENCE_MILLISECONDS = 500;

/** One of our own windows on Wayland. */
export class WaylandWindow implements DisplayWindow {
  readonly xid = null;
  readonly #host: WindowHost;
  #surface: Handle | undefined;
  #oversize: Oversize | undefined;
  #held: HeldStates | undefined;
  #layouts = 0;
  #painted = 0;
  #spentToken: string | null = null;

  constructor(host: WindowHost) {
    this.#host = host;
  }

  missing(): null {
    return null;
  }

  attach(surface: Handle): void {
    this.#surface = surface;
    this.#held = HeldStates.of(this.#host.handle, surface);
    const changed = (): void => this.#host.changed();
    for (const signal of ["notify::state", "enter-monitor", "leave-monitor"]) surface.connect(signal, changed);
    // A maximized or fullscreen window must have the size that it is given, or the compositor may end the program.
    surface.connect("compute-size", (emission) => {
      const { maximized, fullscreen } = toplevelState(surface.pointer);
      if (maximized || fullscreen) gdk.gdk_toplevel_size_set_min_size(emission.pointer(1), 1, 1);
      const monitor = fullscreen && !this.#resizable && gdkMonitors()[monitorOf(surface.pointer) ?? 0];
      if (monitor) gdk.gdk_toplevel_size_set_size(emission.pointer(1), monitor.width, monitor.height);
    }, true);
    this.#oversize = new Oversize(this.#host.handle, surface);
    this.#host.handle.connect("notify::resizable", () => this.#leaveMaximized());
    surface.connect("layout", () => void this.#layouts++, true);
    surface.own(connect(gdk.gdk_surface_get_frame_clock(surface.pointer), "after-paint", () => {
      if (this.#held?.loosened) defer(this.#tighten);
      if (this.#painted !== this.#layouts) changed();
      this.#painted = this.#layouts;
    }, true));
  }

  applyHints(): void {
    if (!this.#surface || !gtk.gtk_widget_get_visible(this.#window)) return;
    const id = this.#host.values.appId ?? readString(glib.g_get_prgname());
    gdk.gdk_wayland_toplevel_set_application_id(this.#surface.pointer, cString(id));
  }

  *show({ placement, states, monitor }: NextShow): Steps {
    if (hasSize(placement)) {
      const wanted = wantedSize(placement, hiddenSize(this.#host), NO_INSETS);
      const { width, height } = constrain(wanted, effectiveConstraints(this.#host));
      gtk.gtk_window_set_default_size(this.#window, width, height);
    }
    // Weston tells a window that is maximized before it is mapped to be 0x0, and then ends the client that is not.
    const late = states.maximized && isWeston();
    setStatesBeforeShow(this.#window, late || !this.#resizable ? { ...states, maximized: false } : states);
    if (states.fullscreen) this.#held?.sendFullscreen(monitor);
    gtk.gtk_widget_set_visible(this.#window, 1);
    this.applyHints();
    yield* this.#nextFrame();
    this.#activateWithToken();
    if (late && this.#resizable) this.#held?.send("maximized", true);
  }

  // deno-lint-ignore require-yield
  *hide(): Steps {
    this.#held?.forget();
    gtk.gtk_widget_set_visible(this.#window, 0);
    gdk.gdk_display_sync(runtime().display);
  }

  onScreen(): boolean {
    return this.#painted > 0 && gdk.gdk_surface_get_mapped(this.#surface?.pointer ?? null) !== 0;
  }

  drawnState(): WindowState {
    return toplevelState(this.#surface?.pointer ?? null);
  }

  willResize({ width, height }: Size): void {
    if (this.#oversize) this.#oversize.asked = { width, height };
    // No compositor can resize a window that says that it has one size.
    if (!this.#resizable) gtk.gtk_window_set_default_size(this.#window, width, height);
  }

  willMaximize(): void {
    if (this.#resizable) return;
    throw new GtkwinError("refused", "Cannot maximize a window that is not resizable on Wayland. Set resizable first.");
  }

  *catchUp(inView: boolean): Steps {
    if (!inView) return;
    for (const painted of this.#nextFrame()) {
      yield* waitAtMost(FRAME_PATIENCE_MILLISECONDS, painted, () => this.#host.changed());
    }
  }

  [Symbol.dispose](): void {
    this.#surface = undefined;
  }

  // GDK holds a window that is not resizable to its own size even while it is maximized, which breaks the protocol. So it
  // has to stop being maximized, and until a frame shows that it has, GDK must think it resizable.
  #leaveMaximized(): void {
    if (!this.#held) return;
    this.#held.loosened = !this.#resizable && gtk.gtk_widget_get_visible(this.#window) !== 0;
    if (!this.#held.loosened) return;
    this.#held.send("maximized", false);
    gdk.gdk_display_sync(runtime().display);
    gtk.gtk_widget_queue_draw(this.#window);
  }

  readonly #tighten = (): void => {
    if (!this.#held?.loosened || !this.#surface) return;
    const { maximized, fullscreen } = this.drawnState();
    // Weston 14 keeps a window maximized for as long as it is fullscreen.
    if (maximized) return fullscreen ? undefined : this.#leaveMaximized();
    this.#held.loosened = false;
    // This presents it again as GTK has it.
    this.#held.send("maximized", false);
  };

  // GTK 4.8 does nothing with a window's start-up id on Wayland. It passes on only the display's, when asked for the focus.
  #activateWithToken(): void {
    const token = this.#host.values.startupId;
    if (token === null || token === this.#spentToken || !this.#surface || gtk.gtk_get_minor_version() >= 10) return;
    this.#spentToken = token;
    gdk.gdk_wayland_display_set_startup_notification_id(runtime().display, cString(token));
    gdk.gdk_toplevel_focus(this.#surface.pointer, 0);
  }

  // After a round trip the compositor's answer is here, and the next frame is laid out for it.
  *#nextFrame(): Steps {
    gdk.gdk_display_sync(runtime().display);
    const before = this.#layouts;
    gtk.gtk_widget_queue_resize(this.#window);
    yield () => this.#painted > before;
  }

  get #window(): Deno.PointerValue {
    return this.#host.handle.pointer;
  }

  get #resizable(): boolean {
    return gtk.gtk_window_get_resizable(this.#window) !== 0;
  }
}
