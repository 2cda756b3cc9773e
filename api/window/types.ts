import type { PropertyEventsOf, WindowEventsOf } from "../model/events.ts";
import type { BasicPropertiesOf } from "../model/options/basics.ts";
import type { HintPropertiesOf } from "../model/options/hints.ts";
import type { WindowOptionsOf, WindowPropertiesOf } from "../model/options/table.ts";
import type { PopupOf } from "../surface/popup.ts";
import type { Window } from "./window.ts";

// The layers below this folder cannot import `Window`, so their types take it as a parameter. Here it is filled in.

/** The properties of `GtkWindow` itself. They work on every backend. */
export interface BasicProperties extends BasicPropertiesOf<Window> {}

/** What a window tells the window manager about itself. The manager may ignore any of it. */
export interface HintProperties extends HintPropertiesOf<Window> {}

/** The settings that need no consent from the window manager. Each is a property that takes effect when assigned. */
export interface WindowProperties extends WindowPropertiesOf<Window> {}

/** Everything that a window can be opened with, or given through `set()`. */
export interface WindowOptions extends WindowOptionsOf<Window> {}

/** One event for each property, with the new value under the property's name. They fire synchronously. */
export type PropertyEvents = PropertyEventsOf<Window>;

/** The events of one of our own windows, by name. */
export interface WindowEvents extends WindowEventsOf<Window> {}

/** A `GdkPopup`. It follows its parent, and is destroyed when that is hidden, minimized or destroyed. */
export interface Popup extends PopupOf<Window> {}

/** The methods of a window that have to do with its content. They work on every backend. */
export interface ContentMembers extends
  Pick<
    Window,
    | "appendText"
    | "widget"
    | "action"
    | "createCanvas"
    | "requestAnimationFrame"
    | "cancelAnimationFrame"
    | "screenshot"
  > {}

/** The members of a window that have to do with input, and with the surface that it is drawn on. */
export interface InteractionMembers extends
  Pick<
    Window,
    | "scale"
    | "shortcutsInhibited"
    | "beginMove"
    | "beginResize"
    | "showWindowMenu"
    | "setShortcutsInhibited"
    | "addShortcut"
    | "addMnemonic"
    | "pointer"
    | "toScreen"
    | "fromScreen"
    | "beep"
    | "popup"
  > {}
