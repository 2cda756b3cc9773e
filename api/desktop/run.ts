import { manager, requireFeature, startFor } from "../backend/mod.ts";
import type { Controller } from "../core/controller.ts";
import { currentMonitor } from "../core/current_monitor.ts";
import { chosenWorkspace } from "../core/state_requests.ts";
import { GtkwinError, quote } from "../model/errors.ts";
import { findMonitor } from "../model/monitor.ts";
import { type Kind, text } from "../model/options/kinds.ts";
import { kindsOf } from "../model/options/spec.ts";
import {
  checkForeignOptions,
  type DesktopWindowOptions,
  featuresNeeded,
  windowOptions,
} from "../model/options/table.ts";
import { commandLine, environment, LAUNCHER, type Launcher } from "../model/program.ts";
import type { Selector } from "../model/selector.ts";
import { option, optionError, wordingOf, words } from "../model/wording.ts";
import { checkRequest, type RequestOptions, waitOn } from "../runtime/waiting.ts";
import type { DesktopWindow } from "../window/desktop_window.ts";
import { wrapperOf } from "../window/wrappers.ts";
import { watchMatches } from "./events.ts";
import { placeNewWindow } from "./new_window_placement.ts";
import { ownLauncher, Program, type Surroundings } from "./program.ts";
import {
  type FindOptions,
  matcherOf,
  requireWholeView,
  shownWindows,
  where,
  type WindowMatch,
  windowMatch,
} from "./windows.ts";

/** How a program is started, and what its window is given. `timeout` is for the window to come, and 30 s by default. */
export interface StartOptions extends DesktopWindowOptions, FindOptions, RequestOptions, Surroundings {}

/** Options of `desktop.run`. */
export interface RunOptions extends StartOptions {
  /** Takes the first new window that matches, of any process. For a program that hands over to a running instance. */
  match?: WindowMatch;
}

/** {@linkcode StartOptions}, checked. */
export interface Start extends FindOptions, RequestOptions, Surroundings {
  changes: DesktopWindowOptions;
  launcher?: Launcher;
}

/** How to recognize the window of a program that is being started. */
export interface Recognizer {
  /** Whether a new window is the program's. `owned` says whether it belongs to one of the program's own processes. */
  accepts(window: Controller, owned: boolean): boolean;
  /** The selectors that `accepts` uses. */
  selectors: readonly Selector[];
  /** Whether the window may come from another process, even after the program has ended. */
  handsOver: boolean;
}

// In milliseconds. A first start of an office suite takes many seconds.
const START_TIMEOUT = 30_000;
// Linux's PATH_MAX, less the terminating NUL.
const MAX_PATH_BYTES = 4095;

const startKinds = { ...kindsOf(windowOptions), where, cwd: text(MAX_PATH_BYTES), env: environment };
// The programs whose window is still awaited or being placed.
const starting = new Set<Program>();
// The windows that a start has taken for its own, so that two starts never resolve with the same window.
const claimed = new WeakSet<Controller>();

/** Starts a program, and resolves with its new window once that is placed. */
export async function run(command: unknown, options: unknown): Promise<DesktopWindow> {
  const checkedCommand = commandLine.check(command, "The command");
  const [start, { match }] = checkStart(options, { match: windowMatch });
  const { selectors, isMatch } = matcherOf(match as WindowMatch | undefined, start.where);
  const handsOver = match !== undefined;
  const accepts = (window: Controller, owned: boolean): boolean => (owned || handsOver) && isMatch(window);
  return wrapperOf(await startProgram(checkedCommand, start, { accepts, selectors, handsOver }));
}

/**
 * Checks the options of a start, and throws if one cannot work here. `more` has the checks for the caller's own
 * options, whose values are in the second result.
 */
