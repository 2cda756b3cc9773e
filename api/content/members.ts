import { writeFileAtomically } from "../files.ts";
import { fileName, longText } from "../options/content.ts";
import { integer, mustBe, text } from "../options/kinds.ts";
import { checkRequest, type RequestOptions } from "../runtime/waiting.ts";
import { coreOf } from "../window/registry.ts";
import { type Canvas, Easel } from "./canvas.ts";
import { Frames } from "./frames.ts";
import { Text } from "./text.ts";
import { Ui } from "./ui.ts";
import type { Widget } from "./widget.ts";

const OTHER_FORMATS = /\.(jpe?g|jxl|gif|bmp|tiff?|webp|avif|hei[cf]|ico|svg|pdf|tga|xpm|p[bgpn]m)$/i;

/** The methods of a window that have to do with its content. They work on every backend. */
export interface ContentMembers {
  /**
   * Adds to `text`, with no line break of its own, and scrolls to the end. Past 100,000 characters the oldest lines
   * are dropped. The `"text"` event fires once for all the calls of a turn. Calls `gtk_text_buffer_insert`.
   */
  appendText(text: string): void;
  /** The object of `ui` that has this id. Throws `not-found`. Calls `gtk_builder_get_object`. */
  widget(id: string): Widget;
  /** Adds a transparent canvas of at most 16384 a side and 64 megapixels, and ends the window's earlier one. */
  createCanvas(width: number, height: number): Canvas;
  /**
   * Calls back once, before the next frame is drawn, with the time as `performance.now()` counts it. A hidden window
   * has no frames. Returns an id for `cancelAnimationFrame`. Calls `gdk_frame_clock_request_phase`.
   */
  requestAnimationFrame(callback: (time: number) => void): number;
  /** Drops a callback of `requestAnimationFrame`, if it has not run. */
  cancelAnimationFrame(id: number): void;
  /**
   * The window's own area as a PNG, in device pixels, also written to a file if one is named. Windows above it do not
   * show. Rejects with `invalid` while it is hidden, minimized or on another workspace. Calls
   * `gtk_widget_paintable_new`.
   */
  screenshot(file?: string | URL, options?: RequestOptions): Promise<Uint8Array<ArrayBuffer>>;
}

/** Their implementations, which become part of `Window`. */
export const contentMembers: ContentMembers = {
  appendText(more) {
    coreOf(this).use(Text).append(longText.check(more, "text"));
  },
  widget(id) {
    return coreOf(this).use(Ui).widget(text().check(id, "id"));
  },
  createCanvas(width, height) {
    return coreOf(this).use(Easel).create(width, height);
  },
  requestAnimationFrame(callback) {
    if (typeof callback !== "function") throw mustBe("The callback", "a function", callback);
    return coreOf(this).use(Frames).request(callback);
  },
  cancelAnimationFrame(id) {
    coreOf(this).use(Frames).cancel(integer(0, Number.MAX_SAFE_INTEGER).check(id, "id"));
  },
  async screenshot(file, options) {
    const target = file === undefined ? undefined : fileName.check(file, "file");
    if (OTHER_FORMATS.test(String(target))) {
      throw mustBe("file", "a name for a PNG", String(target), " A screenshot has no other format: end it with .png.");
    }
    const png = await coreOf(this).use(Frames).capture(checkRequest(options));
    if (target !== undefined) await writeFileAtomically(target, "the screenshot", png);
    return png;
  },
};
