import { cairo, cString, gdk, gtk } from "../../ffi/mod.ts";
import { setTitlebar } from "../content/column.ts";
import type { OwnController } from "../core/own_controller.ts";
import type { Changes, Part } from "../core/part.ts";
import { lookOptions } from "../model/options/look.ts";
import { Handle } from "../runtime/handle.ts";
import { runtime } from "../runtime/start.ts";

// GTK skips a frame with nothing in it, which would leave the last frame on screen. So opacity never goes below this.
const FAINTEST = 1 / 255;
const TRANSPARENT = "gtkwin-transparent";
// The transparent style overrides the theme, and a window's own CSS overrides that style.
const STYLE_PRIORITY = 500;

let styleInstalled = false;

/** Applies how a window looks and where it takes the pointer. The driver applies `shape`. */
export const lookPart: Part = {
  options: lookOptions,
  prepare(controller, changes) {
    const headerBarChanged = changes.headerBar !== undefined && changes.headerBar !== controller.values.headerBar;
    return { commit: () => commitLook(controller, changes, headerBarChanged) };
  },
};

function commitLook(controller: OwnController, changes: Changes, headerBarChanged: boolean): void {
  const window = controller.handle.pointer;
  const { opacity, transparent, headerBar, cursor } = changes;
  if (opacity !== undefined) gtk.gtk_widget_set_opacity(window, Math.max(opacity, FAINTEST));
  if (transparent) installTransparentStyle();
  if (transparent !== undefined) {
    if (transparent) gtk.gtk_widget_add_css_class(window, cString(TRANSPARENT));
    else gtk.gtk_widget_remove_css_class(window, cString(TRANSPARENT));
  }
  if (headerBarChanged) setTitlebar(window, headerBar ? gtk.gtk_header_bar_new() : null);
  if (cursor !== undefined) gtk.gtk_widget_set_cursor_from_name(window, cString(cursor));
  if ("clickThrough" in changes || "inputRegion" in changes) controller.use(InputRegion).apply();
  // GTK works out a window's opaque region and default input region only in a layout, so ask for one.
  gtk.gtk_widget_queue_resize(window);
}

function installTransparentStyle(): void {
  if (styleInstalled) return;
  styleInstalled = true;
  using provider = new Handle(gtk.gtk_css_provider_new(), "style sheet");
  const css = `window.${TRANSPARENT} { background: rgba(0, 0, 0, ${FAINTEST}); }`;
  gtk.gtk_css_provider_load_from_data(provider.peek, cString(css), -1n);
  gtk.gtk_style_context_add_provider_for_display(runtime().display, provider.peek, STYLE_PRIORITY);
}

/** Sets a window's input region, and again after each layout, in which GTK replaces that of a window with a shadow. */
class InputRegion {
  readonly #controller: OwnController;
  #applied = false;

  constructor(controller: OwnController) {
    this.#controller = controller;
    controller.withSurface((surface) => {
      surface.connect("layout", () => this.apply(), true);
      this.apply();
    });
  }

  apply(): void {
    const { surface, handle, values } = this.#controller;
    const rects = values.clickThrough ? [] : values.inputRegion;
    if (!surface || (!rects && !this.#applied)) return;
    this.#applied = rects !== null;
    // The rectangles count from the window's own area, and the region from the corner of its shadow.
    const left = new Float64Array(1);
    const top = new Float64Array(1);
    gtk.gtk_native_get_surface_transform(handle.pointer, left, top);
    const packed = rects?.flatMap(({ x, y, width, height }) => [x + left[0], y + top[0], width, height]);
    const region = packed ? cairo.cairo_region_create_rectangles(Int32Array.from(packed), packed.length / 4) : null;
    gdk.gdk_surface_set_input_region(surface.pointer, region);
    if (region) cairo.cairo_region_destroy(region);
  }
}
