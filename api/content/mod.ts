// What a window shows. This is what the library exports of it.
export type { ContentProperties, ImageSource, Pixels, PlainValue } from "../model/options/content.ts";
export type { Canvas } from "./canvas/canvas.ts";
export { type Clipboard, clipboard } from "./clipboard.ts";
export type { Context2D } from "./canvas/context_2d.ts";
export type { ContentEvents } from "../model/events.ts";
export type { GLContext } from "./canvas/gl.ts";
export { setDefaultIcon, setDefaultIconName } from "./image/icon.ts";
export type { Action } from "./ui/actions.ts";
export type { Widget, WidgetValue } from "./ui/widget.ts";
