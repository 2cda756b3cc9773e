import { carryOver, middle, overlap } from "../../../model/geometry/rect.ts";
import type { Point, Rect } from "../../../model/geometry/types.ts";
import { type Destination, move, resize, toWorkspace, whole } from "../i3_ipc/commands.ts";
import { type Origin, originMark } from "../i3_ipc/marks.ts";
import { cornerMark } from "./marks.ts";
import type { I3Desktop, I3Output, WindowFacts } from "./tree.ts";

// The commands for each request about a window. They hold fixed words and numbers alone: see i3_ipc/commands.ts.

/** A window as it is just before a request. */
export interface Subject {
  window: WindowFacts;
  /** Its frame, in device pixels. */
  frame: Rect;
  desktop: I3Desktop;
}

/** A command about a window. A move to a workspace is not text yet, since it may need commands about another. */
export type Command = string | { toWorkspace: Destination };

/** Joins commands into one message about a window. Its X id names it, since i3's own ids change at a restart. */
export function forWindow(window: WindowFacts, commands: readonly Command[], desktop: I3Desktop): string {
  return commands.flatMap((command) => {
    return typeof command === "string" ? about(window, command) : pastFullscreen(window, command.toWorkspace, desktop);
  }).join("; ");
}

function about({ xid }: WindowFacts, command: string): string {
  return `[id=${whole(xid)}] ${command}`;
}

// i3 moves no window to a workspace that the focused window covers. So its fullscreen ends for that one command, and i3
// draws nothing in between.
function pastFullscreen(window: WindowFacts, workspace: Destination, { fullscreen, workspaces }: I3Desktop): string[] {
  const sending = about(window, toWorkspace(workspace));
  const isCurrent = workspace === "current" || workspace === workspaces.current;
  if (!fullscreen || !(fullscreen.spans || isCurrent)) return [sending];
  // A window that went on spanning all monitors from its new workspace would take the user there.
  const spans = fullscreen.spans && (isCurrent || fullscreen.xid !== window.xid);
  const covering = `[con_id=${whole(fullscreen.id)}]`;
  return [`${covering} fullscreen disable`, sending, `${covering} fullscreen enable${spans ? " global" : ""}`];
}

/** Gives a window a frame, and floats it if it is a tile. */
export function place({ window, frame: old, desktop }: Subject, frame: Rect): string[] {
  // i3 refuses a place that is on no monitor, so no part of such a request is carried out.
  if (!desktop.outputs.some(({ rect }) => overlap(rect, frame) > 0)) return [];
  if (!window.minimized) return window.floatingFrame ? [resize(frame), move(frame)] : floatAt(frame);
  // As on screen, a window that is moved to another monitor joins the workspace that is shown there.
  const target = outputAt(frame, desktop);
  const changesMonitor = target !== undefined && target !== outputAt(old, desktop);
  const origin = window.origin && { floating: true, workspace: changesMonitor ? target.workspace : window.workspace };
  return [resize(frame), ...markAgain(window, origin, frame)];
}

/** Floats a tile, and keeps its place and size. */
export function untile({ window, frame }: Subject): string[] {
  if (!window.isTile) return [];
  if (window.minimized) return markAgain(window, { floating: true, workspace: window.workspace }, frame);
  // The frame of a fullscreen window is not one to float with, so i3 chooses.
  return window.fullscreen ? ["floating enable"] : floatAt(frame);
}

/** Turns `sticky` on or off. */
export function setSticky(subject: Subject, on: boolean): string[] {
  return on ? [...untile(subject), "sticky enable"] : ["sticky disable"];
}

/** Makes a window fullscreen: where it is, on a monitor, or across all of them. */
export function makeFullscreen(subject: Subject, target: I3Output | "all" | undefined): Command[] {
  const { window, desktop } = subject;
  // i3 would give the focus to a fullscreen window in the scratchpad, where it cannot be seen.
  const commands = unminimize(subject);
  if (target === "all") return [...commands, "fullscreen enable global"];
  // A window that spans all monitors may seem to be on the target already, while its workspace is on another.
  if (target && window.fullscreen && window.output && window.output !== target) {
    const normal = window.floatingFrame ?? window.output.workArea;
    commands.push("fullscreen disable", ...floatAt(carriedTo(target, normal, desktop)));
  }
  return [...commands, "fullscreen enable"];
}

