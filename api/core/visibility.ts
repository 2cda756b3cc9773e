import { gtk } from "../../ffi/mod.ts";
import { display, manager } from "../backend/mod.ts";
import { GtkwinError, invalid, unlessUnreachable } from "../model/errors.ts";
import type { Placement } from "../model/geometry/placement.ts";
import { isSizedByManager, type NextShow } from "../model/state.ts";
import { keepAlive } from "../runtime/loop.ts";
import type { Steps, Task } from "../runtime/pending_tasks.ts";
import { DEFAULT_TIMEOUT, type RequestOptions, untilAborted } from "../runtime/waiting.ts";
import { submit } from "./submitting.ts";
import type { Activation } from "./own_driver.ts";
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
  // The last show or hide that was asked for.
  #latest: { visible: boolean; done: Promise<void> } | undefined;
  // The minimize that follows the show of a window that is to start minimized. The show's promise waits for it.
  #minimizing: Promise<void> | undefined;
  #nextShow: NextShow | null = { placement: {}, states: {} };
  #everShown = false;
  // Ends the keep-alive that a shown window holds.
  #release: (() => void) | undefined;

  constructor(controller: OwnController) {
    this.#controller = controller;
  }

  /** The placement and states that a hidden window is to be shown with. `null` while the window is shown. */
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

  /** Shows the window with the placement and states in `nextShow`. */
  show({ focus = true, raise = true, ...options }: ShowOptions): Promise<void> {
    const timeout = options.timeout ?? (this.everShown ? DEFAULT_TIMEOUT : FIRST_SHOW_TIMEOUT);
    const task: Task = { steps: () => this.#show({ focus, raise }), expire: (waited) => this.#showTimedOut(waited) };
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

  /** Stops keeping the process alive. It is also called at each hide, and the object stays usable. */
  [Symbol.dispose](): void {
    this.#release?.();
    this.#release = undefined;
  }

  // A show or hide goes on even if its caller aborts, as a window cannot be left half shown. A second call of the same
  // kind shares the first one's promise, so that the requests that are queued behind the first stay behind it.
  #change(visible: boolean, task: Task, { timeout, signal }: RequestOptions): Promise<void> {
    const { requests } = this.#controller;
    if (this.#latest?.visible !== visible || !requests.task(VISIBILITY)) {
      const done = requests.submit(VISIBILITY, task, { timeout }).then(() => this.#minimizing);
      // If every caller has aborted, a later failure must not be reported as an unhandled rejection.
      done.catch(() => {});
      this.#latest = { visible, done };
    }
    const { done } = this.#latest;
    return signal ? untilAborted(done, signal) : done;
  }

  *#show(activation: Activation): Steps {
    const controller = this.#controller;
    if (!controller.nextShow) return;
    display().requireSafeToShow();
    controller.realize();
    controller.normalGeometry.noteShow(controller.nextShow.placement, controller.geometryAtShow());
    this.#release ??= keepAlive();
    yield* controller.driver.show(controller.nextShow, activation);
    this.#shown();
  }

  #shown(): void {
    const controller = this.#controller;
    // GTK unminimizes a window as it shows it, so minimize afterwards. A refusal does not fail the show.
    const minimize = controller.nextShow?.states.minimized && !controller.driver.missing("minimize");
    this.#nextShow = null;
    if (minimize && !controller.requests.task("minimized")) {
      this.#minimizing = submit(controller, stateRequest(controller, "minimized", true), {}).catch(() => {});
    }
    this.#everShown = true;
    for (const watcher of [...showWatchers]) watcher(controller);
    unlessUnreachable(() => controller.emitChanges());
    controller.emitter.emit("show", {});
  }

  #showTimedOut(waited: number): void {
    // A window that is on screen counts as shown, even if its geometry is still changing.
    if (this.#controller.driver.onScreen()) return this.#shown();
    gtk.gtk_widget_set_visible(this.#controller.handle.pointer, 0);
    this[Symbol.dispose]();
    throw new GtkwinError("timeout", `Waited ${waited} ms for the window to appear. The window manager may be stuck.`);
  }

  *#hide(): Steps {
    const controller = this.#controller;
    const wasShown = !controller.isHidden;
    this.#nextShow ??= this.#captureForNextShow();
    this.#deferEarlierRequests(this.#nextShow);
    this[Symbol.dispose]();
    for (const callback of [...this.beforeHide]) callback();
    if (controller.ended) return;
    yield* controller.driver.hide();
    if (wasShown) controller.emitter.emit("hide", {});
  }

  // Ends the requests that were pending before the hide: each is kept for the next show if it can be, and else refused.
  #deferEarlierRequests(nextShow: NextShow): void {
    const { requests } = this.#controller;
    const keys = requests.keys();
    for (const key of keys.slice(0, keys.indexOf(VISIBILITY))) {
      const request = requests.task(key)?.request;
      if (request?.remember) {
        request.remember(nextShow);
        requests.finish(key);
      } else {
        requests.finish(key, new GtkwinError("refused", `Cannot ${request?.verb} the window: it was hidden first.`));
      }
    }
  }

  #captureForNextShow(): NextShow {
    const controller = this.#controller;
    const geometry = controller.geometry();
    const state = controller.state();
    const index = controller.monitor();
    const present = { ...geometry.size, x: geometry.frame?.x, y: geometry.frame?.y };
    const { maximized, alwaysOnTop, keepBelow, sticky, skipTaskbar, skipPager, fullscreen } = state;
    const monitor = manager().monitors()[index ?? -1];
    const spansMonitors = fullscreen && monitor &&
      (geometry.size.width > monitor.width || geometry.size.height > monitor.height);
    // A window is shown in order to be seen, so `minimized` is not kept. Its workspace is kept only if that is not the
    // current one, which means that the window was sent there.
    const elsewhere = state.workspace !== null && state.workspace !== manager().workspaces()?.current;
    const workspace = elsewhere ? state.workspace ?? undefined : undefined;
    const states = { maximized, alwaysOnTop, keepBelow, sticky, skipTaskbar, skipPager, workspace };
    // A desktop that tiles windows by default (sway) tiles this one again if it is shown with no placement.
    // Such a desktop has no maximized state, which tells it from one where the user snapped the window to an edge.
    const tiledByDefault = state.tiled.length > 0 && controller.driver.missing("maximize");
    let placement: Placement = present;
    if (tiledByDefault) placement = {};
    else if (isSizedByManager(state)) placement = controller.normalGeometry.placement; // As it was before it was maximized.
    return {
      placement,
      states: { ...states, fullscreen: spansMonitors && geometry.frame ? "all" : fullscreen },
      monitor: fullscreen ? monitor : undefined,
    };
  }
}
