import type { Rect } from "../../../model/geometry/types.ts";

/** What a node has in both i3's tree and sway's. `Child` is the type of its children. */
export interface TreeNode<Child> {
  id: number;
  type: string;
  name: string | null;
  rect: Rect;
  focused: boolean;
  sticky: boolean;
  fullscreen_mode: number;
  marks: string[];
  nodes: Child[];
  floating_nodes: Child[];
  /** The ids of its children, the most recently focused first. */
  focus: number[];
  /** Of a workspace. It is -1 for one that has only a name. */
  num?: number;
  /** Of an X11 window: its X id. */
  window?: number | null;
}

/** The scratchpad is listed as a workspace of this name. */
export const SCRATCHPAD = "__i3_scratch";
/** The output that holds the scratchpad, and is no monitor. */
export const SCRATCHPAD_OUTPUT = "__i3";
/** The values of a node's `fullscreen_mode`. */
export const Fullscreen = { none: 0, allMonitors: 2 } as const;
/** A workspace exists only while it is used. At least as many are counted as the default keys reach. */
const MIN_WORKSPACES = 10;

/** The workspace on screen, among those that a node holds: an output on sway, and an output's content on i3. */
export function visibleWorkspace<Node extends TreeNode<Node>>(holder?: Node): Node | undefined {
  return holder?.nodes.find(({ id }) => id === holder.focus[0]);
}

/** gtkwin's number for a workspace, which counts from 0 where the tree counts from 1. `null` if it has only a name. */
export function indexOf(workspace?: TreeNode<unknown>): number | null {
  return workspace?.num !== undefined && workspace.num > 0 ? workspace.num - 1 : null;
}

/** How many workspaces there are to choose from, and the focused one, which is -1 if it has only a name. */
export function workspacesOf(
  all: readonly TreeNode<unknown>[],
  focused: TreeNode<unknown> | undefined,
): { count: number; current: number } {
  return { count: Math.max(MIN_WORKSPACES, ...all.map(({ num = 0 }) => num)), current: indexOf(focused) ?? -1 };
}
