// Popups and bare toplevels: surfaces with no widget. This is what the library exports of them.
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
