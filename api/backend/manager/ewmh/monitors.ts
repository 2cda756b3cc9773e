import { bounds, overlap, toLogical } from "../../../model/geometry/rect.ts";
import type { Rect } from "../../../model/geometry/types.ts";
import type { Monitor, MonitorRect } from "../../../model/monitor.ts";
import { gdkMonitors, screenScale } from "../../gdk_monitors.ts";
import { root } from "../../xlib/connection.ts";
import { type Output, outputs } from "../../xlib/outputs.ts";
import { rectOf } from "../../xlib/windows.ts";
import { isXwayland } from "../../xlib/xwayland.ts";
import { mutterWorkAreas, workAreas } from "./work_areas.ts";

/** The monitors, in Xinerama's order. They come from RandR, as GDK misses those that `xrandr --setmonitor` adds. */
export function monitors(): Monitor[] {
  const fromGdk = gdkMonitors();
  const scale = screenScale();
  const all = activeOutputs();
  if (all.length === 0) return [];
  const areas = workAreas(all.map(({ rect }) => rect), rectOf(root) as Rect);
  // If RandR names no primary monitor, the first one counts as that.
  const primary = Math.max(0, all.findIndex((output) => output.primary));
  return all.map(({ name, rect }, index) => {
    const { manufacturer = null, model = null, refreshRate = null } = fromGdk.find((each) => each.name === name) ?? {};
    const geometry = toLogical(rect, scale);
    const workArea = toLogical(areas[index], scale);
    return { index, name, primary: index === primary, ...geometry, workArea, scale, manufacturer, model, refreshRate };
  });
}

/** Where the monitors are. Unlike their work areas, that takes no look at every window. */
export function monitorRects(): MonitorRect[] {
  const scale = screenScale();
  return activeOutputs().map(({ rect }, index) => ({ index, ...toLogical(rect, scale) }));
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

function activeOutputs(): readonly Output[] {
  if (isXwayland()) return withMutterScaling(outputs());
  const found = outputs();
  if (found.length > 0) return found;
  // A plain X server may just lack RandR, and its screen is then the monitor.
  const screen = rectOf(root) as Rect;
  return screen.width > 0 ? [{ name: "screen", primary: true, rect: screen }] : [];
}

// Where mutter scales XWayland itself, RandR can keep a monitor's unscaled geometry. mutter's work areas are always
// right, so a monitor that does not contain its work area is given the work area's geometry.
function withMutterScaling(found: readonly Output[]): readonly Output[] {
  const inOrder = (a: Rect, b: Rect): number => a.x - b.x || a.y - b.y;
  const areas = mutterWorkAreas().sort(inOrder);
  const rects = found.map(({ rect }) => rect).sort(inOrder);
  if (areas.length !== found.length) return found;
  const contains = (rect: Rect, area: Rect): boolean => overlap(rect, area) === area.width * area.height;
  if (areas.every((area) => rects.some((rect) => contains(rect, area)))) return found;
  return found.map((output) => {
    const area = areas[rects.indexOf(output.rect)];
    return contains(output.rect, area) ? output : { ...output, rect: area };
  });
}
