import { sameRect, toLogical } from "../../../model/geometry/rect.ts";
import type { Point, Rect } from "../../../model/geometry/types.ts";
import type { Monitor } from "../../../model/monitor.ts";
import { type Origin, originOf } from "../i3_ipc/marks.ts";
import {
  Fullscreen,
  indexOf,
  SCRATCHPAD_OUTPUT,
  type TreeNode,
  visibleWorkspace,
  workspacesOf,
} from "../i3_ipc/tree.ts";
import { cornerOf, ourMarks } from "./marks.ts";

/** A node of i3's tree. The root holds outputs. Each has two areas for docks, and a container of its workspaces. */
export interface I3Node extends TreeNode<I3Node> {}

/** A monitor, in device pixels. */
export interface I3Output {
  rect: Rect;
  /** What docks, such as i3bar, leave free. */
  workArea: Rect;
  /** The workspace that it shows. `null` if that has only a name. */
  workspace: number | null;
  /** Whether that workspace is the current one. */
  focused: boolean;
}

/** What i3 knows of a window and the X server does not. */
export interface WindowFacts {
  xid: number;
  /** Whether it is in the scratchpad, and not shown. */
  minimized: boolean;
  /** How it was before we minimized it. `null` if it is not minimized, or the user has put it in the scratchpad. */
  origin: Origin | null;
  /** Where we have recorded that a minimized window's frame belongs. */
  corner: Point | null;
  /** The frame of a window that floats by itself. `null` for a tile, also for one in a floating group. */
  floatingFrame: Rect | null;
  /** Whether it is a tile, or will be one again once it is neither fullscreen nor minimized. */
  isTile: boolean;
  fullscreen: boolean;
  sticky: boolean;
  /** The number of its workspace, or of the one that it will come back to. `null` if that has only a name. */
  workspace: number | null;
  /** The monitor of that workspace, if the workspace is in use. */
  output: I3Output | undefined;
  /** Whether that workspace is on screen. */
  isShown: boolean;
  /** The marks that gtkwin has put on it. */
  marks: string[];
}

/** i3's desktop at one moment. */
export interface I3Desktop {
  /** By X id. Docks are left out. */
  windows: Map<number, WindowFacts>;
  outputs: I3Output[];
  /** The monitor of each numbered workspace that is in use. */
  homes: Map<number, I3Output>;
  workspaces: { count: number; current: number };
  /** The fullscreen container that has the focus: i3's id, its X id if it is a window, and whether it spans all monitors. */
  fullscreen: { id: number; xid: number | null; spans: boolean } | null;
}

/** A window's node, with the frame of the floating container that holds it alone. */
interface Leaf {
  node: I3Node;
  xid: number;
  floatingFrame: Rect | null;
}

/** Reads i3's tree. */
export function readTree(root: I3Node): I3Desktop {
  const windows = new Map<number, WindowFacts>();
  const outputs: I3Output[] = [];
  const homes = new Map<number, I3Output>();
  const spaces: I3Node[] = [];
  for (const node of root.nodes.filter(({ name }) => name !== SCRATCHPAD_OUTPUT)) {
    const content = contentOf(node);
    const shown = visibleWorkspace(content);
    const focused = node.id === root.focus[0];
    const output = { rect: node.rect, workArea: (content ?? node).rect, workspace: indexOf(shown), focused };
    outputs.push(output);
    for (const space of content?.nodes ?? []) {
      spaces.push(space);
      const workspace = indexOf(space);
      if (workspace !== null && !homes.has(workspace)) homes.set(workspace, output);
      for (const leaf of leavesOf(space)) {
        windows.set(leaf.xid, { ...describe(leaf), workspace, output, isShown: space === shown });
      }
    }
  }
  const scratchpad = contentOf(root.nodes.find(({ name }) => name === SCRATCHPAD_OUTPUT));
  for (const leaf of scratchpad?.nodes.flatMap(leavesOf) ?? []) windows.set(leaf.xid, describeMinimized(leaf, homes));
  const current = visibleWorkspace(contentOf(root.nodes.find(({ id }) => id === root.focus[0])));
  return { windows, outputs, homes, workspaces: workspacesOf(spaces, current), fullscreen: fullscreenIn(current) };
}

/** The output among some that is a monitor. It goes by their places, since i3 makes one output of mirrored monitors. */
export function outputOf(monitor: Monitor, outputs: readonly I3Output[]): I3Output | undefined {
  return outputs.find(({ rect }) => sameRect(toLogical(rect, monitor.scale), monitor));
}

function contentOf(output: I3Node | undefined): I3Node | undefined {
  return output?.nodes.find(({ type }) => type === "con");
}

// Follows the focus down from a workspace to the first container that is fullscreen.
function fullscreenIn(parent: I3Node | undefined): I3Desktop["fullscreen"] {
  if (!parent || parent.focused) return null;
  const child = [...parent.nodes, ...parent.floating_nodes].find(({ id }) => id === parent.focus[0]);
  if (!child || child.fullscreen_mode === Fullscreen.none) return fullscreenIn(child);
  return { id: child.id, xid: child.window ?? null, spans: child.fullscreen_mode === Fullscreen.allMonitors };
}

function leavesOf(parent: I3Node): Leaf[] {
  return [...parent.nodes, ...parent.floating_nodes].flatMap((node) => {
    if (!node.window) return leavesOf(node);
    return { node, xid: node.window, floatingFrame: parent.type === "floating_con" ? parent.rect : null };
  });
}

function describe({ node, xid, floatingFrame }: Leaf): Omit<WindowFacts, "workspace" | "output" | "isShown"> {
  return {
    xid,
    minimized: false,
    origin: null,
    corner: null,
    floatingFrame,
    isTile: floatingFrame === null,
    fullscreen: node.fullscreen_mode !== Fullscreen.none,
    // i3 ignores "sticky" on a tile.
    sticky: node.sticky && floatingFrame !== null,
    marks: ourMarks(xid, node.marks),
  };
}

// A window that we minimized counts as on its old workspace, and as a tile if it was one.
function describeMinimized(leaf: Leaf, homes: I3Desktop["homes"]): WindowFacts {
  const window = describe(leaf);
  const origin = originOf(window.marks);
  const workspace = origin?.workspace ?? null;
  const output = workspace === null ? undefined : homes.get(workspace);
  return {
    ...window,
    minimized: true,
    origin,
    corner: cornerOf(window.marks),
    isTile: origin?.floating === false,
    workspace,
    output,
    isShown: output !== undefined && output.workspace === workspace,
  };
}
