import type { Point } from "../../../model/geometry/types.ts";
import { whole } from "../i3_ipc/commands.ts";
import { allOrigins, MARK_PREFIX, originMark } from "../i3_ipc/marks.ts";

// i3 scales the position of a window that enters the scratchpad to an imaginary monitor, and back when it leaves. That
// rounds, and forgets the real monitor. So beside the mark of its origin, such a window has one with its position.

const CORNER_MARK = new RegExp(`^${MARK_PREFIX}at_(-?\\d{1,6})_(-?\\d{1,6})_`);

/** The mark that records the top-left corner of a window's frame. */
export function cornerMark(xid: number, { x, y }: Point): string {
  return `${MARK_PREFIX}at_${whole(x)}_${whole(y)}_${whole(xid)}`;
}

/** The corner that a window's marks record, or `null`. */
export function cornerOf(marks: readonly string[]): Point | null {
  const [, x, y] = marks.map((mark) => CORNER_MARK.exec(mark)).find(Boolean) ?? [];
  return x ? { x: Number(x), y: Number(y) } : null;
}

/** Our marks on a window. Anyone can set a mark, so each is built anew from its numbers, and is safe in a command. */
export function ourMarks(xid: number, marks: readonly string[]): string[] {
  const corners = marks.flatMap((mark) => cornerOf([mark]) ?? []);
  const origins = allOrigins(marks).map((origin) => originMark(xid, origin));
  return [...origins, ...corners.map((corner) => cornerMark(xid, corner))].filter((mark) => marks.includes(mark));
}
