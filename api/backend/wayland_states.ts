import { gdk, gtk } from "../../ffi/mod.ts";
import type { Monitor } from "../model/monitor.ts";
import type { Handle } from "../runtime/handle.ts";
import { fullscreenOn, toplevelState } from "./gtk_window.ts";
import { isWeston } from "./wayland_features.ts";

type SizingState = "maximized" | "fullscreen";

const bySurface = new WeakMap<Handle, StateRequests>();

/**
 * Asks a Wayland compositor, through GTK, for one of our windows to be maximized or fullscreen, or to be so no more.
 */
export class StateRequests {
  /** Whether GDK is told that the window is resizable although it is not. Takes effect with the next request. */
  pretendsResizable = false;
  readonly #window: Handle;
  readonly #surface: Handle;
  // The states that have been asked for since the compositor last said what they are.
  readonly #pending = new Map<SizingState, boolean>();

  /**
   * The instance for a window. The display and the manager share it, so that each sees the other's pending requests.
   */
  static of(window: Handle, surface: Handle): StateRequests {
    const states = bySurface.get(surface) ?? new StateRequests(window, surface);
    bySurface.set(surface, states);
    return states;
  }

  private constructor(window: Handle, surface: Handle) {
    this.#window = window;
    this.#surface = surface;
    surface.connect("notify::state", () => {
      for (const [name, on] of this.#pending) if (this.#has(name) === on) this.#pending.delete(name);
    });
  }

  /** Turns maximized or fullscreen on or off, and leaves the other state as it is. */
  send(name: SizingState, on: boolean): void {
    this.#request(name, on);
    // When one of the two states is turned off, Weston resets the size to 0x0, and disconnects a client that is still
    // in the other state with another size. Requesting the other state again restores the size.
    const other = name === "maximized" ? "fullscreen" : "maximized";
    if (!on && isWeston() && (this.#pending.get(other) ?? this.#has(other))) this.#request(other, true);
    this.#keepPretendingResizable();
  }

  /** Asks for fullscreen: on a monitor, or where the window is. */
  sendFullscreen(monitor: Monitor | undefined): void {
    this.#pending.set("fullscreen", true);
    fullscreenOn(this.#window.pointer, monitor);
    this.#keepPretendingResizable();
  }

  /** Forgets what was asked of a window that is being hidden. */
  forget(): void {
    this.#pending.clear();
    this.pretendsResizable = false;
  }

  // Every GTK state request tells GDK whether the window is resizable. A fresh layout overrides that, as it is
  // resizable.
  #keepPretendingResizable(): void {
    if (!this.pretendsResizable) return;
    const layout = gdk.gdk_toplevel_layout_new();
    gdk.gdk_toplevel_present(this.#surface.pointer, layout);
    gdk.gdk_toplevel_layout_unref(layout);
  }

  #request(name: SizingState, on: boolean): void {
    this.#pending.set(name, on);
    const window = this.#window.pointer;
    if (name === "maximized") {
      if (on) gtk.gtk_window_maximize(window);
      else gtk.gtk_window_unmaximize(window);
    } else {
      if (on) gtk.gtk_window_fullscreen(window);
      else gtk.gtk_window_unfullscreen(window);
    }
  }

  #has(name: SizingState): boolean {
    return toplevelState(this.#surface.pointer)[name];
  }
}
