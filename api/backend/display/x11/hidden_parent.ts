import { xlib } from "../../../../ffi/mod.ts";
import type { Point, Size } from "../../../model/geometry/types.ts";
import { forget } from "../../xlib/cache.ts";
import { display, root } from "../../xlib/connection.ts";
import { concealMapping, unseenWindow } from "../../xlib/events.ts";
import { attributesOf, configure } from "../../xlib/windows.ts";

// When GTK maps an X11 window it overwrites the window's state, and from GTK 4.20 on its position too. A window manager
// reads both at the map, before we could correct them. A server grab would keep the window manager waiting, but
// Xwayland ignores grabs. So GTK maps the window inside a parent that is never shown, which no window manager notices.
// We then move the window back to the root, correct it, and map it ourselves.

/** Keeps a window inside the hidden parent, from construction until `leave`. */
export class HiddenParent {
  readonly #window: number;
  readonly #concealing: Disposable;

  constructor(window: number) {
    this.#window = window;
    this.#concealing = concealMapping(window);
    xlib.XReparentWindow(display, BigInt(window), BigInt(unseenWindow()), 0, 0);
  }

  /** Puts the window back on the root, unmapped. The size and the corner are the X window's, in device pixels. */
  leave(size: Size, corner: Point = { x: 0, y: 0 }): void {
    const id = BigInt(this.#window);
    xlib.XUnmapWindow(display, id);
    this.#concealing[Symbol.dispose]();
    configure(this.#window, size);
    // wlroots learns a window's geometry only from a configure request or, for an override-redirect window, from an
    // actual change. So an override-redirect window is put one pixel off, and then moved into place.
    const offset = attributesOf(this.#window)?.overrideRedirect ? 1 : 0;
    xlib.XReparentWindow(display, id, BigInt(root), corner.x + offset, corner.y);
    // What we have cached about the window dates from before the move.
    forget(this.#window);
    configure(this.#window, { ...corner, ...size });
  }
}
