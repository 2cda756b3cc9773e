import { fitInto, overlap } from "../geometry/rect.ts";
import type { Point, Size } from "../geometry/types.ts";
import { type Monitor, usableArea } from "../monitor.ts";
import { isBackgroundOrPanel } from "../window_type.ts";
import type { SavedWindow } from "./format.ts";

/** What a window is known by in a layout. */
export type SavedIdentity = Pick<SavedWindow, "name" | "wmClass" | "wmInstance" | "role" | "type" | "title">;

/**
 * Where a saved window goes on the present monitors. It keeps its place on its monitor if that monitor has the same
 * size as before. Otherwise it is moved and shrunk as little as it takes to lie in a work area.
 */
export function fitSaved({ size, frame, monitor }: SavedWindow, monitors: readonly Monitor[]): Size & Partial<Point> {
  const same = monitors.find(({ name }) => name === monitor?.name);
  const target = same ?? monitors.find(({ primary }) => primary) ?? monitors[0];
  if (!target) return size;
  const area = usableArea(target);
  if (!frame) return { width: Math.min(size.width, area.width), height: Math.min(size.height, area.height) };

  const moved = monitor ? { ...frame, x: frame.x + target.x - monitor.x, y: frame.y + target.y - monitor.y } : frame;
  const unchanged = same && same.width === monitor?.width && same.height === monitor.height;
  // A window that was saved hanging over an edge is restored that way, as long as its monitor's size is unchanged.
  const { x, y, width, height } = unchanged && overlap(moved, same) > 0 ? moved : fitInto(moved, area);
  return {
    x,
    y,
    width: Math.max(1, size.width + width - frame.width),
    height: Math.max(1, size.height + height - frame.height),
  };
}

/**
 * Pairs saved windows with present ones: by name, or else by class, instance name and role. Among windows that match,
 * those with equal titles are paired first, and the rest in order. The result has, for each saved window, the index of
 * its partner in `present`, or -1.
 */
export function pairUp(saved: readonly SavedIdentity[], present: readonly SavedIdentity[]): number[] {
  const partners = saved.map(() => -1);
  const taken = new Set<number>();
  for (const matches of PAIRING_RULES) {
    saved.forEach((entry, at) => {
      if (partners[at] >= 0) return;
      partners[at] = present.findIndex((candidate, index) => !taken.has(index) && matches(entry, candidate));
      taken.add(partners[at]);
    });
  }
  return partners;
}

/** The ways in which two windows can match, from the surest to the least sure. */
const PAIRING_RULES: readonly ((a: SavedIdentity, b: SavedIdentity) => boolean)[] = [
  (a, b) => sameIdentity(a, b) && a.title === b.title,
  (a, b) => sameAcrossBackends(a, b) && a.title === b.title,
  sameIdentity,
  sameAcrossBackends,
];

function sameIdentity(a: SavedIdentity, b: SavedIdentity): boolean {
  if (a.name !== b.name) return false;
  if (a.name !== null) return true;
  return a.wmClass === b.wmClass && a.role === b.role && !differWithinClass(a, b);
}

/**
 * A window saved on X11 with the class `Gimp` and a role may be back on Wayland as `gimp`, where there are no roles.
 */
function sameAcrossBackends(a: SavedIdentity, b: SavedIdentity): boolean {
  if (a.name !== null || b.name !== null) return false;
  const classDiffersOnlyInCase = a.wmClass !== b.wmClass && a.wmClass?.toLowerCase() === b.wmClass?.toLowerCase();
  const eitherLacksRole = a.role === null || b.role === null;
  return classDiffersOnlyInCase && eitherLacksRole && !differWithinClass(a, b);
}

/** Whether two windows of one class are known to be different ones. */
function differWithinClass(a: SavedIdentity, b: SavedIdentity): boolean {
  if (a.wmInstance && b.wmInstance && a.wmInstance.toLowerCase() !== b.wmInstance.toLowerCase()) return true;
  if (!isBackgroundOrPanel(a.type) && !isBackgroundOrPanel(b.type)) return false;
  // The desktop's background has the class of the file manager that draws it. Old layouts have no type to tell the
  // two apart, so the title has to.
  return a.type && b.type ? a.type !== b.type : a.title !== b.title;
}
