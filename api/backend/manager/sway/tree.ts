import type { Rect } from "../../../model/geometry/types.ts";
import type { MonitorFacts, Snapshot, WindowFacts } from "../compositor/link.ts";

/** What we read of a node in sway's tree. */
export interface SwayNode {
  id: number;
  type: string;
  name: string | null;
  rect: Rect;
  deco_rect: Rect;
  window_rect: Rect;
  border: string;
  focused: boolean;
  sticky: boolean;
  fullscreen_mode: number;
  marks: string[];
  nodes: SwayNode[];
  floating_nodes: SwayNode[];
  /** The ids of its children, the one that had the focus last first. */
  focus: number[];
  /** Of an output. */
  scale?: number;
  /** Of a workspace. It is -1 for one that has only a name. */
  num?: number;
  /** These are a window's. */
  shell?: string;
  pid?: number;
  app_id?: string | null;
  window?: number | null;
  window_properties?: { class?: string; instance?: string; window_role?: string; transient_for?: number | null };
}

/** A window, with what the commands for it have to know. */
export interface SwayWindow extends WindowFacts {
  frame: Rect;
  floating: boolean;
  marks: string[];
  /** Whether it is fullscreen on all monitors. */
  spans: boolean;
  /** The monitor of its workspace, if that shows another. */
  hiddenOn?: MonitorFacts;
}

/** sway's desktop. */
export interface SwaySnapshot extends Snapshot {
  windows: SwayWindow[];
  monitors: MonitorFacts[];
  /** The monitor of each numbered workspace that is in use. */
  homes: Map<number | null, MonitorFacts>;
  /** The work area of the workspace that has the focus. */
  focusedArea: Rect | undefined;
}

const SCRATCHPAD = "__i3_scratch";
/** sway makes a workspace when it is used, and its usual keys reach so many. */
const USUAL_WORKSPACES = 10;

/** What the marks start with that we give to a window in the scratchpad. sway draws no mark with an underscore first. */
export const MARK_PREFIX = "_gtkwin_";
const MARK = new RegExp(`^${MARK_PREFIX}(floating|tiled)_(\\d{1,4}|none)_`);

/** How a window was before we put it in the scratchpad, which is on no workspace. */
export interface PutAway {
  floating: boolean;
  workspace: number | null;
}

/** Reads that from a window's marks. `null` if we did not put it there. */
export function putAwayAs(marks: readonly string[]): PutAway | null {
  const [, layout, workspace] = marks.map((mark) => MARK.exec(mark)).find(Boolean) ?? [];
  return layout
    ? { floating: layout === "floating", workspace: workspace === "none" ? null : Number(workspace) }
    : null;
}

/** What each of our marks on a window says. */
export function allPutAway(marks: readonly string[]): PutAway[] {
  return marks.flatMap((mark) => putAwayAs([mark]) ?? []);
}

/** Reads a tree. */
export function readTree(root: SwayNode): SwaySnapshot {
  const outputs = root.nodes.filter(({ name }) => name !== "__i3");
  const visible = (output?: SwayNode): SwayNode | undefined => output?.nodes.find(({ id }) => id === output.focus[0]);
  const focused = visible(outputs.find(({ id }) => id === root.focus[0]));
  const spaces = root.nodes.flatMap((output) => output.nodes);
  const monitors = outputs.map((output) => describeMonitor(output, visible(output), focused));
  const homeOf = (space: SwayNode): MonitorFacts => monitors[outputs.findIndex(({ nodes }) => nodes.includes(space))];
  const found = spaces.flatMap((space) => [
    ...space.nodes.flatMap(viewsIn).map((node) => ({ node, space, window: describe(node, space, false) })),
    ...space.floating_nodes.flatMap(viewsIn).map((node) => ({ node, space, window: describe(node, space, true) })),
  ]);
  const recent = inFocusOrder(root);
  for (const { node, space, window } of found) {
    window.used = -recent.indexOf(node);
    if (!outputs.some((output) => visible(output) === space)) window.hiddenOn = homeOf(space);
    window.shownOn = whereShown(window, space === focused, monitors);
    const parent = node.window_properties?.transient_for;
    if (parent) window.parent = found.find((each) => each.window.xid === parent)?.window.key ?? null;
  }
  return {
    windows: found.map(({ window }) => window),
    // With no output, sway keeps its workspaces on one that it does not list.
    hidesWindows: outputs.length === 0,
    monitors,
    homes: new Map(spaces.filter((space) => indexOf(space) !== null).map((space) => [indexOf(space), homeOf(space)])),
    // One that has only a name is none of the numbered ones.
    workspaces: {
      count: Math.max(USUAL_WORKSPACES, ...spaces.map(({ num = 0 }) => num)),
      current: indexOf(focused) ?? -1,
    },
    focusedArea: focused?.rect,
  };
}

