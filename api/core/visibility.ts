import { gtk } from "../../ffi/mod.ts";
import { display, manager } from "../backend/mod.ts";
import { GtkwinError, invalid, unlessUnreachable } from "../model/errors.ts";
import { isSizedByManager, type NextShow } from "../model/state.ts";
import { keepAlive } from "../runtime/loop.ts";
import type { Steps, Task } from "../runtime/pending_tasks.ts";
import { DEFAULT_TIMEOUT, type RequestOptions, untilAborted } from "../runtime/waiting.ts";
import { submit } from "./submitting.ts";
import type { Manner } from "./own_driver.ts";
import type { OwnController } from "./own_controller.ts";
import { showWatchers } from "./own_controllers.ts";
import { VISIBILITY, type WindowRequest } from "./request.ts";
import { stateRequest } from "./state_requests.ts";

/** Options of `show`. */
export interface ShowOptions extends RequestOptions {
  /** `false` leaves the keyboard focus where it is. X11 only. */
  focus?: boolean;
  /** `false` puts the window under the active one, and leaves the focus there. X11 only. */
  raise?: boolean;
}

// The first window also loads the theme, the fonts and perhaps OpenGL.
const FIRST_SHOW_TIMEOUT = 10_000;

/** Shows and hides one of our windows, and keeps the process alive in between. */
export class Visibility implements Disposable {
  readonly #controller: OwnController;
  /** Called just before the window is hidden. On Wayland its popups must go first, and GTK has no signal for that. */
  readonly beforeHide: Set<() => void> = new Set();
  #latest: { visible: boolean; done: Promise<void> } | undefined;
  #minimizing: Promise<void> | undefined;
  #nextShow: NextShow | null = { placement: {}, states: {} };
  #everShown = false;
  #release: (() => void) | undefined;

  constructor(controller: OwnController) {
    this.#controller = controller;
  }

  /** What the window is to be like when it is next shown, or `null` while it is. */
  get nextShow(): Readonly<NextShow> | null {
    return this.#nextShow;
  }

  /** Whether the window has ever been on screen. */
  get everShown(): boolean {
    return this.#everShown;
  }

  /** Notes a request for the next show. Throws `invalid` if it needs a window that is shown. */
  remember(request: WindowRequest): void {
    if (!request.remember) throw invalid(`Cannot ${request.verb} a window that is hidden. Show it first.`);
    if (this.#nextShow) request.remember(this.#nextShow);
  }

  /** Shows the window as its wishes say. */
  show({ focus = true, raise = true, ...options }: ShowOptions): Promise<void> {
    const timeout = options.timeout ?? (this.everShown ? DEFAULT_TIMEOUT : FIRST_SHOW_TIMEOUT);
    const task: Task = { steps: () => this.#show({ focus, raise }), expire: (waited) => this.#giveUp(waited) };
    return this.#change(true, task, { ...options, timeout });
  }

  /** Hides the window, and notes how it was for the next show. */
  hide(options: RequestOptions): Promise<void> {
    return this.#change(false, {
      steps: () => this.#hide(),
      expire(waited): void {
        throw new GtkwinError("timeout", `Waited ${waited} ms for the window manager to let go of the window.`);
      },
    }, options);
  }

  [Symbol.dispose](): void {
    this.#release?.();
    this.#release = undefined;
  }

  // A change that has begun goes on whether or not anyone waits, as a window cannot be left half shown. A second of the
  // same joins it, and so keeps its place before the requests that wait for it.
  #change(visible: boolean, task: Task, { timeout, signal }: RequestOptions): Promise<void> {
    const { requests } = this.#controller;
    if (this.#latest?.visible !== visible || !requests.task(VISIBILITY)) {
      const done = requests.submit(VISIBILITY, task, { timeout }).then(() => this.#minimizing);
      done.catch(() => {});
      this.#latest = { visible, done };
    }
    const { done } = this.#latest;
    return signal ? untilAborted(done, signal) : done;
  }

  *#show(manner: Manner): Steps {
    const controller = this.#controller;
    if (!controller.nextShow) return;
    display().requireSafeToShow();
    controller.realize();
    controller.normal.noteShow(controller.nextShow.placement, controller.geometryAtShow());
    this.#release ??= keepAlive();
    yield* controller.driver.show(controller.nextShow, manner);
    this.#shown();
  }

  #shown(): void {
    const controller = this.#controller;
    // GTK takes a window out of that state as it shows it. Like any other wish, this one may be refused.
    const minimize = controller.nextShow?.states.minimized && !controller.driver.missing("minimize");
    this.#nextShow = null;
    if (minimize && !controller.requests.task("minimized")) {
      this.#minimizing = submit(controller, stateRequest(controller, "minimized", true), {}).catch(() => {});
    }
    this.#everShown = true;
    [...showWatchers].forEach((watcher) => watcher(controller));
    unlessUnreachable(() => controller.announce());
    controller.emitter.emit("show", {});
  }

  #giveUp(waited: number): void {
    // It is on screen, though it has not come to rest.
    if (this.#controller.driver.onScreen()) return this.#shown();
    gtk.gtk_widget_set_visible(this.#controller.handle.pointer, 0);
    this[Symbol.dispose]();
    throw new GtkwinError("timeout", `Waited ${waited} ms for the window to appear. The window manager may be stuck.`);
  }

  *#hide(): Steps {
    const controller = this.#controller;
    const wasShown = !controller.nextShow;
    const nextShow = this.#nextShow ??= this.#asItIs();
    // What was asked before this and has not happened yet now waits for the next show.
    const keys = controller.requests.keys();
    for (const key of keys.slice(0, keys.indexOf(VISIBILITY))) {
      const request = controller.requests.task(key)?.request;
      request?.remember?.(nextShow);
      const error = request?.remember
        ? undefined
        : new GtkwinError("refused", `Cannot ${request?.verb} the window: it was hidden first.`);
      controller.requests.finish(key, error);
    }
    this[Symbol.dispose]();
    for (const callback of [...this.beforeHide]) callback();
    if (controller.ended) return;
    yield* controller.driver.hide();
    if (wasShown) controller.emitter.emit("hide", {});
  }

  #asItIs(): NextShow {
    const controller = this.#controller;
    const [geometry, state, index] = [controller.geometry(), controller.state(), controller.monitor()];
    const present = { ...geometry.size, x: geometry.frame?.x, y: geometry.frame?.y };
    const { maximized, alwaysOnTop, keepBelow, sticky, skipTaskbar, skipPager, fullscreen } = state;
    const monitor = manager().monitors()[index ?? -1];
    const spans = fullscreen && monitor &&
      (geometry.size.width > monitor.width || geometry.size.height > monitor.height);
    // Whoever shows a window wants to see it. So it is not minimized, and it keeps only a workspace that it was sent to.
    const elsewhere = state.workspace !== null && state.workspace !== manager().workspaces()?.current;
    const workspace = elsewhere ? state.workspace ?? undefined : undefined;
    const states = { maximized, alwaysOnTop, keepBelow, sticky, skipTaskbar, skipPager, workspace };
    // A desktop that tiles whatever is not placed will do so again.
    const tiledByDefault = state.tiled.length > 0 && controller.driver.missing("maximize");
    return {
      placement: tiledByDefault ? {} : isSizedByManager(state) ? controller.normal.placement : present,
      states: { ...states, fullscreen: spans && geometry.frame ? "all" : fullscreen },
      monitor: fullscreen ? monitor : undefined,
    };
  }
}
