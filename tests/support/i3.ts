import { currentDesktop, type Place, query } from "./tool.ts";
import type { Rectangle } from "./windows.ts";

/** A window as i3 has it in its tree. */
export interface I3Window {
  xid: number;
  title: string;
  frame: Rectangle;
  floating: boolean;
  focused: boolean;
  fullscreen: boolean;
  sticky: boolean;
  /** Whether it is in the scratchpad, and not shown. */
  minimized: boolean;
  /** Whether the user's "scratchpad show" would take it for one of the scratchpad's. */
  belongsToScratchpad: boolean;
  workspaceName: string;
  /** Counted from 0. `null` in the scratchpad, for a sticky window, and for a workspace that has only a name. */
  workspace: number | null;
  marks: string[];
}

interface Node {
  type: string;
  name: string;
  num?: number;
  window: number | null;
  rect: Rectangle;
  focused: boolean;
  sticky: boolean;
  fullscreen_mode: number;
  scratchpad_state: string;
  marks: string[];
  nodes: Node[];
  floating_nodes: Node[];
}

/** Runs commands as the user's keys would. Throws if i3 refuses one. */
export function i3Command(command: string, place: Place = currentDesktop()): void {
  query(["i3-msg", command], place);
}

/** The windows on i3's workspaces and in its scratchpad. */
export function i3Windows(place: Place = currentDesktop()): I3Window[] {
  return windowsUnder(JSON.parse(query(["i3-msg", "-t", "get_tree"], place)), undefined);
}

/** The window with an X id or a title. */
export function i3Window(which: number | string, place?: Place): I3Window {
  const found = i3Windows(place).find(({ xid, title }) => xid === which || title === which);
  if (!found) throw new Error(`i3 has no window ${which}.`);
  return found;
}

/** The workspaces that are in use. */
export function i3Workspaces(place: Place = currentDesktop()): { name: string; focused: boolean; rect: Rectangle }[] {
  return JSON.parse(query(["i3-msg", "-t", "get_workspaces"], place));
}

function windowsUnder(parent: Node, workspace: Node | undefined): I3Window[] {
  return [...parent.nodes, ...parent.floating_nodes].flatMap((node) => {
    if (!node.window) return windowsUnder(node, node.type === "workspace" ? node : workspace);
    if (!workspace) return [];
    const floating = parent.type === "floating_con";
    const fullscreen = node.fullscreen_mode > 0;
    const sticky = floating && node.sticky;
    const { num = -1 } = workspace;
    return {
      xid: node.window,
      title: node.name,
      frame: floating && !fullscreen ? parent.rect : node.rect,
      floating,
      focused: node.focused,
      fullscreen,
      sticky,
      minimized: workspace.name === "__i3_scratch",
      belongsToScratchpad: parent.scratchpad_state !== "none",
      workspaceName: workspace.name,
      workspace: num > 0 && !sticky ? num - 1 : null,
      marks: node.marks,
    };
  });
}
