import { GtkwinError } from "../../../model/errors.ts";
import type { FirstPlace } from "../../../model/geometry/placement.ts";
import { carryOver, middle, overlap } from "../../../model/geometry/rect.ts";
import type { Rect } from "../../../model/geometry/types.ts";
import type { StateName } from "../../../model/state.ts";
import type { MonitorFacts, Operation } from "../compositor/link.ts";
import { type Destination, move, resize, showWorkspaceCommand, toWorkspace, whole } from "../i3_ipc/commands.ts";
import { allOrigins, type Origin, originMark, originOf } from "../i3_ipc/marks.ts";
import type { SwaySnapshot, SwayWindow } from "./tree.ts";

// sway's commands can run programs. So the commands here are made of fixed words and numbers alone: they never hold a
// user's text or a window's title, and a window is named by its number.
//
// sway cannot minimize. A minimized window is moved to the scratchpad, with a sway mark that records where it belongs.

const FROM_SCRATCHPAD = "scratchpad show";

/** The messages for an operation on a window: its own, and those that undo what sway does to others on the way. */
export function messagesFor(operation: Operation, window: SwayWindow, desktop: SwaySnapshot): string[] {
  const commands = commandsFor(operation, window, desktop);
  if (commands.length === 0) return [];
  const messages = [forWindow(window.key, commands)];
  const minimizes = operation.op === "state" && operation.name === "minimized" && operation.on;
  if (minimizes && !window.state.focused) messages.push(...refocus(desktop));
  const destination = operation.op === "workspace" ? operation.workspace : window.state.workspace ?? null;
  const goesElsewhere = typeof destination === "number" && destination !== desktop.workspaces?.current;
  if (commands.includes(FROM_SCRATCHPAD) && goesElsewhere) messages.push(...keepFullscreen(desktop));
  return messages;
}

