/** What a window is for, which decides how the window manager treats it. */
export type WindowType =
  | "normal"
  | "dialog"
  | "utility"
  | "toolbar"
  | "menu"
  | "splash"
  | "dock"
  | "desktop"
  | "dropdown-menu"
  | "popup-menu"
  | "tooltip"
  | "notification"
  | "combo"
  | "dnd";

/** Every type. */
export const WINDOW_TYPES: readonly WindowType[] = [
  "normal",
  "dialog",
  "utility",
  "toolbar",
  "menu",
  "splash",
  "dock",
  "desktop",
  "dropdown-menu",
  "popup-menu",
  "tooltip",
  "notification",
  "combo",
  "dnd",
];

/** Whether a window of a type is a part of the desktop itself: its background or a panel. */
export function isBackgroundOrPanel(type: WindowType | undefined): boolean {
  return type === "desktop" || type === "dock";
}
