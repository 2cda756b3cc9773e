import { quote } from "../../../model/errors.ts";
import type { Point, Size } from "../../../model/geometry/types.ts";

// The command language of i3 and sway can run programs. So commands are made of fixed words and numbers alone: they
// never hold a user's text, a window's title or the name of a workspace or monitor, and nothing needs quoting.

/** A workspace to send a window to. Names are users' text, so one with no number can be reached only as "current". */
export type Destination = number | "current";

/** The command that puts a workspace on screen. gtkwin numbers workspaces from 0, and i3 and sway from 1. */
export function showWorkspaceCommand(workspace: number): string {
  return `workspace --no-auto-back-and-forth number ${whole(workspace + 1)}`;
}

/** The command that gives a floating window's frame a size. */
export function resize({ width, height }: Size): string {
  return `resize set width ${whole(width)} px height ${whole(height)} px`;
}

/** The command that puts the top-left corner of a floating window's frame at a point of the screen. */
export function move({ x, y }: Point): string {
  return `move absolute position ${whole(x)} px ${whole(y)} px`;
}

/** The command that sends a window to a workspace, which is made if it is not in use. */
export function toWorkspace(workspace: Destination): string {
  const name = workspace === "current" ? "current" : `number ${whole(workspace + 1)}`;
  return `move --no-auto-back-and-forth container to workspace ${name}`;
}

/** Every number passes through here, so that nothing but digits and a sign can reach a command. */
export function whole(value: number): number {
  if (!Number.isSafeInteger(value)) throw new RangeError(`${quote(value)} cannot go into a command of i3's or sway's`);
  return value;
}
