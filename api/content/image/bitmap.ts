import { cairo, DrawingEnums, gdk, GdkEnums } from "../../../ffi/mod.ts";
import { GtkwinError } from "../../model/errors.ts";
import type { Pixels } from "../../model/options/content.ts";
import type { Handle } from "../../runtime/handle.ts";
import { sizeOf, textureOf } from "./image.ts";

/** A cairo image surface with a context on it. It starts transparent. */
export class Bitmap implements Disposable {
  readonly width: number;
  readonly height: number;
  /** The `cairo_surface_t`. */
  readonly surface: Deno.PointerValue;
  /** The `cairo_t`. */
  context: Deno.PointerValue;

  /** The caller must have checked the size. `scale` is the number of pixels in one unit of drawing. */
  constructor(width: number, height: number, scale = 1) {
    this.width = width;
    this.height = height;
    this.surface = cairo.cairo_image_surface_create(DrawingEnums.CAIRO_FORMAT_ARGB32, width, height);
    if (!cairo.cairo_image_surface_get_data(this.surface)) {
      throw new GtkwinError("unavailable", `There is no memory for ${width}x${height} pixels.`);
    }
    cairo.cairo_surface_set_device_scale(this.surface, scale, scale);
    this.context = cairo.cairo_create(this.surface);
  }

  /** Makes one with the pixels of a texture. */
  static of(texture: Handle): Bitmap {
    const { width, height } = sizeOf(texture);
    const bitmap = new Bitmap(width, height);
    bitmap.load(texture);
    return bitmap;
  }

  /** A view of the surface's memory, as premultiplied blue, green, red and alpha. It must not outlive the bitmap. */
  get bytes(): Uint8Array<ArrayBuffer> {
    cairo.cairo_surface_flush(this.surface);
    const data = cairo.cairo_image_surface_get_data(this.surface) as Deno.PointerObject;
    return new Uint8Array(Deno.UnsafePointerView.getArrayBuffer(data, this.width * this.height * 4));
  }

  /** Takes the pixels of a texture of the same size. */
  load(texture: Handle): void {
    gdk.gdk_texture_download(texture.peek, this.bytes, BigInt(this.width * 4));
    cairo.cairo_surface_mark_dirty(this.surface);
  }

  /** A texture of a copy of the pixels. */
  toTexture(): Handle {
    const { width, height, bytes: data } = this;
    return textureOf({ width, height, data }, GdkEnums.GDK_MEMORY_B8G8R8A8_PREMULTIPLIED);
  }

  /** A copy of the pixels as red, green, blue and alpha, not premultiplied. */
  toPixels(): Pixels {
    const { width, height, bytes } = this;
    const data = new Uint8ClampedArray(bytes.length);
    for (let at = 0; at < bytes.length; at += 4) {
      const alpha = bytes[at + 3];
      data[at + 3] = alpha;
      for (let channel = 0; alpha && channel < 3; channel++) data[at + channel] = bytes[at + 2 - channel] * 255 / alpha;
    }
    return { width, height, data };
  }

  /** Replaces pixels with those of another bitmap, whatever state the context is in. */
  copy(source: Bitmap, x: number, y: number): void {
    const context = cairo.cairo_create(this.surface);
    cairo.cairo_set_operator(context, DrawingEnums.CAIRO_OPERATOR_SOURCE);
    cairo.cairo_set_source_surface(context, source.surface, x, y);
    cairo.cairo_rectangle(context, x, y, source.width, source.height);
    cairo.cairo_fill_preserve(context);
    cairo.cairo_destroy(context);
  }

  /** Replaces the context with a new one. That is the only way to clear a cairo context's error. */
  resetContext(): void {
    cairo.cairo_destroy(this.context);
    this.context = cairo.cairo_create(this.surface);
  }

  [Symbol.dispose](): void {
    cairo.cairo_destroy(this.context);
    cairo.cairo_surface_destroy(this.surface);
  }
}
