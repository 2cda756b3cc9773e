import type { WindowId } from "../../../model/state.ts";
import type { Operation } from "./link.ts";
import type { KnownWindow } from "./view.ts";

type Windows = ReadonlyMap<WindowId, KnownWindow>;

/** From bottom to top: a window, a sibling, and the windows that a request could put either of them past. */
export function stackAround(windows: Windows, id: WindowId | null, siblingId: WindowId | null): KnownWindow[] {
  const [self, sibling] = [windows.get(id ?? ""), windows.get(siblingId ?? "")];
  if (!self) return [];
  const all = [...windows.values()];
  const parentOf = new Map(all.map(({ key, parent }) => [key, parent]));
  // A transient window stays above the one that it belongs to.
  const belongsTo = (key: string | null | undefined, ancestor: string, depth = 8): boolean =>
    !!key && depth > 0 && (parentOf.get(key) === ancestor || belongsTo(parentOf.get(key), ancestor, depth - 1));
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
  const [self, others] = [stack.find((each) => each.id === id), stack.filter((each) => each.id !== id)];
  if (!self) return [];
  if (!siblingId) return [{ op: side === "above" ? "raise" : "lower", key: self.key }];
  // No compositor takes a sibling. So raise the window, and then in turn each that is to be above it.
  const higher = others.slice(others.findIndex((each) => each.id === siblingId) + (side === "above" ? 1 : 0));
  return [self, ...higher].map(({ key }) => ({ op: "raise", key }));
}

function competes({ layer, state }: KnownWindow, other: KnownWindow): boolean {
  const [mine = null, theirs = null] = [state.workspace, other.state.workspace];
  return layer === other.layer && !state.minimized && (mine === theirs || mine === null || theirs === null);
}
