import { cairo, cString, DrawingEnums, glib } from "../../../ffi/mod.ts";
import { invalid } from "../../model/errors.ts";
import { MAX_FONT_SIZE } from "../../model/options/content.ts";
import { mustBe, text as shortText } from "../../model/options/kinds.ts";

/** A font, as the 2D context keeps it. */
export interface Font {
  family: string;
  pixels: number;
  weight: number;
  italic: boolean;
}

const { PANGO_SCALE, PANGO_STYLE_ITALIC } = DrawingEnums;
const FONT = /^((?:(?:normal|italic|bold|[1-9]00) +)*)(\d+(?:\.\d+)?)(px|pt) +(\S.*)$/;
const SMALLEST_FONT = 0.01;

/** Reads CSS's shorthand for a font. */
export function parseFont(value: unknown, name: string): Font {
  const [, styles, size, unit, family] = FONT.exec(shortText(255).check(value, name).trim()) ?? [];
  const pixels = Number(size) * (unit === "pt" ? 4 / 3 : 1);
  // Negated so that it also refuses NaN, which comes from a value that `FONT` does not match.
  if (!(pixels >= SMALLEST_FONT && pixels <= MAX_FONT_SIZE)) {
    throw mustBe(name, `like "bold 16px sans-serif", with a size up to ${MAX_FONT_SIZE}px`, value);
  }
  const weight = Number(/\d+/.exec(styles)?.[0] ?? (styles.includes("bold") ? 700 : 400));
  return { family: family.replace(/["']/g, ""), pixels, weight, italic: styles.includes("italic") };
}

/** Text that has been laid out for a cairo context. */
export class TextLayout implements Disposable {
  readonly width: number;
  readonly height: number;
  /** How far the first baseline is from the top. */
  readonly baseline: number;
  /** The `PangoLayout`. */
  readonly pointer: Deno.PointerValue;

  constructor(context: Deno.PointerValue, text: string, font: Font) {
    shortText().check(text, "text");
    const matrix = new Float64Array(6);
    cairo.cairo_get_matrix(context, matrix);
    // The font's size on each axis under the context's transform.
    const sizes = [Math.hypot(matrix[0], matrix[1]), Math.hypot(matrix[2], matrix[3])].map((by) => by * font.pixels);
    if (sizes.some((size) => size > MAX_FONT_SIZE || size < SMALLEST_FONT)) {
      throw invalid(
        `Cannot draw text at this scale: its size must be from ${SMALLEST_FONT} to ${MAX_FONT_SIZE} pixels.`,
      );
    }
    const description = cairo.pango_font_description_new();
    cairo.pango_font_description_set_family(description, cString(font.family));
    cairo.pango_font_description_set_absolute_size(description, font.pixels * PANGO_SCALE);
    cairo.pango_font_description_set_weight(description, font.weight);
    if (font.italic) cairo.pango_font_description_set_style(description, PANGO_STYLE_ITALIC);
    const layout = cairo.pango_cairo_create_layout(context);
    this.pointer = layout;
    cairo.pango_layout_set_font_description(layout, description);
    cairo.pango_font_description_free(description);
    cairo.pango_layout_set_text(layout, cString(text), -1);
    const size = new Int32Array(2);
    cairo.pango_layout_get_size(layout, size, size.subarray(1));
    this.width = size[0] / PANGO_SCALE;
    this.height = size[1] / PANGO_SCALE;
    this.baseline = cairo.pango_layout_get_baseline(layout) / PANGO_SCALE;
  }

  [Symbol.dispose](): void {
    glib.g_object_unref(this.pointer);
  }
}
