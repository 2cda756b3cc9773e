// The public exports for popups and bare toplevels, which are surfaces with no widget.
export type { SurfaceContent } from "./painter.ts";
export type { PopupOptions } from "./popup_layout.ts";
export type { Surface } from "./surface.ts";
export type { SurfaceEvents } from "./surface_controller.ts";
export {
  type ComputedSize,
  openToplevel,
  type Toplevel,
  type ToplevelEvents,
  type ToplevelOptions,
} from "./toplevel.ts";
