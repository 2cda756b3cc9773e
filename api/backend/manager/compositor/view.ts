import { isUnreachable, unlessUnreachable } from "../../../model/errors.ts";
import { hex, nativeId, type WindowId } from "../../../model/state.ts";
import { disposable } from "../../../runtime/handle.ts";
import { resumePostponed, runningTask } from "../../../runtime/loop.ts";
import { withoutMark } from "../../title_mark.ts";
import {
  ALL_CHANGES,
  type Change,
  type Link,
  noMonitor,
  type Operation,
  type Snapshot,
  type WindowFacts,
} from "./link.ts";
import type { X11Windows } from "./x11_windows.ts";

/** A compositor's window with gtkwin's id for it. `title` lacks the invisible mark that we find ours by. */
export interface KnownWindow extends WindowFacts {
  id: WindowId;
  /** The title as the compositor has it. */
  markedTitle: string;
}

/** Receives a compositor's change notifications. */
export interface Watcher {
  /** Something about some window may have changed. */
  changed(): void;
  /** Called with each new snapshot's windows, before the code that asked for the snapshot sees them. */
  read?(windows: ReadonlyMap<WindowId, KnownWindow>): void;
}

/** The least time for which a snapshot is reused. No other program could be started and change a window in less. */
const FRESH_MILLISECONDS = 1;
/** A slow snapshot is reused for longer, up to the number of windows divided by this, in milliseconds. */
const WINDOWS_PER_FRESH_MILLISECOND = 10;
const POLL_MILLISECONDS = 100;
/** The operations that are sent even with no monitor. GNOME Shell 43 aborts if it has to place a window then. */
const SAFE_WITHOUT_MONITOR: readonly Operation["op"][] = ["close", "forget", "preset"];

