import { cString, EventType, gdk } from "../../ffi/mod.ts";
import { toplevelBounds } from "../backend/gtk_window.ts";
import { display } from "../backend/mod.ts";
import { GtkwinError, invalid } from "../model/errors.ts";
import type { CloseRequest } from "../model/events.ts";
import type { Size } from "../model/geometry/types.ts";
import { MAX_DIMENSION } from "../model/limits.ts";
import { boolean, checkFields, type Kind, mustBe, number, text } from "../model/options/kinds.ts";
import { reportUncaught } from "../runtime/loop.ts";
import type { Steps } from "../runtime/pending_tasks.ts";
import { runtime } from "../runtime/start.ts";
import { checkRequest, type RequestOptions } from "../runtime/waiting.ts";
import { contentKinds, type SurfaceContent } from "./painter.ts";
import { type Surface, SurfaceView } from "./surface.ts";
import { SurfaceController, type SurfaceEvents } from "./surface_controller.ts";

/** The size that a bare toplevel wants, in logical pixels. Fractions are rounded. */
export interface ComputedSize extends Size {
  /** The least width that the user may resize it to. */
  minWidth?: number;
  /** The least height that the user may resize it to. */
  minHeight?: number;
}

/** What a bare toplevel is like. */
export interface ToplevelOptions extends SurfaceContent {
  /** The title. Calls `gdk_toplevel_set_title`. */
  title?: string;
  /** Whether the user can resize it. The default is `true`. Calls `gdk_toplevel_layout_set_resizable`. */
  resizable?: boolean;
  /** Whether the window manager frames it; many Wayland compositors never do. Calls `gdk_toplevel_set_decorated`. */
  decorated?: boolean;
  /**
   * Decides the size, before the first frame and at each layout. `bounds` is the most that fits the monitor, and
   * `current` the size that it has, or `null` at first. The default fits the text and then leaves the size to the user.
   * Handles `GdkToplevel::compute-size`.
   */
  computeSize?(bounds: Size, current: Size | null): ComputedSize;
}

/** The events of a bare toplevel, by name. */
export interface ToplevelEvents extends SurfaceEvents {
  /** The close button was pressed. Unless it is prevented, the toplevel is destroyed. */
  "close-request": CloseRequest;
}

/** A `GdkToplevel` with no `GtkWindow` around it. It is not one of `Window.list()`. */
export interface Toplevel extends Surface<ToplevelEvents> {
  /**
   * Has `computeSize` called again, and resolves when the toplevel has the size that it gave. Rejects with `refused` if
   * the window manager keeps another. Calls `gdk_surface_request_layout`.
   */
  requestLayout(options?: RequestOptions): Promise<void>;
}

type ComputeSize = NonNullable<ToplevelOptions["computeSize"]>;

// Opening the first surface is slow, because GTK loads the theme and the fonts then.
const OPEN_TIMEOUT = 10_000;
const extent = number(1, MAX_DIMENSION);
const least = number(0, MAX_DIMENSION);
const computeSize: Kind<ComputeSize> = {
  parse: (word) => word,
  check(value, name) {
    if (typeof value !== "function") throw mustBe(name, "a function", value);
    return value as ComputeSize;
  },
};
const toplevelKinds = { ...contentKinds, title: text(), resizable: boolean, decorated: boolean, computeSize };

/**
 * Opens a bare toplevel, and resolves when it is on screen. If it cannot be shown, or `computeSize` fails, none is left
 * behind. Calls `gdk_surface_new_toplevel` and `gdk_toplevel_present`.
 *
 * ```ts
 * import { openToplevel } from "@gtkwin/gtkwin";
 *
 * await using top = await openToplevel({ text: "Hi", computeSize: () => ({ width: 200, height: 80 }) });
 * await top.closed;
 * ```
 */
export async function openToplevel(options?: ToplevelOptions, request?: RequestOptions): Promise<Toplevel> {
  const checked = checkFields(options, toplevelKinds, "the toplevel options");
  const waiting = checkRequest(request);
  // On X11 the first call of display() also starts the routing of X events, which the surface needs.
  display().requireSafeToShow();
  const surface = gdk.gdk_surface_new_toplevel(runtime().display);
  const controller = new SurfaceController<ToplevelEvents>(surface, {
    what: "toplevel",
    border: 0,
    events: ["close-request"],
  }, checked);
  gdk.gdk_toplevel_set_title(surface, cString(checked.title ?? ""));
  if (checked.decorated === false) gdk.gdk_toplevel_set_decorated(surface, 0);
  controller.onEvent = (event) => {
    if (gdk.gdk_event_get_event_type(event) !== EventType.GDK_DELETE) return;
    let prevented = false;
    const preventDefault = (): void => {
      prevented = true;
    };
    controller.emitter.emit("close-request", { preventDefault });
    if (!prevented) controller.destroy();
  };
  const sizer = new Sizer(controller, checked);
  await controller.show(() => sizer.present(), { timeout: OPEN_TIMEOUT, ...waiting });
  return new ToplevelView(controller, sizer);
}

