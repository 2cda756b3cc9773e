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
import { StateRequests } from "../../wayland_states.ts";
import type { DisplayWindow, WindowHost } from "../display.ts";
import { Oversize } from "./oversize.ts";
import { keepSizeWhenUntiled } from "./untiling.ts";

/** How long to wait for a frame. A compositor sends none to a window that is out of view, and gives no notice. */
const FRAME_TIMEOUT_MILLISECONDS = 500;

/** One of our own windows on Wayland. */
export class WaylandWindow implements DisplayWindow {
  readonly xid = null;
  readonly #host: WindowHost;
  #surface: Handle | undefined;
  #oversize: Oversize | undefined;
  #stateRequests: StateRequests | undefined;
  #layoutCount = 0;
  // The value of #layoutCount when the last frame was painted.
  #paintedLayout = 0;
  #usedStartupId: string | null = null;

  constructor(host: WindowHost) {
    this.#host = host;
  }

  /** On Wayland no window lacks a feature that the display has. */
  missing(): null {
    return null;
  }

  /** Starts to follow the surface's state, layouts and frames. */
  attach(surface: Handle): void {
    this.#surface = surface;
    this.#stateRequests = StateRequests.of(this.#host.handle, surface);
    const changed = (): void => this.#host.changed();
    for (const signal of ["notify::state", "enter-monitor", "leave-monitor"]) surface.connect(signal, changed);
    // The last argument, `true`, runs a handler after GTK's. Argument 1 of the signal is a `GdkToplevelSize`.
    surface.connect("compute-size", (emission) => this.#acceptCompositorSize(surface, emission.pointer(1)), true);
    this.#oversize = new Oversize(this.#host.handle, surface);
    keepSizeWhenUntiled(this.#host.handle, surface);
    this.#host.handle.connect("notify::resizable", () => this.#leaveMaximized());
    surface.connect("layout", () => {
      this.#layoutCount++;
    }, true);
    surface.own(connect(gdk.gdk_surface_get_frame_clock(surface.pointer), "after-paint", () => {
      if (this.#stateRequests?.pretendsResizable) defer(this.#stopPretendingResizable);
      if (this.#paintedLayout !== this.#layoutCount) changed();
      this.#paintedLayout = this.#layoutCount;
    }, true));
  }

  /** Sends the application id, which is the only hint that Wayland takes here. */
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
    // Weston gives the size 0x0 to a window that is maximized before it is mapped, and then disconnects the client for
    // having another size. So on Weston the window is maximized after its first frame.
    const maximizeLater = states.maximized && isWeston();
    const startsUnmaximized = maximizeLater || !this.#resizable;
    setStatesBeforeShow(this.#window, startsUnmaximized ? { ...states, maximized: false } : states);
    if (states.fullscreen) this.#stateRequests?.sendFullscreen(monitor);
    gtk.gtk_widget_set_visible(this.#window, 1);
    this.applyHints();
    yield* this.#nextFrame();
    this.#activateWithStartupId();
    if (maximizeLater && this.#resizable) this.#stateRequests?.send("maximized", true);
  }

  // deno-lint-ignore require-yield
  *hide(): Steps {
    this.#stateRequests?.forget();
    gtk.gtk_widget_set_visible(this.#window, 0);
    gdk.gdk_display_sync(runtime().display);
  }

  /** Whether the window is mapped and has painted a frame. */
  onScreen(): boolean {
    return this.#paintedLayout > 0 && gdk.gdk_surface_get_mapped(this.#surface?.pointer ?? null) !== 0;
  }

  /** The states that the compositor has reported to GTK. */
  drawnState(): WindowState {
    return toplevelState(this.#surface?.pointer ?? null);
  }

  willResize({ width, height }: Size): void {
    if (this.#oversize) this.#oversize.requestedSize = { width, height };
    // A compositor cannot resize a window that declares a fixed size, so GTK has to change that size itself.
    // GTK also enlarges a window by itself for a new minimum size. If sway 1.12 sees that size after our request, it
    // reports the requested size but leaves GTK with the other. So have GTK go straight to the requested size.
    if (!this.#resizable || this.#isBelowMinimum()) gtk.gtk_window_set_default_size(this.#window, width, height);
  }

  willMaximize(): void {
    if (this.#resizable) return;
    throw new GtkwinError("refused", "Cannot maximize a window that is not resizable on Wayland. Set resizable first.");
  }

  /** Waits a limited time for GTK to paint the compositor's latest change. A window out of view paints nothing. */
  *catchUp(inView: boolean): Steps {
    if (!inView) return;
    // `#nextFrame` yields one condition, which is given a time limit here.
    for (const painted of this.#nextFrame()) {
      yield* waitAtMost(FRAME_TIMEOUT_MILLISECONDS, painted, () => this.#host.changed());
    }
  }

  [Symbol.dispose](): void {
    this.#surface = undefined;
  }

  #isBelowMinimum(): boolean {
    const { width, height } = hiddenSize(this.#host, false);
    const { minWidth, minHeight } = effectiveConstraints(this.#host);
    return width < (minWidth ?? 0) || height < (minHeight ?? 0);
  }

  // A Wayland compositor may disconnect a client whose maximized or fullscreen window does not take the size it is
  // given.
  #acceptCompositorSize(surface: Handle, toplevelSize: Deno.PointerValue): void {
    const { maximized, fullscreen } = toplevelState(surface.pointer);
    if (maximized || fullscreen) gdk.gdk_toplevel_size_set_min_size(toplevelSize, 1, 1);
    if (!fullscreen || this.#resizable) return;
    const monitor = gdkMonitors()[monitorOf(surface.pointer) ?? 0];
    if (monitor) gdk.gdk_toplevel_size_set_size(toplevelSize, monitor.width, monitor.height);
  }

  // GDK keeps a non-resizable window at its fixed size even while it is maximized, which breaks the Wayland protocol.
  // So a window that becomes non-resizable is unmaximized, and GDK is told that it is resizable until a frame confirms
  // that.
  #leaveMaximized(): void {
    if (!this.#stateRequests) return;
    this.#stateRequests.pretendsResizable = !this.#resizable && gtk.gtk_widget_get_visible(this.#window) !== 0;
    if (!this.#stateRequests.pretendsResizable) return;
    this.#stateRequests.send("maximized", false);
    gdk.gdk_display_sync(runtime().display);
    gtk.gtk_widget_queue_draw(this.#window);
  }

  // Runs after a frame. Once the window is no longer maximized, GDK may know that the window is not resizable.
  readonly #stopPretendingResizable = (): void => {
    if (!this.#stateRequests?.pretendsResizable || !this.#surface) return;
    const { maximized, fullscreen } = this.drawnState();
    // Weston 14 keeps a window maximized for as long as it is fullscreen.
    if (maximized && fullscreen) return;
    if (maximized) return this.#leaveMaximized();
    this.#stateRequests.pretendsResizable = false;
    // Any state request makes GTK present the window again, which passes its real resizability to GDK.
    this.#stateRequests.send("maximized", false);
  };

  // On Wayland, GTK 4.8 ignores a window's start-up id. It sends only the display's id, and only with a focus request.
  #activateWithStartupId(): void {
    const { startupId } = this.#host.values;
    if (startupId === null || startupId === this.#usedStartupId) return;
    if (!this.#surface || gtk.gtk_get_minor_version() >= 10) return;
    this.#usedStartupId = startupId;
    gdk.gdk_wayland_display_set_startup_notification_id(runtime().display, cString(startupId));
    gdk.gdk_toplevel_focus(this.#surface.pointer, 0);
  }

  // Waits for a frame that reflects the compositor's answer to our requests. The round trip fetches that answer.
  *#nextFrame(): Steps {
    gdk.gdk_display_sync(runtime().display);
    const before = this.#layoutCount;
    gtk.gtk_widget_queue_resize(this.#window);
    yield () => this.#paintedLayout > before;
  }

  get #window(): Deno.PointerValue {
    return this.#host.handle.pointer;
  }

  get #resizable(): boolean {
    return gtk.gtk_window_get_resizable(this.#window) !== 0;
  }
}