// A window that we have minimized counts as on the workspace that it will come back to.
function whereShown(window: SwayWindow, isOnFocused: boolean, monitors: MonitorFacts[]): SwayWindow["shownOn"] {
  if (isOnFocused) return "current";
  if (!window.state.minimized) return window.hiddenOn ? "no monitor" : "other monitor";
  const was = putAwayAs(window.marks);
  return monitors.some(({ focused, workspace }) => focused && workspace === was?.workspace) ? "current" : "no monitor";
}

function describeMonitor(output: SwayNode, workspace?: SwayNode, focusedWorkspace?: SwayNode): MonitorFacts {
  return {
    ...output.rect,
    name: output.name ?? "",
    primary: false,
    workArea: (workspace ?? output).rect,
    scale: output.scale ?? 1,
    workspace: indexOf(workspace),
    focused: workspace !== undefined && workspace === focusedWorkspace,
  };
}

function viewsIn(node: SwayNode): SwayNode[] {
  return node.shell ? [node] : node.nodes.flatMap(viewsIn);
}

function inFocusOrder(node: SwayNode): SwayNode[] {
  const children = [...node.nodes, ...node.floating_nodes];
  const rank = ({ id }: SwayNode): number => node.focus.includes(id) ? node.focus.indexOf(id) : children.length;
  return node.shell ? [node] : children.sort((a, b) => rank(a) - rank(b)).flatMap(inFocusOrder);
}

function indexOf(workspace?: SwayNode): number | null {
  return workspace?.num !== undefined && workspace.num > 0 ? workspace.num - 1 : null;
}

function placeOf(node: SwayNode, workspace: SwayNode): { frame: Rect; area: Rect } {
  const { rect, window_rect: inside } = node;
  // sway gives a tile that arrives behind a fullscreen window no size, and leaves it its old corner.
  if (rect.width <= 0) return { frame: workspace.rect, area: workspace.rect };
  // `rect` leaves the title bar out, though the commands count it.
  const bar = node.border === "normal" && node.fullscreen_mode === 0 ? node.deco_rect.height : 0;
  // A window that went from fullscreen to the scratchpad keeps the inside that it had.
  const isStale = inside.width > rect.width || inside.height > rect.height;
  return {
    frame: { x: rect.x, y: rect.y - bar, width: rect.width, height: rect.height + bar },
    area: isStale ? rect : { ...inside, x: rect.x + inside.x, y: rect.y + inside.y },
  };
}

function describe(node: SwayNode, workspace: SwayNode, floating: boolean): SwayWindow {
  const { window_properties: x11 } = node;
  const [fullscreen, minimized] = [node.fullscreen_mode > 0, workspace.name === SCRATCHPAD];
  const sticky = floating && node.sticky;
  return {
    key: String(node.id),
    born: node.id,
    x11: node.shell === "xwayland",
    xid: node.window ?? null,
    title: node.name ?? "",
    pid: node.pid || null,
    wmClass: x11?.class || node.app_id || null,
    wmInstance: x11?.instance || null,
    role: x11?.window_role || null,
    parent: null,
    // sway does not pass the focus on to a modal dialog, so that is a window like any other.
    modal: false,
    ...placeOf(node, workspace),
    layer: floating ? 1 : 0,
    state: {
      minimized,
      fullscreen,
      focused: node.focused,
      sticky,
      tiled: floating || fullscreen ? [] : ["top", "right", "bottom", "left"],
      workspace: sticky ? null : minimized ? putAwayAs(node.marks)?.workspace ?? null : indexOf(workspace),
    },
    isTile: !(putAwayAs(minimized ? node.marks : [])?.floating ?? floating),
    floating,
    marks: node.marks,
    spans: node.fullscreen_mode === 2,
  };
}