/** Handles a bare toplevel's `compute-size` signal by calling the user's `computeSize`. */
class Sizer {
  readonly #controller: SurfaceController<ToplevelEvents>;
  readonly #options: ToplevelOptions;
  #wanted: Required<ComputedSize> = { width: 1, height: 1, minWidth: 1, minHeight: 1 };
  #answers = 0;
  #failing = false;

  constructor(controller: SurfaceController<ToplevelEvents>, options: ToplevelOptions) {
    this.#controller = controller;
    this.#options = options;
    controller.handle.connect("compute-size", (emission) => this.#answer(emission.pointer(1)));
  }

  present(): void {
    const layout = gdk.gdk_toplevel_layout_new();
    gdk.gdk_toplevel_layout_set_resizable(layout, Number(this.#options.resizable ?? true));
    gdk.gdk_toplevel_present(this.#controller.handle.pointer, layout);
    gdk.gdk_toplevel_layout_unref(layout);
  }

  relayout(options: RequestOptions): Promise<void> {
    return this.#controller.requests.submit("layout", {
      steps: () => this.#relayout(),
      expire: (waited) => {
        if (this.#hasWantedSize()) return;
        const wanted = this.#wanted;
        const now = this.#controller.size();
        throw new GtkwinError(
          "refused",
          `Cannot resize the toplevel: asked for ${wanted.width}x${wanted.height}, and after ${waited} ms it is ` +
            `${now.width}x${now.height}. The window manager has the last word.`,
        );
      },
    }, options);
  }

  *#relayout(): Steps {
    const controller = this.#controller;
    const answersBefore = this.#answers;
    const framesBefore = controller.frames;
    display().requestLayout(controller.handle.pointer, () => this.present());
    gdk.gdk_surface_queue_render(controller.handle.pointer);
    yield () => this.#answers > answersBefore && controller.frames > framesBefore && this.#hasWantedSize();
  }

  #hasWantedSize(): boolean {
    const { width, height } = this.#controller.size();
    return width === this.#wanted.width && height === this.#wanted.height;
  }

  #answer(toplevelSize: Deno.PointerValue): void {
    const controller = this.#controller;
    const bounds = toplevelBounds(toplevelSize);
    // Where there is no monitor, GDK gives 0 or the largest integer as the bounds.
    const width = Math.min(bounds.width || Infinity, MAX_DIMENSION);
    const height = Math.min(bounds.height || Infinity, MAX_DIMENSION);
    try {
      this.#wanted = this.#compute({ width, height }, controller.frames > 0 ? controller.size() : null);
      this.#failing = false;
    } catch (error) {
      if (controller.requests.task("show")) controller.destroy(error);
      else if (controller.requests.task("layout")) controller.requests.finish("layout", error);
      // GDK emits compute-size several times for one layout, so report only the first failure in a row.
      else if (!this.#failing) reportUncaught(error);
      this.#failing = true;
    }
    this.#answers++;
    gdk.gdk_toplevel_size_set_size(toplevelSize, this.#wanted.width, this.#wanted.height);
    gdk.gdk_toplevel_size_set_min_size(toplevelSize, this.#wanted.minWidth, this.#wanted.minHeight);
  }

  #compute(bounds: Size, current: Size | null): Required<ComputedSize> {
    const { computeSize = () => current ?? this.#controller.painter.measure() } = this.#options;
    const kinds = { width: extent, height: extent, minWidth: least, minHeight: least };
    const size = checkFields(computeSize(bounds, current), kinds, "the result of computeSize");
    if (!size.width || !size.height) throw invalid("computeSize must return a width and a height, and not a promise.");
    const minWidth = Math.max(1, Math.round(size.minWidth ?? 1));
    const minHeight = Math.max(1, Math.round(size.minHeight ?? 1));
    const width = Math.max(Math.round(size.width), minWidth);
    const height = Math.max(Math.round(size.height), minHeight);
    return { width, height, minWidth, minHeight };
  }
}

class ToplevelView extends SurfaceView<ToplevelEvents> implements Toplevel {
  readonly #sizer: Sizer;

  constructor(controller: SurfaceController<ToplevelEvents>, sizer: Sizer) {
    super(controller);
    this.#sizer = sizer;
  }

  async requestLayout(options?: RequestOptions): Promise<void> {
    await this.#sizer.relayout(checkRequest(options));
  }
}
