import { cairo, cString, gdk, glib, gtk, PangoLayoutValues, structs } from "../../ffi/mod.ts";
import { GtkwinError } from "../model/errors.ts";
import type { Size } from "../model/geometry/types.ts";
import { MAX_DIMENSION } from "../model/limits.ts";
import { type Kind, mustBe, text } from "../model/options/kinds.ts";
import { ignoreComplaint } from "../runtime/complaints.ts";
import { ErrorSlot } from "../runtime/gerror.ts";

/** What a popup or a bare toplevel shows. */
export interface SurfaceContent {
  /** Literal text, wrapped to the width. */
  text?: string;
  /** The colour behind it, as in CSS: `"#ffd"`, `"teal"`. The default is the theme's. */
  background?: string;
  /** The colour of the text. The default is the theme's. */
  color?: string;
}

const PADDING = 8;
const WIDEST_LINE = 480;
const colorText = text(64, "COLOR");
const color: Kind<string> = {
  ...colorText,
  check(value, name) {
    const checked = colorText.check(value, name);
    if (gdk.gdk_rgba_parse(new Float32Array(4), cString(checked))) return checked;
    throw mustBe(name, "a colour such as #ffd or teal", value);
  },
};

/** The checks for the fields of {@linkcode SurfaceContent}. */
export const contentKinds: Record<keyof SurfaceContent, Kind<string>> = { text: text(), background: color, color };

/** Draws text on a surface that has no widget, in the font and colours of the theme. */
export class Painter {
  readonly #renderer = gdk.gsk_cairo_renderer_new();
  readonly #layout: Deno.PointerValue;
  readonly #colors: Record<"background" | "color" | "border", Float32Array<ArrayBuffer>>;
  readonly #border: number;
  // Whether the renderer is attached to the surface. See `paint`.
  #attached = gtk.gtk_get_minor_version() < 20;

  /** Throws `unavailable` if the display cannot be drawn on. There is nothing to free in that case. */
  constructor(surface: Deno.PointerValue, content: SurfaceContent, border: number) {
    this.#border = border;
    const error = new ErrorSlot();
    if (!gdk.gsk_renderer_realize(this.#renderer, surface, error.buffer)) {
      glib.g_object_unref(this.#renderer);
      throw new GtkwinError("unavailable", `Cannot draw on this display: ${error.take()}.`);
    }
    // GTK gives the theme's colours and font only through a widget, so make a temporary label.
    const widget = glib.g_object_ref_sink(gtk.gtk_label_new(null));
    const pickColor = (given: string | undefined, themed: string, fallback: string): Float32Array<ArrayBuffer> => {
      const rgba = new Float32Array(4);
      const style = gtk.gtk_widget_get_style_context(widget);
      if (given || !gtk.gtk_style_context_lookup_color(style, cString(themed), rgba)) {
        gdk.gdk_rgba_parse(rgba, cString(given ?? fallback));
      }
      return rgba;
    };
    this.#colors = {
      background: pickColor(content.background, "theme_bg_color", "white"),
      color: pickColor(content.color, "theme_fg_color", "black"),
      border: pickColor(undefined, "borders", "gray"),
    };
    this.#layout = gtk.gtk_widget_create_pango_layout(widget, null);
    cairo.pango_layout_set_wrap(this.#layout, PangoLayoutValues.PANGO_WRAP_WORD_CHAR);
    glib.g_object_unref(widget);
  }

  /** Replaces the text. */
  setText(text: string): void {
    cairo.pango_layout_set_text(this.#layout, cString(text), -1);
  }

  /** The size that fits the text, at a width if one is given. */
  measure(width?: number): Size {
    const textWidth = new Int32Array(1);
    const textHeight = new Int32Array(1);
    this.#wrapAt(width ?? WIDEST_LINE);
    cairo.pango_layout_get_pixel_size(this.#layout, textWidth, textHeight);
    return { width: width ?? textWidth[0] + 2 * PADDING, height: Math.min(textHeight[0] + 2 * PADDING, MAX_DIMENSION) };
  }

  /** Draws one frame. */
  paint({ width, height }: Size): void {
    const snapshot = gtk.gtk_snapshot_new();
    const borderWidth = this.#border;
    const { border, background, color } = this.#colors;
    const fill = (rgba: Float32Array<ArrayBuffer>, ...rect: number[]): void =>
      gtk.gtk_snapshot_append_color(snapshot, rgba, Float32Array.from(rect));
    fill(background, 0, 0, width, height);
    if (borderWidth > 0) {
      for (const y of [0, height - borderWidth]) fill(border, 0, y, width, borderWidth);
      for (const x of [0, width - borderWidth]) fill(border, x, 0, borderWidth, height);
    }
    this.#wrapAt(width);
    gtk.gtk_snapshot_translate(snapshot, Float32Array.of(PADDING, PADDING));
    gtk.gtk_snapshot_append_layout(snapshot, this.#layout, color);
    const node = gtk.gtk_snapshot_free_to_node(snapshot);
    if (!node) return;
    const render = (): void => gdk.gsk_renderer_render(this.#renderer, node, null);
    // From GTK 4.20 on a renderer has to be attached to its surface, and only a private function does that. GDK
    // attaches the renderer itself at the first frame, with a warning that is harmless here.
    if (this.#attached) render();
    else ignoreComplaint(/has not been set up for rendering/, render);
    this.#attached = true;
    gdk.gsk_render_node_unref(node);
  }

  /** Frees the renderer and the text layout. Call it before the surface is destroyed. */
  free(): void {
    gdk.gsk_renderer_unrealize(this.#renderer);
    const surface = gdk.gsk_renderer_get_surface(this.#renderer);
    const before = surface && referenceCount(surface);
    glib.g_object_unref(this.#renderer);
    // GTK 4.8's renderer leaks its reference to the surface. Drop that reference if freeing the renderer did not.
    if (surface && referenceCount(surface) === before) glib.g_object_unref(surface);
    glib.g_object_unref(this.#layout);
  }

  #wrapAt(width: number): void {
    cairo.pango_layout_set_width(this.#layout, Math.max(1, width - 2 * PADDING) * PangoLayoutValues.PANGO_SCALE);
  }
}

function referenceCount(object: Deno.PointerObject): number {
  return new Deno.UnsafePointerView(object).getUint32(structs.GObject.fields.ref_count);
}
