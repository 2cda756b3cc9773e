// The public exports for keys, the pointer, and desktop services such as start-up notification.
export type { InteractionEvents } from "../model/events.ts";
export type { BeginOptions, ResizeEdge } from "./interactive_move.ts";
export type { ButtonInput, Input, InputEvents, KeyInput, PointerInput, ScrollInput } from "../model/input.ts";
export { describeKey, type Key } from "./keys.ts";
export { setAutoStartupNotification, setInspectorVisible } from "./desktop_services.ts";
