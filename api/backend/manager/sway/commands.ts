import { quote } from "../../../model/errors.ts";
import type { FirstPlace } from "../../../model/geometry/placement.ts";
import { middle } from "../../../model/geometry/rect.ts";
import type { Point, Rect, Size } from "../../../model/geometry/types.ts";
import type { StateName } from "../../../model/state.ts";
import type { Operation } from "../compositor/link.ts";
import { type PutAway, putAwayAs, type SwayWindow } from "./tree.ts";

// sway's commands can run programs. These are made of fixed words and numbers alone: no text of a user's or of a window's
// has a way in, and a window is named by its number.

/** The commands for an operation on a window. */
export function commandsFor(operation: Operation, window: SwayWindow): string[] {
  switch (operation.op) {
    case "place":
      return [...operation.resizes ? [resize(operation.frame)] : [], move(operation.frame)];
    case "untile":
      return floatInPlace(window);
    case "state":
      return stateCommands(operation.name, operation.on, window);
    case "span":
      return ["fullscreen enable global"];
    case "workspace":
      return ["sticky disable", ...workspaceCommands(operation.workspace, window)];
    case "focus":
      return [...window.state.minimized ? bringBack(window) : [], "focus"];
    case "close":
      return ["kill"];
    default:
      return [];
  }
}

/** The commands that take a new window from where the placing rule has parked it to its place. */
export function firstCommands(
  { point, size, workspace, states }: FirstPlace,
  window: SwayWindow,
  area?: Rect,
): string[] {
  const { width, height } = size ?? window.frame;
  const anchor = point ?? { ...middle(area ?? window.frame), across: 0.5, down: 0.5 };
  const corner = { x: anchor.x - Math.floor(anchor.across * width), y: anchor.y - Math.floor(anchor.down * height) };
  return [
    "floating enable",
    ...size ? [resize(size)] : [],
    move(corner),
    ...states.includes("sticky") ? ["sticky enable"] : [],
    ...workspace === undefined ? [] : [toWorkspace(workspace)],
  ];
}

/**
 * The rule by which a window with this mark in its title floats from the start, out of sight, and so disturbs no other.
 * A rule stays until sway reloads, so there is one for all windows, and not one with each window's place.
 */
export function placingRule(mark: string): string {
  return `for_window [title="${mark}"] "floating enable, move absolute position -30000 px -30000 px"`;
}

/** Some commands as one, for the window with a key. */
export function forWindow(key: string, commands: readonly string[]): string {
  return `[con_id=${whole(Number(key))}] ${commands.join(", ")}`;
}

/** The command that puts a workspace on screen. */
export function showWorkspaceCommand(workspace: number): string {
  return `workspace --no-auto-back-and-forth number ${whole(workspace + 1)}`;
}

function stateCommands(name: StateName, on: boolean, window: SwayWindow): string[] {
  if (name === "fullscreen") return [`fullscreen ${on ? "enable" : "disable"}`];
  // Only a floating window sticks.
  if (name === "sticky") return on ? [...floatInPlace(window), "sticky enable"] : ["sticky disable"];
  if (name !== "minimized" || on === window.state.minimized) return [];
  const putAway = { floating: window.floating, workspace: window.state.workspace ?? null };
  return on ? [`mark --add ${markOfOurs(window, putAway)}`, "move scratchpad"] : bringBack(window);
}

function workspaceCommands(workspace: number, window: SwayWindow): string[] {
  if (!window.state.minimized) return [toWorkspace(workspace)];
  const was = putAwayAs(window.marks);
  if (!was) return ["scratchpad show", toWorkspace(workspace)];
  return [`unmark ${markOfOurs(window, was)}`, `mark --add ${markOfOurs(window, { ...was, workspace })}`];
}

// A window that we put in the scratchpad leaves it again, as it was. One that its user keeps there stays a member.
function bringBack(window: SwayWindow): string[] {
  const was = putAwayAs(window.marks);
  if (!was) return ["scratchpad show"];
  return [
    "scratchpad show",
    `unmark ${markOfOurs(window, was)}`,
    "floating disable",
    ...was.floating ? ["floating enable", resize(window.frame), move(window.frame)] : [],
    ...was.workspace === null ? [] : [toWorkspace(was.workspace)],
  ];
}

// sway does not draw a mark that starts with an underscore, and gives each mark to one window alone.
function markOfOurs({ key }: SwayWindow, { floating, workspace }: PutAway): string {
  const place = workspace === null ? "none" : whole(workspace);
  return `_gtkwin_${floating ? "floating" : "tiled"}_${place}_${whole(Number(key))}`;
}

function floatInPlace({ floating, frame }: SwayWindow): string[] {
  return floating ? [] : ["floating enable", resize(frame), move(frame)];
}

function resize({ width, height }: Size): string {
  return `resize set width ${whole(width)} px height ${whole(height)} px`;
}

function move({ x, y }: Point): string {
  return `move absolute position ${whole(x)} px ${whole(y)} px`;
}

function toWorkspace(workspace: number): string {
  return `move --no-auto-back-and-forth container to workspace number ${whole(workspace + 1)}`;
}

function whole(value: number): number {
  if (!Number.isSafeInteger(value)) throw new RangeError(`${quote(value)} cannot go into a command of sway's`);
  return value;
}
