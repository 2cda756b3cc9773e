import { xlib } from "../../../../ffi/mod.ts";
import type { Point, Size } from "../../../model/geometry/types.ts";
import { forget } from "../../xlib/cache.ts";
import { display, root } from "../../xlib/connection.ts";
import { concealMapping, unseenWindow } from "../../xlib/events.ts";
import { attributesOf, configure } from "../../xlib/windows.ts";

// As GTK maps a window it overwrites its state, and from 4.20 on its position, and a window manager reads both at the
// map. A server grab could hide the moment in between, but Xwayland ignores grabs. So GTK maps the window inside one
// that is never shown, where no window manager hears of it, and the map that counts is ours.

/** A window that has been taken out of the window manager's sight. */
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
    // wlroots knows only the geometry that it hears of: as a request, or for an override-redirect window as a change.
    const detour = attributesOf(this.#window)?.overrideRedirect ? 1 : 0;
    xlib.XReparentWindow(display, id, BigInt(root), corner.x + detour, corner.y);
    forget(this.#window, "all");
    configure(this.#window, { ...corner, ...size });
  }
}
