import { intersect, overlap } from "../../../model/geometry/rect.ts";
import type { Rect } from "../../../model/geometry/types.ts";
import { root } from "../../xlib/connection.ts";
import { readNumbers } from "../../xlib/properties.ts";
import { clientList, hasManager } from "../../xlib/window_manager.ts";

/** The strip along an edge of the screen that a panel reserves. */
type Strut = Rect & { side: "left" | "right" | "top" | "bottom" };

/** `_NET_WM_STRUT_PARTIAL` has four thicknesses, and then for each side where its strip starts and ends. */
const PARTIAL_STRUT = { length: 12, left: 4, right: 6, top: 8, bottom: 10 };
const NUMBERS_PER_RECT = 4;

/** The work area of each monitor on the current workspace, as mutter states them. Empty on other window managers. */
export function mutterWorkAreas(): Rect[] {
  const [workspace = 0] = readNumbers(root, "_NET_CURRENT_DESKTOP");
  return toRects(readNumbers(root, `_GTK_WORKAREAS_D${workspace}`));
}

/**
 * The part of each monitor that panels leave free. `_NET_WORKAREA` is one rectangle for the whole screen, so it serves
 * only for a single monitor. For several, mutter has a property of its own, and elsewhere the panels' struts are read.
 */
export function workAreas(monitors: Rect[], screen: Rect): Rect[] {
  if (!hasManager()) return monitors;
  const [workspace = 0] = readNumbers(root, "_NET_CURRENT_DESKTOP");
  let stated = mutterWorkAreas();
  if (stated.length === 0 && monitors.length === 1) {
    stated = toRects(readNumbers(root, "_NET_WORKAREA")).slice(workspace, workspace + 1);
  }
  if (stated.length > 0) return monitors.map((monitor) => largestOverlap(monitor, stated));
  const struts = clientList("age").flatMap((window) => strutsOf(window, screen));
  return monitors.map((monitor) => struts.reduce(withoutStrut, monitor));
}

// The largest part of a monitor that one of the areas covers, or the whole monitor if none touches it.
function largestOverlap(monitor: Rect, areas: readonly Rect[]): Rect {
  const [best] = areas.toSorted((a, b) => overlap(b, monitor) - overlap(a, monitor));
  return overlap(best, monitor) > 0 ? intersect(best, monitor) : monitor;
}

function toRects(numbers: readonly number[]): Rect[] {
  return Array.from({ length: Math.floor(numbers.length / NUMBERS_PER_RECT) }, (_, index) => {
    const [x, y, width, height] = numbers.slice(index * NUMBERS_PER_RECT);
    return { x, y, width, height };
  });
}

// The older _NET_WM_STRUT has only the thicknesses, and each of its strips runs along the whole edge.
function strutsOf(window: number, { width, height }: Rect): Strut[] {
  const partial = readNumbers(window, "_NET_WM_STRUT_PARTIAL");
  const values = partial.length >= PARTIAL_STRUT.length ? partial : readNumbers(window, "_NET_WM_STRUT");
  const [left = 0, right = 0, top = 0, bottom = 0] = values;
  const down = (at: number) => ({ y: values[at] ?? 0, height: (values[at + 1] ?? height) - (values[at] ?? 0) + 1 });
  const across = (at: number) => ({ x: values[at] ?? 0, width: (values[at + 1] ?? width) - (values[at] ?? 0) + 1 });
  return [
    { side: "left", x: 0, width: left, ...down(PARTIAL_STRUT.left) },
    { side: "right", x: width - right, width: right, ...down(PARTIAL_STRUT.right) },
    { side: "top", y: 0, height: top, ...across(PARTIAL_STRUT.top) },
    { side: "bottom", y: height - bottom, height: bottom, ...across(PARTIAL_STRUT.bottom) },
  ];
}

function withoutStrut(area: Rect, strut: Strut): Rect {
  if (overlap(area, strut) === 0) return area;
  const { width, height } = intersect(area, strut);
  const rest = { ...area };
  if (strut.side === "left" || strut.side === "right") rest.width -= width;
  else rest.height -= height;
  if (strut.side === "left") rest.x += width;
  if (strut.side === "top") rest.y += height;
  // A strut reaches to the screen's edge, so that of a panel between two monitors covers a whole monitor that the panel
  // is not on. Such a monitor is left as it is.
  return rest.width > 0 && rest.height > 0 ? rest : area;
}
