import { manager, requireFeature, startFor } from "../backend/mod.ts";
import { applyOptions } from "../core/apply_options.ts";
import type { Controller } from "../core/controller.ts";
import { currentMonitor } from "../core/current_monitor.ts";
import { chosenMonitor } from "../core/placing.ts";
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
import { option, optionError, wordingOf, words } from "../model/wording.ts";
import { checkRequest, type RequestOptions, waitOn } from "../runtime/waiting.ts";
import type { DesktopWindow } from "../window/desktop_window.ts";
import { wrapperOf } from "../window/wrappers.ts";
import { watchMatches } from "./events.ts";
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
  /** Takes the first new window that this picks out, whoever's it is: for a program that hands over to a running one. */
  match?: WindowMatch;
}

/** {@linkcode StartOptions}, checked. */
export interface Start extends FindOptions, RequestOptions, Surroundings {
  changes: DesktopWindowOptions;
  launcher?: Launcher;
}

/** How the window of a program that is being started is known. */
export interface Recognizer {
  /** Whether a new window is the one. `owned` says whether one of the program's own processes has it. */
  accepts(window: Controller, owned: boolean): boolean;
  /** Whether it may come from another process, after the program has ended. */
  handsOver: boolean;
}

// All in milliseconds. A first start of an office suite takes many seconds.
const START_TIMEOUT = 30_000;
/** A window is in place once it has stayed there for this long. */
const QUIET = 700;
/** A program that goes on moving its window for this long has its way. */
const LONGEST_HOLD = 4000;
/** A program may undo a request before we have seen it hold, so it is made again. This outlasts a terminal's rounding. */
const ATTEMPT = 400;

const startKinds = { ...kindsOf(windowOptions), where, cwd: text(4095), env: environment };
const starting = new Set<Program>();
const claimed = new WeakSet<Controller>();

/** Starts a program, and resolves with its new window once that is placed. */
export async function run(command: unknown, options: unknown): Promise<DesktopWindow> {
  const checkedCommand = commandLine.check(command, "The command");
  const [start, { match }] = checkStart(options, { match: windowMatch });
  const isMatch = matcherOf(match as WindowMatch | undefined, start.where);
  const handsOver = match !== undefined;
  const accepts = (window: Controller, owned: boolean): boolean => (owned || handsOver) && isMatch(window);
  return wrapperOf(await startProgram(checkedCommand, start, { accepts, handsOver }));
}

/** Checks the options of a start, with some further ones that come back apart. Throws for all that cannot work here. */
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
  if (monitor === "current" && !monitors.some(({ name }) => name === monitor)) {
    // It is the one that the user works on now: the new window may take the focus elsewhere.
    changes.monitor = currentMonitor(monitors).index;
  } else if (monitor !== undefined && monitor !== "next" && monitor !== "previous") {
    findMonitor(monitor as number | string, monitors);
  }
  // It is the one that is on screen now, not when the window comes.
  if (workspace !== undefined) changes.workspace = chosenWorkspace(workspace);
  const launcher = (options as { [LAUNCHER]?: Launcher } | undefined)?.[LAUNCHER];
  return [{ where, cwd, env, timeout, signal, changes, launcher }, rest];
}

/** Starts a program and places its window. Splash screens are passed over. */
export async function startProgram(
  command: readonly string[],
  start: Start,
  { accepts, handsOver }: Recognizer,
): Promise<Controller> {
  const earlier = new Set(shownWindows());
  const program = new Program(command[0], start.launcher ?? ownLauncher(command, start));
  const isIts = (window: Controller): boolean => {
    if (earlier.has(window) || claimed.has(window)) return false;
    const { pid, type } = window.identity();
    const owner = [...starting].find((each) => each.owns(pid));
    return type !== "splash" && (owner ?? program) === program && accepts(window, owner === program);
  };
  starting.add(program);
  try {
    while (true) {
      const window = await nextWindow(program, isIts, { ...start, handsOver });
      // A window that goes while it is being placed was only a forerunner.
      await place(window, start).catch((error) => {
        if (!window.ended) throw placingFailure(error, program, window);
      });
      if (!window.ended) return window;
    }
  } finally {
    starting.delete(program);
  }
}

function nextWindow(
  program: Program,
  isIts: (window: Controller) => boolean,
  { timeout = START_TIMEOUT, signal, handsOver }: RequestOptions & { handsOver: boolean },
): Promise<Controller> {
  const name = quote(program.name);
  const advice = words`If it hands over to a running instance, give ${option("match")}.`;
  return waitOn<Controller>(
    (resolve, reject) => {
      let settled = false;
      const look = (): void => {
        const found = settled ? undefined : shownWindows().find((each) => each.unlessLost(() => isIts(each)));
        if (!found) return;
        settled = true;
        claimed.add(found);
        resolve(found);
      };
      const listeners = new DisposableStack();
      listeners.use(watchMatches(look));
      listeners.defer(() => settled = true);
      program.started.then(async ({ status }) => {
        // Another process may have started it, and its window have come before the news of its id.
        look();
        const { code, signal } = await status;
        look();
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
      throw optionError("timeout", [waited, ...handsOver ? ["No new window matches."] : advice]);
    },
  );
}

async function place(window: Controller, { changes: given, signal }: Start): Promise<void> {
  if (Object.keys(given).length === 0) return;
  const changes = given.monitor === undefined ? given : { ...given, monitor: chosenMonitor(window, given.monitor) };
  for (const end = performance.now() + LONGEST_HOLD; performance.now() < end;) {
    try {
      await applyOptions(window, changes, { timeout: ATTEMPT, signal });
      if (await staysPut(window, signal)) return;
    } catch (error) {
      if (!(error instanceof GtkwinError && error.code === "refused")) throw error;
    }
  }
  await applyOptions(window, changes, { signal });
}

function staysPut(window: Controller, signal: AbortSignal | undefined): Promise<boolean> {
  const subscribe = (resolve: (stays: boolean) => void): Disposable => {
    using listeners = new DisposableStack();
    for (const name of ["move", "resize", "closed"] as const) {
      listeners.use(window.common.on(name, () => resolve(false)));
    }
    return listeners.move();
  };
  return waitOn(subscribe, { timeout: QUIET, signal }, () => true);
}

function placingFailure(error: unknown, { name }: Program, window: Controller): unknown {
  if (!(error instanceof GtkwinError)) return error;
  const context = `${quote(name)} is running, with window ${window.driver.id}. `;
  return optionError(error.code, [context, ...wordingOf(error) ?? [error.message]]);
}
