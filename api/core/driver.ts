import type { ManagedWindow, Observer } from "../backend/manager/manager.ts";
import { manager } from "../backend/mod.ts";
import { Confirmation, type Goal } from "../model/confirmation/confirmation.ts";
import { type Match, matchSize } from "../model/confirmation/size_match.ts";
import { type ResizeTraits, UnansweredResizes } from "../model/confirmation/unanswered_resizes.ts";
import { GtkwinError } from "../model/errors.ts";
import type { Feature } from "../model/features.ts";
import {
  logicalGeometry,
  type Measures,
  NO_HINTS,
  sameMeasures,
  type SizeHints,
  type Target,
  targetOf,
} from "../model/geometry/measures.ts";
import { describeGeometry, hasPosition, hasSize, type Placement } from "../model/geometry/placement.ts";
import { bounds, sameSize, scalePoint, toLogical } from "../model/geometry/rect.ts";
import type { Point, Size } from "../model/geometry/types.ts";
import { type Monitor, monitorUnder, requireMonitors } from "../model/monitor.ts";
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

/** Who is told about a driver's window, and counts how often. */
export interface CountingObserver extends Observer {
  readonly changes: number;
}

/** A request that is ready to send, and how to tell that it has taken effect. */
export interface Plan {
  /** What is asked for, in words that follow "asked for". */
  readonly asked: string;
  /** What is, in words that follow "the window is". */
  actual(): string;
  /** Whether the window is just as is asked. */
  holds(): boolean;
  /** How near it is to that, for a request that may be met only nearly. */
  match?(): Match;
  send(): void;
}

// Window managers round an aspect ratio each in their own way.
const ASPECT_SLACK = 2;

/** Turns a manager's facts about a window into logical geometry, and its requests into plans that can be confirmed. */
export abstract class Driver implements Disposable {
  protected readonly observer: CountingObserver;
  readonly #unanswered = new UnansweredResizes();

