import type { ManagedWindow, Observer } from "../backend/manager/manager.ts";
import { manager } from "../backend/mod.ts";
import { Confirmation, type Goal } from "../model/confirmation/confirmation.ts";
import { type ResizeTraits, UnansweredResizes } from "../model/confirmation/unanswered_resizes.ts";
import { GtkwinError } from "../model/errors.ts";
import type { Feature } from "../model/features.ts";
import {
  logicalGeometry,
  type Measures,
  sameMeasures,
  type SizeHints,
  type Target,
  targetOf,
} from "../model/geometry/measures.ts";
import type { Placement } from "../model/geometry/placement.ts";
import { toLogical } from "../model/geometry/rect.ts";
import type { Point, Rect, Size } from "../model/geometry/types.ts";
import { type Monitor, monitorUnder } from "../model/monitor.ts";
import {
  type Axis,
  type Geometry,
  type Identity,
  maximizedAlong,
  type StateName,
  type WindowId,
  type WindowState,
} from "../model/state.ts";
import type { Steps } from "../runtime/pending_tasks.ts";
import { runConfirmation } from "./confirming.ts";
import { Planner } from "./planner.ts";

/** An observer of a window that also counts the changes that it has been told of. */
export interface CountingObserver extends Observer {
  readonly changes: number;
}

/** Reads a window's geometry and state from its manager, in logical pixels, and sends the manager requests about it. */
export abstract class Driver implements Disposable {
  /** Makes the plans for this window's requests. */
  readonly plan: Planner = new Planner({
    managed: () => this.managed,
    id: () => this.id,
    measure: () => this.#measure(),
    geometry: () => this.geometry(),
    state: () => this.state(),
    monitor: () => this.monitor(),
    sizeHints: (scale) => this.sizeHints(scale),
    sizeBefore: (asked, present) => this.#unanswered.sizeBefore(asked, present),
    willPlace: (size) => this.#preparePlacement(size),
    sendFullscreen: (target) => this.#sendFullscreen(target),
  });
  protected readonly observer: CountingObserver;
  // The resizes that have been sent, and that the window's program may not have followed yet.
  readonly #unanswered = new UnansweredResizes();

  constructor(observer: CountingObserver) {
    this.observer = observer;
  }

  /** The manager's object for this window. */
  protected abstract get managed(): ManagedWindow;

  get id(): WindowId | null {
    return this.managed.id;
  }

  get xid(): number | null {
    return this.managed.xid;
  }

  /** Why this window lacks a feature, or `null`. */
  missing(feature: Feature): string | null {
    return this.managed.missing(feature);
  }

  geometry(): Geometry {
    const measures = this.#measure();
    const { size, frame } = logicalGeometry(measures);
    return { size, frame: measures.positionKnown ? frame : null };
  }

  /** Where the window's own area, which leaves out the manager's title bar and border, starts on the screen. */
  origin(): Point {
    const { area, scale } = this.#measure();
    return toLogical(area, scale);
  }

  state(): WindowState {
    return this.managed.state();
  }

  /** The one direction in which the window is maximized, if there is just one. */
  maximizedAlong(): Axis | null {
    // A desktop that hides positions (bare Wayland) has no request for this state, so it could not be put back.
    return this.missing("position") ? null : maximizedAlong(this.managed.state());
  }

  /** Unsnaps the window before a placement, where the manager (KWin) can keep it snapped without reporting that. */
  *leaveHiddenSnap(placement: Placement): Steps {
    yield* this.managed.leaveHiddenSnap?.({
      placementIsIgnored: () => this.#isIgnored(placement),
      setMaximized: (on) => this.#setMaximized(on),
    }) ?? [];
  }

  /** Whether the window's geometry may already belong to a new state that the manager has not reported yet. */
  stateMayFollow(): boolean {
    return this.managed.stateMayFollow?.() ?? false;
  }

  /** Whether the window is out of sight, and may take no new size until it is seen. */
  isAsleep(): boolean {
    return this.managed.isAsleep?.() ?? false;
  }

  /** Whether the window's workspace is the current one. Always `true` on a desktop without workspaces. */
  isOnCurrentWorkspace(): boolean {
    return this.managed.isOnCurrentWorkspace();
  }

  /** Whether the window's workspace is on screen, on any monitor. */
  isWorkspaceShown(): boolean {
    return this.managed.isWorkspaceShown();
  }

  identity(): Identity {
    return this.managed.identity();
  }

  /** The index of the monitor that has most of the window. A caller that has just read the frame can pass it. */
  monitor(frame: Rect | null = this.geometry().frame): number | null {
    if (!frame) return this.managed.monitorHint?.() ?? null;
    const monitors = manager().monitorRects?.() ?? manager().monitors();
    return monitorUnder(frame, monitors)?.index ?? null;
  }

  /** The id of the window that this one is transient for. */
  parentId(): WindowId | null {
    return this.managed.parentId();
  }

  /** Where a placement would put the window. */
  targetOf(placement: Placement): Target {
    const measures = this.#measure();
    return targetOf(placement, measures, this.sizeHints(measures.scale));
  }

