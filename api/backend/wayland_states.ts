import { gdk, gtk } from "../../ffi/mod.ts";
import type { Monitor } from "../model/monitor.ts";
import type { Handle } from "../runtime/handle.ts";
import { fullscreenOn, toplevelState } from "./gtk_window.ts";
import { isWeston } from "./wayland_features.ts";

type Held = "maximized" | "fullscreen";

const bySurface = new WeakMap<Handle, HeldStates>();

/** Asks a Wayland compositor, through GTK, for one of our windows to be maximized or fullscreen, or to be so no more. */
export class HeldStates {
  /** Whether GDK is to think the window resizable, though it is not. It holds from the next request on. */
  loosened = false;
  readonly #window: Handle;
  readonly #surface: Handle;
  // The states that have been asked for since the compositor last said what they are.
  readonly #asked = new Map<Held, boolean>();

  /** The one for a window, which its display and its manager share. */
  static of(window: Handle, surface: Handle): HeldStates {
    const states = bySurface.get(surface) ?? new HeldStates(window, surface);
    bySurface.set(surface, states);
    return states;
  }

  private constructor(window: Handle, surface: Handle) {
    [this.#window, this.#surface] = [window, surface];
    surface.connect("notify::state", () => {
      for (const [name, on] of this.#asked) if (this.#has(name) === on) this.#asked.delete(name);
    });
  }

  /** Turns one of them on or off, and leaves the other as it is. */
  send(name: Held, on: boolean): void {
    this.#turn(name, on);
    // Weston forgets the size when one of the two is turned off, and then ends the client whose window is not 0x0.
    const other = name === "maximized" ? "fullscreen" : "maximized";
    if (!on && isWeston() && (this.#asked.get(other) ?? this.#has(other))) this.#turn(other, true);
    this.#keepLoose();
  }

  /** Asks for fullscreen: on a monitor, or where the window is. */
  sendFullscreen(monitor: Monitor | undefined): void {
    this.#asked.set("fullscreen", true);
    fullscreenOn(this.#window.pointer, monitor);
    this.#keepLoose();
  }

  /** Forgets what was asked of a window that is being hidden. */
  forget(): void {
    this.#asked.clear();
    this.loosened = false;
  }

  // Each request of GTK's tells GDK whether the window is resizable. A new layout says that it is.
  #keepLoose(): void {
    if (!this.loosened) return;
    const layout = gdk.gdk_toplevel_layout_new();
    gdk.gdk_toplevel_present(this.#surface.pointer, layout);
    gdk.gdk_toplevel_layout_unref(layout);
  }

  #turn(name: Held, on: boolean): void {
    this.#asked.set(name, on);
    gtk[`gtk_window_${on ? "" : "un"}${name === "maximized" ? "maximize" : name}`](this.#window.pointer);
  }

  #has(name: Held): boolean {
    return toplevelState(this.#surface.pointer)[name];
  }
}
