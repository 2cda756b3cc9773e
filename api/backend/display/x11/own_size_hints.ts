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
  /** The place to ask for, until the window manager has taken the window on. */
  initialPosition: Point | undefined;
  readonly #window: number;
  readonly #host: WindowHost;
  #written = false;

  constructor(window: number, host: WindowHost) {
    [this.#window, this.#host] = [window, host];
  }

  /** Whether there is anything in them that GTK does not know of. */
  get needed(): boolean {
    const { values } = this.#host;
    return this.initialPosition !== undefined || hasOwnConstraints(values) || values.gravity !== "north-west" ||
      hasOwnMinimum(this.#host);
  }

  /** Writes them if they are needed, or were the last time. */
  apply(): void {
    if (this.needed || this.#written) this.write();
    this.#written = this.needed;
  }

  /** Writes them. */
  write(): void {
    writeSizeHints(this.#window, this.#encode());
  }

  /**
   * Has them written straight after GDK's, which follow the compute-size that is running, and then calls `next`. They
   * are made ready now, so that both reach the server in one write, with no round trip in between for a window manager to
   * look in. Where the server heeds a grab, it cannot look at all.
   */
  writeAfterGdk(next?: () => void): void {
    const words = this.#encode();
    const grab = grabServer();
    beforeOtherCode(() => {
      using _ = grab;
      if (this.#host.handle.disposed) return;
      writeSizeHints(this.#window, words);
      // The same compute-size may have changed the shadow.
      if (this.#encode().some((word, at) => word !== words[at])) this.write();
      next?.();
    });
  }

  #encode(): number[] {
    const [shadow, scale] = [thickness(shadowOf(this.#window)), screenScale()];
    const hints = ownSizeHints(this.#host, scale);
    if (!gtk.gtk_window_get_resizable(this.#host.handle.peek)) {
      const size = hiddenSize(this.#host);
      const [width, height] = [size.width * scale, size.height * scale];
      hints.constraints = { minWidth: width, maxWidth: width, minHeight: height, maxHeight: height };
    }
    if (hints.constraints.aspect && shadow.width > 0 && isMutter()) {
      hints.constraints.aspect = this.#aspectWithShadow(aspectRange(hints.constraints.aspect), shadow);
    }
    const position = this.initialPosition;
    return encodeSizeHints(position ? { ...hints, position, gravity: "north-west" } : hints, shadow);
  }

  // Mutter does not take the base size off before it applies a ratio, so the shadow has to be part of that.
  #aspectWithShadow({ min, max }: AspectRange, shadow: Size): AspectRange {
    const height = hiddenSize(this.#host).height * screenScale();
    const whole = (ratio: number): number => (height * ratio + shadow.width) / (height + shadow.height);
    return { min: whole(min), max: whole(max) };
  }
}
