import { thickness } from "../../../model/geometry/measures.ts";
import { fitInto, grow, NO_INSETS, overlap } from "../../../model/geometry/rect.ts";
import type { Insets, Rect } from "../../../model/geometry/types.ts";
import { frameInsets, measure, type X11Measures } from "../../xlib/frames.ts";
import { attributesOf } from "../../xlib/windows.ts";
import type { I3Link } from "./link.ts";
import type { WindowFacts } from "./tree.ts";

/** How old a tree may be to give a window's frame, in milliseconds. i3 sends no event for a move out of sight. */
const MAX_FRAME_AGE = 2;

/** Measures a window that i3 manages, or gives `null` if it is gone. */
export function measureOnI3(link: I3Link, xid: number): X11Measures | null {
  const onServer = measure(xid);
  if (!onServer) return null;
  // _NET_FRAME_EXTENTS may hold an estimate that i3 gave before the window was mapped, and 4.22 never corrects that.
  const measures = { ...onServer, decorations: frameInsets(xid, grow(onServer.area, onServer.shadow)) };
  if (attributesOf(xid)?.viewable) return measures;
  // i3 moves an X window only while it draws it, so the X server has the old place of a window that is out of sight.
  const window = link.desktop(MAX_FRAME_AGE)?.windows.get(xid);
  if (!window) return measures;
  const decorations = unseenDecorations(window, measures.decorations);
  const inside = grow(unseenFrame(window, frameOf(measures)), decorations, -1);
  const { width, height } = thickness(measures.shadow);
  if (inside.width <= width || inside.height <= height) return measures;
  return { ...measures, decorations, area: grow(inside, measures.shadow, -1) };
}

/** A window's frame as i3's commands count it: with its decorations and any shadow. */
export function frameOf({ area, shadow, decorations }: X11Measures): Rect {
  return grow(grow(area, shadow), decorations);
}

// When the size hints of a floating window change out of sight, i3 may resize its X frame and not the window inside.
// That spoils the right and bottom sides as measured, and the border is as thick there as on the left.
function unseenDecorations({ fullscreen, floatingFrame }: WindowFacts, measured: Insets): Insets {
  if (fullscreen) return NO_INSETS;
  return floatingFrame ? { ...measured, right: measured.left, bottom: measured.left } : measured;
}

// The frame that a window will have when it is seen again. For a tile that is not known before i3 lays it out.
function unseenFrame({ minimized, corner, floatingFrame, fullscreen, output }: WindowFacts, lastDrawn: Rect): Rect {
  if (minimized) {
    const { x, y } = corner ?? lastDrawn;
    return { ...floatingFrame ?? lastDrawn, x, y };
  }
  if (!output) return lastDrawn;
  if (fullscreen) return output.rect;
  return floatingFrame ?? (overlap(lastDrawn, output.rect) > 0 ? lastDrawn : fitInto(lastDrawn, output.workArea));
}
