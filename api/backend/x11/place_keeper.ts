import { gtk } from "../../../ffi/mod.ts";
import { sameSize } from "../../geometry/rect.ts";
import type { Size } from "../../geometry/types.ts";
import { isHeld } from "../../window/state.ts";
import type { WindowHost } from "../backend.ts";
import { screenScale } from "../gdk_monitors.ts";
import { hiddenSize } from "../gtk_window.ts";
import type { Client } from "./client.ts";
import { measure, thickness } from "./frames.ts";
import { logicalGeometry, type PlacementPlan, sendGeometry, targetOf } from "./placing.ts";
import { attributesOf } from "./windows.ts";

/** The minor version from which GTK sends a position with each resize. */
const GTK_MOVES_ON_RESIZE_SINCE = 20;

// GDK puts its resize off while it has news from the server, and a window manager may refuse it for good.
const TRIES = 3;

/**
 * Puts right what GTK upsets when it resizes a window, as it does for content that needs more room. Its request
 * overtakes one of ours. And a newer GTK sends the position of the inside, which a window manager takes for the frame's.
 */
export class PlaceKeeper {
  /** The placement that has been sent and may not have happened yet. */
  underWay: PlacementPlan | undefined;
  readonly #client: Client & { host: WindowHost };
  #wanted: Size = { width: 0, height: 0 };
  #tries = 0;

  constructor(client: Client & { host: WindowHost }) {
    this.#client = client;
  }

  /** If GTK may be about to resize the window, gives what to call straight afterwards. */
  beforeGtkResizes(): (() => void) | undefined {
    const [client, { underWay }] = [this.#client, this];
    const moves = gtk.gtk_get_minor_version() >= GTK_MOVES_ON_RESIZE_SINCE;
    if (!moves && !underWay) return undefined;
    const measures = attributesOf(client.xid ?? 0)?.viewable && measure(client.xid ?? 0);
    // Until GTK has caught up with a resize from outside, its default size is the old one, and it asks for nothing.
    if (!measures || isHeld(client.state()) || !client.caughtUp()) return undefined;
    const [wanted, scale] = [hiddenSize(client.host), screenScale()];
    this.#tries = sameSize(wanted, this.#wanted) ? this.#tries + 1 : 1;
    this.#wanted = wanted;
    if (this.#tries > TRIES || sameSize(wanted, logicalGeometry(measures, scale).size)) return undefined;
    if (underWay && !underWay.holds()) return underWay.resend;
    if (!moves) return undefined;
    const { position } = targetOf(wanted, measures, client.sizeHints(thickness(measures.shadow)));
    return () => sendGeometry(client, measures, { x: position.x * scale, y: position.y * scale });
  }
}