  /** Asks for a state to be turned on or off. Like every `send` method, it does not wait for the result. */
  sendState(name: StateName, on: boolean): void {
    if (on) this.willTurnOn(name);
    this.sendStateAlone(name, on);
  }

  /** Asks for the window to be maximized in one direction only. */
  sendMaximizeAlong(axis: Axis): void {
    this.willTurnOn("maximized");
    this.#unanswered.noteNewState(this.geometry().size, this.#resizeTraits());
    this.managed.sendMaximizeAlong(axis);
  }

  /** Takes the window out of the manager's own tiling, if placing it needs that, and says whether it did. */
  untile(): boolean {
    const wasTiled = this.managed.untile?.() ?? false;
    if (wasTiled) this.#unanswered.noteChange(this.#resizeTraits());
    return wasTiled;
  }

  /** Polls for the window's moves until the result is disposed, where the manager (sway) sends no events for them. */
  watchMoves(): Disposable | undefined {
    return this.managed.watchMoves?.();
  }

  sendWorkspace(workspace: number | "current"): void {
    this.managed.sendWorkspace(workspace);
  }

  sendFocus(): void {
    this.managed.sendFocus();
  }

  /** Makes the state machine that confirms a request. With no goal, it only waits for the window to stop changing. */
  confirmationOf(goal: Goal | null): Confirmation {
    return new Confirmation({
      changes: () => this.observer.changes,
      measures: () => this.#measure(),
      size: () => this.geometry().size,
      hasDrawnSize: () => this.managed.hasDrawnSize?.() ?? null,
      needsRestoring: () => this.needsRestoring(),
      unanswered: this.#unanswered,
    }, goal);
  }

  /** Runs a confirmation until it is done. `send` sends the request that is to be confirmed. */
  confirm(confirmation: Confirmation, send: () => void): Steps {
    return runConfirmation(confirmation, {
      send,
      flush: () => this.managed.roundTrip(),
      redraw: () => this.catchUp(),
      restore: () => this.restoreNormalGeometry(),
      wake: () => this.observer.changed(),
    });
  }

  /** Waits until the window manager has dealt with all that was sent, and the window has followed. */
  settle(): Steps {
    return this.confirm(this.confirmationOf(null), () => {});
  }

  [Symbol.dispose](): void {
    this.managed[Symbol.dispose]();
  }

  /** The limits on the window's own area, in the units of a manager with this scale. */
  protected sizeHints(_scale: number): SizeHints {
    return this.managed.sizeHints();
  }

  /** Called just before the window is placed, with its new size if that changes. */
  protected willPlace(_size: Size | undefined): void {}

  /** Called just before a state is asked for. */
  protected willTurnOn(_name: StateName): void {}

  /** Waits until the window's program has laid itself out, as far as that can be known. */
  protected *catchUp(): Steps {}

  /** Whether the window is no longer maximized or fullscreen, and has yet to be given its earlier geometry back. */
  protected needsRestoring(): boolean {
    return false;
  }

  /** Asks for the geometry that the window had before it was maximized or fullscreen. */
  protected restoreNormalGeometry(): void {}

  /** Asks for a state, without the preparations that a subclass makes for one. */
  protected sendStateAlone(name: StateName, on: boolean): void {
    if (name === "maximized" || name === "fullscreen") this.#noteStateChange(name, on);
    this.managed.sendState(name, on);
  }

  #preparePlacement(size: Size | undefined): void {
    if (size) this.#unanswered.noteResize(size, this.geometry().size, this.#resizeTraits());
    this.willPlace(size);
  }

  #sendFullscreen(target: Monitor | "all" | undefined): void {
    this.willTurnOn("fullscreen");
    if (target !== "all") this.#noteStateChange("fullscreen", true);
    this.managed.sendFullscreen(target);
  }

  // Sends a placement, and returns whether the manager left the window exactly as it was.
  *#isIgnored(placement: Placement): Steps<boolean> {
    const plan = this.plan.placement(placement);
    if (plan.holds()) return false;
    const before = this.#measure();
    plan.send();
    yield* this.settle();
    return sameMeasures(before, this.#measure());
  }

  *#setMaximized(on: boolean): Steps {
    this.sendState("maximized", on);
    yield* this.settle();
  }

  // Records that a change of state will resize the window, where the manager waits for the program to follow.
  #noteStateChange(name: "maximized" | "fullscreen", on: boolean): void {
    const traits = this.#resizeTraits();
    if (!traits.waitsForProgram) return;
    const state = this.managed.state();
    // Unmaximizing also releases a snapped window. Its old position comes back only with its old size, and would undo
    // a move sent in between, so that resize has to be waited for too.
    const unsnaps = name === "maximized" && !on && state.tiled.length > 0;
    if (!state.minimized && (state[name] !== on || unsnaps)) {
      this.#unanswered.noteNewState(this.geometry().size, traits);
    }
  }

  #resizeTraits(): ResizeTraits {
    return this.managed.resizeTraits?.() ?? {};
  }

  #measure(): Measures {
    const measures = this.managed.measure();
    if (measures) return measures;
    this.observer.lost();
    throw new GtkwinError("destroyed", `Cannot use window ${this.id}: it has been destroyed.`);
  }
}
