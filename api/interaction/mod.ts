export type { SurfaceContent } from "../surface/painter.ts";
export type { Popup } from "../surface/popup.ts";
export type { PopupOptions } from "../surface/popup_layout.ts";
export type { Surface, SurfaceEvents } from "../surface/surface.ts";
export {
  type ComputedSize,
  openToplevel,
  type Toplevel,
  type ToplevelEvents,
  type ToplevelOptions,
} from "../surface/toplevel.ts";
export type { InteractionEvents } from "./events.ts";
export type { BeginOptions, ResizeEdge } from "./handover.ts";
export type { ButtonInput, Input, InputEvents, KeyInput, PointerInput, ScrollInput } from "./input_events.ts";
export { describeKey, type Key } from "./keys.ts";
export type { InteractionMembers } from "./members.ts";
export { setAutoStartupNotification, setInspectorVisible } from "./system.ts";
