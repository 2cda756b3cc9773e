import { invalid } from "../errors.ts";
import { nameOrNull } from "./basics.ts";
import { integer, type Kind, listOf, mustBe, nullable, parseNumber, text } from "./kinds.ts";
import type { OptionSpecs } from "./spec.ts";

/** Rows of red, green, blue and alpha bytes from the top, not premultiplied. The web's `ImageData` is one. */
export interface Pixels {
  /** Pixels in a row. */
  readonly width: number;
  /** The number of rows. */
  readonly height: number;
  /** Four bytes for each pixel. */
  readonly data: Uint8Array | Uint8ClampedArray;
}

/** An image: the path or URL of a file, the bytes of one, or pixels. At most 16384 a side and 64 megapixels. */
export type ImageSource = string | URL | Uint8Array | Pixels;

/** A GTK value in JavaScript. An enumeration is its short name, flags are a list of names, and a colour is CSS. */
export type PlainValue = boolean | number | string | readonly string[] | null;

/**
 * What a window shows, from the top: `image`, a canvas, `ui`, `text` or `markup`, `progress` and `buttons`. `null`
 * removes a part. All but `icon` work on every backend.
 */
export interface ContentProperties {
  /** Plain text of up to 1 MiB, never markup. It replaces `markup`. Calls `gtk_label_set_text`. */
  text: string | null;
  /** Text in Pango markup, of up to 64 KiB. It replaces `text`. Calls `gtk_label_set_markup`. */
  markup: string | null;
  /** A picture, scaled to fit. Calls `gtk_picture_set_paintable`. */
  image: ImageSource | null;
  /**
   * Widgets: GtkBuilder XML, which starts with `<`, or its file. If the XML has a window, this window takes its
   * content, and those of its settings that gtkwin has no option for. Calls `gtk_builder_add_from_string`.
   */
  ui: string | URL | null;
  /** A bar filled from 0 to 100, or one that only shows activity. Calls `gtk_progress_bar_set_fraction`. */
  progress: number | "pulse" | null;
  /** The literal labels of up to 16 buttons, which fire `"button"`. Calls `gtk_button_new_with_label`. */
  buttons: readonly string[] | null;
  /** The label of the button that Enter presses. `null` is the last, unless the `ui` has a default widget. */
  defaultButton: string | null;
  /**
   * The label of a button that closes the window and fires no `"button"`. It is added before `buttons` if they lack it,
   * and is the default only if `defaultButton` names it. Calls `gtk_button_new_with_label`.
   */
  cancelButton: string | null;
  /** A style sheet for this window alone, or its file: a URL or a path. Calls `gtk_css_provider_load_from_data`. */
  css: string | URL | null;
  /** The icon, in place of `iconName`. On Wayland it needs GTK 4.20. Calls `gdk_toplevel_set_icon_list`. */
  icon: ImageSource | null;
  /**
   * The id of the top-level widget of `ui` that is the title bar. Fixed once shown. Calls `gtk_window_set_titlebar`.
   */
  titlebar: string | null;
  /**
   * The id of the widget of `ui` that has the window's focus. It changes as the user moves the focus. Calls
   * `gtk_widget_grab_focus`.
   */
  focusWidget: string | null;
  /** The id of the widget of `ui` that Enter activates. Calls `gtk_window_set_default_widget`. */
  defaultWidget: string | null;
}

/** The longest text, style sheet or XML, in UTF-8 bytes. */
export const MAX_TEXT_BYTES = 1 << 20;
/** The largest encoded image, and the most that the clipboard takes or gives, in bytes. */
export const MAX_DATA_BYTES = 64 << 20;
/** The largest width or height of an image or canvas. */
export const MAX_IMAGE_SIDE = 16384;
/** The most pixels in an image or canvas: 256 MiB once decoded. */
export const MAX_PIXELS = 1 << 26;
/** The largest font size, in pixels. Pango logs a warning for a font that is too large for FreeType to draw. */
export const MAX_FONT_SIZE = 2048;
/** The most rows of a list, or items of a choice. */
export const MAX_ROWS = 1_000_000;
/** The longest row or item, in UTF-8 bytes. */
export const MAX_ROW_BYTES = 16384;

const MAX_MARKUP_BYTES = 64 << 10;
const MAX_BUTTONS = 16;
const BYTES_PER_PIXEL = 4;
// A `Kind` checks an option's value and parses it from a command-line word. `text` takes a limit and a placeholder.
const side = integer(1, MAX_IMAGE_SIDE);
const path = text(4096, "FILE");

/** Text of up to {@linkcode MAX_TEXT_BYTES}. */
export const longText: Kind<string> = text(MAX_TEXT_BYTES);

/** Throws `invalid` unless an image or canvas may have this size. `name` starts the message. */
export function checkImageSize(width: unknown, height: unknown, name: string): void {
  if (side.check(width, `${name} width`) * side.check(height, `${name} height`) > MAX_PIXELS) {
    throw invalid(`${name} has ${width}x${height} pixels; the limit is ${MAX_PIXELS} in all.`);
  }
}