/** A short-lived cache of a compositor's desktop. Its getters fetch a new snapshot unless the last is still fresh. */
export class DesktopView {
  readonly link: Link;
  readonly #x11: X11Windows;
  readonly #watchers: Record<Change, Set<Watcher>> = { windows: new Set(), screen: new Set() };
  // Our own windows that are hidden or destroyed, which the compositor may list for a moment longer.
  readonly #retired = new Set<string>();
  #snapshot: Snapshot = { windows: [] };
  #windows = new Map<WindowId, KnownWindow>();
  #freshUntil = -Infinity;
  /** The deferred task that last got a complete snapshot. See `requireAnswer`. */
  #answeredTask: number | null = null;
  #linked = false;
  #lateWindows = 0;
  #changeCount = 0;
  #pollers = 0;
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(link: Link, x11: X11Windows) {
    this.link = link;
    this.#x11 = x11;
    link.listen((change) => this.#notify(change));
  }

  /** Whether the compositor has ever been reached. Until then, the EWMH or GTK manager serves in its place. */
  get linked(): boolean {
    if (!this.#linked && this.link.hasArrived()) {
      this.#linked = true;
      this.notifyAll();
    }
    return this.#linked;
  }

  /** Whether windows can be read and placed just now. */
  get usable(): boolean {
    // A compositor that does not report monitors at all is taken to have some.
    const hasMonitor = (): boolean => this.snapshot.monitors?.length !== 0;
    return this.linked && unlessUnreachable(hasMonitor) === true;
  }

  /** Why windows cannot be read and placed just now, in whole sentences, or `null`. */
  problem(): string | null {
    if (!this.linked) return this.link.whyAbsent();
    try {
      this.#requireMonitor();
      return null;
    } catch (error) {
      if (isUnreachable(error)) return error.message;
      throw error;
    }
  }

  /** The desktop as it is. Throws `unavailable`. */
  get snapshot(): Snapshot {
    this.requireAnswer();
    return this.#snapshot;
  }

  /** The windows as they are, from the bottom of the stack to the top. Throws `unavailable`. */
  get windows(): ReadonlyMap<WindowId, KnownWindow> {
    if (this.snapshot.hidesWindows && !this.#isAnsweredTask()) throw noMonitor(this.link.name);
    return this.#windows;
  }

  /** The desktop as it was last read. */
  get lastSnapshot(): Snapshot {
    return this.#snapshot;
  }

  /** The compositor's units to a logical pixel. */
  get unit(): number {
    return this.snapshot.unit ?? 1;
  }

  /**
   * Refreshes a stale snapshot, and throws `unavailable` if the compositor does not answer. A deferred task that has
   * already had an answer keeps the old snapshot instead, so that it can finish emitting its events, and their
   * listeners can still read the windows.
   */
  requireAnswer(): void {
    if (performance.now() > this.#freshUntil) {
      if (this.#isAnsweredTask()) unlessUnreachable(() => this.#exchange([]));
      else this.#exchange([]);
    }
    if (!this.#snapshot.hidesWindows) this.#answeredTask = runningTask();
  }

  /**
   * Notes that a window of ours is on screen but not yet found in the compositor's list, until the result is disposed.
   */
  expectLateWindow(): Disposable {
    const stack = new DisposableStack();
    this.#lateWindows++;
    stack.defer(() => {
      this.#lateWindows--;
    });
    return stack;
  }

  /**
   * Whether a listed window may be one that `expectLateWindow` waits for, and so must not pass for another program's.
   */
  mayBeLateWindow({ pid, xid }: KnownWindow): boolean {
    return this.#lateWindows > 0 && xid === null && pid === Deno.pid;
  }

  /** Sends operations to the compositor, and then notifies every watcher. Throws `unavailable`. */
  send(...operations: Operation[]): void {
    if (operations.some(({ op }) => !SAFE_WITHOUT_MONITOR.includes(op))) this.#requireMonitor();
    this.#exchange(operations);
    for (const watcher of [...this.#watchers.windows, ...this.#watchers.screen]) watcher.changed();
  }

  /** Notifies a watcher of one kind of change, until the result is disposed. */
  watch(change: Change, watcher: Watcher): Disposable {
    this.#watchers[change].add(watcher);
    return disposable(() => this.#watchers[change].delete(watcher));
  }

  /** Polls for moves until the result is disposed, if the compositor sends no events for them. */
  watchMoves(): Disposable {
    const stack = new DisposableStack();
    if (!this.link.traits?.omitsMoveEvents) return stack;
    this.#pollers++;
    if (this.#pollers === 1) {
      this.#timer = setInterval(() => this.#notify("windows"), POLL_MILLISECONDS);
      Deno.unrefTimer(this.#timer);
    }
    stack.defer(() => {
      this.#pollers--;
      if (this.#pollers === 0) clearInterval(this.#timer);
    });
    return stack;
  }

  /** Leaves a window that we have hidden out of `windows`, though the compositor may list it for a moment longer. */
  retire(key: string): void {
    this.#retired.add(key);
    this.#freshUntil = -Infinity;
  }

  /** Tells every watcher that anything may have changed. */
  notifyAll(): void {
    for (const change of ALL_CHANGES) this.#notify(change);
  }

  // Whether the deferred task that is running has already had a complete snapshot.
  #isAnsweredTask(): boolean {
    return this.#answeredTask !== null && this.#answeredTask === runningTask();
  }

  #requireMonitor(): void {
    if (this.snapshot.monitors?.length === 0) throw noMonitor(this.link.name);
  }

  #notify(change: Change): void {
    this.#changeCount++;
    this.#freshUntil = -Infinity;
    resumePostponed();
    for (const watcher of [...this.#watchers[change]]) watcher.changed();
  }

  // Sends the operations and stores the snapshot that comes back. With no operations it only reads.
  #exchange(operations: readonly Operation[]): void {
    const started = performance.now();
    const changesBefore = this.#changeCount;
    this.#freshUntil = -Infinity;
    const reading = this.link.exchange(operations);
    if (reading.hidesWindows) {
      // Keep the old list of windows, or those that the compositor leaves out would be taken for closed.
      this.#snapshot = reading;
      return;
    }
    this.#snapshot = this.#x11.complete(reading);
    const present = new Set(this.#snapshot.windows.map(({ key }) => key));
    this.#indexWindows(present);
    // A slow snapshot is reused for as long as it took. Otherwise a loop over many windows would fetch one for each.
    const now = performance.now();
    const longest = present.size / WINDOWS_PER_FRESH_MILLISECOND;
    const lifetime = Math.max(FRESH_MILLISECONDS, Math.min(now - started, longest));
    // A change that was reported during the exchange may be newer than the snapshot, which then stays stale.
    if (changesBefore === this.#changeCount) this.#freshUntil = now + lifetime;
    for (const watcher of [...this.#watchers.windows]) watcher.read?.(this.#windows);
  }

  #indexWindows(presentKeys: ReadonlySet<string>): void {
    for (const key of this.#retired) {
      if (!presentKeys.has(key)) this.#retired.delete(key);
    }
    const known = this.#snapshot.windows.filter(({ key }) => !this.#retired.has(key)).map(identified);
    this.#windows = new Map(known.map((window) => [window.id, window]));
  }
}

function identified(facts: WindowFacts): KnownWindow {
  const id = facts.xid === null ? nativeId(facts.key) : hex(facts.xid);
  return { ...facts, id, title: withoutMark(facts.title), markedTitle: facts.title };
}
