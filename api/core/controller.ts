import type { Observer } from "../backend/manager/manager.ts";
import { unlessUnreachable } from "../model/errors.ts";
import type { DesktopWindowEvents } from "../model/events.ts";
import { sameSize } from "../model/geometry/rect.ts";
import type { Rect } from "../model/geometry/types.ts";
import type { DesktopWindowOptions } from "../model/options/table.ts";
import { sameData } from "../model/same_data.ts";
import {
  type Geometry,
  type Identity,
  isSizedByManager,
  type NextShow,
  type WindowInfo,
  type WindowState,
} from "../model/state.ts";
import type { Emitter } from "../runtime/emitter.ts";
import { destroyed } from "../runtime/handle.ts";
import { defer, wakeLoop } from "../runtime/loop.ts";
import { Requests, type Steps } from "../runtime/pending_tasks.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import type { Driver } from "./driver.ts";
import { NormalGeometry } from "./normal_geometry.ts";
import type { WindowRequest, WindowTask } from "./request.ts";

interface Snapshot {
  geometry: Geometry;
  state: WindowState;
}

/** Options that have passed every check. */
export interface PreparedOptions extends Disposable {
  options: DesktopWindowOptions;
  /** Applies the window's own properties. It resolves when the window has followed its new constraints. */
  commit(options?: RequestOptions): Promise<void> | void;
}

/** What is behind a public window object, ours or another program's: its pending requests, its events and its end. */
export abstract class Controller implements Observer {
  /** The public object that stands for the window. */
  abstract readonly wrapper: object;
  abstract readonly driver: Driver;
  /** The emitter of the events that are common to our own windows and other programs'. */
  abstract readonly commonEvents: Emitter<DesktopWindowEvents>;
  /** The pending requests. The events for a request's effects are emitted before its promise resolves. */
  readonly requests: Requests<WindowTask> = new Requests(() => unlessUnreachable(() => this.emitChanges()));
  /** Called after any change, and at the end. */
  readonly watchers: Set<() => void> = new Set();
  /** The geometry that the window has while it is neither maximized nor fullscreen. */
  readonly normalGeometry: NormalGeometry = new NormalGeometry();
  #changes = 0;
  #interruption: Error | undefined;
  #last: Snapshot | null = null;
  #lastIdentity: DesktopWindowEvents["identity"] | undefined;
  #closed: PromiseWithResolvers<void> | undefined;

  abstract title(): string;
  /** Called by the manager when someone has written the window's title. */
  abstract renamed(title: string): void;
  /** Called when the window is found to be gone. Ends the controller. */
  abstract lost(): void;
  /** The frame of the window that this one is transient for, if that is shown. */
  abstract parentFrame(): Rect | null;
  /** Asks the window to close, and resolves with whether it did. */
  abstract close(options: RequestOptions): Promise<boolean>;
  /** Checks options, and keeps what they ask of the window's own properties ready to apply. */
  abstract prepare(options: unknown): PreparedOptions;

  /** The placement and states that a hidden window is to be shown with. `null` while the window is shown. */
  get nextShow(): Readonly<NextShow> | null {
    return null;
  }

  /** Whether the window is hidden, as only our own windows can be. A minimized window is not hidden. */
  get isHidden(): boolean {
    return this.nextShow !== null;
  }

  /** How many times the manager has reported that the window may have changed. */
  get changes(): number {
    return this.#changes;
  }

  /** Whether the window is gone. */
  get ended(): boolean {
    return this.#interruption !== undefined;
  }

  /** The error with which pending requests were rejected when the window went. `undefined` until then. */
  get interruption(): Error | undefined {
    return this.#interruption;
  }

  /** Notes a request for the next show of a hidden window. Throws `invalid` if it needs one that is shown. */
  remember(_request: WindowRequest): void {}

  /** Throws `unsupported` for another program's window on a desktop that cannot resize it. Our own always can be. */
  requireResizing(): void {}

  /** Waits for a pending change of decorations, since a placement depends on their size. */
  *settleFrame(): Steps {}

  /** Resolves when the window is gone. */
  get closed(): Promise<void> {
    if (this.ended) return Promise.resolve();
    this.#closed ??= Promise.withResolvers();
    return this.#closed.promise;
  }

  /** Whether the window is gone, even if no event has said so yet. */
  gone(): boolean {
    return this.ended;
  }

  /** Throws `destroyed` if the window is gone. */
  assertAlive(): void {
    if (this.gone()) throw destroyed("window");
    wakeLoop();
  }

  geometry(): Geometry {
    this.assertAlive();
    return this.driver.geometry();
  }

  state(): WindowState {
    this.assertAlive();
    return this.driver.state();
  }

