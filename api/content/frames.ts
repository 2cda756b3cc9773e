import { gdk, GdkEnums, glib, gtk } from "../../ffi/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import { invalid } from "../model/errors.ts";
import { checkImageSize } from "../model/options/content.ts";
import { takeBytes } from "../runtime/c_values.ts";
import { destroyed, Handle } from "../runtime/handle.ts";
import { reportUncaught } from "../runtime/loop.ts";
import { DEFAULT_TIMEOUT, type RequestOptions, timedOut, waitOn } from "../runtime/waiting.ts";
import { Bitmap } from "./image/bitmap.ts";

// GDK can skip a frame while it waits for a new window size, so a screenshot waits for up to this many.
const FRAMES_TO_TRY = 5;

/** Runs callbacks on a window's frame clock, which ticks only while one is waiting. */
export class Frames {
  /** Runs after the callbacks of a frame, so that what they drew is in that frame. */
  afterCallbacks: (() => void) | undefined;
  readonly #controller: OwnController;
  readonly #callbacks = new Map<number, (time: number) => void>();
  #clock: Handle | undefined;
  #lastId = 0;

  constructor(controller: OwnController) {
    this.#controller = controller;
    controller.handle.connect("map", () => this.#wake(), true);
    controller.withSurface((surface) => {
      this.#clock = new Handle(glib.g_object_ref(gdk.gdk_surface_get_frame_clock(surface.pointer)), "window");
      controller.handle.own(this.#clock);
      this.#clock.connect("update", () => this.#run());
    });
  }

  /** Adds a callback for the next frame, and returns its id. */
  request(callback: (time: number) => void): number {
    this.#lastId++;
    this.#callbacks.set(this.#lastId, callback);
    this.#wake();
    return this.#lastId;
  }

  /** Drops a callback, if it has not run. */
  cancel(id: number): void {
    this.#callbacks.delete(id);
  }

  /** The window as the next frame draws it, without the window manager's title bar and border, as a PNG. */
  async capture(options: RequestOptions): Promise<Uint8Array<ArrayBuffer>> {
    const controller = this.#controller;
    const clock = this.#clock;
    if (!clock || controller.isHidden || controller.state().minimized) {
      throw invalid("Cannot take a screenshot of a window that is hidden or minimized. Show it first.");
    }
    if (!controller.driver.isWorkspaceShown()) {
      const { workspace } = controller.state();
      const name = workspace === null ? "that one" : `workspace ${workspace}`;
      throw invalid(`Cannot take a screenshot of a window on another workspace. Switch to ${name} first.`);
    }
    const limits = { timeout: DEFAULT_TIMEOUT, ...options };
    let tries = 0;
    const askForFrame = (): void => {
      gtk.gtk_widget_queue_draw(controller.handle.pointer);
      gdk.gdk_frame_clock_request_phase(clock.pointer, GdkEnums.GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    };
    const node = await waitOn<Deno.PointerValue>(
      (resolve, reject) => {
        const stack = new DisposableStack();
        stack.use(controller.emitter.onEnd(() => reject(destroyed("window"))));
        stack.use(clock.connect("after-paint", () => {
          const drawn = lastDrawing(controller.handle.pointer);
          tries++;
          if (!drawn && tries < FRAMES_TO_TRY) return askForFrame();
          stack.dispose();
          resolve(drawn);
        }));
        askForFrame();
        return stack;
      },
      limits,
      timedOut("the window to be drawn", limits),
    );
    try {
      return render(controller.handle.pointer, node);
    } finally {
      if (node) gdk.gsk_render_node_unref(node);
    }
  }

  #wake(): void {
    if (!this.#clock || this.#callbacks.size === 0 || !gtk.gtk_widget_get_mapped(this.#controller.handle.pointer)) {
      return;
    }
    gdk.gdk_frame_clock_request_phase(this.#clock.pointer, GdkEnums.GDK_FRAME_CLOCK_PHASE_UPDATE);
  }

  #run(): void {
    if (this.#callbacks.size === 0 || !gtk.gtk_widget_get_mapped(this.#controller.handle.peek)) return;
    const time = performance.now();
    // As on the web, a callback that is added now waits for the next frame.
    for (const [id, callback] of [...this.#callbacks]) {
      try {
        if (!this.#controller.ended && this.#callbacks.delete(id)) callback(time);
      } catch (error) {
        reportUncaught(error);
      }
    }
    if (!this.#controller.ended) this.afterCallbacks?.();
  }
}

// The render node of the window's last frame. GTK keeps that node only until something in the window changes.
function lastDrawing(window: Deno.PointerValue): Deno.PointerValue {
  using paintable = new Handle(gtk.gtk_widget_paintable_new(window), "window");
  const [width, height] = areaOf(window);
  const snapshot = gtk.gtk_snapshot_new();
  gdk.gdk_paintable_snapshot(paintable.peek, snapshot, width, height);
  return gtk.gtk_snapshot_free_to_node(snapshot);
}

function render(window: Deno.PointerValue, node: Deno.PointerValue): Uint8Array<ArrayBuffer> {
  const scale = gtk.gtk_widget_get_scale_factor(window);
  const [width, height] = areaOf(window).map((side) => side * scale);
  checkImageSize(width, height, "The screenshot");
  using bitmap = new Bitmap(width, height, scale);
  if (node) gdk.gsk_render_node_draw(node, bitmap.context);
  using texture = bitmap.toTexture();
  return takeBytes(gdk.gdk_texture_save_to_png_bytes(texture.peek));
}

function areaOf(window: Deno.PointerValue): number[] {
  const bounds = new Float32Array(4);
  gtk.gtk_widget_compute_bounds(window, window, bounds);
  const [, , width, height] = bounds;
  return [width, height].map((side) => Math.max(1, Math.round(side)));
}
