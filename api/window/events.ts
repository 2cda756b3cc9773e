import type { ContentEvents } from "../content/events.ts";
import type { Point, Size } from "../geometry/types.ts";
import type { InteractionEvents } from "../interaction/events.ts";
import type { WindowProperties } from "../options/table.ts";
import type { WindowState } from "./state.ts";

/** An event that carries nothing. */
export type NoData = Record<never, never>;

/** The events of any program's window, by name. They fire whoever caused the change. */
export interface DesktopWindowEvents {
  /** The title changed. */
  title: { title: string };
  /** The frame's top-left corner moved. Never on Wayland. */
  move: Point;
  /** The window's own area changed size. */
  resize: Size;
  /** Something in `state` changed. It carries all of it. */
  state: WindowState;
  /** The window got the keyboard focus. */
  focus: NoData;
  /** The window lost the keyboard focus. */
  blur: NoData;
  /** The window is gone for good. No event follows. */
  closed: NoData;
}

/** Someone has asked a window to close. */
export interface CloseRequest {
  /** Keeps the window open. It must be called before the listener returns. */
  preventDefault(): void;
}

/** One event for each property, with the new value under the property's name. They fire synchronously. */
export type PropertyEvents = { [Name in Exclude<keyof WindowProperties, "title">]: Pick<WindowProperties, Name> };

/** The events of one of our own windows, by name. */
export interface WindowEvents extends DesktopWindowEvents, PropertyEvents, ContentEvents, InteractionEvents {
  /** The close button was pressed, or `close()` was called. */
  "close-request": CloseRequest;
  /** The window came on screen. */
  show: NoData;
  /** The window was hidden. */
  hide: NoData;
}
