import { manager, requireFeature } from "../backend/mod.ts";
import { submit } from "../core/submitting.ts";
import type { Controller } from "../core/controller.ts";
import { currentMonitor } from "../core/current_monitor.ts";
import { monitorFrom } from "../core/placing.ts";
import { focusRequest, holdsFocus, stateRequest, windowsBlockedBy } from "../core/state_requests.ts";
import { GtkwinError, quote } from "../model/errors.ts";
import { boolean } from "../model/options/kinds.ts";
import { commandLine } from "../model/program.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import type { DesktopWindow } from "../window/desktop_window.ts";
import { wrapperOf } from "../window/wrappers.ts";
import { bringHere, type Destination, moveHere } from "./bring_here.ts";
import { checkStart, type Start, type StartOptions, startProgram } from "./run.ts";
import { type Matcher, matcherOf, requireWholeView, shownWindows, windowMatch } from "./windows.ts";

/** Options of `desktop.jump`. The window options are for the window of a program that the jump starts. */
export interface JumpOptions extends StartOptions {
  /** The program and arguments to start if no window matches. */
  command?: readonly string[];
  /**
   * Brings the window to the workspace that is on screen, and to the current monitor unless `monitor` names another. A
   * window that changes monitor is given the placement options there, and with none keeps its relative place.
   */
  here?: boolean;
  /** Minimizes a match that has the focus, and does not go on to the next. */
  hide?: boolean;
}

interface Behaviour extends Pick<JumpOptions, "here" | "hide"> {
  destination?: Destination;
}

// Jumps run one after another, so that each sees the desktop as the one before has left it.
let lastTurn: Promise<unknown> = Promise.resolve();
// The programs that have been started and whose window is not in place yet, by the `keyOf` their command.
const starts = new Map<string, Promise<Controller>>();

/** Goes to a window that matches, or starts a program. */
export async function jump(given: unknown, options: unknown): Promise<DesktopWindow> {
  const match = windowMatch.check(given, "The selector");
  const [start, rest] = checkStart(options, { command: commandLine, here: boolean, hide: boolean });
  const { command, here, hide } = rest as JumpOptions;
  const matcher = matcherOf(match, start.where);
  if (here) requireFeature("workspaces");
  if (hide) requireFeature("minimize");
  const label = typeof match === "string" ? ` ${quote(match)}` : "";

  // The result is wrapped in an object, so that the next jump does not wait for a started program's window.
  const turn = lastTurn.then(async (): Promise<{ window: Controller | Promise<Controller> }> => {
    const pending = command && starts.get(keyOf(command));
    if (pending) return { window: pending };
    // The current monitor is read first, since it follows the focus.
    const destination = here ? destinationOf(start) : undefined;
    const found = shownWindows().filter(matcher.isMatch);
    if (found.length > 0) return { window: await goTo(found, { here, hide, destination }, start) };
    requireWholeView(`tell whether there is a window${label}`);
    if (!command) throw new GtkwinError("not-found", `There is no window${label}, and no program to start.`);
    return { window: startOnce(command, start, { ...matcher, destination }) };
  });
  // A failure is this caller's alone, and must not stop the next jump.
  lastTurn = turn.catch(() => {});
  const { window } = await turn;
  return wrapperOf(await window);
}

// Where `here` brings a window. With a single monitor there is nowhere else to go.
function destinationOf({ changes }: Start): Destination | undefined {
  const monitors = manager().monitors();
  if (monitors.length < 2) return undefined;
  const monitor = monitorFrom(() => currentMonitor(monitors), changes.monitor ?? "current");
  return { monitor, placement: changes };
}

async function goTo(
  matches: Controller[],
  { here, hide, destination }: Behaviour,
  options: RequestOptions,
): Promise<Controller> {
  const found = withoutTheirDialogs(matches);
  const focusedIndex = found.findIndex((each) => each.unlessEnded(() => holdsFocus(each)));
  if (focusedIndex >= 0 && hide) {
    await submit(found[focusedIndex], stateRequest(found[focusedIndex], "minimized", true), options);
    return found[focusedIndex];
  }
  // The most recently used window comes first, so a window's index tells how long ago it was used.
  const recent = manager().recentIds();
  const age = ({ driver }: Controller): number => {
    const index = recent.indexOf(driver.id ?? "");
    return index >= 0 ? index : recent.length;
  };
  // When a match has the focus, go on in list order. Going by last use would swap two windows and never reach a third.
  const window = focusedIndex >= 0
    ? found[(focusedIndex + 1) % found.length]
    : found.toSorted((a, b) => age(a) - age(b))[0];
  if (here) await bringHere(window, destination, options);
  else await submit(window, focusRequest(window), options);
  return window;
}

// A modal dialog and the window that it blocks count as one match, since going to either focuses the dialog.
function withoutTheirDialogs(matches: Controller[]): Controller[] {
  const ids = matches.map(({ driver }) => driver.id);
  const blocksMatch = ({ driver: { id } }: Controller): boolean =>
    id !== null && windowsBlockedBy(id).some((blocked) => ids.includes(blocked));
  const remaining = matches.filter((each) => !blocksMatch(each));
  // Dialogs that block each other in a circle would leave nothing.
  return remaining.length > 0 ? remaining : matches;
}

// A command as a map key. JSON keeps the borders between its arguments.
function keyOf(command: readonly string[]): string {
  return JSON.stringify(command);
}

// Starts a program, and lists it in `starts` until its window is placed and focused, so that later jumps share it.
function startOnce(
  command: readonly string[],
  start: Start,
  { selectors, isMatch, destination }: Matcher & Pick<Behaviour, "destination">,
): Promise<Controller> {
  const key = keyOf(command);
  const accepts = (window: Controller, owned: boolean): boolean => owned || isMatch(window);
  const changes = { ...start.changes };
  // A tile or a centred window can go straight to its monitor. Any other is moved if it comes up elsewhere.
  if (destination && (changes.tile || changes.center)) changes.monitor = destination.monitor.index;
  const recognizer = { accepts, selectors, handsOver: true };
  const started = startProgram(command, { ...start, changes }, recognizer).then(async (window) => {
    if (destination) await moveHere(window, destination, { signal: start.signal });
    await submit(window, focusRequest(window), { signal: start.signal });
    return window;
  }).finally(() => starts.delete(key));
  starts.set(key, started);
  return started;
}
