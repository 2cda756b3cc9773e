import { oneOf } from "../../api/model/options/kinds.ts";
import { centerTarget, stateOptions, workspace } from "../../api/model/options/placement.ts";
import type { Command } from "./command.ts";
import { shownAs, timeout, toggle, window } from "./params.ts";
import * as geometry from "../../api/model/options/geometry_kinds.ts";
import { monitor, onMonitor, request, simple } from "./request_params.ts";

const relative = toggle("By so much, which may be negative");

/** The commands that place windows. */
export const placeCommands = {
  "move": {
    summary: "Move a window's frame",
    description: "X and Y are the top-left corner of the visible frame, unless --gravity names another point.",
    args: {
      window,
      x: { kind: shownAs("X", geometry.coordinate), help: "Left edge, in pixels or percent of the work area" },
      y: { kind: shownAs("Y", geometry.coordinate), help: "Top edge, in pixels or percent of the work area" },
    },
    flags: {
      gravity: { kind: geometry.gravity, help: "Point of the frame that goes to X, Y" },
      relative,
      ...onMonitor,
    },
    examples: [
      `gtkwin move "$id" 200 120`,
      `gtkwin move active 100% 0 --gravity north-east`,
      `gtkwin move active -20 0 --relative`,
    ],
  },
  "resize": {
    summary: "Resize a window's own area",
    description: "The size leaves out the title bar and the border. To include them, use set-frame.",
    args: {
      window,
      width: {
        kind: shownAs("W", geometry.extent),
        relativeKind: geometry.growth,
        help: "Width, in pixels or percent of the work area",
      },
      height: {
        kind: shownAs("H", geometry.extent),
        relativeKind: geometry.growth,
        help: "Height, in pixels or percent of the work area",
      },
    },
    flags: { relative, ...onMonitor },
    examples: [
      `gtkwin resize "$id" 640 480`,
      `gtkwin resize class:xterm 50% 80%`,
      `gtkwin resize active 40 0 --relative`,
    ],
  },
  "move-to-monitor": {
    summary: "Take a window to the same place on another monitor, in the same state",
    description: "The words next and previous count from the window's monitor, from left to right and round again.",
    args: { window, monitor: { ...monitor, help: "Index, name, current, primary, next or previous" } },
    flags: request,
    examples: [`gtkwin move-to-monitor active next`],
  },
  "set-frame": {
    summary: "Move and resize a window so that its frame is a rectangle",
    description: "The rectangle includes the title bar and the border.",
    args: { window, frame: { kind: geometry.rect, help: "The whole visible rectangle, decorations included" } },
    flags: request,
    examples: [`gtkwin set-frame "$id" 640x480+0+0`],
  },
  "center": {
    summary: "Centre a window",
    description: "The window goes to the middle of its monitor, unless --on or --monitor says otherwise.",
    args: { window },
    flags: { on: { kind: centerTarget, help: "What to centre on" }, ...onMonitor },
    examples: [`gtkwin center "$id" --monitor primary`, `gtkwin center active --on pointer`],
  },
  "tile": {
    summary: "Fill a part of the work area, or the next of several",
    description: "The work area is the part of a monitor that panels leave free. The cells of a grid count from 1, " +
      "row by row. With several tiles, the window takes the one after that which it fills, or else the first.",
    args: {
      window,
      tile: { kind: geometry.tileOrTiles, repeatable: true, help: `Part to fill: ${geometry.TILE_FORMS}` },
    },
    flags: { gap: { kind: geometry.gap, help: "Pixels to leave between tiles and at the edges" }, ...onMonitor },
    examples: [`gtkwin tile title:README left`, `gtkwin tile active left 3x1:1 3x1:1-2 --gap 8`],
  },
  "raise": simple("raise", "Put a window above the others", "To give it the keyboard as well, use focus."),
  "lower": simple("lower", "Put a window below the others", "To keep it there, use set with --keep-below."),
  "restack": {
    summary: "Put a window directly above or below another",
    description: "The first window is the one that changes its place in the stack.",
    args: {
      window,
      side: { kind: oneOf(["above", "below"], "SIDE"), help: "Where it goes" },
      sibling: { ...window, help: "The other window" },
    },
    flags: request,
    examples: [`gtkwin restack "$id" below active`],
  },
  "switch-workspace": {
    summary: "Put a workspace on screen",
    description: "To send a window to a workspace, use set with --workspace.",
    args: {
      workspace: { kind: workspace, help: stateOptions.workspace.help },
    },
    flags: { timeout },
    examples: [`gtkwin switch-workspace 1`],
  },
} as const satisfies Record<string, Command>;
