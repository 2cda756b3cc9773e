import type { Size } from "../../model/geometry/types.ts";

// Reads an image's size from its header, so that a huge image is refused before it is decoded. Newer Linux systems
// decode through glycin, which allocates the memory for the whole image before it reports the size.

const TEXT_BYTES = 4096;
const TIFF_WIDTH = 256;
const TIFF_HEIGHT = 257;
const TIFF_SHORT = 3;

/** The size that an image file claims to have, or `null` if the format is not known here or the header is cut short. */
export function claimedSize(bytes: Uint8Array): Size | null {
  try {
    const start = String.fromCharCode(...bytes.subarray(0, TEXT_BYTES));
    const [width, height] = sidesOf(start, new DataView(bytes.buffer, bytes.byteOffset, bytes.length)) ?? [];
    return width && height ? { width, height } : null;
  } catch {
    // The header is cut short, or its buffer is detached. The decoder reports that with a better message.
    return null;
  }
}

function sidesOf(start: string, view: DataView): number[] | undefined {
  if (start.startsWith("\x89PNG")) return [view.getUint32(16), view.getUint32(20)];
  if (start.startsWith("\xff\xd8")) return jpegSides(view);
  if (start.startsWith("GIF8")) return [view.getUint16(6, true), view.getUint16(8, true)];
  if (start.startsWith("BM")) return bmpSides(view);
  if (start.startsWith("qoif")) return [view.getUint32(4), view.getUint32(8)];
  if (start.startsWith("WEBP", 8)) return webpSides(start.slice(12, 16), view);
  if (start.startsWith("II*\0") || start.startsWith("MM\0*")) return tiffSides(view, start[0] === "I");
  // HEIF and AVIF, whose "ispe" box holds the size.
  if (start.startsWith("ftyp", 4) && start.includes("ispe")) {
    return [8, 12].map((offset) => view.getUint32(start.indexOf("ispe") + offset));
  }
  // PBM, PGM and PPM, whose header is text in which # starts a comment.
  if (/^P[1-6]\s/.test(start)) return start.replace(/#.*/g, "").split(/\s+/).slice(1, 3).map(Number);
}

function jpegSides(view: DataView): number[] | undefined {
  for (let at = 2; view.getUint8(at) === 0xff;) {
    const marker = view.getUint8(at + 1);
    // Markers C0 to CF start a frame, which has the size. C4, C8 and CC are tables or reserved.
    const startsFrame = marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
    if (startsFrame) return [view.getUint16(at + 7), view.getUint16(at + 5)];
    at += marker === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
}

function bmpSides(view: DataView): number[] {
  // The 12-byte header of OS/2 has 16-bit sides.
  const hasShortHeader = view.getUint32(14, true) === 12;
  if (hasShortHeader) return [view.getUint16(18, true), view.getUint16(20, true)];
  // A negative height means that the rows run downwards.
  return [view.getInt32(18, true), Math.abs(view.getInt32(22, true))];
}

// The first chunk is VP8X (extended), VP8L (lossless) or else lossy VP8. The first two store each side less one.
function webpSides(chunk: string, view: DataView): number[] {
  if (chunk === "VP8X") return [24, 27].map((at) => (view.getUint32(at, true) & 0xffffff) + 1);
  if (chunk === "VP8L") return [0, 14].map((shift) => (view.getUint32(21, true) >>> shift & 0x3fff) + 1);
  return [26, 28].map((at) => view.getUint16(at, true) & 0x3fff);
}

// A TIFF directory is a 2-byte count and then entries of 12 bytes: a tag, a type, a count and a value.
function tiffSides(view: DataView, little: boolean): number[] {
  const directory = view.getUint32(4, little);
  const entries = Array.from({ length: view.getUint16(directory, little) }, (_, index) => directory + 2 + 12 * index);
  return [TIFF_WIDTH, TIFF_HEIGHT].map((tag) => {
    const at = entries.find((entry) => view.getUint16(entry, little) === tag);
    if (at === undefined) return 0;
    return view.getUint16(at + 2, little) === TIFF_SHORT
      ? view.getUint16(at + 8, little)
      : view.getUint32(at + 8, little);
  });
}
