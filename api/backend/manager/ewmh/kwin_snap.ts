import { logicalGeometry, type Measures } from "../../../model/geometry/measures.ts";
import { monitorUnder, usableArea } from "../../../model/monitor.ts";
import type { Steps } from "../../../runtime/pending_tasks.ts";
import type { PlacingTools } from "../manager.ts";
import { monitors } from "./monitors.ts";

// KWin on X11 ignores a request to place a window that was snapped to an edge, and no property says that one is.

/** How near to an edge of the work area a snapped window is, in logical pixels. KWin's own layouts leave a gap. */
const SNAP_GAP = 16;

/**
 * Frees a window that KWin has snapped, by maximizing it for a moment. An ignored placement is the only sign of a snap.
 */
export function* leaveKwinSnap(measures: Measures, tools: PlacingTools): Steps {
  if (!touchesTopOrBottom(measures)) return;
  const isIgnored = yield* tools.placementIsIgnored();
  if (!isIgnored) return;
  yield* tools.setMaximized(true);
  yield* tools.setMaximized(false);
}

function touchesTopOrBottom(measures: Measures): boolean {
  const { frame } = logicalGeometry(measures);
  const all = monitors();
  const area = usableArea(monitorUnder(frame, all) ?? all[0]);
  const topGap = frame.y - area.y;
  const bottomGap = area.y + area.height - frame.y - frame.height;
  return Math.abs(topGap) <= SNAP_GAP || Math.abs(bottomGap) <= SNAP_GAP;
}