/** Checks the bytes of RGBA pixels of a size that is known to be good. */
export function checkPixels({ width, height, data }: Pixels, name: string): Pixels {
  if (!(data instanceof Uint8Array || data instanceof Uint8ClampedArray)) {
    throw mustBe(name, "a Uint8Array or Uint8ClampedArray", data);
  }
  const expected = width * height * BYTES_PER_PIXEL;
  if (data.length === expected) return { width, height, data };
  throw invalid(`${name} has ${data.length} bytes, and ${width}x${height} RGBA pixels take ${expected}.`);
}

/** An {@linkcode ImageSource}. Bytes are not copied, since they are decoded at once. */
export const imageSource: Kind<ImageSource> = {
  placeholder: "FILE",
  check(value, name) {
    if (typeof value === "string") return path.check(value, name);
    if (value instanceof URL) return fileUrl(value, name);
    if (value instanceof Uint8Array) {
      if (value.length === 0) throw invalid(`Cannot read the image: ${name} has no bytes.`);
      if (value.length <= MAX_DATA_BYTES) return value;
      throw invalid(`${name} has ${value.length} bytes; the limit is ${MAX_DATA_BYTES}.`);
    }
    if (typeof value !== "object" || value === null || !("data" in value)) {
      throw mustBe(name, "a path, a file's URL or bytes, or { width, height, data }", value);
    }
    const { width, height, data } = value as Pixels;
    checkImageSize(width, height, name);
    return checkPixels({ width, height, data }, `${name} data`);
  },
  parse: (word) => word,
};

/** The path or URL of a file. */
export const fileName: Kind<string | URL> = textOrUrl(path);

/** GtkBuilder XML, or its file. */
export const uiSource: Kind<string | URL> = textOrUrl(text(MAX_TEXT_BYTES, "FILE"));

/** The rows of a list. */
export const rows: Kind<readonly string[]> = listOf(text(MAX_ROW_BYTES, "ROW"), MAX_ROWS);

function fileUrl(url: URL, name: string): URL {
  if (url.protocol !== "file:") throw mustBe(name, "a file: URL", url.href, " Fetch it, and give its content.");
  return new URL(url);
}

function textOrUrl(base: Kind<string>): Kind<string | URL> {
  return { ...base, check: (value, name) => value instanceof URL ? fileUrl(value, name) : base.check(value, name) };
}

const css: Kind<string | URL> = {
  ...textOrUrl(text(MAX_TEXT_BYTES, "CSS|FILE")),
  parse(word, locate = (path) => `${Deno.cwd()}/${path}`) {
    // A word with a brace is a style sheet, unless the word is an absolute path. Other words name a file.
    const isText = word.trim() === "" || (word.includes("{") && !word.startsWith("/"));
    return isText ? word : locate(word);
  },
};

const progress: Kind<number | "pulse"> = {
  placeholder: "PERCENT|pulse",
  check(value, name) {
    if (value === "pulse" || (typeof value === "number" && value >= 0 && value <= 100)) return value;
    throw mustBe(name, `a number from 0 to 100, or "pulse"`, value);
  },
  parse: (word) => parseNumber(word.replace(/%$/, "")),
};

const buttons: Kind<readonly string[]> = {
  ...listOf(text(255), MAX_BUTTONS),
  placeholder: "LABEL",
  parse: (word) => [word],
};

// The fields that several specs below share.
const image = { kind: nullable(imageSource), initial: null, path: true };
const id = { kind: { ...nameOrNull, placeholder: "ID" }, initial: null };

/** The specs of {@linkcode ContentProperties}. */
export const contentOptions: OptionSpecs<ContentProperties> = {
  text: { kind: nullable(longText), initial: null, help: "Plain text to show" },
  markup: { kind: nullable(text(MAX_MARKUP_BYTES)), initial: null, help: "Text to show, in Pango markup" },
  image: { ...image, help: "Image to show" },
  ui: {
    kind: nullable(uiSource),
    initial: null,
    path: true,
    help: "Widgets to show, from a GtkBuilder file, or - for standard input",
  },
  progress: { kind: nullable(progress), initial: null, help: "Progress bar, from 0 to 100" },
  buttons: { kind: nullable(buttons), initial: null, flag: "button", repeatable: true, help: "Button to show" },
  defaultButton: {
    kind: nullable(text(255, "LABEL")),
    initial: null,
    help: "Button that Enter presses (default the last)",
  },
  cancelButton: {
    kind: nullable(text(255, "LABEL")),
    initial: null,
    help: "Button that closes the window, so that a waiting command exits with 1",
  },
  css: { kind: nullable(css), initial: null, help: "Style sheet for this window, or its file" },
  icon: { ...image, needs: "icon", help: "Icon, from an image" },
  titlebar: { ...id, fixed: true, help: "Widget that is the title bar" },
  focusWidget: { ...id, help: "Widget that has the focus" },
  defaultWidget: { ...id, help: "Widget that Enter activates" },
};
