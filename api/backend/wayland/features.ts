import type { Feature } from "../../features.ts";

const STACKS = "the compositor stacks windows";
const WORKSPACES = "the compositor keeps workspaces to itself";
const NO_REQUEST = "it has no such request";

const REASONS: Record<Feature, string | null> = {
  position: "the compositor places windows",
  maximize: null,
  minimize: "the compositor never says whether it did, and cannot be asked to undo it",
  fullscreen: null,
  fullscreenAllMonitors: NO_REQUEST,
  alwaysOnTop: STACKS,
  keepBelow: STACKS,
  sticky: WORKSPACES,
  workspaces: WORKSPACES,
  skipTaskbar: NO_REQUEST,
  skipPager: NO_REQUEST,
  stacking: STACKS,
  constraints: "GTK 4 only passes on a minimum size",
  hints: "they belong to X11",
  shape: "windows are rectangles there, though they can be transparent",
  transparency: null,
  interactiveMove: null,
  windowMenu: null,
  foreignWindows: "a program sees only its own",
  pointer: "a program sees it only over its own windows",
};

/** Why a feature is not there on Wayland, or `null`. */
export function missing(feature: Feature): string | null {
  const reason = REASONS[feature];
  return reason && `on Wayland: ${reason}. Use --backend x11, or init({ backend: "x11" }).`;
}
