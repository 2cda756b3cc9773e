import { gtk } from "../../../../ffi/mod.ts";
import { aspectRange } from "../../../model/geometry/constrain.ts";
import { thickness } from "../../../model/geometry/measures.ts";
import type { AspectRange, Point, Size } from "../../../model/geometry/types.ts";
import { beforeOtherCode } from "../../../runtime/signals.ts";
import { screenScale } from "../../gdk_monitors.ts";
import { hasOwnConstraints, hasOwnMinimum, hiddenSize, ownSizeHints } from "../../gtk_window.ts";
import { grabServer } from "../../xlib/connection.ts";
import { shadowOf } from "../../xlib/frames.ts";
import { encodeSizeHints, writeSizeHints } from "../../xlib/size_hints.ts";
import { isMutter } from "../../xlib/window_manager.ts";
import type { WindowHost } from "../display.ts";

/** Keeps our constraints, gravity and first position in a window's `WM_NORMAL_HINTS`, which GTK keeps replacing. */
export class OwnSizeHints {
  /** The position to request in the hints, until the window manager has shown the window. */
  initialPosition: Point | undefined;
  readonly #window: number;
  readonly #host: WindowHost;
  #written = false;

  constructor(window: number, host: WindowHost) {
    this.#window = window;
    this.#host = host;
  }

  /** Whether the size hints must hold something that GTK does not know of. */
  get needed(): boolean {
    const { values } = this.#host;
    return this.initialPosition !== undefined || hasOwnConstraints(values) || values.gravity !== "north-west" ||
      hasOwnMinimum(this.#host);
  }

  /** Writes the size hints if they are needed, or were needed last time and so have to be reset. */
  apply(): void {
    if (this.needed || this.#written) this.write();
    this.#written = this.needed;
  }

  /** Writes the size hints now. */
  write(): void {
    writeSizeHints(this.#window, this.#encode());
  }

  /**
   * Call this during `compute-size`, after which GDK writes its own size hints. It writes ours straight after GDK's,
   * and then calls `next`. Ours are encoded in advance, so that both reach the X server together, with no round trip
   * during which a window manager could read GDK's. The server grab rules that out entirely, except on Xwayland.
   */
  writeAfterGdk(next?: () => void): void {
    const words = this.#encode();
    const grab = grabServer();
    beforeOtherCode(() => {
      // Releases the server grab when this callback ends.
      using _ = grab;
      if (this.#host.handle.disposed) return;
      writeSizeHints(this.#window, words);
      // The shadow, which the hints include, may have changed since they were encoded.
      if (this.#encode().some((word, at) => word !== words[at])) this.write();
      next?.();
    });
  }

  #encode(): number[] {
    const shadow = thickness(shadowOf(this.#window));
    const scale = screenScale();
    const hints = ownSizeHints(this.#host, scale);
    if (!gtk.gtk_window_get_resizable(this.#host.handle.peek)) {
      const size = hiddenSize(this.#host);
      const width = size.width * scale;
      const height = size.height * scale;
      hints.constraints = { minWidth: width, maxWidth: width, minHeight: height, maxHeight: height };
    }
    if (hints.constraints.aspect && shadow.width > 0 && isMutter()) {
      hints.constraints.aspect = this.#aspectWithShadow(aspectRange(hints.constraints.aspect), shadow);
    }
    const position = this.initialPosition;
    return encodeSizeHints(position ? { ...hints, position, gravity: "north-west" } : hints, shadow);
  }

  // Mutter does not subtract the base size before it applies an aspect ratio, so the ratio has to include the shadow.
  #aspectWithShadow({ min, max }: AspectRange, shadow: Size): AspectRange {
    const height = hiddenSize(this.#host).height * screenScale();
    const withShadow = (ratio: number): number => (height * ratio + shadow.width) / (height + shadow.height);
    return { min: withShadow(min), max: withShadow(max) };
  }
}
