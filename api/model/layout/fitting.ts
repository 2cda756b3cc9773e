import { fitInto, overlap } from "../geometry/rect.ts";
import type { Point, Size } from "../geometry/types.ts";
import { type Monitor, usableArea } from "../monitor.ts";
import { isFurniture } from "../window_type.ts";
import type { SavedWindow } from "./format.ts";

/** What a window is known by in a layout. */
export type SavedIdentity = Pick<SavedWindow, "name" | "wmClass" | "wmInstance" | "role" | "type" | "title">;

/** Where a saved window goes on today's monitors: just where it was, or else as near as lies wholly on a monitor. */
export function fitSaved({ size, frame, monitor }: SavedWindow, monitors: readonly Monitor[]): Size & Partial<Point> {
  const same = monitors.find(({ name }) => name === monitor?.name);
  const target = same ?? monitors.find(({ primary }) => primary) ?? monitors[0];
  if (!target) return size;
  const area = usableArea(target);
  if (!frame) return { width: Math.min(size.width, area.width), height: Math.min(size.height, area.height) };

  const moved = monitor ? { ...frame, x: frame.x + target.x - monitor.x, y: frame.y + target.y - monitor.y } : frame;
  const unchanged = same && same.width === monitor?.width && same.height === monitor.height;
  // A window that was left hanging over an edge stays so, as long as its monitor is as it was.
  const { x, y, width, height } = unchanged && overlap(moved, same) > 0 ? moved : fitInto(moved, area);
  return {
    x,
    y,
    width: Math.max(1, size.width + width - frame.width),
    height: Math.max(1, size.height + height - frame.height),
  };
}

/**
 * Pairs saved windows with present ones: by name, or else by class, instance name and role. Among those, the same
 * title is served first, and then the order decides. The result has, for each saved window, the index of its partner or -1.
 */
export function pairUp(saved: readonly SavedIdentity[], present: readonly SavedIdentity[]): number[] {
  const partners = saved.map(() => -1);
  const taken = new Set<number>();
  const alike = (a: SavedIdentity, b: SavedIdentity): boolean =>
    a.name === b.name && (a.name !== null || (a.wmClass === b.wmClass && a.role === b.role && !distinct(a, b)));
  // A program that was saved on X11 as the class Gimp with a role may be back as the native gimp, which can have none.
  const akin = (a: SavedIdentity, b: SavedIdentity): boolean =>
    a.name === null && b.name === null && a.wmClass !== b.wmClass &&
    a.wmClass?.toLowerCase() === b.wmClass?.toLowerCase() && (a.role === null || b.role === null) && !distinct(a, b);
  for (const [matches, byTitle] of [[alike, true], [akin, true], [alike, false], [akin, false]] as const) {
    saved.forEach((entry, at) => {
      if (partners[at] >= 0) return;
      partners[at] = present.findIndex((each, index) =>
        !taken.has(index) && matches(entry, each) && (!byTitle || entry.title === each.title)
      );
      taken.add(partners[at]);
    });
  }
  return partners;
}

// What tells two windows of one class apart, where both say it. A file manager's class is also the background's.
function distinct(a: SavedIdentity, b: SavedIdentity): boolean {
  if (a.wmInstance && b.wmInstance && a.wmInstance.toLowerCase() !== b.wmInstance.toLowerCase()) return true;
  if (!isFurniture(a.type) && !isFurniture(b.type)) return false;
  return a.type && b.type ? a.type !== b.type : a.title !== b.title;
}
