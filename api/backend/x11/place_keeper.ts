import { gtk, xlib } from "../../../ffi/mod.ts";
import { isHeld } from "../../window/state.ts";
import type { Plan, WindowHost } from "../backend.ts";
import { screenScale } from "../gdk_monitors.ts";
import { hiddenSize } from "../gtk_window.ts";
import type { Client } from "./client.ts";
import { display } from "./connection.ts";
import { measure, thickness } from "./frames.ts";
import { sendGeometry, targetOf } from "./placing.ts";
import { attributesOf } from "./windows.ts";

/** The minor version from which GTK sends a position with each resize. */
export const GTK_MOVES_ON_RESIZE_SINCE = 20;

// Our grab, GDK's size hints, and the least that it needs to resize: one request to find the window, and the resize.
const REQUESTS_OF_A_RESIZE = 4n;

/**
 * Keeps a window still when GTK resizes it, as it does for content that needs more room. GTK sends the position of the
 * inside, and a window manager takes that for the frame's.
 */
export class PlaceKeeper {
  /** The placement that has been sent and may not have happened yet. */
  underWay: Plan | undefined;
  readonly #client: Client & { host: WindowHost };

  constructor(client: Client & { host: WindowHost }) {
    this.#client = client;
  }

  /** If GTK is about to resize the window, gives what to call straight afterwards. It has no way to tell that it did. */
  beforeGtkResizes(): (() => void) | undefined {
    if (gtk.gtk_get_minor_version() < GTK_MOVES_ON_RESIZE_SINCE) return undefined;
    const client = this.#client;
    const measures = attributesOf(client.xid ?? 0)?.viewable && measure(client.xid ?? 0);
    if (!measures || isHeld(client.state())) return undefined;
    const { position, deviceSize } = targetOf(
      hiddenSize(client.host),
      measures,
      client.sizeHints(thickness(measures.shadow)),
    );
    if (deviceSize.width === measures.area.width && deviceSize.height === measures.area.height) return undefined;
    const [underWay, scale] = [this.underWay?.holds() === false ? this.underWay : undefined, screenScale()];
    const before = xlib.XNextRequest(display);
    return () => {
      if (xlib.XNextRequest(display) - before < REQUESTS_OF_A_RESIZE) return;
      sendGeometry(client, measures, { x: position.x * scale, y: position.y * scale });
      underWay?.send();
    };
  }
}
