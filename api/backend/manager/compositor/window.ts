import type { ResizeTraits } from "../../../model/confirmation/unanswered_resizes.ts";
import type { Feature } from "../../../model/features.ts";
import { type Measures, NO_HINTS, type SizeHints, UNKNOWN_MEASURES } from "../../../model/geometry/measures.ts";
import type { Point, Size } from "../../../model/geometry/types.ts";
import type { Monitor } from "../../../model/monitor.ts";
import { stateOptions } from "../../../model/options/placement.ts";
import {
  type Axis,
  type Identity,
  noState,
  type StateName,
  type WindowId,
  type WindowState,
} from "../../../model/state.ts";
import { type Steps, waitAtMost } from "../../../runtime/pending_tasks.ts";
import { withoutMark } from "../../title_mark.ts";
import type { ManagedWindow, Manager, Observer, PlacingTools } from "../manager.ts";
import type { Link, Operation } from "./link.ts";
import { restacking, stackAround } from "./stacking.ts";
import type { DesktopView, KnownWindow } from "./view.ts";
import type { X11Windows } from "./x11_windows.ts";

/** What all the windows of one compositor share. */
export interface Shared {
  view: DesktopView;
  x11: X11Windows;
}

/** An {@linkcode Operation} without the key of its window. */
interface WindowOperation {
  op: Operation["op"];
  name?: StateName;
  on?: boolean;
  workspace?: number | "current";
}

/** How long a program gets to acknowledge the end of a snap. */
const UNSNAP_MILLISECONDS = 1000;
/** Each on-or-off state, with the feature that setting it needs. */
const STATE_FEATURES = Object.entries(stateOptions)
  .filter(([name]) => name !== "workspace")
  .map(([name, { needs }]) => [name, needs] as [StateName, Feature]);

/**
 * A window of a Wayland compositor. `fallback` is the same window as the display's own manager (EWMH or GTK) sees it,
 * if that manager can. The fallback serves for what the link lacks: on GNOME, say, only EWMH can keep a window below.
 */
export abstract class CompositorWindow implements ManagedWindow {
  abstract readonly id: WindowId | null;
  abstract readonly xid: number | null;
  protected abstract readonly fallback: ManagedWindow | null;
  protected readonly view: DesktopView;
  protected readonly observer: Observer;
  readonly #x11: X11Windows;

  constructor({ view, x11 }: Shared, observer: Observer) {
    this.view = view;
    this.#x11 = x11;
    this.observer = observer;
  }

  /** What the compositor reports about the window. `undefined` if it does not list the window. */
  protected abstract get facts(): KnownWindow | undefined;

  /** The fallback while it serves for everything: until the compositor has been reached and has found the window. */
  protected abstract get fallbackForAll(): ManagedWindow | null;

  missing(feature: Feature): string | null {
    const { fallbackForAll } = this;
    return fallbackForAll ? fallbackForAll.missing(feature) : missingFrom(this.view.link, feature, this.fallback);
  }

  measure(): Measures | null {
    const { facts } = this;
    if (!facts) return this.fallbackForAll?.measure() ?? null;
    const { frame, area } = facts;
    if (!frame || !area) return this.fallback?.measure() ?? UNKNOWN_MEASURES;
    const left = area.x - frame.x;
    const top = area.y - frame.y;
    const decorations = { left, top, right: frame.width - area.width - left, bottom: frame.height - area.height - top };
    return { area, decorations, scale: this.view.unit, positionKnown: true };
  }

  sizeHints(): SizeHints {
    const { xid, area, limits = {} } = this.facts ?? {};
    if (!area) return this.fallback?.sizeHints() ?? NO_HINTS;
    // An X11 window's own size hints say more than the compositor's `limits`.
    const stated = xid ? this.#x11.sizeHints(xid, area) : null;
    return stated ?? { constraints: limits, gravity: "north-west", mayRound: true };
  }