function commandsFor(operation: Operation, window: SwayWindow, desktop: SwaySnapshot): string[] {
  switch (operation.op) {
    case "place": {
      const resizing = operation.resizes ? [resize(operation.frame)] : [];
      return [...resizing, ...moveCommands(operation.frame, window, desktop)];
    }
    case "untile":
      return floatInPlace(window, desktop);
    case "state":
      return stateCommands(operation.name, operation.on, window, desktop);
    // Fullscreen across all monitors.
    case "span":
      return ["fullscreen enable global"];
    case "workspace":
      return ["sticky disable", ...workspaceCommands(operation.workspace, window, desktop)];
    case "focus":
      return window.state.minimized ? [...bringBack(window, desktop), "focus"] : ["focus"];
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
  // A window with no position of its own is centred.
  const anchor = point ?? { ...middle(area ?? window.frame), across: 0.5, down: 0.5 };
  const corner = { x: anchor.x - Math.floor(anchor.across * width), y: anchor.y - Math.floor(anchor.down * height) };
  const commands = ["floating enable"];
  if (size) commands.push(resize(size));
  commands.push(move(corner));
  if (states.includes("sticky")) commands.push("sticky enable");
  if (workspace !== undefined) commands.push(toWorkspace(workspace));
  // The rule parks a window on the leftmost monitor. If the user is on another, sway has not focused the window.
  if (workspace === undefined && window.shownOn === "other monitor") commands.push("focus");
  return commands;
}

/**
 * The rule that floats each new window with this mark in its title, and parks it off screen, so that no tile is resized
 * for it. sway keeps a rule until it reloads, so one rule serves all windows, and `firstCommands` places each.
 */
export function placingRule(mark: string): string {
  return `for_window [title="${mark}"] "floating enable, move absolute position -30000 px -30000 px"`;
}

/**
 * The message that removes our scratchpad marks from a window that the user has brought back, as they are out of date.
 */
export function dropStaleMarks(window: SwayWindow): string[] {
  const stale = window.state.minimized
    ? []
    : allOrigins(window.marks).map((was) => originMark(Number(window.key), was));
  const commands = stale.filter((mark) => window.marks.includes(mark)).map((mark) => `unmark ${mark}`);
  return commands.length === 0 ? [] : [forWindow(window.key, commands)];
}

/** Joins commands into one message that applies them to the window with a key. */
export function forWindow(key: string, commands: readonly string[]): string {
  return `[con_id=${whole(Number(key))}] ${commands.join(", ")}`;
}

// When a window goes to the scratchpad, sway focuses the workspace that it has left. This gives the focus back.
function refocus({ windows, workspaces }: SwaySnapshot): string[] {
  const focused = windows.find(({ state }) => state.focused);
  // A workspace that has only a name has a negative index, and no command here can name it.
  const current = workspaces?.current ?? -1;
  if (focused) return [forWindow(focused.key, ["focus"])];
  return current < 0 ? [] : [showWorkspaceCommand(current)];
}

// A window leaves the scratchpad by way of the current workspace, where sway then ends any other window's fullscreen.
// This turns fullscreen on again for those windows.
function keepFullscreen({ windows, workspaces }: SwaySnapshot): string[] {
  return windows
    .filter(({ state, spans }) => spans || (state.fullscreen && state.workspace === workspaces?.current))
    .map(({ key, spans }) => forWindow(key, [spans ? "fullscreen enable global" : "fullscreen enable"]));
}

function stateCommands(name: StateName, on: boolean, window: SwayWindow, desktop: SwaySnapshot): string[] {
  if (name === "fullscreen") return [`fullscreen ${on ? "enable" : "disable"}`];
  // sway ignores "sticky" on a tiled window.
  if (name === "sticky") return on ? [...floatInPlace(window, desktop), "sticky enable"] : ["sticky disable"];
  if (name !== "minimized" || on === window.state.minimized) return [];
  if (!on) return bringBack(window, desktop);
  const mark = originMark(Number(window.key), { floating: window.floating, workspace: window.state.workspace ?? null });
  const commands = [`mark --add ${mark}`];
  // Moving to the scratchpad would end fullscreen too, but sway would leave the window at its fullscreen size.
  if (window.state.fullscreen) commands.push("fullscreen disable");
  commands.push("move scratchpad");
  return commands;
}

// sway puts a moved window on the workspace that is shown where it lands. That is wanted if it changes monitor. If it
// does not, a window from a hidden workspace has to be sent back there.
function moveCommands(frame: Rect, window: SwayWindow, desktop: SwaySnapshot): string[] {
  const { minimized, workspace = null } = window.state;
  const was = originOf(window.marks);
  const home = minimized ? desktop.homes.get(workspace) : window.hiddenOn;
  const target = monitorOf(frame, desktop);
  const changesMonitor = home !== undefined && target !== undefined && target !== home;
  if (minimized && was) {
    const now = { floating: true, workspace: changesMonitor ? target.workspace ?? null : workspace };
    return [move(frame), ...markAgain(window, was, now)];
  }
  if (!window.hiddenOn || changesMonitor) return [move(frame)];
  if (workspace !== null) return [move(frame), toWorkspace(workspace)];
  throw new GtkwinError(
    "unsupported",
    "Cannot place a window on sway while its workspace is out of sight and has no number. Go to that workspace first.",
  );
}

function workspaceCommands(workspace: Destination, window: SwayWindow, desktop: SwaySnapshot): string[] {
  const { minimized, fullscreen } = window.state;
  const was = originOf(window.marks);
  if (minimized && was) {
    const number = workspace === "current" ? null : workspace;
    return [...carryTo(workspace, window, desktop), ...markAgain(window, was, { ...was, workspace: number })];
  }
  if (!window.floating || fullscreen) return [toWorkspace(workspace)];
  const commands = floatingToWorkspace(workspace, window, desktop);
  return minimized ? [FROM_SCRATCHPAD, ...commands] : commands;
}

// A window that we minimized leaves the scratchpad for good ("floating disable" does that), and returns to how it was.
// A window that the user keeps in the scratchpad is only shown.
function bringBack(window: SwayWindow, desktop: SwaySnapshot): string[] {
  const was = originOf(window.marks);
  if (!was) return [FROM_SCRATCHPAD];
  const leave = [FROM_SCRATCHPAD, `unmark ${originMark(Number(window.key), was)}`, "floating disable"];
  if (!was.floating) return was.workspace === null ? leave : [...leave, toWorkspace(was.workspace)];
  const home = was.workspace === null ? [] : floatingToWorkspace(was.workspace, window, desktop);
  return [...leave, "floating enable", resize(window.frame), move(window.frame), ...home];
}

// sway 1.7 centres a floating window that is sent to a workspace on another monitor, so a move puts it right. Moving
// first would leave the focus behind. The move lands on that monitor's visible workspace, hence the second send.
function floatingToWorkspace(workspace: Destination, window: SwayWindow, desktop: SwaySnapshot): string[] {
  const carried = carryTo(workspace, window, desktop);
  const send = toWorkspace(workspace);
  return carried.length > 0 ? [send, ...carried, send] : [send];
}

// The command that moves a window to the matching place on a workspace's monitor. None if it is on that monitor.
function carryTo(workspace: Destination, { frame }: SwayWindow, desktop: SwaySnapshot): string[] {
  const from = monitorOf(frame, desktop);
  const to = workspace === "current" ? desktop.monitors.find(({ focused }) => focused) : desktop.homes.get(workspace);
  return from && to && from !== to ? [move(carryOver(frame, from.workArea, to.workArea))] : [];
}

// sway counts a window as on the monitor that its middle is on.
function monitorOf(frame: Rect, { monitors }: SwaySnapshot): MonitorFacts | undefined {
  return monitors.find((monitor) => overlap(monitor, { ...middle(frame), width: 1, height: 1 }) > 0);
}

// Replaces the mark that records where a minimized window belongs.
function markAgain(window: SwayWindow, was: Origin, now: Origin): string[] {
  return [`unmark ${originMark(Number(window.key), was)}`, `mark --add ${originMark(Number(window.key), now)}`];
}

// Floats a tiled window, and keeps its place and size.
function floatInPlace(window: SwayWindow, desktop: SwaySnapshot): string[] {
  if (window.floating) return [];
  return ["floating enable", resize(window.frame), ...moveCommands(window.frame, window, desktop)];
}
