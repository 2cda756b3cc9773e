import { GdkEnums } from "../../../ffi/mod.ts";
import type { OwnController } from "../../core/own_controller.ts";
import { invalid } from "../../model/errors.ts";
import { checkImageSize, checkPixels } from "../../model/options/content.ts";
import { mustBe, oneOf } from "../../model/options/kinds.ts";
import { destroyed, type Handle } from "../../runtime/handle.ts";
import { defer } from "../../runtime/loop.ts";
import { Frames } from "../frames.ts";
import { Bitmap } from "../image/bitmap.ts";
import { textureOf } from "../image/image.ts";
import { Picture } from "../image/picture.ts";
import { type BitmapAccess, CairoContext } from "./cairo_context.ts";
import type { Context2D } from "./context_2d.ts";
import { type GLContext, Offscreen } from "./gl.ts";

/**
 * Pixels to draw on, which a window shows scaled to fit. What is drawn stays, and appears with the next frame. It ends
 * with the window, and any use after that throws `destroyed`. It works on every backend.
 */
export interface Canvas extends Disposable {
  /** Its width in its own pixels. */
  readonly width: number;
  /** Its height in its own pixels. */
  readonly height: number;
  /** Whether it has ended. */
  readonly destroyed: boolean;
  /**
   * Replaces every pixel with a copy of these RGBA bytes, which are not premultiplied. Calls `gdk_memory_texture_new`.
   */
  putPixels(data: Uint8Array | Uint8ClampedArray): void;
  /** The canvas's one 2D context. Calls `cairo_create`. */
  getContext(kind: "2d"): Context2D;
  /**
   * Calls a function with an OpenGL context current and a framebuffer of the canvas's size bound, and shows what it
   * drew. Throws `unsupported` where GL is missing or turned off. Calls `gdk_display_create_gl_context`.
   */
  drawGL(draw: (gl: GLContext) => void): void;
  /** Gives it a new size, and makes it transparent and resets its 2D context, as on the web. */
  resize(width: number, height: number): void;
  /** Takes it out of the window and frees it. It may be repeated. */
  destroy(): void;
}

/** Owns a window's canvas, and the picture that shows it. */
export class Easel implements Disposable {
  readonly picture: Picture;
  readonly #controller: OwnController;
  #canvas: WindowCanvas | undefined;

  constructor(controller: OwnController) {
    this.#controller = controller;
    this.picture = new Picture(controller, "canvas");
    // GTK uses no widget during the frame clock's update signal, so the picture can be changed without `whenSafe`.
    controller.use(Frames).afterCallbacks = () => {
      if (this.#canvas && WindowCanvas.flush(this.#canvas)) this.picture.sync();
    };
  }

  /** Makes a canvas, which ends the one before. */
  create(width: number, height: number): Canvas {
    checkImageSize(width, height, "The canvas");
    this.#canvas?.destroy();
    this.#canvas = new WindowCanvas(this.#controller, this.picture, new Bitmap(width, height));
    return this.#canvas;
  }

  [Symbol.dispose](): void {
    this.#canvas?.destroy();
    this.picture[Symbol.dispose]();
  }
}

class WindowCanvas implements Canvas {
  readonly #controller: OwnController;
  readonly #picture: Picture;
  #bitmap: Bitmap | undefined;
  // Where the latest pixels are. The 2D context draws on the bitmap. `putPixels` and `drawGL` write straight to the
  // picture, which is copied to the bitmap only if the 2D context is used afterwards.
  #newest: "bitmap" | "picture" | "both" = "both";
  #context: CairoContext | undefined;
  #offscreen: Offscreen | undefined;
  #drawingGL = false;

  constructor(controller: OwnController, picture: Picture, bitmap: Bitmap) {
    this.#controller = controller;
    this.#picture = picture;
    this.#bitmap = bitmap;
    picture.replace(bitmap.toTexture());
  }

  get width(): number {
    return this.#alive.width;
  }

  get height(): number {
    return this.#alive.height;
  }

  get destroyed(): boolean {
    return this.#bitmap === undefined;
  }

  putPixels(data: Uint8Array | Uint8ClampedArray): void {
    const { width, height } = this.#alive;
    this.#show(textureOf(checkPixels({ width, height, data }, "The frame")));
  }

  getContext(kind: "2d"): Context2D {
    oneOf(["2d"], "KIND").check(kind, "kind");
    const getBitmap: BitmapAccess = (changes) => {
      const bitmap = this.#alive;
      if (this.#newest === "picture" && this.#picture.texture) bitmap.load(this.#picture.texture);
      if (this.#newest === "picture") this.#newest = "both";
      if (changes && this.#newest !== "bitmap") {
        this.#newest = "bitmap";
        defer(() => WindowCanvas.flush(this));
      }
      return bitmap;
    };
    // Throws if the canvas has been destroyed.
    getBitmap(false);
    this.#context ??= new CairoContext(getBitmap);
    return this.#context;
  }

  drawGL(draw: (gl: GLContext) => void): void {
    const bitmap = this.#alive;
    if (typeof draw !== "function") throw mustBe("draw", "a function", draw);
    if (this.#drawingGL) throw invalid("Cannot call drawGL from inside drawGL.");
    this.#offscreen ??= new Offscreen();
    const offscreen = this.#offscreen;
    this.#drawingGL = true;
    try {
      draw(offscreen.begin(bitmap));
      // Show nothing if `draw` has resized or destroyed the canvas.
      if (this.#bitmap === bitmap) this.#show(textureOf(offscreen.read(), GdkEnums.GDK_MEMORY_R8G8B8A8_PREMULTIPLIED));
    } finally {
      this.#drawingGL = false;
      if (this.destroyed) offscreen[Symbol.dispose]();
    }
  }

  resize(width: number, height: number): void {
    const old = this.#alive;
    checkImageSize(width, height, "The canvas");
    this.#bitmap = new Bitmap(width, height);
    old[Symbol.dispose]();
    this.#newest = "both";
    this.#picture.replace(this.#bitmap.toTexture());
    this.#context?.reset();
  }

  destroy(): void {
    if (!this.#bitmap) return;
    this.#bitmap[Symbol.dispose]();
    this.#bitmap = undefined;
    // Inside `drawGL` the caller may still use the GL context, so `drawGL` frees it when the callback returns.
    if (!this.#drawingGL) this.#offscreen?.[Symbol.dispose]();
    if (!this.#controller.ended && !this.#controller.handle.disposed) this.#picture.replace(null);
  }

  [Symbol.dispose](): void {
    this.destroy();
  }

  /** Hands what has been drawn to the picture, and says whether the canvas is still there. */
  static flush(canvas: WindowCanvas): boolean {
    if (canvas.#bitmap && canvas.#newest === "bitmap") {
      canvas.#newest = "both";
      canvas.#picture.replace(canvas.#bitmap.toTexture());
    }
    return !canvas.destroyed;
  }

  // The bitmap. Throws `destroyed` once the canvas has ended.
  get #alive(): Bitmap {
    if (!this.#bitmap) throw destroyed("canvas");
    return this.#bitmap;
  }

  #show(texture: Handle): void {
    this.#newest = "picture";
    this.#picture.replace(texture);
  }
}
