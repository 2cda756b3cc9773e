import { DrawingEnums, gdk, GdkEnums, gtk } from "../../../ffi/mod.ts";
import type { OwnWindow } from "../../core/own_window.ts";
import { invalid } from "../../model/errors.ts";
import { readFile, showPath } from "../../model/files.ts";
import type { Size } from "../../model/geometry/types.ts";
import {
  type ImageSource,
  MAX_DATA_BYTES,
  MAX_IMAGE_SIDE,
  MAX_PIXELS,
  type Pixels,
} from "../../model/options/content.ts";
import { lengthOf, withBytes } from "../../runtime/c_values.ts";
import { catchComplaint } from "../../runtime/complaints.ts";
import { ErrorSlot } from "../../runtime/gerror.ts";
import { Handle } from "../../runtime/handle.ts";
import { connect } from "../../runtime/signals.ts";
import { Column, type Slot, whenSafe } from "../column.ts";
import { claimedSize } from "./header.ts";

const CHUNK_BYTES = 65536;

/** Makes a `GdkTexture` of an image, no larger than `largestSide`. `what` names it in errors, as in "the icon". */
export function loadImage(source: ImageSource, what: string, largestSide = Infinity): Handle {
  using pixbuf = source instanceof Uint8Array
    ? decode(source, what)
    : typeof source === "string" || source instanceof URL
    ? decode(readFile(source, what, MAX_DATA_BYTES), `${what} from ${showPath(source)}`)
    : Math.max(source.width, source.height) > largestSide
    ? pixbufOf(source)
    : null;
  if (!pixbuf) return textureOf(source as Pixels);
  const sides = [gdk.gdk_pixbuf_get_width(pixbuf.peek), gdk.gdk_pixbuf_get_height(pixbuf.peek)];
  const factor = Math.min(1, largestSide / Math.max(...sides));
  const [width, height] = sides.map((side) => Math.max(1, Math.round(side * factor)));
  using scaled = factor < 1
    ? new Handle(gdk.gdk_pixbuf_scale_simple(pixbuf.peek, width, height, DrawingEnums.GDK_INTERP_BILINEAR), "image")
    : null;
  return new Handle(gdk.gdk_texture_new_for_pixbuf((scaled ?? pixbuf).peek), "image");
}

/** Makes a `GdkTexture` of a copy of some pixels. */
export function textureOf({ width, height, data }: Pixels, format: number = GdkEnums.GDK_MEMORY_R8G8B8A8): Handle {
  // GTK trusts the size, and the buffer may have been shrunk or transferred since it was checked.
  if (lengthOf(data) < width * height * 4) {
    throw invalid(`The image has ${lengthOf(data)} bytes, too few for ${width}x${height} RGBA pixels.`);
  }
  const texture = withBytes(
    data,
    (bytes) => gdk.gdk_memory_texture_new(width, height, format, bytes, BigInt(width * 4)),
  );
  return new Handle(texture, "image");
}

/** The size of a `GdkTexture`. */
export function sizeOf(texture: Handle): Size {
  return { width: gdk.gdk_texture_get_width(texture.peek), height: gdk.gdk_texture_get_height(texture.peek) };
}

/** Shows a texture in a window. */
export class Picture implements Disposable {
  readonly #core: OwnWindow;
  readonly #slot: Slot;
  /** What it shows. */
  texture: Handle | null = null;

  constructor(core: OwnWindow, slot: Slot = "image") {
    this.#core = core;
    this.#slot = slot;
  }

  /** Takes a texture over and shows it, or removes the picture. */
  replace(texture: Handle | null): void {
    this[Symbol.dispose]();
    this.texture = texture;
    whenSafe(this.#core, () => this.sync());
  }

  /** Makes the widget agree with the texture. */
  sync(): void {
    const layout = this.#core.use(Column);
    if (!this.texture) return layout.put(this.#slot, null);
    if (!layout.widget(this.#slot)) {
      const widget = gtk.gtk_picture_new();
      gtk.gtk_widget_set_vexpand(widget, 1);
      layout.put(this.#slot, { widget });
    }
    gtk.gtk_picture_set_paintable(layout.widget(this.#slot), this.texture.pointer);
  }

  [Symbol.dispose](): void {
    this.texture?.[Symbol.dispose]();
  }
}

function pixbufOf(pixels: Pixels): Handle {
  using texture = textureOf(pixels);
  return new Handle(gdk.gdk_pixbuf_get_from_texture(texture.peek), "image");
}

function decode(bytes: Uint8Array, what: string): Handle {
  const claimed = claimedSize(bytes);
  const excess = claimed && excessOf(claimed);
  if (excess) throw invalid(`Cannot read ${what}: ${excess}.`);
  using loader = new Handle(gdk.gdk_pixbuf_loader_new(), "image");
  const error = new ErrorSlot();
  let problem: string | null | undefined;
  // For the other formats. With gdk-pixbuf's own decoders this comes before any memory for pixels, and no size stops them.
  using _ = connect(loader.peek, "size-prepared", (emission) => {
    problem = excessOf({ width: emission.integer(1), height: emission.integer(2) });
    if (problem) gdk.gdk_pixbuf_loader_set_size(loader.peek, 0, 0);
  });
  const complaint = catchComplaint(() => {
    for (let at = 0; at < bytes.length && !problem; at += CHUNK_BYTES) {
      const chunk = bytes.subarray(at, at + CHUNK_BYTES) as Uint8Array<ArrayBuffer>;
      gdk.gdk_pixbuf_loader_write(loader.peek, chunk, BigInt(chunk.length), error.buffer);
      const failure = error.take();
      problem ??= failure;
    }
    gdk.gdk_pixbuf_loader_close(loader.peek, error.buffer);
  });
  const failure = error.take();
  problem ??= failure ?? complaint ?? (isCutShort(bytes) ? "it is cut short" : null);
  const pixbuf = problem ? null : gdk.gdk_pixbuf_loader_get_pixbuf(loader.peek);
  if (!pixbuf) throw invalid(`Cannot read ${what}: ${problem?.trim().replace(/\.$/, "") ?? "it holds no image"}.`);
  return new Handle(gdk.gdk_pixbuf_apply_embedded_orientation(pixbuf), "image");
}

function excessOf({ width, height }: Size): string | null {
  if (Math.max(width, height) <= MAX_IMAGE_SIDE && width * height <= MAX_PIXELS) return null;
  return `it has ${width}x${height} pixels; the limit is ${MAX_IMAGE_SIDE} a side and ${MAX_PIXELS} in all`;
}

// These decoders can pass half a file off as a whole image.
function isCutShort(bytes: Uint8Array): boolean {
  const lastIndexOf = (...marker: number[]): number =>
    bytes.findLastIndex((_, at) => marker.every((byte, offset) => bytes[at + offset] === byte));
  const signature = String.fromCharCode(...bytes.subarray(0, 4));
  if (signature === "\x89PNG") return lastIndexOf(0x49, 0x45, 0x4e, 0x44) < 0;
  if (signature === "GIF8") return bytes.findLast((byte) => byte !== 0) !== 0x3b;
  if (signature.startsWith("BM")) return new DataView(bytes.buffer, bytes.byteOffset).getUint32(2, true) > bytes.length;
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8) return false;
  // The end of an embedded thumbnail does not count, so skip the segments before the first scan.
  let at = 2;
  while (bytes[at] === 0xff && bytes[at + 1] !== 0xda) at += 2 + bytes[at + 2] * 256 + bytes[at + 3];
  return lastIndexOf(0xff, 0xd9) < at;
}
