import { cairo, DrawingEnums as Cairo, readString } from "../../../ffi/mod.ts";
import { invalid } from "../../model/errors.ts";
import { checkImageSize, type ImageSource, imageSource, type Pixels } from "../../model/options/content.ts";
import { boolean, integer, mustBe, number, oneOf } from "../../model/options/kinds.ts";
import { parseColor } from "../color.ts";
import { Bitmap } from "../image/bitmap.ts";
import { loadImage } from "../image/image.ts";
import { parseFont, TextLayout } from "./cairo_text.ts";
import type { Context2D } from "./context_2d.ts";

/** Gives the bitmap to draw on. `changes` says whether the caller will change its pixels. Throws `destroyed`. */
export type BitmapAccess = (changes: boolean) => Bitmap;

type Pointer = Deno.PointerValue;
type Styles = Pick<Context2D, keyof typeof READERS>;
type Parsed = { [Name in keyof typeof READERS]: ReturnType<typeof READERS[Name]> };

// The largest coordinate. cairo keeps coordinates as fixed-point numbers with 24 bits before the point.
const MAX_COORDINATE = 1e6;
const MAX_SAVED = 1024;
const TURN = 2 * Math.PI;
const coordinate = number(-MAX_COORDINATE, MAX_COORDINATE);
const positive = number(0, MAX_COORDINATE);
const pixel = integer(-MAX_COORDINATE, MAX_COORDINATE);
const choice = <const T extends Record<string, unknown>>(table: T) => (value: unknown, name: string): T[keyof T] =>
  table[oneOf(Object.keys(table), "").check(value, name) as keyof T];
const fillRule = choice({ nonzero: Cairo.CAIRO_FILL_RULE_WINDING, evenodd: Cairo.CAIRO_FILL_RULE_EVEN_ODD });

/** For each style, the function that checks a value and converts it to what drawing needs. */
const READERS = {
  fillStyle: parseColor,
  strokeStyle: parseColor,
  globalAlpha: number(0, 1).check,
  lineWidth: positive.check,
  lineCap: choice({
    butt: Cairo.CAIRO_LINE_CAP_BUTT,
    round: Cairo.CAIRO_LINE_CAP_ROUND,
    square: Cairo.CAIRO_LINE_CAP_SQUARE,
  }),
  lineJoin: choice({
    miter: Cairo.CAIRO_LINE_JOIN_MITER,
    round: Cairo.CAIRO_LINE_JOIN_ROUND,
    bevel: Cairo.CAIRO_LINE_JOIN_BEVEL,
  }),
  font: parseFont,
  // The share of a text's width that is left of its `x`, and of its height that is above its `y`. `null` is the
  // baseline.
  textAlign: choice({ left: 0, center: 0.5, right: 1 }),
  textBaseline: choice({ alphabetic: null, top: 0, middle: 0.5, bottom: 1 }),
};

const INITIAL: Styles = {
  fillStyle: "#000000",
  strokeStyle: "#000000",
  globalAlpha: 1,
  font: "10px sans-serif",
  lineWidth: 1,
  lineCap: "butt",
  lineJoin: "miter",
  textAlign: "left",
  textBaseline: "alphabetic",
};

/** Declares the style properties, whose accessors the class defines from `READERS`. */
export interface CairoContext extends Styles {}

/** A {@linkcode Context2D} on a bitmap. */
export class CairoContext implements Context2D {
  readonly #bitmap: BitmapAccess;
  // Each style as it was set, which its getter returns, and as `READERS` converted it.
  #given = { ...INITIAL };
  #parsed = {} as Parsed;
  #saved: [Styles, Parsed][] = [];

  constructor(getBitmap: BitmapAccess) {
    this.#bitmap = getBitmap;
    Object.assign(this, INITIAL);
  }

  static {
    for (const name of Object.keys(READERS) as (keyof Styles)[]) {
      Object.defineProperty(this.prototype, name, {
        get(this: CairoContext) {
          return this.#given[name];
        },
        set(this: CairoContext, value: never) {
          // Throws if the canvas has been destroyed.
          this.#bitmap(false);
          this.#parsed[name] = READERS[name](value, name) as never;
          this.#given[name] = value;
        },
      });
    }
  }

