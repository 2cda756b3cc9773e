import { gtk } from "../../../ffi/mod.ts";
import type { OwnController } from "../../core/own_controller.ts";
import { GtkwinError } from "../../model/errors.ts";
import { sameSize } from "../../model/geometry/rect.ts";
import type { Size } from "../../model/geometry/types.ts";
import type { ImageSource } from "../../model/options/content.ts";
import { Handle } from "../../runtime/handle.ts";
import { Column, type Slot, whenSafe } from "../column.ts";
import { gtkBuilder } from "../objects.ts";
import { drawVector, type EncodedImage, encodedImage, fitted, loadImage, sizeOf } from "./image.ts";

/** An image that is ready to show, with its file if that can be drawn again at another size. */
export interface LoadedPicture extends Disposable {
  texture: Handle;
  vector?: EncodedImage;
}

/** The longest side at which a vector image is drawn. In a larger window, that drawing is stretched. */
const LARGEST_DRAWING = 8192;

/** Loads a window's `image`. */
export function loadPicture(source: ImageSource): LoadedPicture {
  const file = encodedImage(source, "the image");
  // Keep a copy for later drawings, since the caller may change its bytes.
  const vector = file?.isVector ? { ...file, bytes: file.bytes.slice() } : undefined;
  const texture = vector ? drawVector(vector, (own) => fitted(own)) : loadImage(file ?? source, "the image");
  return { texture, vector, [Symbol.dispose]: () => texture[Symbol.dispose]() };
}

/** Shows a texture in a window. */
export class Picture implements Disposable {
  readonly #controller: OwnController;
  readonly #slot: Slot;
  /** The texture that is shown. */
  texture: Handle | null = null;
  // The file of a vector image, and the size in device pixels at which it was last drawn.
  #vector: { file: EncodedImage; drawn?: Size } | undefined;
  #followsLayout = false;

  constructor(controller: OwnController, slot: Slot = "image") {
    this.#controller = controller;
    this.#slot = slot;
  }

  /** Takes ownership of a texture and shows it. `null` removes the picture. */
  replace(texture: Handle | null): void {
    this[Symbol.dispose]();
    this.texture = texture;
    whenSafe(this.#controller, () => this.sync());
  }

  /** Like `replace`, for a loaded image. A vector image is drawn again whenever its size on screen changes. */
  show(picture: LoadedPicture | null): void {
    this.#vector = picture?.vector && { file: picture.vector };
    if (this.#vector && !this.#followsLayout) {
      this.#followsLayout = true;
      this.#controller.withSurface((surface) => surface.connect("layout", () => this.#redrawVector(), true));
    }
    this.replace(picture?.texture ?? null);
  }

  /** Brings the widget up to date with `texture`. */
  sync(): void {
    const column = this.#controller.use(Column);
    if (!this.texture) return column.put(this.#slot, null);
    if (!column.widget(this.#slot)) {
      const widget = gtk.gtk_picture_new();
      gtk.gtk_widget_set_vexpand(widget, 1);
      column.put(this.#slot, { widget });
    }
    gtk.gtk_picture_set_paintable(column.widget(this.#slot), this.texture.pointer);
    if (this.#vector) this.#vector.drawn = sizeOf(this.texture);
  }

  [Symbol.dispose](): void {
    this.texture?.[Symbol.dispose]();
  }

  #redrawVector(): void {
    const vector = this.#vector;
    const widget = this.#controller.ended ? null : this.#controller.use(Column).widget(this.#slot);
    if (!vector?.drawn || !widget || !this.texture) return;
    const own = sizeOf(this.texture);
    const room = [
      gtk.gtk_widget_get_allocated_width(widget) / own.width,
      gtk.gtk_widget_get_allocated_height(widget) / own.height,
    ];
    const factor = Math.min(...room, this.#controller.use(Column).enlargesImage ? Infinity : 1);
    const side = Math.max(own.width, own.height) * factor * gtk.gtk_widget_get_scale_factor(widget);
    const wanted = fitted(own, Math.min(side, LARGEST_DRAWING));
    if (side < 1 || sameSize(wanted, vector.drawn)) return;
    vector.drawn = wanted;
    try {
      using texture = drawVector(vector.file, () => wanted);
      // Wrap the new drawing in a paintable of the image's original size, so that more pixels do not change the layout.
      const snapshot = gtk.gtk_snapshot_new();
      gtkBuilder.gtk_snapshot_append_texture(snapshot, texture.peek, Float32Array.of(0, 0, own.width, own.height));
      using paintable = new Handle(
        gtkBuilder.gtk_snapshot_free_to_paintable(snapshot, Float32Array.of(own.width, own.height)),
        "image",
      );
      gtk.gtk_picture_set_paintable(widget, paintable.peek);
    } catch (error) {
      // If drawing at the new size fails, the earlier drawing stays on screen.
      if (!(error instanceof GtkwinError)) throw error;
    }
  }
}