  state(): WindowState {
    if (this.fallbackForAll) return this.fallbackForAll.state();
    const state = { ...noState(), ...this.facts?.state };
    // The states that the link cannot set are read from the fallback, which sets them.
    const borrowed = STATE_FEATURES.filter(([, feature]) => this.#fallbackFor(feature));
    const fallbackState = borrowed.length > 0 ? this.fallback?.state() : undefined;
    if (!fallbackState) return state;
    for (const [name] of borrowed) state[name] = fallbackState[name];
    if (this.#fallbackFor("workspaces")) state.workspace = fallbackState.workspace;
    return state;
  }

  identity(): Identity {
    if (this.xid !== null && this.fallback) {
      const stated = this.fallback.identity();
      return { ...stated, title: withoutMark(stated.title), pid: stated.pid ?? this.facts?.pid ?? null };
    }
    const { title = "", pid = null, wmClass = null, wmInstance = null, role = null, type, parent } = this.facts ?? {};
    return { title, pid, wmClass, wmInstance, role, type: type ?? (parent ? "dialog" : "normal") };
  }

  /** The index of the window's monitor as GTK knows it, for a compositor that hides positions. */
  monitorHint(): number | null {
    return this.fallback?.monitorHint?.() ?? null;
  }

  parentId(): WindowId | null {
    if (this.fallbackForAll) return this.fallbackForAll.parentId();
    const parent = this.facts?.parent;
    return [...this.view.windows.values()].find(({ key }) => key === parent)?.id ?? null;
  }

  isOnCurrentWorkspace(): boolean {
    const { shownOn, state } = this.facts ?? {};
    if (shownOn) return shownOn === "current";
    const fallback = this.#fallbackFor("workspaces");
    if (fallback) return fallback.isOnCurrentWorkspace();
    return typeof state?.workspace !== "number" || state.workspace === this.view.snapshot.workspaces?.current;
  }

  isWorkspaceShown(): boolean {
    return this.facts?.shownOn === "other monitor" || this.isOnCurrentWorkspace();
  }

  /** From bottom to top: this window, the sibling, and the windows that either could be restacked past. */
  stack(sibling: WindowId | null): readonly WindowId[] {
    return this.fallbackForAll?.stack(sibling) ?? stackAround(this.view.windows, this.id, sibling).map(({ id }) => id);
  }

  /** Whether a size may come out a pixel off, as it does at a fractional scale. */
  snapsToDevicePixels(): boolean {
    if (this.fallbackForAll) return false;
    const { monitors = [] } = this.view.snapshot;
    return this.facts?.isRounded === true || monitors.some(({ scale = 1 }) => !Number.isInteger(scale));
  }

  /** How resizing differs from X11. With no frame from the compositor, the fallback resizes and nothing differs. */
  resizeTraits(): ResizeTraits {
    if (!this.facts?.frame) return {};
    const programMayVeto = this.view.link.traits?.programMayVeto;
    return { waitsForProgram: true, programMayVeto, answersOutOfOrder: this.xid === null };
  }

  /** Whether this is a native window out of sight, whose program takes no new size until it draws again. */
  isAsleep(): boolean {
    if (this.xid !== null || this.view.link.traits?.resizesUnseenWindows || !this.facts?.frame) return false;
    return this.state().minimized || !this.isWorkspaceShown();
  }

  // A compositor that reports `isSnapped` may drop the borders at the snapped edges, as KWin 6 does. So the window is
  // placed twice: the placement here brings the borders back, and the caller's can then allow for their width.
  *leaveHiddenSnap(tools: PlacingTools): Steps {
    if (!this.facts?.isSnapped) return;
    // This is called for the placement that it sends. Its answer is not needed.
    yield* tools.placementIsIgnored();
    yield* waitAtMost(UNSNAP_MILLISECONDS, () => !this.facts?.isLeavingSnap, () => this.observer.changed());
  }

  sendGeometry(corner: Point | undefined, size: Size | undefined): void {
    const { frame, area, key } = this.facts ?? {};
    if (!frame || !area || !key) return this.fallback?.sendGeometry(corner, size);
    const width = size ? size.width + frame.width - area.width : frame.width;
    const height = size ? size.height + frame.height - area.height : frame.height;
    const { x, y } = corner ?? frame;
    this.view.send({ op: "place", key, frame: { x, y, width, height }, resizes: size !== undefined });
  }

  /** Floats a tiled window where tiles cannot be placed, as on sway. Returns whether it sent that request. */
  untile(): boolean {
    if (!this.view.link.traits?.tilesByDefault || !this.facts?.state.tiled?.length) return false;
    this.send({ op: "untile" });
    return true;
  }

  sendState(name: StateName, on: boolean): void {
    const fallback = this.#fallbackFor(stateOptions[name].needs as Feature);
    if (fallback) return fallback.sendState(name, on);
    this.send({ op: "state", name, on });
  }

  sendMaximizeAlong(axis: Axis): void {
    const { frame, key } = this.facts ?? {};
    if (!frame || !key) return this.fallback?.sendMaximizeAlong(axis);
    this.view.send({ op: "stretch", key, axis });
  }

  /** For a tiled window, a function that sends it to the workspace that a monitor shows. Otherwise `null`. */
  wayToMonitor({ index }: Monitor): (() => void) | null {
    const workspace = this.facts?.isTile ? this.view.snapshot.monitors?.[index]?.workspace : null;
    if (typeof workspace !== "number") return null;
    return () => this.send({ op: "workspace", workspace });
  }

  sendFullscreen(target: Monitor | "all" | undefined): void {
    // Choosing one monitor takes a move, so whoever can position the window makes it fullscreen.
    const fallback = this.#fallbackFor(target === "all" ? "fullscreenAllMonitors" : "position");
    if (fallback) return fallback.sendFullscreen(target);
    if (target === "all") return this.send({ op: "span" });
    // Callers move a window to the target monitor first. With no geometry from the compositor that is not possible,
    // and the fallback names the monitor in its request instead.
    if (target && this.fallback && !this.facts?.frame) return this.fallback.sendFullscreen(target);
    this.sendState("fullscreen", true);
  }

  sendWorkspace(workspace: number | "current"): void {
    const fallback = this.#fallbackFor("workspaces");
    if (fallback) fallback.sendWorkspace(workspace);
    else this.send({ op: "workspace", workspace });
  }

  sendFocus(): void {
    if (this.fallbackForAll) this.fallbackForAll.sendFocus();
    else this.send({ op: "focus" });
  }

  sendStacking(side: "above" | "below", sibling: WindowId | null): void {
    if (this.fallbackForAll) return this.fallbackForAll.sendStacking(side, sibling);
    const stack = stackAround(this.view.windows, this.id, sibling);
    this.view.send(...restacking(stack, this.id, side, sibling));
  }

  *roundTrip(): Steps {
    // An exchange with the compositor is itself a round trip, so only requests through the fallback can be pending.
    if (this.fallback && (this.xid !== null || !this.facts?.frame)) yield* this.fallback.roundTrip();
  }

  /** Polls for moves until the result is disposed, if the compositor sends no events for them. */
  watchMoves(): Disposable {
    return this.view.watchMoves();
  }

  abstract [Symbol.dispose](): void;

  /** Sends an operation on this window, if the compositor has it. */
  protected send(operation: WindowOperation): void {
    const { facts } = this;
    if (facts) this.view.send({ ...operation, key: facts.key } as Operation);
  }

  // The fallback, if it is the one to provide a feature. `null` if the link provides it, or neither does.
  #fallbackFor(feature: Feature): ManagedWindow | null {
    const { fallbackForAll } = this;
    if (fallbackForAll) return fallbackForAll;
    const onlyFallbackHasIt = this.view.link.lacks[feature] && this.fallback?.missing(feature) === null;
    return onlyFallbackHasIt ? this.fallback : null;
  }
}

/** Why neither a link nor its fallback has a feature, or `null` if one of them has. */
export function missingFrom(link: Link, feature: Feature, fallback: Pick<Manager, "missing"> | null): string | null {
  const reason = link.lacks[feature];
  if (!reason || fallback?.missing(feature) === null) return null;
  return `on ${link.name}: ${reason}. ${link.remedies?.[feature] ?? "Use a desktop that has it."}`;
}
