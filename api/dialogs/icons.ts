import { cairo, DrawingEnums, gtk } from "../../ffi/mod.ts";
import { parseColor } from "../content/color.ts";
import { Bitmap } from "../content/image/bitmap.ts";
import type { Widget } from "../content/ui/widget.ts";
import { gtkDialogs } from "./widgets.ts";

// The icons are drawn here, as a system may have no icon theme, or no loader for the SVG files of its theme.

/** The icons of questions and messages. */
export type IconName = "info" | "warning" | "error" | "question";

type Context = Deno.PointerValue;

interface Icon {
  color: string;
  markColor: string;
  /** Traces the shape that is filled with `color`. */
  shape(context: Context): void;
  /** Traces the lines that are drawn on the shape. */
  mark(context: Context): void;
}

/** The side of the square that the coordinates below are in. */
const SIDE = 48;
const LINE_WIDTH = 5;

const ICONS: Readonly<Record<IconName, Icon>> = {
  info: {
    color: "#3584e4",
    markColor: "white",
    shape: traceDisc,
    mark(context) {
      traceLine(context, [24, 14], [24, 14]);
      traceLine(context, [24, 23], [24, 35]);
    },
  },
  warning: {
    color: "#f5c211",
    markColor: "#241f31",
    shape: (context) => traceLine(context, [24, 5], [45, 42], [3, 42], [24, 5]),
    mark(context) {
      traceLine(context, [24, 17], [24, 28]);
      traceLine(context, [24, 36], [24, 36]);
    },
  },
  error: {
    color: "#e01b24",
    markColor: "white",
    shape: traceDisc,
    mark(context) {
      traceLine(context, [16, 16], [32, 32]);
      traceLine(context, [32, 16], [16, 32]);
    },
  },
  question: {
    color: "#3584e4",
    markColor: "white",
    shape: traceDisc,
    mark(context) {
      cairo.cairo_arc(context, 24, 18, 7, Math.PI, 2.3 * Math.PI);
      cairo.cairo_line_to(context, 24, 27.5);
      traceLine(context, [24, 36], [24, 36]);
    },
  },
};

/** Shows an icon in a `GtkImage`. */
export function showIcon(image: Widget, name: IconName): void {
  const { color, markColor, shape, mark } = ICONS[name];
  paintImage(image, (context) => {
    setColor(context, color);
    shape(context);
    cairo.cairo_fill_preserve(context);
    stroke(context);
    setColor(context, markColor);
    mark(context);
    stroke(context);
  });
}

/** Shows a disc of a colour in a `GtkImage`. */
export function showSwatch(image: Widget, color: string): void {
  paintImage(image, (context) => {
    traceDisc(context);
    // The grey rim keeps a white or black disc visible in a light or dark theme.
    setColor(context, "gray");
    cairo.cairo_stroke_preserve(context);
    setColor(context, color);
    cairo.cairo_fill_preserve(context);
  });
}

function paintImage(image: Widget, paint: (context: Context) => void): void {
  const scale = gtk.gtk_widget_get_scale_factor(image.handle);
  using bitmap = new Bitmap(SIDE * scale, SIDE * scale, scale);
  cairo.cairo_set_line_width(bitmap.context, LINE_WIDTH);
  cairo.cairo_set_line_cap(bitmap.context, DrawingEnums.CAIRO_LINE_CAP_ROUND);
  cairo.cairo_set_line_join(bitmap.context, DrawingEnums.CAIRO_LINE_JOIN_ROUND);
  paint(bitmap.context);
  using texture = bitmap.toTexture();
  gtkDialogs.gtk_image_set_from_paintable(image.handle, texture.peek);
}

function setColor(context: Context, color: string): void {
  const [red, green, blue] = parseColor(color, "The colour");
  cairo.cairo_set_source_rgba(context, red, green, blue, 1);
}

function stroke(context: Context): void {
  cairo.cairo_stroke_preserve(context);
  cairo.cairo_new_path(context);
}

function traceDisc(context: Context): void {
  cairo.cairo_arc(context, SIDE / 2, SIDE / 2, (SIDE - LINE_WIDTH) / 2 - 1, 0, 2 * Math.PI);
}

/** Traces a line through some points. With round ends, a line from a point to itself is a dot. */
function traceLine(context: Context, start: [number, number], ...rest: [number, number][]): void {
  cairo.cairo_move_to(context, ...start);
  for (const point of rest) cairo.cairo_line_to(context, ...point);
}
