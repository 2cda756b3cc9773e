import { gdk, gtk } from "../../../../ffi/mod.ts";
import type { Size } from "../../../model/geometry/types.ts";
import { isSizedByManager } from "../../../model/state.ts";
import type { Handle } from "../../../runtime/handle.ts";
import { surfaceSize, toplevelBounds, toplevelState } from "../../gtk_window.ts";

/**
 * Lets a Wayland window keep a size that the compositor has given it. At each layout GTK shrinks a window to the bounds
 * that the compositor last sent, and KWin does not update those bounds when the window moves to a larger monitor.
 */
export class Oversize {
  /** The size that we last requested, until the window fits its bounds. A request that fits is left to GTK. */
  requestedSize: Size | undefined;
  readonly #window: Handle;
  readonly #surface: Handle;
  // Whether the window could choose its own size at the last layout. A window that has just left fullscreen still has
  // the fullscreen size, which must not be kept.
  #wasFreelySized = false;

  constructor(window: Handle, surface: Handle) {
    this.#window = window;
    this.#surface = surface;
    // The last argument, `true`, runs a handler after GTK's.
    surface.connect("layout", () => {
      this.#wasFreelySized = this.#isFreelySized();
    }, true);
    surface.connect("notify::mapped", () => {
      this.#wasFreelySized = false;
    });
    surface.connect("compute-size", (emission) => this.#keepSize(emission.pointer(1)), true);
  }

  #isFreelySized(): boolean {
    return gtk.gtk_window_get_resizable(this.#window.pointer) !== 0 &&
      !isSizedByManager(toplevelState(this.#surface.pointer));
  }

  // Puts the current size back into a `GdkToplevelSize`, where GTK would shrink the window to its bounds.
  #keepSize(toplevelSize: Deno.PointerValue): void {
    const surface = this.#surface.pointer;
    const bounds = toplevelBounds(toplevelSize);
    const fits = ({ width, height }: Size): boolean => width <= bounds.width && height <= bounds.height;
    const current = surfaceSize(surface);
    if (fits(current)) {
      this.requestedSize = undefined;
      return;
    }
    if (!this.#wasFreelySized || !this.#isFreelySized()) return;
    if (this.requestedSize && fits(this.requestedSize)) return;
    gdk.gdk_toplevel_size_set_size(toplevelSize, current.width, current.height);
  }
}
