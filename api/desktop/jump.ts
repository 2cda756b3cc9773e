import { manager, requireFeature } from "../backend/mod.ts";
import { submit } from "../core/submitting.ts";
import type { Controller } from "../core/controller.ts";
import { focusRequest, holdsFocus, stateRequest, windowsBlockedBy, workspaceRequest } from "../core/state_requests.ts";
import { GtkwinError, quote } from "../model/errors.ts";
import { boolean } from "../model/options/kinds.ts";
import { commandLine } from "../model/program.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import type { DesktopWindow } from "../window/desktop_window.ts";
import { wrapperOf } from "../window/wrappers.ts";
import { checkStart, type Start, type StartOptions, startProgram } from "./run.ts";
import { matcherOf, requireWholeView, shownWindows, windowMatch } from "./windows.ts";

/** Options of `desktop.jump`. Those of a window apply only to that of a program that it starts. */
export interface JumpOptions extends StartOptions {
  /** The program and arguments to start if no window matches. */
  command?: readonly string[];
  /** Brings the window to the workspace that is on screen, and does not go to the window's. */
  here?: boolean;
  /** Minimizes a match that has the focus, and does not go on to the next. */
  hide?: boolean;
}

type Manner = Pick<JumpOptions, "here" | "hide">;

// Each jump looks at the desktop as the one before has left it.
let lastTurn: Promise<unknown> = Promise.resolve();
// The programs that have been started and whose window is not in place yet, by their command.
const starts = new Map<string, Promise<Controller>>();

/** Goes to a window that matches, or starts a program. */
export async function jump(given: unknown, options: unknown): Promise<DesktopWindow> {
  const match = windowMatch.check(given, "The selector");
  const [start, rest] = checkStart(options, { command: commandLine, here: boolean, hide: boolean });
  const { command, ...manner } = rest as JumpOptions;
  const isMatch = matcherOf(match, start.where);
  if (manner.here) requireFeature("workspaces");
  if (manner.hide) requireFeature("minimize");
  const label = typeof match === "string" ? ` ${quote(match)}` : "";

  // A start comes back in a list, so that the next turn does not wait for it.
  const turn = lastTurn.then(async (): Promise<[Controller | Promise<Controller>]> => {
    const pending = starts.get(JSON.stringify(command));
    if (pending) return [pending];
    const found = shownWindows().filter(isMatch);
    if (found.length > 0) return [await goTo(found, manner, start)];
    requireWholeView(`tell whether there is a window${label}`);
    if (!command) throw new GtkwinError("not-found", `There is no window${label}, and no program to start.`);
    return [startOnce(command, start, isMatch)];
  });
  lastTurn = turn.catch(() => {});
  return wrapperOf(await (await turn)[0]);
}

async function goTo(matches: Controller[], { here, hide }: Manner, options: RequestOptions): Promise<Controller> {
  const found = withoutTheirDialogs(matches);
  const at = found.findIndex((each) => each.unlessLost(() => holdsFocus(each)));
  if (at >= 0 && hide) {
    await submit(found[at], stateRequest(found[at], "minimized", true), options);
    return found[at];
  }
  const recent = manager().recentIds();
  const age = ({ driver }: Controller): number =>
    recent.includes(driver.id ?? "") ? recent.indexOf(driver.id ?? "") : recent.length;
  // By the order of use, a third window would never be reached.
  const window = at >= 0 ? found[(at + 1) % found.length] : found.toSorted((a, b) => age(a) - age(b))[0];
  if (here && !window.state().sticky) await submit(window, workspaceRequest(window, "current"), options);
  await submit(window, focusRequest(window), options);
  return window;
}

// A modal dialog and the window that it blocks are one stop, since going to either focuses the dialog.
function withoutTheirDialogs(matches: Controller[]): Controller[] {
  const ids = matches.map(({ driver }) => driver.id);
  const blocksMatch = ({ driver: { id } }: Controller): boolean =>
    id !== null && windowsBlockedBy(id).some((blocked) => ids.includes(blocked));
  const stops = matches.filter((each) => !blocksMatch(each));
  return stops.length > 0 ? stops : matches;
}

function startOnce(
  command: readonly string[],
  start: Start,
  isMatch: (window: Controller) => boolean,
): Promise<Controller> {
  const key = JSON.stringify(command);
  const accepts = (window: Controller, owned: boolean): boolean => owned || isMatch(window);
  const started = startProgram(command, start, { accepts, handsOver: true }).then(async (window) => {
    await submit(window, focusRequest(window), { signal: start.signal });
    return window;
  }).finally(() => starts.delete(key));
  starts.set(key, started);
  return started;
}
