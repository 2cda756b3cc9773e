import { gdk, gtk } from "../../../../ffi/mod.ts";
import { constrain } from "../../../model/geometry/constrain.ts";
import { thickness } from "../../../model/geometry/measures.ts";
import type { Size } from "../../../model/geometry/types.ts";
import { isSizedByManager } from "../../../model/state.ts";
import type { Handle } from "../../../runtime/handle.ts";
import { screenScale } from "../../gdk_monitors.ts";
import { effectiveConstraints, hiddenSize, surfaceSize, toplevelBounds, toplevelState } from "../../gtk_window.ts";
import { shadowOf } from "../../xlib/frames.ts";
import type { WindowHost } from "../display.ts";

/**
 * Lets an X11 window be larger than its monitor. At each layout GTK shrinks a window to fit its current monitor. It
 * does so even when the window has just been moved there with a smaller size, if the event with that size has yet to
 * arrive.
 */
export class Oversize {
  readonly #window: number;
  readonly #host: WindowHost;
  readonly #surface: Handle;
  #bounds: Size = { width: Infinity, height: Infinity };
  // Whether GTK has shrunk its default size to the monitor, while we keep the window itself at the larger size.
  #defaultIsShrunk = false;

  constructor(window: number, host: WindowHost, surface: Handle) {
    this.#window = window;
    this.#host = host;
    this.#surface = surface;
  }

  /** Whether a size fits the monitor, so that GTK would request it unchanged. */
  fits({ width, height }: Size): boolean {
    return width <= this.#bounds.width && height <= this.#bounds.height;
  }

  /** Sets GTK's default size. For a window that is not resizable, this is its fixed size. */
  setDefault({ width, height }: Size): void {
    this.#defaultIsShrunk = false;
    gtk.gtk_window_set_default_size(this.#host.handle.pointer, width, height);
  }

  /** The size that GTK would want for the window if no monitor limited it. */
  wanted(): Size {
    if (!this.#defaultIsShrunk) return hiddenSize(this.#host);
    return constrain(this.#withoutShadow(surfaceSize(this.#surface.pointer)), effectiveConstraints(this.#host));
  }

  /** Undoes GTK's shrinking in a `GdkToplevelSize`. `laidOut` says whether the surface has the window's size yet. */
  keepSize(toplevelSize: Deno.PointerValue, laidOut: boolean): void {
    const surface = this.#surface.pointer;
    this.#bounds = toplevelBounds(toplevelSize);
    if (isSizedByManager(toplevelState(surface))) return;
    const current = surfaceSize(surface);
    if (gtk.gtk_window_get_resizable(this.#host.handle.peek)) {
      this.#defaultIsShrunk = laidOut && !this.fits(current);
      if (this.#defaultIsShrunk) gdk.gdk_toplevel_size_set_size(toplevelSize, current.width, current.height);
      return;
    }
    if (this.#defaultIsShrunk) this.setDefault(this.#withoutShadow(current));
    const fixed = this.#withShadow(hiddenSize(this.#host));
    if (!this.fits(fixed)) gdk.gdk_toplevel_size_set_size(toplevelSize, fixed.width, fixed.height);
  }

  #withShadow({ width, height }: Size): Size {
    const shadow = this.#shadowSize();
    return { width: width + shadow.width, height: height + shadow.height };
  }

  #withoutShadow({ width, height }: Size): Size {
    const shadow = this.#shadowSize();
    return { width: width - shadow.width, height: height - shadow.height };
  }

  // How much the shadow adds to the window, in GTK's pixels.
  #shadowSize(): Size {
    const { width, height } = thickness(shadowOf(this.#window));
    const factor = 1 / screenScale();
    return { width: width * factor, height: height * factor };
  }
}
