import { gdk, gtk } from "../../../../ffi/mod.ts";
import { constrain } from "../../../model/geometry/constrain.ts";
import { logicalGeometry, type Measures, targetOf } from "../../../model/geometry/measures.ts";
import { sameSize, scalePoint } from "../../../model/geometry/rect.ts";
import type { Size } from "../../../model/geometry/types.ts";
import { isSizedByManager, type WindowState } from "../../../model/state.ts";
import type { Handle } from "../../../runtime/handle.ts";
import { screenScale } from "../../gdk_monitors.ts";
import { effectiveConstraints, ownSizeHints, toplevelState } from "../../gtk_window.ts";
import { measure } from "../../xlib/frames.ts";
import { sendGeometry } from "../../xlib/geometry_requests.ts";
import { insideOfFrame } from "../../xlib/i3.ts";
import { marksTilesMaximized, readState } from "../../xlib/states.ts";
import { hasManager, managerIs } from "../../xlib/window_manager.ts";
import { attributesOf, rectOf } from "../../xlib/windows.ts";
import { isSway, isXwayland } from "../../xlib/xwayland.ts";
import type { WindowHost } from "../display.ts";
import { Oversize } from "./oversize.ts";

// What `overrule` returns when our size hints must be written again, but no resize is due.
function sendNothing(): void {}

/** The minor version from which GTK sends a position with each resize. */
const GTK_MOVES_ON_RESIZE_SINCE = 20;

/**
 * Keeps GTK from resizing an X11 window by itself where that would do harm:
 *
 * - GTK never requests a size larger than the window's monitor.
 * - From 4.20 on, GTK sends the client area's position with each resize. A window manager takes that for the frame's
 *   position, so the window moves.
 * - sway centres a window that sends any configure request.
 */
export class SelfResizing {
  /** Whether GTK has laid the window out since it was mapped. Until then GTK does not know the window's size. */
  laidOut = false;
  readonly #window: number;
  readonly #surface: Handle;
  readonly #host: WindowHost;
  readonly #gtkMovesOnResize = gtk.gtk_get_minor_version() >= GTK_MOVES_ON_RESIZE_SINCE;
  readonly #oversize: Oversize;
  // The size that we last requested, until the window has it. A window manager may refuse that size for good.
  #requestedSize: Size | undefined;
  // On sway, the size that becomes a non-resizable window's default size once sway has applied it.
  #nextFixedSize: Size | undefined;
  // Set while sway or i3 tiles the window, and cleared at its first layout as a floating window.
  #wasTile = false;

  constructor(window: number, host: WindowHost, surface: Handle) {
    this.#window = window;
    this.#host = host;
    this.#surface = surface;
    this.#oversize = new Oversize(window, host, surface);
  }

