import { DrawingEnums, gdk, GdkEnums } from "../../../ffi/mod.ts";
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
import { formatOf, gunzip, newLoader } from "./formats.ts";
import { claimedSize } from "./header.ts";

const CHUNK_BYTES = 65536;
/** "IEND", the name of a PNG's last chunk. */
const PNG_END = [0x49, 0x45, 0x4e, 0x44];
const GIF_END = 0x3b;
const JPEG_END = [0xff, 0xd9];
/** The longest side that a vector image gets by default. The size written in such a file can be arbitrarily large. */
const LARGEST_VECTOR = 4096;

/** The content of an image file, and what errors call it. */
export interface EncodedImage {
  bytes: Uint8Array;
  what: string;
  isVector: boolean;
}

/** The content of an image's file, uncompressed, or `null` if it is given as pixels. */
export function encodedImage(source: ImageSource, name: string): EncodedImage | null {
  if (!(source instanceof Uint8Array || source instanceof URL || typeof source === "string")) return null;
  const what = source instanceof Uint8Array ? name : `${name} from ${showPath(source)}`;
  const stored = source instanceof Uint8Array ? source : readFile(source, name, MAX_DATA_BYTES);
  const isGzip = stored[0] === 0x1f && stored[1] === 0x8b;
  const bytes = isGzip ? gunzip(stored, what) : stored;
  return { bytes, what, isVector: formatOf(bytes) === "SVG" };
}

/** Draws a vector image. `choose` gets the size written in the file, and returns the size to draw at. */
export function drawVector(file: EncodedImage, choose: (own: Size) => Size): Handle {
  using pixbuf = decode(file, choose);
  return new Handle(gdk.gdk_texture_new_for_pixbuf(pixbuf.peek), "image");
}

/** Scales a size so that its longer side is `side`. Without `side`, it only scales down to `LARGEST_VECTOR`. */
export function fitted({ width, height }: Size, side = Math.min(Math.max(width, height), LARGEST_VECTOR)): Size {
  const factor = side / Math.max(width, height);
  return { width: Math.max(1, Math.round(width * factor)), height: Math.max(1, Math.round(height * factor)) };
}

/** Makes a `GdkTexture` of an image, no larger than `largestSide`. `what` names it in errors, as in "the icon". */
export function loadImage(source: ImageSource | EncodedImage, what: string, largestSide = Infinity): Handle {
  const file = typeof source === "object" && "isVector" in source ? source : encodedImage(source, what);
  if (!file && Math.max((source as Pixels).width, (source as Pixels).height) <= largestSide) {
    return textureOf(source as Pixels);
  }
  // A vector image is drawn at `largestSide`, if there is such a limit.
  const vectorSide = largestSide < Infinity ? largestSide : undefined;
  using pixbuf = file ? decode(file, (own) => fitted(own, vectorSide)) : pixbufOf(source as Pixels);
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

function pixbufOf(pixels: Pixels): Handle {
  using texture = textureOf(pixels);
  return new Handle(gdk.gdk_pixbuf_get_from_texture(texture.peek), "image");
}

function decode({ bytes, what, isVector }: EncodedImage, vectorSize: (own: Size) => Size): Handle {
  const claimed = isVector ? null : claimedSize(bytes);
  const excess = claimed && excessOf(claimed);
  if (excess) throw invalid(`Cannot read ${what}: ${excess}.`);
  using loader = new Handle(newLoader(bytes, what), "image");
  const error = new ErrorSlot();
  let problem: string | null | undefined;
  // Checks the size of formats that `claimedSize` does not know. gdk-pixbuf's own decoders emit this signal before they
  // allocate any pixels, and setting a size of 0x0 stops them.
  using _ = connect(loader.peek, "size-prepared", (emission) => {
    const own = { width: emission.integer(1), height: emission.integer(2) };
    const size = isVector && own.width > 0 && own.height > 0 ? vectorSize(own) : own;
    problem = excessOf(size);
    if (problem) gdk.gdk_pixbuf_loader_set_size(loader.peek, 0, 0);
    else if (isVector) gdk.gdk_pixbuf_loader_set_size(loader.peek, size.width, size.height);
  });
  // A decoder may log a warning and report no error. `catchComplaint` returns such a warning.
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

// Whether a PNG, GIF, BMP or JPEG file lacks its end. The decoders of these formats can accept half a file without
// error.
function isCutShort(bytes: Uint8Array): boolean {
  const lastIndexOf = (...marker: number[]): number =>
    bytes.findLastIndex((_, at) => marker.every((byte, offset) => bytes[at + offset] === byte));
  const signature = String.fromCharCode(...bytes.subarray(0, 4));
  if (signature === "\x89PNG") return lastIndexOf(...PNG_END) < 0;
  if (signature === "GIF8") return bytes.findLast((byte) => byte !== 0) !== GIF_END;
  // A BMP's header has the length of the whole file.
  if (signature.startsWith("BM")) return new DataView(bytes.buffer, bytes.byteOffset).getUint32(2, true) > bytes.length;
  const isJpeg = bytes[0] === 0xff && bytes[1] === 0xd8;
  if (!isJpeg) return false;
  // A JPEG's embedded thumbnail has an end marker too, so skip the segments before the first scan, whose marker is FF
  // DA.
  let at = 2;
  while (bytes[at] === 0xff && bytes[at + 1] !== 0xda) at += 2 + bytes[at + 2] * 256 + bytes[at + 3];
  return lastIndexOf(...JPEG_END) < at;
}
