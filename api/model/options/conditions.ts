/** Something about a window that can be waited for. */
export type WindowCondition =
  | "closed"
  | "shown"
  | "hidden"
  | "maximized"
  | "unmaximized"
  | "minimized"
  | "unminimized"
  | "fullscreen"
  | "unfullscreen"
  | "focused"
  | "unfocused";

/** Every condition. */
export const WINDOW_CONDITIONS: readonly WindowCondition[] = [
  "closed",
  "shown",
  "hidden",
  "maximized",
  "unmaximized",
  "minimized",
  "unminimized",
  "fullscreen",
  "unfullscreen",
  "focused",
  "unfocused",
];
