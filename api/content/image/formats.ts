import { BuilderEnums } from "../../../ffi/constants/builder.ts";
import { cString, gdk } from "../../../ffi/mod.ts";
import { GtkwinError, invalid } from "../../model/errors.ts";
import { MAX_DATA_BYTES } from "../../model/options/content.ts";
import { ErrorSlot } from "../../runtime/gerror.ts";
import { Handle } from "../../runtime/handle.ts";
import { gtkBuilder } from "../objects.ts";

/**
 * The formats whose decoder is a package of its own. Each has a pattern for a file's first bytes, the names that
 * gdk-pixbuf may have for the decoder, and Debian's package.
 */
const OPTIONAL = {
  "SVG": { start: /^(\xef\xbb\xbf)?\s*<[^]*?\bsvg\b/, loaders: ["svg"], package: "librsvg2-common" },
  "WebP": { start: /^RIFF[^]{4}WEBP/, loaders: ["webp"], package: "webp-pixbuf-loader" },
  "AVIF": { start: /^[^]{4}ftypavi[fs]/, loaders: ["avif", "heif/avif"], package: "libavif-gdk-pixbuf" },
  "HEIF": { start: /^[^]{4}ftyp(hei[cx]|mif1)/, loaders: ["heif/avif", "heic", "heif"], package: "heif-gdk-pixbuf" },
  "JPEG XL": { start: /^(\xff\n|[^]{4}JXL )/, loaders: ["jxl"], package: "libjxl-gdk-pixbuf" },
};
type Format = keyof typeof OPTIONAL;

const START_BYTES = 4096;
const CHUNK_BYTES = 1 << 20;

/** The format of an image file, if it is one that needs a decoder of its own. */
export function formatOf(bytes: Uint8Array): Format | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, Math.min(bytes.length, START_BYTES)));
  return (Object.keys(OPTIONAL) as Format[]).find((format) => OPTIONAL[format].start.test(start));
}

/** A `GdkPixbufLoader` for an image file. Throws `unsupported` if its decoder is not installed. */
export function newLoader(bytes: Uint8Array, what: string): Deno.PointerValue {
  const format = formatOf(bytes);
  if (!format) return gdk.gdk_pixbuf_loader_new();
  for (const name of OPTIONAL[format].loaders) {
    const error = new ErrorSlot();
    const loader = gtkBuilder.gdk_pixbuf_loader_new_with_type(cString(name), error.buffer);
    if (error.take() === null) return loader;
  }
  throw new GtkwinError(
    "unsupported",
    `Cannot read ${what}: it is ${format}, and GTK has no loader for that here. ` +
      `Install one (${OPTIONAL[format].package} on Debian and Ubuntu), or convert it to PNG.`,
  );
}

/** The content of a gzip file, such as an `.svgz`. Throws `invalid`. */
export function gunzip(packed: Uint8Array, what: string): Uint8Array {
  const { G_ZLIB_COMPRESSOR_FORMAT_GZIP, G_CONVERTER_INPUT_AT_END, G_CONVERTER_FINISHED } = BuilderEnums;
  using converter = new Handle(gtkBuilder.g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP), "image");
  const read = new BigUint64Array(1);
  const written = new BigUint64Array(1);
  const error = new ErrorSlot();
  const whole = new ArrayBuffer(0, { maxByteLength: MAX_DATA_BYTES });
  const chunk = new Uint8Array(CHUNK_BYTES);
  let rest = packed.slice();
  let result: number | undefined;
  while (result !== G_CONVERTER_FINISHED) {
    const given = BigInt(rest.length);
    const room = BigInt(chunk.length);
    result = gtkBuilder.g_converter_convert(
      converter.peek,
      rest,
      given,
      chunk,
      room,
      G_CONVERTER_INPUT_AT_END,
      read,
      written,
      error.buffer,
    );
    if (error.take() !== null) throw invalid(`Cannot read ${what}: it is compressed, and damaged or cut short.`);
    const start = whole.byteLength;
    const length = Number(written[0]);
    if (start + length > MAX_DATA_BYTES) {
      throw invalid(`Cannot read ${what}: it unpacks to over ${MAX_DATA_BYTES} bytes.`);
    }
    whole.resize(start + length);
    new Uint8Array(whole).set(chunk.subarray(0, length), start);
    rest = rest.subarray(Number(read[0]));
  }
  return new Uint8Array(whole.transferToFixedLength());
}
