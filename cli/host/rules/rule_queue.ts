import type { Rect } from "../../../api/model/geometry/types.ts";
import { findMonitor, neighbour } from "../../../api/model/monitor.ts";
import { placementOptions } from "../../../api/model/options/placement.ts";
import { sameData } from "../../../api/model/same_data.ts";
import {
  attemptPlacement,
  onLeavingPlace,
  START_UP_MILLISECONDS,
  STILL_MILLISECONDS,
} from "../../../api/model/start_up_placement.ts";
import { type DesktopWindow, type DesktopWindowOptions, monitors } from "../../../mod.ts";
import { isGone } from "../registry.ts";
import { whenReachable } from "./reachable.ts";
import type { Rule } from "./rule.ts";

/** The most times that a placement is repeated, so that a user or a command that insists has the last word. */
const MAX_REPEATS = 3;

// On sway, a window that is sent to a workspace also moves to that workspace's monitor.
const PLACING_OPTIONS = [...Object.keys(placementOptions), "maximized", "fullscreen", "workspace"];

/** One rule's options for one window. */
interface Step {
  readonly rule: Rule;
  /** Whether the options decide the window's position or size. */
  readonly places: boolean;
  options: DesktopWindowOptions;
}

/** Applies to one window the rules that it has come to match, one after another. */
export class RuleQueue {
  readonly #window: DesktopWindow;
  readonly #startUpEnd: number;
  #waiting: Step[] = [];
  #running = false;
  /** The steps that have placed the window. They are repeated if its program moves it while starting. */
  #placements: Step[] = [];
  /** The frame that the last of those steps left the window with. */
  #placedFrame: Rect | null = null;
  /** Whether one of those steps did not take effect in time. */
  #wasRefused = false;
  #repeats = 0;
  /** Ends the wait for a move, if there is one. */
  #stopWatching: (() => void) | undefined;

  /** `openedAt` is the `performance.now()` at which the window opened, if it was seen to open. */
  constructor(window: DesktopWindow, openedAt = -Infinity) {
    this.#window = window;
    this.#startUpEnd = openedAt + START_UP_MILLISECONDS;
  }

  /** Applies rules after those that are waiting. If none is, the first request is sent before this returns. */
  push(rules: readonly Rule[]): void {
    for (const rule of rules) {
      const { options } = rule.prepared;
      this.#waiting.push({ rule, options, places: PLACING_OPTIONS.some((name) => name in options) });
    }
    this.#stopWatching?.();
    if (!this.#running) void this.#run();
  }

  async #run(): Promise<void> {
    this.#running = true;
    while (this.#waiting.length > 0) {
      const mayRepeat = this.#repeats < MAX_REPEATS && performance.now() < this.#startUpEnd;
      while (this.#waiting.length > 0) {
        const [step] = this.#waiting.splice(0, 1);
        await onBehalfOf(step.rule, () => mayRepeat && step.places ? this.#attempt(step) : this.#apply(step));
      }
      const last = this.#placements.at(-1);
      if (mayRepeat && last) await onBehalfOf(last.rule, () => this.#repeatIfMoved());
    }
    this.#placements = [];
    this.#running = false;
  }

  #apply(step: Step): Promise<void> {
    step.options = withFixedMonitor(step.options, this.#window);
    return this.#window.set(step.options);
  }

  async #attempt(step: Step): Promise<void> {
    step.options = withFixedMonitor(step.options, this.#window);
    const isPlaced = await attemptPlacement((timeout) => this.#window.set(step.options, { timeout }));
    if (!isPlaced) this.#wasRefused = true;
    this.#placedFrame = this.#window.frame;
    this.#placements.push(step);
  }

  // Queues the placements again if one was refused, or if the window moves before it has been still for a moment.
  async #repeatIfMoved(): Promise<void> {
    const isInPlace = (): boolean => !this.#wasRefused && sameData(this.#window.frame, this.#placedFrame);
    if (this.#waiting.length === 0 && isInPlace()) await this.#waitForMove();
    if (isInPlace()) return;
    // A player that goes fullscreen as it starts has also moved. A rule for `not:state:fullscreen` must leave it so.
    const statesStillMatch = this.#placements.every(({ rule }) => rule.matchesStates(this.#window));
    if (statesStillMatch) this.#waiting.unshift(...this.#placements);
    this.#placements = [];
    this.#wasRefused = false;
    this.#repeats++;
  }

  // Resolves when the window moves, resizes or closes, when a rule is pushed, or when the window counts as placed.
  async #waitForMove(): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    using cleanUp = new DisposableStack();
    cleanUp.use(onLeavingPlace(this.#window, resolve));
    cleanUp.adopt(setTimeout(resolve, STILL_MILLISECONDS), clearTimeout);
    this.#stopWatching = resolve;
    await promise;
  }
}

/** Does a part of a rule's work. An error goes to the rule, unless it only says that the window has closed. */
async function onBehalfOf(rule: Rule, action: () => Promise<void>): Promise<void> {
  try {
    await whenReachable(action);
  } catch (error) {
    if (!isGone(error)) rule.noteFailure(error);
  }
}

// "next" and "previous" become an index, or each repeat would take the window one monitor further.
function withFixedMonitor(options: DesktopWindowOptions, window: DesktopWindow): DesktopWindowOptions {
  const { monitor } = options;
  if (monitor !== "next" && monitor !== "previous") return options;
  const all = monitors();
  const present = findMonitor(window.monitor ?? "primary", all);
  return { ...options, monitor: neighbour(monitor, present, all).index };
}