  constructor(observer: CountingObserver) {
    this.observer = observer;
  }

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
    return { size, frame: measures.located ? frame : null };
  }

  /** Where the window's own area starts on the screen. */
  origin(): Point {
    const { area, scale } = this.#measure();
    return toLogical(area, scale);
  }

  state(): WindowState {
    return this.managed.state();
  }

  /** The one direction in which the window is maximized, if there is just one. */
  maximizedAlong(): Axis | null {
    return this.missing("position") ? null : maximizedAlong(this.managed.state());
  }

  /** Frees the window for a placement, where the manager can keep it snapped without saying so. */
  *leaveHiddenSnap(placement: Placement): Steps {
    yield* this.managed.leaveHiddenSnap?.({
      placementIsIgnored: () => this.#isIgnored(placement),
      setMaximized: (on) => this.#setMaximized(on),
    }) ?? [];
  }

  /** Whether the window may have the geometry of a state that the manager has not told yet. */
  stateMayFollow(): boolean {
    return this.managed.stateMayFollow?.() ?? false;
  }

  /** Whether the window is out of sight, and may take no new size until it is seen. */
  isAsleep(): boolean {
    return this.managed.isAsleep?.() ?? false;
  }

  /** Whether the window's workspace is the current one. With no workspaces, it is. */
  isOnCurrentWorkspace(): boolean {
    return this.managed.isOnCurrentWorkspace();
  }

  /** Whether the window's workspace is on screen, on any monitor. */
  isInView(): boolean {
    return this.managed.isInView();
  }

  identity(): Identity {
    return this.managed.identity();
  }

  /** The index of the monitor that has most of the window. */
  monitor(monitors: Monitor[]): number | null {
    const { frame } = this.geometry();
    return (frame ? monitorUnder(frame, monitors)?.index : this.managed.monitorHint?.()) ?? null;
  }

  parentId(): WindowId | null {
    return this.managed.parentId();
  }

  /** Where a placement would put the window. */
  targetOf(placement: Placement): Target {
    const measures = this.#measure();
    return targetOf(placement, measures, this.sizeHints(measures.scale));
  }

  /** Plans a move, a resize or both. */
  planPlacement(placement: Placement): Plan {
    const measures = this.#measure();
    const resizes = hasSize(placement);
    const hints = resizes ? this.sizeHints(measures.scale) : NO_HINTS;
    const { position, size, deviceSize } = targetOf(placement, measures, hints);
    const keepsCorner = ["north-west", "static"].includes(hints.gravity);
    const moves = measures.located && (hasPosition(placement) || !keepsCorner);
    const goal = {
      asked: size,
      before: this.#unanswered.sizeBefore(size, logicalGeometry(measures).size),
      mayRound: hints.mayRound === true,
      fillsFrame: placement.outer === true,
    };
    const match = (): Match => {
      const { frame, size: actual } = this.geometry();
      if (moves && (frame?.x !== position.x || frame.y !== position.y)) return "none";
      return resizes ? matchSize(actual, { ...goal, slack: this.#slack(hints) }) : "exact";
    };
    return {
      asked: resizes ? describeGeometry(size, moves ? position : null) : `the position ${position.x},${position.y}`,
      actual: () => {
        const now = this.geometry();
        return describeGeometry(now.size, now.frame);
      },
      holds: () => match() === "exact",
      match,
      send: () => {
        if (resizes) this.#unanswered.noteResize(size, this.geometry().size, this.#resizeTraits());
        this.willPlace(resizes ? size : undefined);
        const corner = moves ? scalePoint(position, measures.scale) : undefined;
        this.managed.sendGeometry(corner, resizes ? deviceSize : undefined);
      },
    };
  }

  /** Plans fullscreen: where the window is, on a monitor, or across all of them. */
  planFullscreen(target: Monitor | "all" | undefined): Plan {
    const area = target === "all" ? bounds(requireMonitors(manager().monitors())) : target;
    const covers = (): boolean => {
      const { frame } = this.geometry();
      if (!area) return true;
      if (frame) return frame.x === area.x && frame.y === area.y && sameSize(frame, area);
      return target !== "all" && this.managed.monitorHint?.() === target?.index;
    };
    return {
      asked: `fullscreen${target === "all" ? " on all monitors" : target ? ` on monitor ${target.index}` : ""}`,
      actual: () => this.state().fullscreen ? "fullscreen elsewhere" : "not fullscreen",
      holds: () => this.state().fullscreen && covers(),
      send: () => {
        this.willTurnOn("fullscreen");
        if (target !== "all") this.#noteStateChange("fullscreen", true);
        this.managed.sendFullscreen(target);
      },
    };
  }

  /** Plans a move to a monitor, if the manager has a way of its own that keeps more than a placement would. */
  planMonitor(target: Monitor): Plan | null {
    const send = this.managed.wayToMonitor?.(target) ?? null;
    const present = (): number | null => this.monitor(manager().monitors());
    return send && {
      asked: `monitor ${target.index}`,
      actual: () => `on monitor ${present()}`,
      holds: () => present() === target.index,
      send,
    };
  }

  /** Plans to put the window directly above or below a sibling, or with none, as far that way as its layer allows. */
  planStacking(side: "above" | "below", sibling: WindowId | null): Plan {
    // Says what is in the way, if anything is.
    const obstacle = (): string | undefined => {
      const stack = this.managed.stack(sibling);
      const order = side === "above" ? stack : stack.toReversed();
      const at = order.indexOf(this.id ?? "");
      if (!sibling) return order[at + 1] && `${side === "above" ? "below" : "above"} window ${order[at + 1]}`;
      const distance = at - order.indexOf(sibling);
      if (distance < 0) return `still on the other side of window ${sibling}`;
      return distance > 1 ? "apart from it" : undefined;
    };
    const end = side === "above" ? "top" : "bottom";
    return {
      asked: sibling ? `a place ${side} window ${sibling}` : `the ${end} of the stack`,
      actual: () => obstacle() ?? "there",
      holds: () => obstacle() === undefined,
      send: () => this.managed.sendStacking(side, sibling),
    };
  }

  sendState(name: StateName, on: boolean): void {
    if (on) this.willTurnOn(name);
    this.sendStateAlone(name, on);
  }

  sendStretch(axis: Axis): void {
    this.willTurnOn("maximized");
    this.#unanswered.noteNewState(this.geometry().size, this.#resizeTraits());
    this.managed.sendStretch(axis);
  }

  /** Takes the window out of the manager's own tiling, if placing it needs that, and says whether it did. */
  untile(): boolean {
    const wasTiled = this.managed.untile?.() ?? false;
    if (wasTiled) this.#unanswered.noteChange(this.#resizeTraits());
    return wasTiled;
  }

  /** Has moves looked for, where the manager does not tell of them, until the result is disposed. */
  watchMoves(): Disposable | undefined {
    return this.managed.watchMoves?.();
  }

  sendWorkspace(workspace: number | "current"): void {
    this.managed.sendWorkspace(workspace);
  }

  sendFocus(): void {
    this.managed.sendFocus();
  }

  /** A new confirmation of a request about this window. With no goal, it is of the window having come to rest. */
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

  /** Takes a confirmation to its end. `send` sends its request. */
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

  /** Whether the window is no longer maximized or fullscreen, and has yet to be given its normal geometry back. */
  protected needsRestoring(): boolean {
    return false;
  }

  /** Gives it that. */
  protected restoreNormalGeometry(): void {}

  /** Asks for a state, without the preparations that a subclass makes for one. */
  protected sendStateAlone(name: StateName, on: boolean): void {
    if (name === "maximized" || name === "fullscreen") this.#noteStateChange(name, on);
    this.managed.sendState(name, on);
  }

  *#isIgnored(placement: Placement): Steps<boolean> {
    const plan = this.planPlacement(placement);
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

  #noteStateChange(name: "maximized" | "fullscreen", on: boolean): void {
    const traits = this.#resizeTraits();
    if (!traits.waitsForProgram) return;
    const state = this.managed.state();
    // A snapped window is maximized in one direction. Its old place comes back with its old size, and would undo a move.
    const unsnaps = name === "maximized" && !on && state.tiled.length > 0;
    if (!state.minimized && (state[name] !== on || unsnaps)) {
      this.#unanswered.noteNewState(this.geometry().size, traits);
    }
  }

  #resizeTraits(): ResizeTraits {
    return this.managed.resizeTraits?.() ?? {};
  }

  // How many pixels the manager may make a size off.
  #slack({ constraints }: SizeHints): number {
    if (constraints.aspect) return ASPECT_SLACK;
    return this.managed.snapsToDevicePixels?.() ? 1 : 0;
  }

  #measure(): Measures {
    const measures = this.managed.measure();
    if (measures) return measures;
    this.observer.lost();
    throw new GtkwinError("destroyed", `Cannot use window ${this.id}: it has been destroyed.`);
  }
}