  save(): void {
    if (this.#saved.length >= MAX_SAVED) throw invalid(`Cannot save more than ${MAX_SAVED} times. Call restore().`);
    this.#call(cairo.cairo_save);
    this.#saved.push([{ ...this.#given }, { ...this.#parsed }]);
  }

  restore(): void {
    const { context } = this.#bitmap(false);
    const saved = this.#saved.pop();
    if (!saved) return;
    cairo.cairo_restore(context);
    [this.#given, this.#parsed] = saved;
  }

  reset(): void {
    const bitmap = this.#bitmap(true);
    bitmap.resetContext();
    this.#saved = [];
    Object.assign(this, INITIAL);
    this.clearRect(0, 0, bitmap.width, bitmap.height);
  }

  translate(x: number, y: number): void {
    this.#call(cairo.cairo_translate, x, y);
  }

  rotate(angle: number): void {
    this.#call(cairo.cairo_rotate, reduceAngle(angle, "angle"));
  }

  scale(x: number, y: number): void {
    const matrix = new Float64Array(6);
    cairo.cairo_get_matrix(this.#bitmap(false).context, matrix);
    // The scale on each axis once this one is combined with the present transform.
    const totals = [x, y].map((by, axis) =>
      coordinate.check(by, "A factor") * Math.hypot(matrix[2 * axis], matrix[2 * axis + 1])
    );
    if (totals.some((total) => Math.abs(total) > MAX_COORDINATE || Math.abs(total) < 1 / MAX_COORDINATE)) {
      throw invalid(
        `Cannot scale by ${x}, ${y}: in all, a scale must be from ${1 / MAX_COORDINATE} to ${MAX_COORDINATE}.`,
      );
    }
    this.#call(cairo.cairo_scale, x, y);
  }

  resetTransform(): void {
    this.#call(cairo.cairo_identity_matrix);
  }

  beginPath(): void {
    this.#call(cairo.cairo_new_path);
  }

  closePath(): void {
    this.#call(cairo.cairo_close_path);
  }

  moveTo(x: number, y: number): void {
    this.#call(cairo.cairo_move_to, x, y);
  }

  lineTo(x: number, y: number): void {
    this.#call(cairo.cairo_line_to, x, y);
  }

  bezierCurveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    this.#call(cairo.cairo_curve_to, x1, y1, x2, y2, x, y);
  }

  arc(x: number, y: number, radius: number, start: number, end: number, counterclockwise = false): void {
    const sign = boolean.check(counterclockwise, "counterclockwise") ? -1 : 1;
    const from = reduceAngle(start, "start");
    const part = (sign * (reduceAngle(end, "end") - from) + 2 * TURN) % TURN;
    const isFullCircle = sign * (end - start) >= TURN;
    const to = from + sign * (isFullCircle ? TURN : part);
    this.#call(sign > 0 ? cairo.cairo_arc : cairo.cairo_arc_negative, x, y, positive.check(radius, "radius"), from, to);
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.#call(cairo.cairo_rectangle, x, y, width, height);
  }

  fill(rule: "nonzero" | "evenodd" = "nonzero"): void {
    const context = this.#useColor("fillStyle");
    cairo.cairo_set_fill_rule(context, fillRule(rule, "rule"));
    cairo.cairo_fill_preserve(context);
    cairo.cairo_set_fill_rule(context, Cairo.CAIRO_FILL_RULE_WINDING);
  }

  stroke(): void {
    const context = this.#useColor("strokeStyle");
    cairo.cairo_set_line_width(context, this.#parsed.lineWidth);
    cairo.cairo_set_line_cap(context, this.#parsed.lineCap);
    cairo.cairo_set_line_join(context, this.#parsed.lineJoin);
    this.#call(cairo.cairo_stroke_preserve);
  }

  clip(): void {
    this.#call(cairo.cairo_clip_preserve);
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    this.#drawIsolated(() => {
      this.rect(x, y, width, height);
      this.fill();
    });
  }

  strokeRect(x: number, y: number, width: number, height: number): void {
    this.#drawIsolated(() => {
      this.rect(x, y, width, height);
      this.stroke();
    });
  }

  clearRect(x: number, y: number, width: number, height: number): void {
    this.#drawIsolated((context) => {
      this.rect(x, y, width, height);
      cairo.cairo_set_operator(context, Cairo.CAIRO_OPERATOR_CLEAR);
      cairo.cairo_fill_preserve(context);
    });
  }

  fillText(text: string, x: number, y: number): void {
    const { font, textAlign, textBaseline } = this.#parsed;
    using layout = new TextLayout(this.#useColor("fillStyle"), text, font);
    const rise = textBaseline === null ? layout.baseline : textBaseline * layout.height;
    this.#drawIsolated((context) => {
      this.translate(x, y);
      cairo.cairo_move_to(context, -textAlign * layout.width, -rise);
      cairo.pango_cairo_show_layout(context, layout.pointer);
    });
  }

  measureText(text: string): { width: number } {
    using layout = new TextLayout(this.#bitmap(false).context, text, this.#parsed.font);
    return { width: layout.width };
  }

  drawImage(image: ImageSource, x: number, y: number, width?: number, height?: number): void {
    using source = bitmapOf(imageSource.check(image, "image"));
    const across = coordinate.check(width ?? source.width, "width");
    const down = coordinate.check(height ?? source.height, "height");
    this.#drawIsolated((context) => {
      this.translate(x, y);
      if (across === 0 || down === 0) return;
      this.scale(across / source.width, down / source.height);
      cairo.cairo_rectangle(context, 0, 0, source.width, source.height);
      cairo.cairo_clip_preserve(context);
      cairo.cairo_set_source_surface(context, source.surface, 0, 0);
      // Repeat the outermost pixels, or cairo would fade the edges of an enlarged image.
      cairo.cairo_pattern_set_extend(cairo.cairo_get_source(context), Cairo.CAIRO_EXTEND_PAD);
      cairo.cairo_paint_with_alpha(context, this.#parsed.globalAlpha);
    });
  }

  getImageData(x: number, y: number, width: number, height: number): Pixels {
    const left = pixel.check(x, "x");
    const top = pixel.check(y, "y");
    checkImageSize(width, height, "The area");
    const whole = this.#bitmap(false);
    using part = new Bitmap(width, height);
    part.copy(whole, -left, -top);
    return part.toPixels();
  }

  putImageData(pixels: Pixels, x: number, y: number): void {
    const left = pixel.check(x, "x");
    const top = pixel.check(y, "y");
    if (typeof pixels !== "object" || !pixels?.data) throw mustBe("pixels", "{ width, height, data }", pixels);
    using source = bitmapOf(imageSource.check(pixels, "pixels"));
    this.#bitmap(true).copy(source, left, top);
  }

  // Calls cairo with checked coordinates. A cairo error is permanent, so one replaces the context and is then thrown.
  #call<Numbers extends number[]>(action: (context: Pointer, ...numbers: Numbers) => void, ...numbers: Numbers): void {
    const bitmap = this.#bitmap(false);
    for (const each of numbers) coordinate.check(each, "A coordinate");
    action(bitmap.context, ...numbers);
    const status = cairo.cairo_status(bitmap.context);
    const succeeded = status === 0;
    if (succeeded) return;
    bitmap.resetContext();
    this.#saved = [];
    throw invalid(`Cannot draw: ${readString(cairo.cairo_status_to_string(status))}. The transform has been reset.`);
  }

  #useColor(style: "fillStyle" | "strokeStyle"): Pointer {
    const { context } = this.#bitmap(true);
    const [red, green, blue, alpha] = this.#parsed[style];
    cairo.cairo_set_source_rgba(context, red, green, blue, alpha * this.#parsed.globalAlpha);
    return context;
  }

  // Draws without changing the user's current path or state. cairo_save does not cover the path, so that is copied.
  #drawIsolated(draw: (context: Pointer) => void): void {
    const bitmap = this.#bitmap(true);
    // Hold a reference, because an error in `draw` replaces the bitmap's context.
    const context = cairo.cairo_reference(bitmap.context);
    const path = cairo.cairo_copy_path(context);
    cairo.cairo_new_path(context);
    cairo.cairo_save(context);
    try {
      draw(context);
    } finally {
      cairo.cairo_restore(context);
      cairo.cairo_new_path(context);
      cairo.cairo_append_path(context, path);
      cairo.cairo_path_destroy(path);
      cairo.cairo_destroy(context);
    }
    // An empty call runs only the status check, which throws if the drawing has put the context into an error state.
    this.#call(() => {});
  }
}

// Reduces an angle to less than one turn. Any finite angle is allowed, since animations often pass the time as one.
function reduceAngle(angle: unknown, name: string): number {
  if (typeof angle !== "number" || !Number.isFinite(angle)) throw mustBe(name, "a number", angle);
  return angle % TURN;
}

function bitmapOf(image: ImageSource): Bitmap {
  using texture = loadImage(image, "the image");
  return Bitmap.of(texture);
}
