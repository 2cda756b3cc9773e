import { firstPlacement, type NextShow } from "../state.ts";
import { type FirstPlace, hasPosition, hasSize, type Placement, wantedPosition } from "./placement.ts";
import { gravityOffset, NO_INSETS } from "./rect.ts";
import type { Size } from "./types.ts";

const STATES = ["alwaysOnTop", "keepBelow", "sticky", "skipTaskbar", "skipPager"] as const;

/** Where, and in what states, a window of a size is to be shown, in logical pixels. */
export function firstPlaceOf(nextShow: NextShow, size: Size): FirstPlace {
  const placement = firstPlacement(nextShow);
  const { states } = nextShow;
  const first = {
    sized: hasSize(placement),
    workspace: states.workspace,
    states: STATES.filter((name) => states[name]),
  };
  // A window that is shown maximized or fullscreen gets its normal geometry later, when it leaves that state.
  if (states.maximized || states.fullscreen) return { ...first, sized: false };
  const frameSize = placement.outer ? size : undefined;
  if (!hasPosition(placement)) return { ...first, size: frameSize };
  return { ...first, size: frameSize, point: anchorPoint(placement, size) };
}

/** The point of the frame that a placement's gravity names, and where on the screen that point goes. */
function anchorPoint(placement: Placement, size: Size): FirstPlace["point"] {
  const undecorated = { frame: { x: 0, y: 0, ...size }, decorations: NO_INSETS, gravity: "north-west" } as const;
  const corner = wantedPosition(placement, size, undecorated);
  // In a frame of 2 by 2 pixels, a gravity's offset is 0, 1 or 2. Halving that gives a fraction of any frame.
  const halves = gravityOffset(placement.gravity ?? "north-west", { width: 2, height: 2 }, NO_INSETS);
  const across = halves.x / 2;
  const down = halves.y / 2;
  const x = corner.x + Math.floor(across * size.width);
  const y = corner.y + Math.floor(down * size.height);
  return { x, y, across, down };
}
