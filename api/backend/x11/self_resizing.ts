import { gdk, gtk } from "../../../ffi/mod.ts";
import { constrain } from "../../geometry/constrain.ts";
import { sameSize } from "../../geometry/rect.ts";
import type { Size } from "../../geometry/types.ts";
import { isHeld } from "../../window/state.ts";
import type { WindowHost } from "../backend.ts";
import { screenScale } from "../gdk_monitors.ts";
import { effectiveConstraints, hiddenSize } from "../gtk_window.ts";
import type { Client } from "./client.ts";
import { measure } from "./frames.ts";
import { logicalGeometry, planPlacement } from "./placing.ts";
import { attributesOf } from "./windows.ts";

/** The minor version from which GTK sends a position with each resize. */
const GTK_MOVES_ON_RESIZE_SINCE = 20;

/**
 * Keeps GTK from resizing a window by itself where it would do harm. It asks for no more than fits the monitor that the
 * window is on. A newer GTK also sends the position of the inside, which a window manager takes for the frame's.
 */
export class SelfResizing {
  /** Whether GTK has laid the window out since it was mapped. Until then it does not know the size. */
  laidOut = false;
  readonly #client: Client;
  readonly #host: WindowHost;
  readonly #moves = gtk.gtk_get_minor_version() >= GTK_MOVES_ON_RESIZE_SINCE;
  #bounds: Size = { width: Infinity, height: Infinity };
  // The size that was last asked for, until the window has it. A window manager may refuse it for good.
  #asked: Size | undefined;

  constructor(client: Client, host: WindowHost) {
    [this.#client, this.#host] = [client, host];
  }

  /** Tells GTK of a size that we are about to ask for, or leaves it to learn that from the window manager. */
  announce(size: Size): void {
    const window = this.#host.handle.pointer;
    const harmful = this.#moves || size.width > this.#bounds.width || size.height > this.#bounds.height;
    const learnsIt = harmful && gtk.gtk_window_get_resizable(window) && this.#onScreen();
    if (!learnsIt) gtk.gtk_window_set_default_size(window, size.width, size.height);
    this.#asked = size;
  }

  /**
   * Has the last word in a `GdkToplevelSize`, so that a newer GTK sees no need to resize. If there is a need, as for
   * content that takes more room, GTK's size hints will be wrong, and the result is to be called once ours are back.
   */
  overrule(answer: Deno.PointerValue, surface: Deno.PointerValue): (() => void) | undefined {
    const [across, down] = [new Int32Array(1), new Int32Array(1)];
    gdk.gdk_toplevel_size_get_bounds(answer, across, down);
    this.#bounds = { width: across[0], height: down[0] };
    const client = this.#client;
    const measures = this.#moves && this.#onScreen() && !isHeld(client.state()) && measure(client.xid ?? 0);
    if (!measures) return undefined;
    gdk.gdk_toplevel_size_set_size(answer, gdk.gdk_surface_get_width(surface), gdk.gdk_surface_get_height(surface));
    const [wanted, caughtUp] = [hiddenSize(this.#host), client.caughtUp()];
    const present = logicalGeometry(measures, screenScale()).size;
    if (this.#asked && sameSize(this.#asked, present)) this.#asked = undefined;
    const satisfied = sameSize(wanted, present);
    if (satisfied && caughtUp) return undefined;
    gdk.gdk_toplevel_size_set_min_size(answer, 1, 1);
    // Until GTK has caught up with a resize from outside, the size that it wants is the old one.
    if (satisfied || !caughtUp) return () => {};
    // A request of ours that is on its way may make room enough.
    const next = this.#asked ? constrain(this.#asked, effectiveConstraints(this.#host)) : wanted;
    return this.#asked && sameSize(next, this.#asked) ? () => {} : planPlacement(client, next).send;
  }

  #onScreen(): boolean {
    return this.laidOut && attributesOf(this.#client.xid ?? 0)?.viewable === true;
  }
}
