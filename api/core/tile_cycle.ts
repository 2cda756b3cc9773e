import { requireFeature } from "../backend/mod.ts";
import type { Match } from "../model/confirmation/size_match.ts";
import type { Placement } from "../model/geometry/placement.ts";
import { sameRect } from "../model/geometry/rect.ts";
import { nextTile } from "../model/geometry/tiles.ts";
import type { Rect, Tile } from "../model/geometry/types.ts";
import type { PlacementOptions } from "../model/options/placement.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import type { Controller } from "./controller.ts";
import { placementRequest, resolvePlacement } from "./placing.ts";
import { afterEarlierRequests } from "./relative_requests.ts";
import { submit } from "./submitting.ts";

/** The tile that a window was last sent to, with its index in the list, and the frame that the window got. */
interface LastStep {
  index: number;
  placement: Placement;
  frame: Rect;
}

// A window's frame does not always tell its tile: a list may have a tile twice, and some Wayland compositors do not
// report the minimum size that kept the window from filling it.
const lastSteps = new WeakMap<Controller, LastStep>();

/** Puts a window in the tile after the one that it fills, or else in the first, once earlier requests are done. */
export function cycleTiles(
  controller: Controller,
  tiles: readonly Tile[],
  options: RequestOptions & Pick<PlacementOptions, "gap" | "monitor">,
): Promise<void> {
  requireFeature("position", controller.driver);
  return afterEarlierRequests(controller, options, async () => {
    // A tile does not depend on the window's parent, so none is given.
    const placements = tiles.map((tile) => resolvePlacement(controller, { ...options, tile }, () => null));
    const matches = placements.map((placement) => matchOf(controller, placement));
    const index = nextTile(matches, rememberedIndex(controller, placements));
    const placement = placements[index];
    try {
      await submit(controller, placementRequest(controller, placement), options);
    } finally {
      const frame = controller.unlessEnded(() => shownFrame(controller));
      if (frame) lastSteps.set(controller, { index, placement, frame });
    }
  });
}

// How nearly the window fills a tile. For a hidden window, whether it is to be shown in that tile.
function matchOf({ nextShow, driver }: Controller, placement: Placement): Match {
  if (nextShow) return sameRect(nextShow.placement, placement) ? "exact" : "none";
  return driver.plan.placement(placement).match?.() ?? "none";
}

// The index of the tile that the window was last sent to, if this list has that tile there and the window has stayed.
function rememberedIndex(controller: Controller, placements: readonly Placement[]): number | undefined {
  const last = lastSteps.get(controller);
  const frame = shownFrame(controller);
  if (!last || !frame || last.index >= placements.length) return undefined;
  return sameRect(frame, last.frame) && sameRect(placements[last.index], last.placement) ? last.index : undefined;
}

function shownFrame(controller: Controller): Rect | null {
  return controller.isHidden ? null : controller.geometry().frame;
}
