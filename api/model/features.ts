/** Something that only some backends or window managers can do. */
export type Feature =
  | "position"
  | "maximize"
  | "minimize"
  | "fullscreen"
  | "fullscreenAllMonitors"
  | "alwaysOnTop"
  | "keepBelow"
  | "sticky"
  | "workspaces"
  | "skipTaskbar"
  | "skipPager"
  | "stacking"
  | "constraints"
  | "hints"
  | "shape"
  | "transparency"
  | "interactiveMove"
  | "windowMenu"
  | "icon"
  | "foreignWindows"
  | "allWindows"
  | "pointer"
  | "hotkeys"
  | "pick";

/** What each feature does, in words that follow "Cannot". */
export const FEATURES: Record<Feature, string> = {
  position: "move a window",
  maximize: "maximize a window",
  minimize: "minimize a window",
  fullscreen: "make a window fullscreen",
  fullscreenAllMonitors: "span a window across all monitors",
  alwaysOnTop: "keep a window on top",
  keepBelow: "keep a window below others",
  sticky: "show a window on every workspace",
  workspaces: "choose a window's workspace",
  skipTaskbar: "leave a window out of the taskbar",
  skipPager: "leave a window out of the pager",
  stacking: "raise or lower a window",
  constraints: "set a maximum size, increments or an aspect ratio",
  hints: "set window-manager hints",
  shape: "shape a window",
  transparency: "make a window see-through",
  interactiveMove: "start an interactive move or resize",
  windowMenu: "show the window menu",
  icon: "give a window an image as its icon",
  foreignWindows: "reach other programs' windows",
  allWindows: "see every window",
  pointer: "find the pointer on the screen",
  hotkeys: "bind a global key",
  pick: "pick a window with the pointer",
};
