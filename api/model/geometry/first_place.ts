import { firstPlacement, type NextShow } from "../state.ts";
import { type FirstPlace, hasPosition, hasSize, wantedPosition } from "./placement.ts";
import { gravityOffset, NO_INSETS } from "./rect.ts";
import type { Size } from "./types.ts";

const STATES = ["alwaysOnTop", "keepBelow", "sticky", "skipTaskbar", "skipPager"] as const;

/** How a window of a size is to come up, in logical pixels. */
export function firstPlaceOf(nextShow: NextShow, size: Size): FirstPlace {
  const [placement, { states }] = [firstPlacement(nextShow), nextShow];
  const first = {
    sized: hasSize(placement),
    workspace: states.workspace,
    states: STATES.filter((name) => states[name]),
  };
  // The normal geometry of a window that comes up maximized is given to it when it no longer is.
  if (states.maximized || states.fullscreen) return { ...first, sized: false };
  const frameSize = placement.outer ? size : undefined;
  if (!hasPosition(placement)) return { ...first, size: frameSize };
  const standing = { frame: { x: 0, y: 0, ...size }, decorations: NO_INSETS, gravity: "north-west" } as const;
  const corner = wantedPosition(placement, size, standing);
  // In a frame of two by two, a gravity's point is 0, 1 or 2 along each side.
  const halves = gravityOffset(placement.gravity ?? "north-west", { width: 2, height: 2 }, NO_INSETS);
  const [across, down] = [halves.x / 2, halves.y / 2];
  const [x, y] = [corner.x + Math.floor(across * size.width), corner.y + Math.floor(down * size.height)];
  return { ...first, size: frameSize, point: { x, y, across, down } };
}
