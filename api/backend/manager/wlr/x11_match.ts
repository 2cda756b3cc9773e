import { root } from "../../xlib/connection.ts";
import { readText, titleOf } from "../../xlib/properties.ts";
import { isManaged } from "../../xlib/window_manager.ts";
import { treeOf } from "../../xlib/windows.ts";
import type { WindowFacts } from "../compositor/link.ts";

/**
 * The id of an X window that has the same title and class as a compositor's window, and is not `taken` by another.
 * wlr-foreign-toplevel does not say which windows are X11, so there is no surer way to match them.
 */
export function guessXid({ title, wmClass }: WindowFacts, taken: ReadonlySet<number | null>): number | null {
  const hasClass = (xid: number): boolean => (readText(xid, "WM_CLASS") ?? "").split("\0").includes(wmClass ?? "");
  const matches = (xid: number): boolean =>
    !taken.has(xid) && isManaged(xid) && titleOf(xid) === title && hasClass(xid);
  return treeOf(root)?.children.find(matches) ?? null;
}
