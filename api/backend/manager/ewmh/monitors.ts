import { bounds, intersect, overlap, toLogical } from "../../../model/geometry/rect.ts";
import type { Rect } from "../../../model/geometry/types.ts";
import type { Monitor } from "../../../model/monitor.ts";
import { gdkMonitors, screenScale } from "../../gdk_monitors.ts";
import { root } from "../../xlib/connection.ts";
import { type Output, outputs } from "../../xlib/outputs.ts";
import { readNumbers } from "../../xlib/properties.ts";
import { clientList, hasManager } from "../../xlib/window_manager.ts";
import { rectOf } from "../../xlib/windows.ts";
import { isXwayland } from "../../xlib/xwayland.ts";

/** The monitors, in Xinerama's order. They come from RandR, as GDK misses those that `xrandr --setmonitor` adds. */
export function monitors(): Monitor[] {
  const [known, scale] = [gdkMonitors(), screenScale()];
  const screen = rectOf(root) as Rect;
  const found = isXwayland() ? corrected(outputs()) : outputs();
  // A plain X server may have a screen without RandR. XWayland has an output for each monitor that there is.
  if (found.length === 0 && (isXwayland() || screen.width === 0)) return [];
  const all = found.length > 0 ? found : [{ name: "screen", primary: true, rect: screen }];
  const areas = workAreas(all.map(({ rect }) => rect), screen);
  const primary = Math.max(0, all.findIndex((output) => output.primary));
  return all.map(({ name, rect }, index) => {
    const { manufacturer = null, model = null, refreshRate = null } = known.find((each) => each.name === name) ?? {};
    const [geometry, workArea] = [toLogical(rect, scale), toLogical(areas[index], scale)];
    return { index, name, primary: index === primary, ...geometry, workArea, scale, manufacturer, model, refreshRate };
  });
}

/** The indices of the top, bottom, left and right monitors, as `_NET_WM_FULLSCREEN_MONITORS` wants them. */
export function edgeMonitors(all: readonly Monitor[]): number[] {
  const { x, y, width, height } = bounds(all);
  return [
    all.findIndex((each) => each.y === y),
    all.findIndex((each) => each.y + each.height === y + height),
    all.findIndex((each) => each.x === x),
    all.findIndex((each) => each.x + each.width === x + width),
  ];
}

// Where mutter scales XWayland itself, RandR can keep a monitor's unscaled geometry. mutter's work areas are right.
function corrected(found: Output[]): Output[] {
  const inOrder = (a: Rect, b: Rect): number => a.x - b.x || a.y - b.y;
  const [areas, rects] = [mutterWorkAreas().sort(inOrder), found.map(({ rect }) => rect).sort(inOrder)];
  if (areas.length !== found.length) return found;
  const holds = (rect: Rect, area: Rect): boolean => overlap(rect, area) === area.width * area.height;
  if (areas.every((area) => rects.some((rect) => holds(rect, area)))) return found;
  return found.map((output) => {
    const area = areas[rects.indexOf(output.rect)];
    return holds(output.rect, area) ? output : { ...output, rect: area };
  });
}

function mutterWorkAreas(): Rect[] {
  const [workspace = 0] = readNumbers(root, "_NET_CURRENT_DESKTOP");
  return toRects(readNumbers(root, `_GTK_WORKAREAS_D${workspace}`));
}

// _NET_WORKAREA is one rectangle for the whole screen, so with several monitors it cannot tell whose a panel is.
function workAreas(rects: Rect[], screen: Rect): Rect[] {
  if (!hasManager()) return rects;
  const [workspace = 0] = readNumbers(root, "_NET_CURRENT_DESKTOP");
  let stated = mutterWorkAreas();
  if (stated.length === 0 && rects.length === 1) {
    stated = toRects(readNumbers(root, "_NET_WORKAREA")).slice(workspace, workspace + 1);
  }
  if (stated.length > 0) {
    return rects.map((rect) => {
      const [best] = stated.toSorted((a, b) => overlap(b, rect) - overlap(a, rect));
      return overlap(best, rect) > 0 ? intersect(best, rect) : rect;
    });
  }
  const reserved = clientList("age").flatMap((window) => strutsOf(window, screen));
  return rects.map((rect) => reserved.reduce(withoutStrut, rect));
}

function toRects(numbers: readonly number[]): Rect[] {
  return Array.from({ length: numbers.length >> 2 }, (_, index) => {
    const [x, y, width, height] = numbers.slice(index * 4);
    return { x, y, width, height };
  });
}

type Strut = Rect & { side: "left" | "right" | "top" | "bottom" };

function strutsOf(window: number, { width, height }: Rect): Strut[] {
  const partial = readNumbers(window, "_NET_WM_STRUT_PARTIAL");
  const values = partial.length >= 12 ? partial : readNumbers(window, "_NET_WM_STRUT");
  const [left = 0, right = 0, top = 0, bottom = 0] = values;
  const down = (at: number) => ({ y: values[at] ?? 0, height: (values[at + 1] ?? height) - (values[at] ?? 0) + 1 });
  const across = (at: number) => ({ x: values[at] ?? 0, width: (values[at + 1] ?? width) - (values[at] ?? 0) + 1 });
  return [
    { side: "left", x: 0, width: left, ...down(4) },
    { side: "right", x: width - right, width: right, ...down(6) },
    { side: "top", y: 0, height: top, ...across(8) },
    { side: "bottom", y: height - bottom, height: bottom, ...across(10) },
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
  // A strut counts from the screen's edge, so a panel on an inner edge claims whole monitors that it is not on.
  return rest.width > 0 && rest.height > 0 ? rest : area;
}
