import { isUnreachable, unlessUnreachable } from "../../../model/errors.ts";
import { hex, nativeId, type WindowId } from "../../../model/state.ts";
import { disposable } from "../../../runtime/handle.ts";
import { resumePostponed, runningTask } from "../../../runtime/loop.ts";
import { withoutMark } from "../../title_mark.ts";
import { ALL_NEWS, type Link, type News, noMonitor, type Operation, type Snapshot, type WindowFacts } from "./link.ts";
import type { X11Windows } from "./x11_windows.ts";

/** A window with the id that it has above the manager. Its title has no mark. */
export interface KnownWindow extends WindowFacts {
  id: WindowId;
  /** The title as the compositor has it. */
  markedTitle: string;
}

/** Who is told of a compositor's news. */
export interface Watcher {
  /** Something about some window may have changed. */
  changed(): void;
  /** Called with each new reading, before anyone else looks at it. */
  read?(windows: ReadonlyMap<WindowId, KnownWindow>): void;
}

/** How long a reading counts as what is, at least. No other program can be started and heard from in less. */
const FRESH_MILLISECONDS = 1;
const POLL_MILLISECONDS = 100;
/** What is sent even with no monitor. GNOME Shell 43 aborts if it has to place a window then. */
const SAFE_WITHOUT_MONITOR: readonly Operation["op"][] = ["close", "forget"];

/** What is known of a compositor's desktop. It reads the desktop again for whoever asks, unless it has just done so. */
export class DesktopView {
  readonly link: Link;
  readonly #x11: X11Windows;
  readonly #watchers: Record<News, Set<Watcher>> = { windows: new Set(), screen: new Set() };
  // Our own windows that are hidden or destroyed, which the compositor may list for a moment longer.
  readonly #retired = new Set<string>();
  #snapshot: Snapshot = { windows: [] };
  #windows = new Map<WindowId, KnownWindow>();
  #freshUntil = -Infinity;
  #answeredTask: number | null = null;
  #linked = false;
  #lateWindows = 0;
  #newsCount = 0;
  #pollers = 0;
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(link: Link, x11: X11Windows) {
    [this.link, this.#x11] = [link, x11];
    link.listen((news) => this.#tell(news));
  }

  /** Whether the compositor has been there at some time. Until it has, our display's own manager stands in for it. */
  get linked(): boolean {
    if (!this.#linked && this.link.hasArrived()) {
      this.#linked = true;
      this.tellAll();
    }
    return this.#linked;
  }

  /** Whether windows can be read and placed just now. */
  get usable(): boolean {
    return this.linked && unlessUnreachable(() => this.snapshot.monitors?.length !== 0) === true;
  }

  /** Why they cannot, in whole sentences, or `null`. */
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
   * Throws `unavailable` unless the compositor answers. A deferred task that has had an answer goes on with that one, so
   * that events are told whole, and their listeners can read the windows that they are about.
   */
  requireAnswer(): void {
    if (performance.now() > this.#freshUntil) {
      if (this.#isAnsweredTask()) unlessUnreachable(() => this.#exchange([]));
      else this.#exchange([]);
    }
    if (!this.#snapshot.hidesWindows) this.#answeredTask = runningTask();
  }

  /** Notes that one of our native windows is on screen and has yet to be found in the list, until the result is disposed. */
  expectLateWindow(): Disposable {
    const stack = new DisposableStack();
    this.#lateWindows++;
    stack.defer(() => void this.#lateWindows--);
    return stack;
  }

  /** Whether a window may be such a one, which must not be taken for another program's meanwhile. */
  mayBeOursUnfound({ pid, xid }: KnownWindow): boolean {
    return this.#lateWindows > 0 && xid === null && pid === Deno.pid;
  }

  /** Has the compositor do some things. Throws `unavailable`. */
  send(...operations: Operation[]): void {
    if (operations.some(({ op }) => !SAFE_WITHOUT_MONITOR.includes(op))) this.#requireMonitor();
    this.#exchange(operations);
    for (const watcher of [...this.#watchers.windows, ...this.#watchers.screen]) watcher.changed();
  }

  /** Tells a watcher of one kind of news, until the result is disposed. */
  watch(news: News, watcher: Watcher): Disposable {
    this.#watchers[news].add(watcher);
    return disposable(() => this.#watchers[news].delete(watcher));
  }

  /** Looks for moves until the result is disposed, if the compositor does not tell of them. */
  watchMoves(): Disposable {
    const stack = new DisposableStack();
    if (!this.link.traits?.omitsMoveEvents) return stack;
    if (this.#pollers++ === 0) {
      this.#timer = setInterval(() => this.#tell("windows"), POLL_MILLISECONDS);
      Deno.unrefTimer(this.#timer);
    }
    stack.defer(() => void (--this.#pollers === 0 && clearInterval(this.#timer)));
    return stack;
  }

  /** Leaves a window out from now on. */
  retire(key: string): void {
    this.#retired.add(key);
    this.#freshUntil = -Infinity;
  }

  /** Tells every watcher that anything may have changed. */
  tellAll(): void {
    for (const news of ALL_NEWS) this.#tell(news);
  }

  #isAnsweredTask(): boolean {
    return this.#answeredTask !== null && this.#answeredTask === runningTask();
  }

  #requireMonitor(): void {
    if (this.snapshot.monitors?.length === 0) throw noMonitor(this.link.name);
  }

  #tell(news: News): void {
    this.#newsCount++;
    this.#freshUntil = -Infinity;
    resumePostponed();
    for (const watcher of [...this.#watchers[news]]) watcher.changed();
  }

  #exchange(operations: readonly Operation[]): void {
    const [started, newsCount] = [performance.now(), this.#newsCount];
    this.#freshUntil = -Infinity;
    const reading = this.link.exchange(operations);
    // A window that is only hidden from us must not be taken for closed.
    if (reading.hidesWindows) return void (this.#snapshot = reading);
    const snapshot = this.#snapshot = this.#x11.complete(reading);
    const present = new Set(snapshot.windows.map(({ key }) => key));
    for (const key of this.#retired) if (!present.has(key)) this.#retired.delete(key);
    const known = snapshot.windows.filter(({ key }) => !this.#retired.has(key)).map(identified);
    this.#windows = new Map(known.map((window) => [window.id, window]));
    // A reading that took long lasts as long, or going through many windows would read them all again for each.
    const now = performance.now();
    const lifetime = Math.max(FRESH_MILLISECONDS, Math.min(now - started, present.size / 10));
    // News that came meanwhile may be newer than the reading.
    if (newsCount === this.#newsCount) this.#freshUntil = now + lifetime;
    for (const watcher of [...this.#watchers.windows]) watcher.read?.(this.#windows);
  }
}

function identified(facts: WindowFacts): KnownWindow {
  const id = facts.xid === null ? nativeId(facts.key) : hex(facts.xid);
  return { ...facts, id, title: withoutMark(facts.title), markedTitle: facts.title };
}
