import { manager } from "../backend/mod.ts";
import type { Controller } from "../core/controller.ts";
import { ownControllers, showWatchers } from "../core/own_controllers.ts";
import { unlessUnreachable } from "../model/errors.ts";
import type { DesktopWindowEvents } from "../model/events.ts";
import type { Point, Size } from "../model/geometry/types.ts";
import type { Monitor } from "../model/monitor.ts";
import { sameData } from "../model/same_data.ts";
import type { WindowState } from "../model/state.ts";
import type { Emitter } from "../runtime/emitter.ts";
import { disposable } from "../runtime/handle.ts";
import { defer, keepAlive } from "../runtime/loop.ts";
import type { DesktopWindow } from "../window/desktop_window.ts";
import { wrapperOf } from "../window/wrappers.ts";
import { shownWindows } from "./windows.ts";

/** An event about one window. */
export interface AboutWindow {
  /** The window: a `Window` if it is one of our own. */
  window: DesktopWindow;
}

/** The events of the desktop, by name. Those about a window cover every program's, and on bare Wayland ours. */
export interface DesktopEvents {
  /** A window came on screen for the first time. */
  opened: AboutWindow;
  /** A window is gone, so nothing can be read from it any more. */
  closed: AboutWindow;
  /** A window got the keyboard focus. */
  focused: AboutWindow;
  /** A window lost the keyboard focus. */
  unfocused: AboutWindow;
  /** A window's title changed. */
  renamed: AboutWindow & { title: string };
  /** A window's class, instance name, role or type changed. */
  identity: AboutWindow & DesktopWindowEvents["identity"];
  /** A window moved. */
  moved: AboutWindow & Point;
  /** A window changed size. */
  resized: AboutWindow & Size;
  /** A window's state changed. */
  state: AboutWindow & WindowState;
  /** A monitor came, went or changed, or its work area did. */
  monitors: { monitors: Monitor[] };
  /** Another workspace is on screen. Not on bare Wayland. */
  workspace: { workspace: number };
}

/** The events of the desktop that are about one window. */
export type TrackedEvent = Exclude<keyof DesktopEvents, "monitors" | "workspace">;

/** For each desktop event, the window event that is forwarded under its name. */
const FORWARDED = {
  renamed: "title",
  identity: "identity",
  moved: "move",
  resized: "resize",
  state: "state",
  focused: "focus",
  unfocused: "blur",
} as const;

/**
 * Forwards the events of every window to the desktop's listeners. It subscribes only to events that have a listener,
 * since some are costly: on sway, moves have to be polled for.
 */
export class WindowTracker {
  readonly #emitter: Emitter<DesktopEvents>;
  readonly #wanted = new Set<TrackedEvent>();
  readonly #tracked = new Map<Controller, Map<TrackedEvent, Disposable>>();
  readonly #stack: DisposableStack;

  constructor(emitter: Emitter<DesktopEvents>) {
    this.#emitter = emitter;
    // These get no "opened" event. They include our own windows that were shown once and are hidden now.
    const present = [...shownWindows(), ...[...ownControllers].filter((controller) => controller.visibility.everShown)];
    const stack = new DisposableStack();
    this.#stack = stack;
    stack.use(manager().watchWindows(() => defer(this.#scan)));
    stack.defer(keepAlive());
    showWatchers.add(this.#onOwnShown);
    stack.defer(() => showWatchers.delete(this.#onOwnShown));
    for (const controller of present) this.#track(controller);
  }

  /** Whether the tracker has stopped, which it does for good when no event is wanted any more. */
  get ended(): boolean {
    return this.#stack.disposed;
  }

  /** Forwards an event of every window until the result is disposed. */
  want(name: TrackedEvent): Disposable {
    this.#wanted.add(name);
    for (const controller of [...this.#tracked.keys()]) this.#forward(controller, name);
    return disposable(() => {
      this.#wanted.delete(name);
      for (const listeners of this.#tracked.values()) {
        // "closed" is how the tracker learns that a window is gone, so that listener stays until the tracker stops.
        let unwanted: TrackedEvent[] = [];
        if (this.#wanted.size === 0) unwanted = [...listeners.keys()];
        else if (name in FORWARDED) unwanted = [name];
        for (const each of unwanted) {
          listeners.get(each)?.[Symbol.dispose]();
          listeners.delete(each);
        }
      }
      if (this.#wanted.size === 0) this.#stack.dispose();
    });
  }

  // Starts to forward a window's events. Returns whether the window is new to the tracker, and still there.
  #track(controller: Controller): boolean {
    if (this.#tracked.has(controller) || this.ended) return false;
    const closing = controller.unlessEnded(() =>
      controller.commonEvents.on("closed", () => {
        this.#tracked.delete(controller);
        this.#emitter.emit("closed", { window: wrapperOf(controller) });
      })
    );
    if (!closing) return false;
    this.#tracked.set(controller, new Map([["closed", closing]]));
    for (const name of this.#wanted) this.#forward(controller, name);
    return !controller.ended;
  }

  #forward(controller: Controller, name: TrackedEvent): void {
    if (name === "opened" || name === "closed") return;
    const emit = (event: object): void =>
      this.#emitter.emit(name, { window: wrapperOf(controller), ...event } as never);
    const listener = controller.unlessEnded(() => controller.commonEvents.on(FORWARDED[name], emit));
    if (listener) this.#tracked.get(controller)?.set(name, listener);
  }

  // Tracks the windows that are new, and emits "opened" for each.
  readonly #scan = (): void => {
    if (this.ended) return;
    for (const controller of shownWindows()) {
      if (!this.#track(controller)) continue;
      // A new window may have got the focus before it was tracked, and then has no focus event to forward.
      const focused = controller.unlessEnded(() => controller.state().focused);
      this.#emitter.emit("opened", { window: wrapperOf(controller) });
      if (focused && !controller.ended) this.#emitter.emit("focused", { window: wrapperOf(controller) });
    }
  };

  readonly #onOwnShown = (controller: Controller): void => {
    // While the compositor is unreachable a listener could not read the window, so leave "opened" to a later scan.
    if (!unlessUnreachable(() => controller.state())) return defer(this.#scan);
    if (this.#track(controller)) this.#emitter.emit("opened", { window: wrapperOf(controller) });
  };
}

/** Emits an event whenever the data that `read` gives has changed, until the result is disposed. */
export function trackScreen<T>(read: () => T, emit: (value: T) => void): Disposable {
  const stack = new DisposableStack();
  // A copy is kept, since a listener may change the value that it is given.
  let last = structuredClone(unlessUnreachable(read));
  const compare = (): void => {
    if (stack.disposed) return;
    const value = read();
    if (sameData(value, last)) return;
    last = structuredClone(value);
    emit(value);
  };
  stack.use(manager().watchScreen(() => defer(compare)));
  stack.defer(keepAlive());
  return stack;
}
