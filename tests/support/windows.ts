import { select, type Target, xpropNumbers } from "./properties.ts";
import { currentDesktop, type Place, query } from "./tool.ts";

/** In device pixels, from the corner of the root window. */
export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** What the X server knows of a window. */
export interface WindowInfo extends Rectangle {
  mapState: "IsViewable" | "IsUnMapped" | "IsUnviewable";
  overrideRedirect: boolean;
  depth: number;
  borderWidth: number;
}

const GONE = /Bad ?(Window|Drawable)|No such window/i;

function field(output: string, label: string): string {
  const match = new RegExp(`^  ${label}: +(\\S+)`, "m").exec(output);
  if (!match) throw new Error(`xwininfo printed no "${label}":\n${output}`);
  return match[1];
}

/** Asks the X server about a window. Throws if there is none. */
export function xwininfo(target: Target, place: Place = currentDesktop()): WindowInfo {
  const output = query(["xwininfo", ...select(target)], place);
  return {
    x: Number(field(output, "Absolute upper-left X")),
    y: Number(field(output, "Absolute upper-left Y")),
    width: Number(field(output, "Width")),
    height: Number(field(output, "Height")),
    mapState: field(output, "Map State") as WindowInfo["mapState"],
    overrideRedirect: field(output, "Override Redirect State") === "yes",
    depth: Number(field(output, "Depth")),
    borderWidth: Number(field(output, "Border width")),
  };
}

/** Whether the window exists, mapped or not. A server that cannot be reached is an error, not a "no". */
export function windowExists(xid: number, place?: Place): boolean {
  try {
    xwininfo(xid, place);
    return true;
  } catch (error) {
    if (GONE.test(String(error))) return false;
    throw error;
  }
}

/** xwininfo gives up if any window goes away while it walks the tree, so try again. */
function walk(args: string[], place: Place): string {
  for (let attempt = 1;; attempt++) {
    try {
      return query(["xwininfo", ...args], place);
    } catch (error) {
      if (attempt === 10 || !GONE.test(String(error))) throw error;
    }
  }
}

/** The child of the root that holds the window: its frame, or the window itself where nothing reparents it. */
function outermost(xid: number, place: Place): number {
  const output = walk([...select(xid), "-children"], place);
  const parent = field(output, "Parent window id");
  return parent === field(output, "Root window id") ? xid : outermost(Number(parent), place);
}

/** The rectangle that a person sees: the window manager's decorations in, GTK's invisible shadows out. */
export function visibleFrame(xid: number, place: Place = currentDesktop()): Rectangle {
  const decorations = xpropNumbers(xid, "_NET_FRAME_EXTENTS", place);
  const shadows = xpropNumbers(xid, "_GTK_FRAME_EXTENTS", place);
  const { x, y, width, height, borderWidth } = xwininfo(decorations ? xid : outermost(xid, place), place);
  const [left, right, top, bottom] = [0, 1, 2, 3].map((side) => (decorations?.[side] ?? 0) - (shadows?.[side] ?? 0));
  return {
    x: x - left,
    y: y - top,
    width: width + 2 * borderWidth + left + right,
    height: height + 2 * borderWidth + top + bottom,
  };
}

/** One entry for each window, from bottom to top: its id, name, class and geometry. */
function tree(place: Place): string[] {
  return walk(["-root", "-tree"], place).split(/^ +(?=0x[0-9a-f]+ )/m).slice(1).reverse();
}

/** Every window on the server, managed or not, from bottom to top. */
export function allWindows(place: Place = currentDesktop()): number[] {
  return tree(place).map((entry) => parseInt(entry, 16));
}

/** The windows that have a WM_CLASS, which leaves out the dozens that make up each frame. */
export function classedWindows(place: Place = currentDesktop()): number[] {
  return tree(place).filter((entry) => entry.includes(': ("')).map((entry) => parseInt(entry, 16));
}

/**
 * The managed windows from bottom to top, as the server stacks them and not as the window manager says it does.
 * Where no window manager lists its clients, every window.
 */
export function stackingOrder(place: Place = currentDesktop()): number[] {
  const clients = xpropNumbers("root", "_NET_CLIENT_LIST", place);
  return allWindows(place).filter((xid) => clients?.includes(xid) ?? true);
}
