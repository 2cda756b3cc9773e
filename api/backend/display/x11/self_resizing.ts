import { gdk, gtk } from "../../../../ffi/mod.ts";
import { constrain } from "../../../model/geometry/constrain.ts";
import { logicalGeometry, targetOf } from "../../../model/geometry/measures.ts";
import { sameSize, scalePoint } from "../../../model/geometry/rect.ts";
import type { Size } from "../../../model/geometry/types.ts";
import { isSizedByManager, type WindowState } from "../../../model/state.ts";
import type { Handle } from "../../../runtime/handle.ts";
import { screenScale } from "../../gdk_monitors.ts";
import { effectiveConstraints, ownSizeHints, toplevelState } from "../../gtk_window.ts";
import { measure } from "../../xlib/frames.ts";
import { sendGeometry } from "../../xlib/geometry_requests.ts";
import { readState } from "../../xlib/states.ts";
import { hasManager } from "../../xlib/window_manager.ts";
import { attributesOf, rectOf } from "../../xlib/windows.ts";
import { isSway, isXwayland } from "../../xlib/xwayland.ts";
import type { WindowHost } from "../display.ts";
import { Oversize } from "./oversize.ts";

/** The minor version from which GTK sends a position with each resize. */
const GTK_MOVES_ON_RESIZE_SINCE = 20;

/**
 * Keeps GTK from resizing a window by itself where it would do harm. It asks for no more than fits the monitor that the
 * window is on. A newer GTK also sends the position of the inside, which a window manager takes for the frame's.
 * And sway centres a window that asks for anything.
 */
export class SelfResizing {
  /** Whether GTK has laid the window out since it was mapped. Until then it does not know the size. */
  laidOut = false;
  readonly #window: number;
  readonly #surface: Handle;
  readonly #host: WindowHost;
  readonly #moves = gtk.gtk_get_minor_version() >= GTK_MOVES_ON_RESIZE_SINCE;
  readonly #oversize: Oversize;
  // The size that was last asked for, until the window has it. A window manager may refuse it for good.
  #asked: Size | undefined;
  #nextFixedSize: Size | undefined;

  constructor(window: number, host: WindowHost, surface: Handle) {
    [this.#window, this.#host, this.#surface] = [window, host, surface];
    this.#oversize = new Oversize(window, host, surface);
  }

  /** Whether GTK has laid the window out for what the window manager did. */
  caughtUp(): boolean {
    const [surface, state] = [this.#surface.pointer, this.#state()];
    // GTK lays out nothing that cannot be seen.
    if (state.minimized || !attributesOf(this.#window)?.viewable) return true;
    // Until then a newer GTK cannot be kept from resizing, and so moving, the window.
    if (this.#moves && !this.laidOut) return false;
    const [inside, known, scale] = [rectOf(this.#window), toplevelState(surface), screenScale()];
    if (!inside) return true;
    const sameStates = (isSway() || known.maximized === state.maximized) && known.fullscreen === state.fullscreen;
    // GDK makes a window 1x1, and may count one that has never had another size as 0x0.
    const [width, height] = [gdk.gdk_surface_get_width(surface) || 1, gdk.gdk_surface_get_height(surface) || 1];
    return (!hasManager() || sameStates) &&
      width === Math.ceil(inside.width / scale) && height === Math.ceil(inside.height / scale);
  }

  /** Tells GTK of a size that we are about to ask for, or leaves it to learn that from the window manager. */
  announce(size: Size): void {
    const window = this.#host.handle.pointer;
    // A compositor's logical pixel need not be a whole number of those that GDK counts in through XWayland.
    const harmful = this.#moves || !this.#oversize.fits(size) || isXwayland();
    const [resizable, shown] = [gtk.gtk_window_get_resizable(window) !== 0, harmful && this.#onScreen()];
    // GTK learns no size of a window that a killed window manager has left maximized, or that sway has tiled.
    const staysHeld = (!hasManager() || isSway()) && isSizedByManager(toplevelState(this.#surface.pointer));
    const learnsIt = shown && resizable && !staysHeld;
    // Nor that of a fixed one, which asks for its default size whenever it has another.
    this.#nextFixedSize = shown && !resizable && isSway() ? size : undefined;
    if (!learnsIt && !this.#nextFixedSize) this.#oversize.setDefault(size);
    this.#asked = size;
  }

  /** Called when the window has been moved or resized, just before GDK hears of it. */
  configured(): void {
    const [size, measures] = [this.#nextFixedSize, this.#nextFixedSize && measure(this.#window)];
    if (!size || !measures || !sameSize(size, logicalGeometry(measures).size)) return;
    this.#nextFixedSize = undefined;
    this.#oversize.setDefault(size);
  }

  /**
   * Has the last word in a `GdkToplevelSize`, so that a newer GTK sees no need to resize. If there is a need, as for
   * content that takes more room, GTK's size hints will be wrong, and the result is to be called once ours are back.
   */
  overrule(answer: Deno.PointerValue): (() => void) | undefined {
    this.#oversize.keep(answer, this.laidOut);
    const surface = this.#surface.pointer;
    const measures = this.#moves && this.#onScreen() && !isSizedByManager(this.#state()) && measure(this.#window);
    if (!measures) return undefined;
    gdk.gdk_toplevel_size_set_size(answer, gdk.gdk_surface_get_width(surface), gdk.gdk_surface_get_height(surface));
    const [wanted, caughtUp] = [this.#oversize.wanted(), this.caughtUp()];
    const present = logicalGeometry(measures).size;
    if (this.#asked && sameSize(this.#asked, present)) this.#asked = undefined;
    const satisfied = sameSize(wanted, present);
    if (satisfied && caughtUp) return undefined;
    gdk.gdk_toplevel_size_set_min_size(answer, 1, 1);
    // Until GTK has caught up with a resize from outside, the size that it wants is the old one.
    if (satisfied || !caughtUp) return () => {};
    // A request of ours that is on its way may make room enough.
    const next = this.#asked ? constrain(this.#asked, effectiveConstraints(this.#host)) : wanted;
    if (this.#asked && sameSize(next, this.#asked)) return () => {};
    const { scale } = measures;
    const { position, deviceSize } = targetOf(next, measures, ownSizeHints(this.#host, scale));
    const corner = this.#host.values.gravity === "north-west" ? undefined : scalePoint(position, scale);
    return () => {
      this.announce(next);
      sendGeometry(this.#window, this.#host.values.overrideRedirect, corner, deviceSize);
    };
  }

  #state(): WindowState {
    return readState(this.#window, this.#host.values.overrideRedirect);
  }

  #onScreen(): boolean {
    return this.laidOut && attributesOf(this.#window)?.viewable === true;
  }
}
