import type { WindowId } from "../../../model/state.ts";
import type { Operation } from "./link.ts";
import type { KnownWindow } from "./view.ts";

type Windows = ReadonlyMap<WindowId, KnownWindow>;

/** How far a chain of transient windows is followed. Programs can make such a chain a circle. */
const MAX_TRANSIENT_DEPTH = 8;

/** From bottom to top: a window, a sibling, and the windows that a request could put either of them past. */
export function stackAround(windows: Windows, id: WindowId | null, siblingId: WindowId | null): KnownWindow[] {
  const self = windows.get(id ?? "");
  const sibling = windows.get(siblingId ?? "");
  if (!self) return [];
  const all = [...windows.values()];
  const parentOf = new Map(all.map(({ key, parent }) => [key, parent]));
  const belongsTo = (key: string | null | undefined, ancestor: string, depth = MAX_TRANSIENT_DEPTH): boolean => {
    if (!key || depth <= 0) return false;
    const parent = parentOf.get(key);
    return parent === ancestor || belongsTo(parent, ancestor, depth - 1);
  };
  // Compositors keep a transient window above its parent, so no request can reorder such relatives.
  const isRelative = ({ key }: KnownWindow): boolean =>
    belongsTo(key, self.key) || belongsTo(self.key, key) || (!!sibling && belongsTo(key, sibling.key));
  return all.filter((each) => each === self || each === sibling || (competes(each, self) && !isRelative(each)));
}

/** The operations that put a window at an end of such a stack, or directly beside a sibling. */
export function restacking(
  stack: readonly KnownWindow[],
  id: WindowId | null,
  side: "above" | "below",
  siblingId: WindowId | null,
): Operation[] {
  const self = stack.find((each) => each.id === id);
  const others = stack.filter((each) => each.id !== id);
  if (!self) return [];
  if (!siblingId) return [{ op: side === "above" ? "raise" : "lower", key: self.key }];
  // No compositor can stack a window next to a sibling. So raise the window, and then each that is to be above it.
  const siblingIndex = others.findIndex((each) => each.id === siblingId);
  const higher = others.slice(side === "above" ? siblingIndex + 1 : siblingIndex);
  return [self, ...higher].map(({ key }) => ({ op: "raise", key }));
}

// Whether a window can cover another: it is visible, in the same layer, and on the same workspace or on all.
function competes({ layer, state }: KnownWindow, other: KnownWindow): boolean {
  const mine = state.workspace ?? null;
  const theirs = other.state.workspace ?? null;
  return layer === other.layer && !state.minimized && (mine === theirs || mine === null || theirs === null);
}
