import type { Rect } from "../../../model/geometry/types.ts";
import type { MonitorFacts, Snapshot, WindowFacts } from "../compositor/link.ts";
import { originOf } from "../i3_ipc/marks.ts";
import {
  Fullscreen,
  indexOf,
  SCRATCHPAD,
  SCRATCHPAD_OUTPUT,
  type TreeNode,
  visibleWorkspace,
  workspacesOf,
} from "../i3_ipc/tree.ts";

/** What we read of a node in sway's tree. */
export interface SwayNode extends TreeNode<SwayNode> {
  deco_rect: Rect;
  window_rect: Rect;
  border: string;
  /** Of an output. */
  scale?: number;
  /** This and the keys below are a window's. Only a window has `shell`. */
  shell?: string;
  pid?: number;
  app_id?: string | null;
  window_properties?: { class?: string; instance?: string; window_role?: string; transient_for?: number | null };
}

/** A window, with what the commands for it have to know. */
export interface SwayWindow extends WindowFacts {
  frame: Rect;
  floating: boolean;
  marks: string[];
  /** Whether it is fullscreen on all monitors. */
  spans: boolean;
  /** Set if the window's workspace is hidden: the monitor that the workspace belongs to. */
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

/** Makes a snapshot of sway's tree, in which the root holds outputs, those hold workspaces, and those hold windows. */
export function readTree(root: SwayNode): SwaySnapshot {
  const outputs = root.nodes.filter(({ name }) => name !== SCRATCHPAD_OUTPUT);
  const focused = visibleWorkspace(outputs.find(({ id }) => id === root.focus[0]));
  const spaces = root.nodes.flatMap((output) => output.nodes);
  const monitors = outputs.map((output) => describeMonitor(output, visibleWorkspace(output), focused));
  const homeOf = (space: SwayNode): MonitorFacts => monitors[outputs.findIndex(({ nodes }) => nodes.includes(space))];
  const found = spaces.flatMap(windowsOn);
  const recent = inFocusOrder(root);
  for (const { node, space, window } of found) {
    // `used` is greater for a window that was used later, and `recent` starts with the latest.
    window.used = -recent.indexOf(node);
    if (!outputs.some((output) => visibleWorkspace(output) === space)) window.hiddenOn = homeOf(space);
    window.shownOn = whereShown(window, space === focused, monitors);
    const parent = node.window_properties?.transient_for;
    if (parent) window.parent = found.find((each) => each.window.xid === parent)?.window.key ?? null;
  }
  const numbered = spaces.filter((space) => indexOf(space) !== null);
  return {
    windows: found.map(({ window }) => window),
    // With no monitor, sway moves its workspaces and their windows to an output that it does not list.
    hidesWindows: outputs.length === 0,
    monitors,
    homes: new Map(numbered.map((space) => [indexOf(space), homeOf(space)])),
    workspaces: workspacesOf(spaces, focused),
    focusedArea: focused?.rect,
  };
}

// The windows of a workspace from bottom to top: the tiles, and then the floating ones.
function windowsOn(space: SwayNode): { node: SwayNode; space: SwayNode; window: SwayWindow }[] {
  const tiled = space.nodes.flatMap(viewsIn);
  const floating = space.floating_nodes.flatMap(viewsIn);
  return [
    ...tiled.map((node) => ({ node, space, window: describe(node, space, false) })),
    ...floating.map((node) => ({ node, space, window: describe(node, space, true) })),
  ];
}

// A window that we have minimized counts as on the workspace that it will come back to.
function whereShown(window: SwayWindow, isOnFocused: boolean, monitors: MonitorFacts[]): SwayWindow["shownOn"] {
  if (isOnFocused) return "current";
  if (!window.state.minimized) return window.hiddenOn ? "no monitor" : "other monitor";
  const was = originOf(window.marks);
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

// sway calls a program's window a view. The other nodes of a workspace are containers that group views.
function viewsIn(node: SwayNode): SwayNode[] {
  return node.shell ? [node] : node.nodes.flatMap(viewsIn);
}

// The windows under a node, with each container's children in the order that they last had the focus.
function inFocusOrder(node: SwayNode): SwayNode[] {
  const children = [...node.nodes, ...node.floating_nodes];
  const rank = ({ id }: SwayNode): number => node.focus.includes(id) ? node.focus.indexOf(id) : children.length;
  return node.shell ? [node] : children.sort((a, b) => rank(a) - rank(b)).flatMap(inFocusOrder);
}

function placeOf(node: SwayNode, workspace: SwayNode): { frame: Rect; area: Rect } {
  const { rect, window_rect: inside } = node;
  // sway gives a tile that arrives behind a fullscreen window no size, and leaves it its old corner.
  if (rect.width <= 0) return { frame: workspace.rect, area: workspace.rect };
  // sway leaves the title bar out of `rect`, but its move and resize commands count the bar.
  // "normal" is sway's name for the border style that has a title bar.
  const bar = node.border === "normal" && node.fullscreen_mode === Fullscreen.none ? node.deco_rect.height : 0;
  // A window that went from fullscreen to the scratchpad keeps its fullscreen `window_rect`.
  const isStale = inside.width > rect.width || inside.height > rect.height;
  return {
    frame: { x: rect.x, y: rect.y - bar, width: rect.width, height: rect.height + bar },
    area: isStale ? rect : { ...inside, x: rect.x + inside.x, y: rect.y + inside.y },
  };
}

function describe(node: SwayNode, workspace: SwayNode, floating: boolean): SwayWindow {
  const { window_properties: x11 } = node;
  const fullscreen = node.fullscreen_mode > Fullscreen.none;
  const minimized = workspace.name === SCRATCHPAD;
  const sticky = floating && node.sticky;
  // A window that we minimized counts as on its old workspace, and as a tile if it was one.
  const was = minimized ? originOf(node.marks) : null;
  const workspaceIndex = minimized ? was?.workspace ?? null : indexOf(workspace);
  return {
    key: String(node.id),
    // sway's ids only grow, so they give the order of creation.
    born: node.id,
    x11: node.shell === "xwayland",
    xid: node.window ?? null,
    title: node.name ?? "",
    pid: node.pid || null,
    wmClass: x11?.class || node.app_id || null,
    wmInstance: x11?.instance || null,
    role: x11?.window_role || null,
    parent: null,
    // sway does not pass a parent's focus on to its modal dialog, so no dialog counts as modal.
    modal: false,
    ...placeOf(node, workspace),
    // Floating windows are always above tiles.
    layer: floating ? 1 : 0,
    state: {
      minimized,
      fullscreen,
      focused: node.focused,
      sticky,
      tiled: floating || fullscreen ? [] : ["top", "right", "bottom", "left"],
      workspace: sticky ? null : workspaceIndex,
    },
    isTile: !(was?.floating ?? floating),
    floating,
    marks: node.marks,
    spans: node.fullscreen_mode === Fullscreen.allMonitors,
  };
}