  /** The geometry that a hidden window is to be shown with, as far as it can be told beforehand. */
  geometryAtShow(): Geometry {
    const { size } = this.geometry();
    const { x, y, gravity = "north-west" } = this.nextShow?.placement ?? {};
    const cornerIsKnown = x !== undefined && y !== undefined && gravity === "north-west";
    return { size, frame: cornerIsKnown ? { x, y, ...size } : null };
  }

  /** The index of the monitor that has most of the window. */
  monitor(): number | null {
    this.assertAlive();
    return this.isHidden ? null : this.driver.monitor();
  }

  info(): WindowInfo {
    const identity = this.identity();
    const state = this.state();
    // The geometry is read last, since that read throws if the window has gone during the other reads.
    const { size, frame } = this.geometry();
    const monitor = this.isHidden ? null : this.driver.monitor(frame);
    const position = { x: frame?.x ?? null, y: frame?.y ?? null };
    return {
      ...identity,
      xid: this.driver.xid,
      ...position,
      ...size,
      frame,
      monitor,
      visible: !this.isHidden,
      ...state,
    };
  }

  identity(): Identity {
    this.assertAlive();
    return this.driver.identity();
  }

  /** Called when the window may have changed. Schedules its events, and a check of its pending requests. */
  changed(): void {
    this.#changes++;
    defer(this.#refresh);
  }

  /** Emits an event for each way in which the window differs from when this last ran. */
  emitChanges(): void {
    if (this.ended) return;
    const before = this.#last;
    const now = this.isHidden ? null : this.unlessEnded(() => this.#snapshot());
    this.#last = now;
    // Record the geometry as the normal one, unless it may belong to a maximized, fullscreen or tiled state.
    if (now && !isSizedByManager(now.state) && !this.driver.stateMayFollow()) this.normalGeometry.see(now.geometry);
    if (now && before) this.#emitDifferences(before, now);
    const focused = now?.state.focused ?? false;
    if (focused !== (before?.state.focused ?? false)) this.commonEvents.emit(focused ? "focus" : "blur", {});
    if (this.commonEvents.has("identity")) this.unlessEnded(() => this.#emitIdentityChange());
    for (const watcher of [...this.watchers]) this.unlessEnded(watcher);
  }

  /** Records the window's present identity, so that the next `identity` event is for a change from now on. */
  takeIdentityBaseline(): void {
    this.#lastIdentity = undefined;
    this.#emitIdentityChange();
  }

  #snapshot(): Snapshot {
    // Most managers change the state before the size. Reading the size first keeps a maximized size from being
    // paired with a state that is not maximized yet.
    return { geometry: this.geometry(), state: this.state() };
  }

  #emitDifferences(before: Snapshot, now: Snapshot): void {
    const { frame, size } = now.geometry;
    const oldFrame = before.geometry.frame;
    if (frame && (frame.x !== oldFrame?.x || frame.y !== oldFrame.y)) {
      this.commonEvents.emit("move", { x: frame.x, y: frame.y });
    }
    if (!sameSize(size, before.geometry.size)) this.commonEvents.emit("resize", { ...size });
    if (!sameData(now.state, before.state)) this.commonEvents.emit("state", structuredClone(now.state));
  }

  #emitIdentityChange(): void {
    const { wmClass, wmInstance, role, type } = this.identity();
    const identity = { wmClass, wmInstance, role, type };
    const before = this.#lastIdentity;
    this.#lastIdentity = identity;
    if (before !== undefined && !sameData(before, identity)) this.commonEvents.emit("identity", { ...identity });
  }

  /** Records the window's present geometry and state, so that the next events are for changes from now on. */
  takeBaseline(): void {
    this.#last = this.#snapshot();
  }

  /** Rejects the pending requests, calls `release` to free the window, and then emits `closed`. */
  protected end(release: () => void): void {
    if (this.ended) return;
    this.#interruption = destroyed("window");
    this.requests.failAll(this.#interruption);
    this.driver[Symbol.dispose]();
    release();
    this.commonEvents.emit("closed", {});
    this.commonEvents.end();
    for (const watcher of [...this.watchers]) this.unlessEnded(watcher);
    this.#closed?.resolve();
  }

  /** Runs after each batch of changes, once the events are out. */
  protected afterChanges(): void {}

  readonly #refresh = (): void => {
    // An unreachable compositor is no error here: it reports a change when it is back. Pending requests do fail.
    unlessUnreachable(() => this.emitChanges());
    this.requests.check();
    if (!this.ended) unlessUnreachable(() => this.unlessEnded(() => this.afterChanges()));
  };

  /** What `read` gives, or `null` if the window goes while it runs. */
  unlessEnded<T>(read: () => T): T | null {
    try {
      return read();
    } catch (error) {
      if (this.ended) return null;
      throw error;
    }
  }
}
