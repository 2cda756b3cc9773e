import { gdk, gtk } from "../../../../ffi/mod.ts";
import type { Size } from "../../../model/geometry/types.ts";
import { isSizedByManager } from "../../../model/state.ts";
import type { Handle } from "../../../runtime/handle.ts";
import { surfaceSize, toplevelState } from "../../gtk_window.ts";

/**
 * Lets a window keep a size that the compositor has given it. At each layout GTK would cut it down to the bounds that it
 * was last told of, and KWin leaves those at a smaller monitor's that the window has come from.
 */
export class Oversize {
  /** The size that was asked for last, until the window is within its bounds. GTK can do one that fits. */
  asked: Size | undefined;
  readonly #window: Handle;
  readonly #surface: Handle;
  // A window that has just left fullscreen still has that size.
  #wasFree = false;

  constructor(window: Handle, surface: Handle) {
    [this.#window, this.#surface] = [window, surface];
    surface.connect("layout", () => void (this.#wasFree = this.#isFree()), true);
    surface.connect("notify::mapped", () => void (this.#wasFree = false));
    surface.connect("compute-size", (emission) => this.#keep(emission.pointer(1)), true);
  }

  #isFree(): boolean {
    return gtk.gtk_window_get_resizable(this.#window.pointer) !== 0 &&
      !isSizedByManager(toplevelState(this.#surface.pointer));
  }

  #keep(answer: Deno.PointerValue): void {
    const [surface, across, down] = [this.#surface.pointer, new Int32Array(1), new Int32Array(1)];
    gdk.gdk_toplevel_size_get_bounds(answer, across, down);
    const fits = ({ width, height }: Size): boolean => width <= across[0] && height <= down[0];
    const present = surfaceSize(surface);
    if (fits(present)) this.asked = undefined;
    else if (this.#wasFree && this.#isFree() && !(this.asked && fits(this.asked))) {
      gdk.gdk_toplevel_size_set_size(answer, present.width, present.height);
    }
  }
}
