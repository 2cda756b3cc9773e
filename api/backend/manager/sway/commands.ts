import { GtkwinError, quote } from "../../../model/errors.ts";
import type { FirstPlace } from "../../../model/geometry/placement.ts";
import { carryOver, middle, overlap } from "../../../model/geometry/rect.ts";
import type { Point, Rect, Size } from "../../../model/geometry/types.ts";
import type { StateName } from "../../../model/state.ts";
import type { MonitorFacts, Operation } from "../compositor/link.ts";
import { allPutAway, MARK_PREFIX, type PutAway, putAwayAs, type SwaySnapshot, type SwayWindow } from "./tree.ts";

// sway's commands can run programs. These are made of fixed words and numbers alone: no text of a user's or of a window's
// has a way in, and a window is named by its number.

const FROM_SCRATCHPAD = "scratchpad show";

/** A workspace's name is its user's text, so one that has no number can be reached only while it is the current one. */
type Destination = number | "current";

/** The messages for an operation on a window: its own, and those that undo what sway does to others on the way. */
export function messagesFor(operation: Operation, window: SwayWindow, desktop: SwaySnapshot): string[] {
  const commands = commandsFor(operation, window, desktop);
  if (commands.length === 0) return [];
  const putsAway = operation.op === "state" && operation.name === "minimized" && operation.on;
  const destination = operation.op === "workspace" ? operation.workspace : window.state.workspace ?? null;
  const passesThrough = commands.includes(FROM_SCRATCHPAD) && typeof destination === "number" &&
    destination !== desktop.workspaces?.current;
  return [
    forWindow(window.key, commands),
    ...putsAway && !window.state.focused ? refocus(desktop) : [],
    ...passesThrough ? keepFullscreen(desktop) : [],
  ];
}

function commandsFor(operation: Operation, window: SwayWindow, desktop: SwaySnapshot): string[] {
  switch (operation.op) {
    case "place":
      return [...operation.resizes ? [resize(operation.frame)] : [], ...moveCommands(operation.frame, window, desktop)];
    case "untile":
      return floatInPlace(window, desktop);
    case "state":
      return stateCommands(operation.name, operation.on, window, desktop);
    case "span":
      return ["fullscreen enable global"];
    case "workspace":
      return ["sticky disable", ...workspaceCommands(operation.workspace, window, desktop)];
    case "focus":
      return [...window.state.minimized ? bringBack(window, desktop) : [], "focus"];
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
    // The rule parks a window on the leftmost monitor. If the user is on another, sway has left the focus there.
    ...workspace === undefined && window.shownOn === "other monitor" ? ["focus"] : [],
  ];
}

/**
 * The rule by which a window with this mark in its title floats from the start, out of sight, and so disturbs no other.
 * A rule stays until sway reloads, so there is one for all windows, and not one with each window's place.
 */
export function placingRule(mark: string): string {
  return `for_window [title="${mark}"] "floating enable, move absolute position -30000 px -30000 px"`;
}

/** The message that takes our marks off a window that its user has shown, since they no longer say where it belongs. */
export function dropStaleMarks(window: SwayWindow): string[] {
  const stale = window.state.minimized ? [] : allPutAway(window.marks).map((was) => markOfOurs(window, was));
  const commands = stale.filter((mark) => window.marks.includes(mark)).map((mark) => `unmark ${mark}`);
  return commands.length === 0 ? [] : [forWindow(window.key, commands)];
}

/** Some commands as one, for the window with a key. */
export function forWindow(key: string, commands: readonly string[]): string {
  return `[con_id=${whole(Number(key))}] ${commands.join(", ")}`;
}

/** The command that puts a workspace on screen. */
export function showWorkspaceCommand(workspace: number): string {
  return `workspace --no-auto-back-and-forth number ${whole(workspace + 1)}`;
}

// sway takes the focus to the workspace that a window leaves for the scratchpad.
function refocus({ windows, workspaces }: SwaySnapshot): string[] {
  const [focused, current = -1] = [windows.find(({ state }) => state.focused), workspaces?.current];
  if (focused) return [forWindow(focused.key, ["focus"])];
  return current < 0 ? [] : [showWorkspaceCommand(current)];
}

// A window leaves the scratchpad by way of the workspace that has the focus, and sway ends fullscreen there.
function keepFullscreen({ windows, workspaces }: SwaySnapshot): string[] {
  return windows
    .filter(({ state, spans }) => spans || (state.fullscreen && state.workspace === workspaces?.current))
    .map(({ key, spans }) => forWindow(key, [spans ? "fullscreen enable global" : "fullscreen enable"]));
}

function stateCommands(name: StateName, on: boolean, window: SwayWindow, desktop: SwaySnapshot): string[] {
  if (name === "fullscreen") return [`fullscreen ${on ? "enable" : "disable"}`];
  // Only a floating window sticks.
  if (name === "sticky") return on ? [...floatInPlace(window, desktop), "sticky enable"] : ["sticky disable"];
  if (name !== "minimized" || on === window.state.minimized) return [];
  if (!on) return bringBack(window, desktop);
  const mark = markOfOurs(window, { floating: window.floating, workspace: window.state.workspace ?? null });
  // The scratchpad ends fullscreen too, but without laying the window out.
  return [`mark --add ${mark}`, ...window.state.fullscreen ? ["fullscreen disable"] : [], "move scratchpad"];
}

