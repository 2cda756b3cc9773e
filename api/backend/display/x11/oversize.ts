import { gdk, gtk } from "../../../../ffi/mod.ts";
import { constrain } from "../../../model/geometry/constrain.ts";
import { thickness } from "../../../model/geometry/measures.ts";
import type { Size } from "../../../model/geometry/types.ts";
import { isSizedByManager } from "../../../model/state.ts";
import type { Handle } from "../../../runtime/handle.ts";
import { screenScale } from "../../gdk_monitors.ts";
import { effectiveConstraints, hiddenSize, surfaceSize, toplevelState } from "../../gtk_window.ts";
import { shadowOf } from "../../xlib/frames.ts";
import type { WindowHost } from "../display.ts";

/**
 * Lets a window be larger than its monitor. At each layout GTK would cut it down to the monitor that it is on at that
 * moment, even if it has just been sent there with a smaller size that GTK has yet to hear of.
 */
export class Oversize {
  readonly #window: number;
  readonly #host: WindowHost;
  readonly #surface: Handle;
  #bounds: Size = { width: Infinity, height: Infinity };
  // Whether GTK has cut down the default size of a window that keeps its own.
  #defaultIsCut = false;

  constructor(window: number, host: WindowHost, surface: Handle) {
    [this.#window, this.#host, this.#surface] = [window, host, surface];
  }

  /** Whether GTK would ask for a size as it is. */
  fits({ width, height }: Size): boolean {
    return width <= this.#bounds.width && height <= this.#bounds.height;
  }

  /** Sets the default size, which is the one size of a window that is not resizable. */
  setDefault({ width, height }: Size): void {
    this.#defaultIsCut = false;
    gtk.gtk_window_set_default_size(this.#host.handle.pointer, width, height);
  }

  /** The size that GTK wants for the window, had it not cut that down. */
  wanted(): Size {
    if (!this.#defaultIsCut) return hiddenSize(this.#host);
    return constrain(this.#withShadow(surfaceSize(this.#surface.pointer), -1), effectiveConstraints(this.#host));
  }

  /** Corrects GTK's answer in a `GdkToplevelSize`. `laidOut` says whether the surface has the window's size yet. */
  keep(answer: Deno.PointerValue, laidOut: boolean): void {
    const [surface, across, down] = [this.#surface.pointer, new Int32Array(1), new Int32Array(1)];
    gdk.gdk_toplevel_size_get_bounds(answer, across, down);
    this.#bounds = { width: across[0], height: down[0] };
    if (isSizedByManager(toplevelState(surface))) return;
    const present = surfaceSize(surface);
    if (gtk.gtk_window_get_resizable(this.#host.handle.peek)) {
      this.#defaultIsCut = laidOut && !this.fits(present);
      if (this.#defaultIsCut) gdk.gdk_toplevel_size_set_size(answer, present.width, present.height);
      return;
    }
    if (this.#defaultIsCut) this.setDefault(this.#withShadow(present, -1));
    const fixed = this.#withShadow(hiddenSize(this.#host), 1);
    if (!this.fits(fixed)) gdk.gdk_toplevel_size_set_size(answer, fixed.width, fixed.height);
  }

  #withShadow({ width, height }: Size, sign: 1 | -1): Size {
    const [shadow, factor] = [thickness(shadowOf(this.#window)), sign / screenScale()];
    return { width: width + shadow.width * factor, height: height + shadow.height * factor };
  }
}