  /** Whether GTK has laid the window out for what the window manager did. */
  caughtUp(): boolean {
    const surface = this.#surface.pointer;
    const state = this.#state();
    // GTK lays out nothing that cannot be seen.
    if (state.minimized || !attributesOf(this.#window)?.viewable) return true;
    // Before the first layout, GTK 4.20 and later cannot be kept from resizing the window, which also moves it.
    if (this.#gtkMovesOnResize && !this.laidOut) return false;
    const inside = rectOf(this.#window);
    const known = toplevelState(surface);
    const scale = screenScale();
    if (!inside) return true;
    const sameStates = (marksTilesMaximized() || known.maximized === state.maximized) &&
      known.fullscreen === state.fullscreen;
    // GDK creates an X window as 1x1, and may report 0x0 for one that has never been resized.
    const width = gdk.gdk_surface_get_width(surface) || 1;
    const height = gdk.gdk_surface_get_height(surface) || 1;
    return (!hasManager() || sameStates) &&
      width === Math.ceil(inside.width / scale) && height === Math.ceil(inside.height / scale);
  }

  /**
   * Tells GTK of a size that we are about to request. Where that would do harm, GTK learns it from the window manager.
   */
  announce(size: Size): void {
    const window = this.#host.handle.pointer;
    // On XWayland, a compositor's logical pixel need not be a whole number of GDK's pixels, so GTK would round the
    // size.
    const harmful = this.#gtkMovesOnResize || !this.#oversize.fits(size) || isXwayland();
    const resizable = gtk.gtk_window_get_resizable(window) !== 0;
    const avoidGtkResize = harmful && this.#onScreen();
    const gtkLearnsSize = avoidGtkResize && resizable && !this.#gtkForgetsSize();
    // GTK puts a non-resizable window back to its default size. On sway that default changes later, in `configured`.
    this.#nextFixedSize = avoidGtkResize && !resizable && isSway() ? size : undefined;
    if (!gtkLearnsSize && !this.#nextFixedSize) this.#oversize.setDefault(size);
    this.#requestedSize = size;
  }

  /** Called when the window has been moved or resized, just before GDK hears of it. */
  configured(): void {
    const size = this.#nextFixedSize;
    if (!size) return;
    const measures = measure(this.#window);
    if (!measures || !sameSize(size, logicalGeometry(measures).size)) return;
    this.#nextFixedSize = undefined;
    this.#oversize.setDefault(size);
  }

  /**
   * Overwrites GTK's answer in a `GdkToplevelSize` with the current size, so that GTK 4.20 and later do not resize the
   * window. If the window does need another size, as when its content has grown, GDK then writes wrong size hints. In
   * that case this returns a function: write our size hints again, and then call it to request any resize that is due.
   */
  overrule(toplevelSize: Deno.PointerValue): (() => void) | undefined {
    this.#oversize.keepSize(toplevelSize, this.laidOut);
    const surface = this.#surface.pointer;
    if (!this.#gtkMovesOnResize) return undefined;
    const state = this.#state();
    if (isSizedByManager(state)) {
      this.#wasTile = !state.fullscreen && marksTilesMaximized();
      return undefined;
    }
    const measures = this.#onScreen() ? measure(this.#window) : null;
    if (!measures) return undefined;
    const current = logicalGeometry(measures).size;
    if (this.#wasTile) this.#keepTileSize(current);
    gdk.gdk_toplevel_size_set_size(
      toplevelSize,
      gdk.gdk_surface_get_width(surface),
      gdk.gdk_surface_get_height(surface),
    );
    const wanted = this.#oversize.wanted();
    const caughtUp = this.caughtUp();
    if (this.#requestedSize && sameSize(this.#requestedSize, current)) this.#requestedSize = undefined;
    const satisfied = sameSize(wanted, current);
    if (satisfied && caughtUp) return undefined;
    // Otherwise GDK could still enlarge the window to the content's minimum.
    gdk.gdk_toplevel_size_set_min_size(toplevelSize, 1, 1);
    // Until GTK has caught up with a resize by the window manager, the size that GTK wants is out of date.
    if (satisfied || !caughtUp) return sendNothing;
    // A resize that we have already requested may give the content enough room.
    const next = this.#requestedSize ? constrain(this.#requestedSize, effectiveConstraints(this.#host)) : wanted;
    if (this.#requestedSize && sameSize(next, this.#requestedSize)) return sendNothing;
    return this.#prepareResize(next, measures);
  }

  // GTK remembers a size only as it changes, and never a tile's. A tile that is floated at its own size would go back to
  // the size that it was shown with. A size that we have requested is GTK's default size already.
  #keepTileSize(current: Size): void {
    this.#wasTile = false;
    const resizable = gtk.gtk_window_get_resizable(this.#host.handle.pointer) !== 0;
    if (resizable && !this.#requestedSize) this.#oversize.setDefault(current);
  }

  // Works out the request for a size now, and returns the function that sends it.
  #prepareResize(next: Size, measures: Measures): () => void {
    const { scale } = measures;
    const { position, deviceSize } = targetOf(next, measures, ownSizeHints(this.#host, scale));
    // With north-west gravity the top left corner stays where it is, so no position is sent.
    const corner = this.#host.values.gravity === "north-west" ? undefined : scalePoint(position, scale);
    return () => {
      this.announce(next);
      sendGeometry(
        this.#window,
        this.#host.values.overrideRedirect,
        corner && insideOfFrame(this.#window, corner),
        deviceSize,
      );
    };
  }

  // GTK does not remember the size of a window that a killed window manager has left maximized, or that sway or i3 has
  // marked as maximized for being a tile. i3 may do so in one direction only, which shows in none of GTK's edges.
  #gtkForgetsSize(): boolean {
    if (managerIs("i3")) return isSizedByManager(this.#state());
    return (!hasManager() || isSway()) && isSizedByManager(toplevelState(this.#surface.pointer));
  }

  #state(): WindowState {
    return readState(this.#window, this.#host.values.overrideRedirect);
  }

  #onScreen(): boolean {
    const attributes = this.laidOut ? attributesOf(this.#window) : null;
    // i3 hides a window by unmapping only its frame, and does not tell it of moves meanwhile. GTK goes on laying it out,
    // and would send its old position with a resize.
    return attributes !== null && (attributes.viewable || (!attributes.unmapped && managerIs("i3")));
  }
}
