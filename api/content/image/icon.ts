import { cString, gdk, glib, gtk } from "../../../ffi/mod.ts";
import { display, requireFeature, startFor } from "../../backend/mod.ts";
import { gtkReaders } from "../../core/gtk_properties.ts";
import type { OwnController } from "../../core/own_controller.ts";
import { ownControllers, showWatchers } from "../../core/own_controllers.ts";
import { nameOrNull } from "../../model/options/basics.ts";
import { type ImageSource, imageSource } from "../../model/options/content.ts";
import type { Handle } from "../../runtime/handle.ts";
import { defer } from "../../runtime/loop.ts";
import { runtime } from "../../runtime/start.ts";
import { Bitmap } from "./bitmap.ts";
import { loadImage, sizeOf } from "./image.ts";

// Icons are scaled down to this many pixels a side. On X11, GDK drops an icon that does not fit in one request.
const LARGEST_ICON = 128;

let defaultIcon: Handle | null = null;

/**
 * Sets the icon of the windows, open or yet to come, that have neither `icon` nor `iconName`. It wins over the default
 * icon name. On Wayland it needs GTK 4.20. Calls `gdk_toplevel_set_icon_list`.
 */
export function setDefaultIcon(icon: ImageSource | null): void {
  if (icon !== null) imageSource.check(icon, "icon");
  startFor(icon === null ? [] : ["icon"]);
  if (icon !== null) requireFeature("icon");
  const texture = icon === null ? null : loadIcon(icon);
  defaultIcon?.[Symbol.dispose]();
  defaultIcon = texture;
  showWatchers.add(applyIcon);
  ownControllers.forEach(applyIcon);
}

/**
 * Sets, by its name in the theme, the icon of the windows that have no other. Wayland goes by `appId` instead. Calls
 * `gtk_window_set_default_icon_name`.
 */
export function setDefaultIconName(name: string | null): void {
  nameOrNull.check(name, "name");
  // Starts GTK if it is not running yet.
  runtime();
  gtk.gtk_window_set_default_icon_name(cString(name));
  // GTK applies a new default only to the windows that already had an icon, so update every window here.
  for (const controller of ownControllers) controller.use(Icon).renew();
}

/** Makes a texture of an icon. */
export function loadIcon(source: ImageSource): Handle {
  using loading = new DisposableStack();
  const texture = loading.use(loadImage(source, "the icon", LARGEST_ICON));
  const { width, height } = sizeOf(texture);
  if (width === height || !display().needsSquareIcons) {
    // Keep the texture from being disposed, as the caller now owns it.
    loading.move();
    return texture;
  }
  const side = Math.max(width, height);
  using image = Bitmap.of(texture);
  using square = new Bitmap(side, side);
  square.copy(image, (side - width) >> 1, (side - height) >> 1);
  return square.toTexture();
}

/** Keeps a window's icon, which GTK replaces whenever an icon name changes. */
export class Icon implements Disposable {
  readonly #controller: OwnController;
  #texture: Handle | null = null;
  // Whether the surface's icon may differ from the theme's, which must then be restored when there is no texture.
  #overridden = false;

  constructor(controller: OwnController) {
    this.#controller = controller;
    controller.handle.connect("notify::icon-name", () => defer(this.apply));
    controller.withSurface(this.apply);
  }

  /** Takes ownership of a texture as the window's icon. `null` removes the icon. */
  replace(texture: Handle | null): void {
    this[Symbol.dispose]();
    this.#texture = texture;
    this.apply();
  }

  /** Like `apply`, but also has GTK look a themed icon up again. */
  renew(): void {
    this.#overridden = true;
    this.apply();
  }

  /** Gives the surface the icon that it should have. */
  readonly apply = (): void => {
    const { ended, surface, handle } = this.#controller;
    if (ended || !surface) return;
    const texture = this.#texture ?? (gtk.gtk_window_get_icon_name(handle.peek) ? null : defaultIcon);
    const restore = this.#overridden && !texture;
    this.#overridden = texture !== null;
    if (restore) return this.#restoreThemed();
    if (!texture) return;
    const list = glib.g_list_append(null, texture.peek);
    gdk.gdk_toplevel_set_icon_list(surface.pointer, list);
    glib.g_list_free(list);
  };

  [Symbol.dispose](): void {
    this.#texture?.[Symbol.dispose]();
  }

  // GTK looks a themed icon up again only when its name changes, so set another name and then the real one. Property
  // notifications are frozen meanwhile, so that listeners never see the other name.
  #restoreThemed(): void {
    const window = this.#controller.handle.pointer;
    const name = gtkReaders.iconName(window);
    glib.g_object_freeze_notify(window);
    for (const each of [name === null ? "image-missing" : null, name]) {
      gtk.gtk_window_set_icon_name(window, cString(each));
    }
    glib.g_object_thaw_notify(window);
  }
}

function applyIcon(controller: OwnController): void {
  if (!controller.ended) controller.use(Icon).apply();
}
