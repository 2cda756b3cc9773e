import type { Observer } from "../backend/manager/manager.ts";
import { manager } from "../backend/mod.ts";
import { unlessUnreachable } from "../model/errors.ts";
import type { DesktopWindowEvents } from "../model/events.ts";
import { sameSize } from "../model/geometry/rect.ts";
import type { Rect } from "../model/geometry/types.ts";
import type { DesktopWindowOptions } from "../model/options/table.ts";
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

/** Options that have passed every check. */
export interface PreparedOptions extends Disposable {
  options: DesktopWindowOptions;
  /** Applies the window's own properties. It resolves when the window has followed its new constraints. */
  commit(options?: RequestOptions): Promise<void> | void;
}

/** The workings of a window, ours or another program's: its requests, its events and its end. */
export abstract class Controller implements Observer {
  /** The public object that stands for the window. */
  abstract readonly wrapper: object;
  abstract readonly driver: Driver;
  /** The emitter of the events that every window has. */
  abstract readonly common: Emitter<DesktopWindowEvents>;
  readonly requests: Requests<WindowTask> = new Requests(() => unlessUnreachable(() => this.announce()));
  /** Called after any change, and at the end. */
  readonly watchers: Set<() => void> = new Set();
  readonly normal: NormalGeometry = new NormalGeometry();
  #changes = 0;
  #interruption: Error | undefined;
  #last: { geometry: Geometry; state: WindowState } | null = null;
  #lastIdentity: string | undefined;
  #closed: PromiseWithResolvers<void> | undefined;

  abstract title(): string;
  abstract renamed(title: string): void;
  abstract lost(): void;
  /** The frame of the window that this one is transient for, if that is shown. */
  abstract parentFrame(): Rect | null;
  abstract close(options: RequestOptions): Promise<boolean>;
  /** Checks options, and keeps what they ask of the window's own properties ready to apply. */
  abstract prepare(options: unknown): PreparedOptions;

  /** What the window is to be like when it is next shown, or `null` while it is. */
  get nextShow(): Readonly<NextShow> | null {
    return null;
  }

  /** Whether it is one of our own windows that is not on screen. */
  get isHidden(): boolean {
    return this.nextShow !== null;
  }

  /** How often the window may have changed. */
  get changes(): number {
    return this.#changes;
  }

  /** Whether the window is gone. */
  get ended(): boolean {
    return this.#interruption !== undefined;
  }

  /** The error that the requests that were pending at the end got. */
  get interruption(): Error | undefined {
    return this.#interruption;
  }

  /** Notes a request for the next show of a hidden window. Throws `invalid` if it needs one that is shown. */
  remember(_request: WindowRequest): void {}

  /** Throws `unsupported` if the window cannot even be resized. */
  requireResizing(): void {}

  /** Waits for decorations that the window has asked for, which a placement has to count with. */
  *settleFrame(): Steps {}

  /** Resolves when the window is gone. */
  get closed(): Promise<void> {
    return this.ended ? Promise.resolve() : (this.#closed ??= Promise.withResolvers()).promise;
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
    return { size, frame: x === undefined || y === undefined || gravity !== "north-west" ? null : { x, y, ...size } };
  }

  /** The index of the monitor that has most of the window. */
  monitor(): number | null {
    this.assertAlive();
    return this.nextShow ? null : this.driver.monitor(manager().monitors());
  }

  info(): WindowInfo {
    const [identity, state, monitor] = [this.identity(), this.state(), this.monitor()];
    // Read last, since it is what notices that the window has gone in the meantime.
    const { size, frame } = this.geometry();
    const position = { x: frame?.x ?? null, y: frame?.y ?? null };
    return {
      ...identity,
      xid: this.driver.xid,
      ...position,
      ...size,
      frame,
      monitor,
      visible: !this.nextShow,
      ...state,
    };
  }

  identity(): Identity {
    this.assertAlive();
    return this.driver.identity();
  }

  changed(): void {
    this.#changes++;
    defer(this.#refresh);
  }

  /** Emits an event for each way in which the window differs from when this last ran. */
  announce(): void {
    if (this.ended) return;
    const before = this.#last;
    // Most managers change the state before the size, so in this order a maximized size is not taken for normal.
    const now = this.#last = this.nextShow
      ? null
      : this.unlessLost(() => ({ geometry: this.geometry(), state: this.state() }));
    if (now && !isSizedByManager(now.state) && !this.driver.stateMayFollow()) this.normal.see(now.geometry);
    if (now && before) {
      const { geometry: { frame, size }, state } = now;
      const was = before.geometry;
      if (frame && (frame.x !== was.frame?.x || frame.y !== was.frame.y)) {
        this.common.emit("move", { x: frame.x, y: frame.y });
      }
      if (!sameSize(size, was.size)) this.common.emit("resize", { ...size });
      if (JSON.stringify(state) !== JSON.stringify(before.state)) this.common.emit("state", structuredClone(state));
    }
    const focused = now?.state.focused ?? false;
    if (focused !== (before?.state.focused ?? false)) this.common.emit(focused ? "focus" : "blur", {});
    if (this.common.has("identity")) this.unlessLost(() => this.#announceIdentity());
    for (const watcher of [...this.watchers]) this.unlessLost(watcher);
  }

  /** Takes the window's identity as it is now for what the next `identity` event is measured against. */
  followIdentity(): void {
    this.#lastIdentity = undefined;
    this.#announceIdentity();
  }

  #announceIdentity(): void {
    const { wmClass, wmInstance, role, type } = this.identity();
    const [identity, before] = [{ wmClass, wmInstance, role, type }, this.#lastIdentity];
    this.#lastIdentity = JSON.stringify(identity);
    if (before !== undefined && before !== this.#lastIdentity) this.common.emit("identity", identity);
  }

  /** Takes the window as it is now for what the next events are measured against. */
  takeBaseline(): void {
    this.#last = { geometry: this.geometry(), state: this.state() };
  }

  /** Ends the window's requests and events. `release` runs in between, before anyone is told. */
  protected end(release: () => void): void {
    if (this.ended) return;
    this.#interruption = destroyed("window");
    this.requests.failAll(this.#interruption);
    this.driver[Symbol.dispose]();
    release();
    this.common.emit("closed", {});
    this.common.end();
    for (const watcher of [...this.watchers]) this.unlessLost(watcher);
    this.#closed?.resolve();
  }

  /** Runs after each batch of changes, once the events are out. */
  protected refreshed(): void {}

  readonly #refresh = (): void => {
    // A compositor that cannot be asked tells when it is back. Only a request has anyone to report that to.
    unlessUnreachable(() => this.announce());
    this.requests.check();
    if (!this.ended) unlessUnreachable(() => this.unlessLost(() => this.refreshed()));
  };

  /** What `read` gives, or `null` if the window goes while it runs. */
  unlessLost<T>(read: () => T): T | null {
    try {
      return read();
    } catch (error) {
      if (this.ended) return null;
      throw error;
    }
  }
}
