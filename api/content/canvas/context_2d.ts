import type { ImageSource, Pixels } from "../../model/options/content.ts";

/**
 * Draws on a canvas with cairo and Pango. It is a part of the web's `CanvasRenderingContext2D`, with one difference: a
 * value that the web would ignore, such as `NaN` or an unknown colour, throws `invalid`. Numbers are within ±1,000,000.
 */
export interface Context2D {
  /** The colour of fills and text, as in `"teal"`, `"#08c"` or `"rgba(0,0,0,0.5)"`. Calls `gdk_rgba_parse`. */
  fillStyle: string;
  /** The colour of lines. */
  strokeStyle: string;
  /** From 0 to 1; it multiplies the alpha of all that is drawn. */
  globalAlpha: number;
  /** Calls `cairo_set_line_width`. */
  lineWidth: number;
  /** Calls `cairo_set_line_cap`. */
  lineCap: "butt" | "round" | "square";
  /** Calls `cairo_set_line_join`. */
  lineJoin: "miter" | "round" | "bevel";
  /** As in `"italic bold 16px sans-serif"`, up to 2048 pixels. Calls `pango_layout_set_font_description`. */
  font: string;
  /** Which part of a text stands at its `x`. */
  textAlign: "left" | "center" | "right";
  /** Which part of a text stands at its `y`. */
  textBaseline: "alphabetic" | "top" | "middle" | "bottom";
  /** Keeps the styles, transform and clip, up to 1024 deep. Calls `cairo_save`. */
  save(): void;
  /** Goes back to what was last saved, if anything was. Calls `cairo_restore`. */
  restore(): void;
  /** Makes the canvas transparent, and the styles, transform, clip and path as they were at first. */
  reset(): void;
  /** Calls `cairo_translate`. */
  translate(x: number, y: number): void;
  /** Turns clockwise, in radians. Calls `cairo_rotate`. */
  rotate(angle: number): void;
  /** Neither factor may be 0. Calls `cairo_scale`. */
  scale(x: number, y: number): void;
  /** Calls `cairo_identity_matrix`. */
  resetTransform(): void;
  /** Calls `cairo_new_path`. */
  beginPath(): void;
  /** Calls `cairo_close_path`. */
  closePath(): void;
  /** Calls `cairo_move_to`. */
  moveTo(x: number, y: number): void;
  /** Calls `cairo_line_to`. */
  lineTo(x: number, y: number): void;
  /** Calls `cairo_curve_to`. */
  bezierCurveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void;
  /** Adds part of a circle, between angles in radians. Calls `cairo_arc`. */
  arc(x: number, y: number, radius: number, start: number, end: number, counterclockwise?: boolean): void;
  /** Calls `cairo_rectangle`. */
  rect(x: number, y: number, width: number, height: number): void;
  /** Calls `cairo_fill_preserve`. */
  fill(rule?: "nonzero" | "evenodd"): void;
  /** Calls `cairo_stroke_preserve`. */
  stroke(): void;
  /** Keeps later drawing inside the path. Calls `cairo_clip_preserve`. */
  clip(): void;
  /** Fills a rectangle, and leaves the path alone. */
  fillRect(x: number, y: number, width: number, height: number): void;
  /** Outlines a rectangle, and leaves the path alone. */
  strokeRect(x: number, y: number, width: number, height: number): void;
  /** Makes a rectangle transparent. */
  clearRect(x: number, y: number, width: number, height: number): void;
  /** Draws literal text of up to 4000 bytes. Calls `pango_cairo_show_layout`. */
  fillText(text: string, x: number, y: number): void;
  /** How wide a text would be. Calls `pango_layout_get_size`. */
  measureText(text: string): { width: number };
  /** Draws an image, at its own size unless one is given. A file or its bytes are decoded at each call. */
  drawImage(image: ImageSource, x: number, y: number, width?: number, height?: number): void;
  /** A copy of some pixels. Those outside the canvas are transparent. */
  getImageData(x: number, y: number, width: number, height: number): Pixels;
  /** Replaces some pixels, whatever the transform, clip and alpha. */
  putImageData(pixels: Pixels, x: number, y: number): void;
}