// A move takes a window to the workspace that shows where it lands. That is right only on another monitor.
function moveCommands(frame: Rect, window: SwayWindow, desktop: SwaySnapshot): string[] {
  const [{ minimized, workspace = null }, was] = [window.state, putAwayAs(window.marks)];
  const [home, target] = [minimized ? desktop.homes.get(workspace) : window.hiddenOn, monitorOf(frame, desktop)];
  const leaves = home !== undefined && target !== undefined && target !== home;
  if (minimized && was) {
    const now = { floating: true, workspace: leaves ? target.workspace ?? null : workspace };
    return [move(frame), ...markAgain(window, was, now)];
  }
  if (!window.hiddenOn || leaves) return [move(frame)];
  if (workspace !== null) return [move(frame), toWorkspace(workspace)];
  throw new GtkwinError(
    "unsupported",
    "Cannot place a window on sway while its workspace is out of sight and has no number. Go to that workspace first.",
  );
}

function workspaceCommands(workspace: Destination, window: SwayWindow, desktop: SwaySnapshot): string[] {
  const [{ minimized, fullscreen }, was] = [window.state, putAwayAs(window.marks)];
  if (minimized && was) {
    const number = workspace === "current" ? null : workspace;
    return [...carryTo(workspace, window, desktop), ...markAgain(window, was, { ...was, workspace: number })];
  }
  if (!window.floating || fullscreen) return [toWorkspace(workspace)];
  return [...minimized ? [FROM_SCRATCHPAD] : [], ...floatingToWorkspace(workspace, window, desktop)];
}

// A window that we put in the scratchpad leaves it again, as it was. One that its user keeps there stays a member.
function bringBack(window: SwayWindow, desktop: SwaySnapshot): string[] {
  const was = putAwayAs(window.marks);
  if (!was) return [FROM_SCRATCHPAD];
  const leave = [FROM_SCRATCHPAD, `unmark ${markOfOurs(window, was)}`, "floating disable"];
  if (!was.floating) return was.workspace === null ? leave : [...leave, toWorkspace(was.workspace)];
  const home = was.workspace === null ? [] : floatingToWorkspace(was.workspace, window, desktop);
  return [...leave, "floating enable", resize(window.frame), move(window.frame), ...home];
}

// sway 1.7 centres a window that changes monitor with its workspace. Going there first leaves the focus behind.
function floatingToWorkspace(workspace: Destination, window: SwayWindow, desktop: SwaySnapshot): string[] {
  const carried = carryTo(workspace, window, desktop);
  return [toWorkspace(workspace), ...carried.length > 0 ? [...carried, toWorkspace(workspace)] : []];
}

// The move to the same place on a workspace's monitor, if that is another.
function carryTo(workspace: Destination, { frame }: SwayWindow, desktop: SwaySnapshot): string[] {
  const from = monitorOf(frame, desktop);
  const to = workspace === "current" ? desktop.monitors.find(({ focused }) => focused) : desktop.homes.get(workspace);
  return from && to && from !== to ? [move(carryOver(frame, from.workArea, to.workArea))] : [];
}

// sway goes by a window's middle.
function monitorOf(frame: Rect, { monitors }: SwaySnapshot): MonitorFacts | undefined {
  return monitors.find((monitor) => overlap(monitor, { ...middle(frame), width: 1, height: 1 }) > 0);
}

function markAgain(window: SwayWindow, was: PutAway, now: PutAway): string[] {
  return [`unmark ${markOfOurs(window, was)}`, `mark --add ${markOfOurs(window, now)}`];
}

// sway gives each mark to one window alone, so the window's number is a part of it.
function markOfOurs({ key }: SwayWindow, { floating, workspace }: PutAway): string {
  const place = workspace === null ? "none" : whole(workspace);
  return `${MARK_PREFIX}${floating ? "floating" : "tiled"}_${place}_${whole(Number(key))}`;
}

function floatInPlace(window: SwayWindow, desktop: SwaySnapshot): string[] {
  return window.floating
    ? []
    : ["floating enable", resize(window.frame), ...moveCommands(window.frame, window, desktop)];
}

function resize({ width, height }: Size): string {
  return `resize set width ${whole(width)} px height ${whole(height)} px`;
}

function move({ x, y }: Point): string {
  return `move absolute position ${whole(x)} px ${whole(y)} px`;
}

function toWorkspace(workspace: Destination): string {
  const name = workspace === "current" ? "current" : `number ${whole(workspace + 1)}`;
  return `move --no-auto-back-and-forth container to workspace ${name}`;
}

function whole(value: number): number {
  if (!Number.isSafeInteger(value)) throw new RangeError(`${quote(value)} cannot go into a command of sway's`);
  return value;
}