export function checkStart(options: unknown, more: Record<string, Kind>): [Start, Record<string, unknown>] {
  const { where, cwd, env, timeout, signal, ...rest } = checkRequest(options, { ...startKinds, ...more }) as
    & StartOptions
    & Record<string, unknown>;
  const changes = checkForeignOptions(Object.fromEntries(Object.entries(rest).filter(([name]) => !(name in more))));
  const features = ["foreignWindows" as const, ...featuresNeeded(changes)];
  startFor(features);
  for (const feature of features) requireFeature(feature);
  const { monitor, workspace } = changes;
  const monitors = monitor === undefined ? [] : manager().monitors();
  // "current" is a keyword unless a monitor really has that name.
  if (monitor === "current" && !monitors.some(({ name }) => name === monitor)) {
    // Resolve "current" now, since the new window may take the focus to another monitor.
    changes.monitor = currentMonitor(monitors).index;
  } else if (monitor !== undefined && monitor !== "next" && monitor !== "previous") {
    // Called only to throw for a monitor that does not exist, before the program is started.
    findMonitor(monitor as number | string, monitors);
  }
  // The "current" workspace is the one on screen now, not when the window appears.
  if (workspace !== undefined) changes.workspace = chosenWorkspace(workspace);
  // A private option, by which the command has its client start the program instead of this process.
  const launcher = (options as { [LAUNCHER]?: Launcher } | undefined)?.[LAUNCHER];
  return [{ where, cwd, env, timeout, signal, changes, launcher }, rest];
}

/** Starts a program and places its window. Splash screens are passed over. */
export async function startProgram(
  command: readonly string[],
  start: Start,
  { accepts, selectors, handsOver }: Recognizer,
): Promise<Controller> {
  const earlier = new Set(shownWindows());
  const program = new Program(command[0], start.launcher ?? ownLauncher(command, start));
  const isProgramsWindow = (window: Controller): boolean => {
    if (earlier.has(window) || claimed.has(window)) return false;
    const { pid, type } = window.identity();
    const owner = [...starting].find((each) => each.owns(pid));
    const belongsToAnotherStart = owner !== undefined && owner !== program;
    return type !== "splash" && !belongsToAnotherStart && accepts(window, owner === program);
  };
  starting.add(program);
  try {
    while (true) {
      const window = await nextWindow(program, isProgramsWindow, { ...start, selectors, handsOver });
      // Some programs close their first window and open another, so if this one goes meanwhile, wait for the next.
      await placeNewWindow(window, start.changes, start.signal).catch((error) => {
        if (!window.ended) throw placingFailure(error, program, window);
      });
      if (!window.ended) return window;
    }
  } finally {
    starting.delete(program);
  }
}

// Waits for a window of the program and claims it. Rejects if the program fails, or ends with no window to come.
function nextWindow(
  program: Program,
  isProgramsWindow: (window: Controller) => boolean,
  { timeout = START_TIMEOUT, signal, selectors, handsOver }: RequestOptions & Omit<Recognizer, "accepts">,
): Promise<Controller> {
  const name = quote(program.name);
  const advice = words`If it hands over to a running instance, give ${option("match")}.`;
  return waitOn<Controller>(
    (resolve, reject) => {
      let settled = false;
      const findWindow = (): void => {
        const found = settled
          ? undefined
          : shownWindows().find((each) => each.unlessEnded(() => isProgramsWindow(each)));
        if (!found) return;
        settled = true;
        claimed.add(found);
        resolve(found);
      };
      const listeners = new DisposableStack();
      listeners.use(watchMatches(selectors, findWindow, reject));
      listeners.defer(() => {
        settled = true;
      });
      program.started.then(async ({ status }) => {
        // When the command's client starts the program, the window may appear before we are told the process id.
        findWindow();
        const { code, signal } = await status;
        findWindow();
        if (settled) return;
        const ending = signal ? `was ended by ${signal}` : `exited with status ${code}`;
        if (signal || code !== 0) throw new GtkwinError("refused", `${name} ${ending} before it opened a window.`);
        if (!handsOver && !program.isRunning()) {
          throw optionError("refused", [`${name} ended without opening a window. `, ...advice]);
        }
      }).catch(reject);
      return listeners;
    },
    { timeout, signal },
    () => {
      requireWholeView(`tell whether ${name} has opened a window`);
      const waited = `Waited ${timeout} ms for a window of ${name}, which was left to run. `;
      const explanation = handsOver ? ["No new window matches."] : advice;
      throw optionError("timeout", [waited, ...explanation]);
    },
  );
}

function placingFailure(error: unknown, { name }: Program, window: Controller): unknown {
  if (!(error instanceof GtkwinError)) return error;
  const context = `${quote(name)} is running, with window ${window.driver.id}. `;
  return optionError(error.code, [context, ...wordingOf(error) ?? [error.message]]);
}