/** Ends a window's fullscreen. */
export function leaveFullscreen({ window }: Subject): string[] {
  const { fullscreen, floatingFrame, isShown } = window;
  if (!fullscreen || !floatingFrame || isShown) return ["fullscreen disable"];
  // Out of sight, i3 gives a window its decorations back only as it floats it. Without them no size would be right.
  return ["fullscreen disable", "floating disable", ...floatAt(floatingFrame)];
}

/** Puts a window in the scratchpad, which ends fullscreen. */
export function minimize(subject: Subject): string[] {
  const { window, frame } = subject;
  if (window.minimized) return [];
  const origin = { floating: !window.isTile, workspace: window.sticky ? null : window.workspace };
  const normal = window.floatingFrame ?? frame;
  // The window is first drawn floating in its normal frame. Otherwise the scratchpad would give a tile a size of i3's
  // choice, and leave a fullscreen window without decorations.
  const floating = window.isTile || window.fullscreen ? [...leaveFullscreen(subject), ...floatAt(normal)] : [];
  return [...floating, ...markAgain(window, origin, normal), "move scratchpad"];
}

/** Takes a window out of the scratchpad. One that the user keeps there is only shown. */
export function unminimize({ window, frame, desktop }: Subject): Command[] {
  const { minimized, origin, corner } = window;
  if (!minimized) return [];
  if (!origin) return [...unmark(window), "scratchpad show", ...corner ? [move(corner)] : []];
  // Unlike "scratchpad show", a move to a workspace leaves the focus and any fullscreen window as they are.
  // "floating disable" makes i3 forget that the window belongs to the scratchpad.
  const commands: Command[] = [...unmark(window), { toWorkspace: origin.workspace ?? "current" }, "floating disable"];
  if (origin.floating) commands.push(...floatAt(carriedTo(window.output, frame, desktop)));
  const comesIntoView = origin.workspace === null || origin.workspace === desktop.workspaces.current;
  if (comesIntoView && !desktop.fullscreen) commands.push("focus");
  return commands;
}

/** Sends a window to a workspace. A floating one keeps its relative place if that is on another monitor. */
export function sendToWorkspace({ window, frame, desktop }: Subject, workspace: Destination): Command[] {
  const focused = desktop.outputs.find((output) => output.focused);
  const home = workspace === "current" ? focused : desktop.homes.get(workspace);
  // A fullscreen window takes along the frame that it will float with afterwards.
  const normal = window.fullscreen ? window.floatingFrame ?? frame : frame;
  const carried = carriedTo(home, normal, desktop);
  // A window that the user keeps in the scratchpad has no origin. It is shown on the workspace, as i3 itself does it.
  if (window.origin) {
    const origin = { floating: !window.isTile, workspace: workspace === "current" ? null : workspace };
    return ["sticky disable", resize(carried), ...markAgain(window, origin, carried)];
  }
  const commands: Command[] = [...unmark(window), "sticky disable", { toWorkspace: workspace }];
  // On another monitor i3 keeps only the middle of the window in its relative place, so a part could be off screen.
  const isMisplaced = carried !== normal || (window.minimized && home !== undefined);
  if (window.floatingFrame && isMisplaced) commands.push(resize(carried), move(carried));
  return commands;
}

/** Removes our marks from a window. */
export function unmark({ marks }: WindowFacts): string[] {
  return marks.map((mark) => `unmark ${mark}`);
}

function floatAt(frame: Rect): string[] {
  return ["floating enable", resize(frame), move(frame)];
}

// Replaces the marks that record where a minimized window belongs.
function markAgain(window: WindowFacts, origin: Origin | null, corner: Point): string[] {
  const marks = [cornerMark(window.xid, corner)];
  if (origin) marks.push(originMark(window.xid, origin));
  return [...unmark(window), ...marks.map((mark) => `mark --add ${mark}`)];
}

// The matching place on another monitor, or the frame itself if it is on that one.
function carriedTo(output: I3Output | undefined, frame: Rect, desktop: I3Desktop): Rect {
  const from = outputAt(frame, desktop);
  return from && output && from !== output ? carryOver(frame, from.workArea, output.workArea) : frame;
}

// i3 counts a window as on the monitor that its middle is on.
function outputAt(frame: Rect, { outputs }: I3Desktop): I3Output | undefined {
  return outputs.find(({ rect }) => overlap(rect, { ...middle(frame), width: 1, height: 1 }) > 0);
}
