/**
 * The raw layer: C functions under their C names, with struct layouts and constants. It checks nothing, so a wrong
 * pointer crashes as it would in C. Start GTK with the library's `init()`, and get a window's pointer from `handle`.
 *
 * ```ts
 * import { Window } from "@gtkwin/gtkwin";
 * import { gtk, readString } from "@gtkwin/gtkwin/ffi";
 *
 * using win = new Window({ title: "Raw" });
 * console.log(readString(gtk.gtk_window_get_title(win.handle)));
 * ```
 *
 * @module
 */
import { bind, type Symbols } from "./library.ts";
import { cairoDrawingTable } from "./tables/cairo_drawing.ts";
import { cairoRegionTable } from "./tables/cairo_region.ts";
import { gdkContentTable } from "./tables/gdk_content.ts";
import { gdkDisplayTable } from "./tables/gdk_display.ts";
import { gdkInputTable } from "./tables/gdk_input.ts";
import { gdkSurfaceTable } from "./tables/gdk_surface.ts";
import { glibTable } from "./tables/glib.ts";
import { glibValueTable } from "./tables/glib_value.ts";
import { gtkContentTable } from "./tables/gtk_content.ts";
import { gtkCoreTable } from "./tables/gtk_core.ts";
import { gtkInputTable } from "./tables/gtk_input.ts";
import { gtkWindowTable } from "./tables/gtk_window.ts";
import { xlibTable } from "./tables/xlib.ts";

export * from "./constants/content.ts";
export * from "./constants/input.ts";
export * from "./constants/toplevel.ts";
export * from "./constants/xlib.ts";
export { bind, loadLibrary, type Symbols } from "./library.ts";
export { cString, readString } from "./strings.ts";
export { structs } from "./structs.ts";
export {
  cairoDrawingTable,
  cairoRegionTable,
  gdkContentTable,
  gdkDisplayTable,
  gdkInputTable,
  gdkSurfaceTable,
  glibTable,
  glibValueTable,
  gtkContentTable,
  gtkCoreTable,
  gtkInputTable,
  gtkWindowTable,
  xlibTable,
};

/** The functions of GTK, each bound on first use. */
export const gtk: Symbols<typeof gtkContentTable & typeof gtkCoreTable & typeof gtkInputTable & typeof gtkWindowTable> =
  bind({ ...gtkContentTable, ...gtkCoreTable, ...gtkInputTable, ...gtkWindowTable });

/** The functions of GDK and GSK, each bound on first use. */
export const gdk: Symbols<
  typeof gdkContentTable & typeof gdkDisplayTable & typeof gdkInputTable & typeof gdkSurfaceTable
> = bind({ ...gdkContentTable, ...gdkDisplayTable, ...gdkInputTable, ...gdkSurfaceTable });

/** The functions of GLib, GObject and GIO, each bound on first use. */
export const glib: Symbols<typeof glibTable & typeof glibValueTable> = bind({ ...glibTable, ...glibValueTable });

/** The functions of cairo and Pango, each bound on first use. */
export const cairo: Symbols<typeof cairoDrawingTable & typeof cairoRegionTable> = bind({
  ...cairoDrawingTable,
  ...cairoRegionTable,
});

/** The functions of Xlib, each bound on first use. */
export const xlib: Symbols<typeof xlibTable> = bind(xlibTable);
