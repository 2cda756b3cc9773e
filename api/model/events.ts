import type { Point, Size } from "./geometry/types.ts";
import type { InputEvents } from "./input.ts";
import type { Monitor } from "./monitor.ts";
import type { PlainValue } from "./options/content.ts";
import type { WindowPropertiesOf } from "./options/table.ts";
import type { WindowInfo, WindowState } from "./state.ts";

/** An event that carries nothing. */
export type NoData = Record<never, never>;

/** The events of any program's window, by name. They fire whoever caused the change. */
export interface DesktopWindowEvents {
  /** The title changed. */
  title: { title: string };
  /** The class, instance name, role or type changed. Some programs set these only after their window is shown. */
  identity: Pick<WindowInfo, "wmClass" | "wmInstance" | "role" | "type">;
  /** The frame's top-left corner moved. Never on bare Wayland. */
  move: Point;
  /** The window changed size. The size leaves out the title bar and border that a window manager adds. */
  resize: Size;
  /** Something in `state` changed. The event carries the whole state. */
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

/**
 * One event for each property. `W` is the type of a window.
 * @internal
 */
export type PropertyEventsOf<W> = {
  [Name in Exclude<keyof WindowPropertiesOf<W>, "title">]: Pick<WindowPropertiesOf<W>, Name>;
};

/**
 * The events of one of our own windows. `W` is the type of a window.
 * @internal
 */
export interface WindowEventsOf<W> extends DesktopWindowEvents, PropertyEventsOf<W>, ContentEvents, InteractionEvents {
  /** The close button was pressed, or `close()` was called. */
  "close-request": CloseRequest;
  /** The window came on screen. */
  show: NoData;
  /** The window was hidden. */
  hide: NoData;
}

/** The events of a window's content. They work on every backend. */
export interface ContentEvents {
  /** A button was pressed: one from the `buttons` option, or a response button of a dialog in the `ui` option. The window stays open. */
  button: { label: string; index: number };
  /**
   * A `<signal>` of `ui` was emitted. `widget` is the id of its object and `row` the position of its row in a list, where
   * there is one. In `args`, each GTK object is given as its id in the XML.
   */
  signal: { handler: string; signal: string; widget: string | null; row: number | null; args: PlainValue[] };
  /** An action that `ui` names was activated, by a menu item, a button or a shortcut. */
  action: { name: string; target: string | number | boolean | null };
  /** Local files were dropped at a point of the window. A window takes drops only while this event has a listener. */
  drop: { paths: string[]; x: number; y: number };
}

/** The events of a window's input and of its surface. */
export interface InteractionEvents extends InputEvents {
  /** `scale` changed. */
  scale: { scale: number };
  /** The window began to overlap a monitor, which includes being shown. */
  "enter-monitor": { monitor: Monitor };
  /** The window stopped overlapping a monitor, which includes being hidden. */
  "leave-monitor": { monitor: Monitor };
  /** GTK laid the window out, for a new size or new content. It carries the window's size. */
  layout: Size;
  /** The desktop began or stopped passing its own shortcuts, such as Alt+Tab, on to the window. */
  shortcutsInhibited: { shortcutsInhibited: boolean };
}
