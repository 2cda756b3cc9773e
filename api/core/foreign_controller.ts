import type { ForeignWindow } from "../backend/manager/manager.ts";
import { manager, managerWith } from "../backend/mod.ts";
import { GtkwinError } from "../model/errors.ts";
import type { DesktopWindowEvents } from "../model/events.ts";
import { logicalGeometry } from "../model/geometry/measures.ts";
import type { Rect } from "../model/geometry/types.ts";
import { checkForeignOptions } from "../model/options/table.ts";
import type { WindowId } from "../model/state.ts";
import { Emitter, type EmitterOptions } from "../runtime/emitter.ts";
import { disposable } from "../runtime/handle.ts";
import { keepAlive } from "../runtime/loop.ts";
import type { Steps } from "../runtime/pending_tasks.ts";
import { DEFAULT_TIMEOUT, type RequestOptions, waitOn } from "../runtime/waiting.ts";
import { submit } from "./submitting.ts";
import { Controller, type PreparedOptions } from "./controller.ts";
import { type CountingObserver, Driver } from "./driver.ts";
import { lookRequests } from "./look_requests.ts";
import { ownControllerById } from "./own_controllers.ts";
import { register } from "./registry.ts";

/** The other programs' windows that we know and that have not been found gone. */
export const foreignControllers: Map<WindowId, ForeignController> = new Map();

// The program may have no window of its own on screen, so each listener has to keep the main loop running.
const follow = (controller: ForeignController): Disposable => controller.follow();
const followMoves = (controller: ForeignController): Disposable => {
  using stack = new DisposableStack();
  stack.use(controller.follow());
  stack.use(controller.driver.watchMoves());
  return stack.move();
};
const EVENTS: EmitterOptions<DesktopWindowEvents, ForeignController> = {
  what: "window",
  sources: {
    title: follow,
    identity(controller) {
      controller.takeIdentityBaseline();
      return controller.follow();
    },
    move: followMoves,
    resize: followMoves,
    state: follow,
    focus: follow,
    blur: follow,
    closed: follow,
  },
};

class ForeignDriver extends Driver {
  readonly managed: ForeignWindow;

  constructor(managed: ForeignWindow, observer: CountingObserver) {
    super(observer);
    this.managed = managed;
  }
}

/** The controller of another program's window. */
export class ForeignController extends Controller {
  readonly wrapper: object;
  readonly commonEvents: Emitter<DesktopWindowEvents> = new Emitter(EVENTS, this);
  #driver!: ForeignDriver;
  #title = "";
  #followers = 0;
  #awaitingClose = false;

  private constructor(wrapper: object) {
    super();
    this.wrapper = wrapper;
  }

  /** Starts to follow a window, or gives `undefined` if there is none with this id. */
  static create(id: WindowId, wrapper: object): ForeignController | undefined {
    const controller = new ForeignController(wrapper);
    const managed = managerWith("foreignWindows").follow(id, controller);
    if (!managed) return undefined;
    controller.#driver = new ForeignDriver(managed, controller);
    register(wrapper, controller);
    foreignControllers.set(id, controller);
    return controller;
  }

  get driver(): ForeignDriver {
    return this.#driver;
  }

  override get closed(): Promise<void> {
    // The listener does nothing. Having one keeps the main loop running until the window closes.
    if (!this.#awaitingClose) this.unlessEnded(() => this.commonEvents.on("closed", () => {}));
    this.#awaitingClose = true;
    return super.closed;
  }

  /** Keeps events coming until the result is disposed. */
  follow(): Disposable {
    // Events are for changes from now on. While the title has a listener, the stored title is up to date already.
    if (!this.commonEvents.has("title")) this.#title = this.title();
    if (this.#followers === 0) this.takeBaseline();
    this.#followers++;
    const release = keepAlive();
    return disposable(() => {
      this.#followers--;
      if (this.#followers === 0) this.normalGeometry.forget();
      release();
    });
  }

  // Reading a window takes a round trip, so skip it while nothing listens to the window or waits for it.
  override changed(): void {
    if (this.#followers > 0 || this.watchers.size > 0 || this.requests.keys().length > 0) super.changed();
  }

  // Emits the events for what has changed. The recorded normal (unmaximized) geometry goes stale unless every change
  // is seen, so it is kept only while there are listeners.
  override emitChanges(): void {
    if (this.#followers > 0 || this.watchers.size > 0) super.emitChanges();
    if (this.#followers === 0) this.normalGeometry.forget();
  }

  override requireResizing(): void {
    // The `position` feature covers resizing too: a desktop lets us do both to another program's window, or neither.
    const reason = this.driver.missing("position");
    if (reason) throw new GtkwinError("unsupported", `Cannot resize another program's window ${reason}`);
  }

  // A Wayland compositor does not report what has changed, so the title is read again after each change.
  protected override afterChanges(): void {
    if (this.commonEvents.has("title")) this.renamed(this.title());
  }

  title(): string {
    const { title } = this.identity();
    this.assertAlive();
    return title;
  }

  // The manager is asked directly, since the main loop may not have been running when the window was destroyed.
  override gone(): boolean {
    if (!this.ended && !this.driver.managed.exists()) this.lost();
    return this.ended;
  }

  /** Emits `title`, if the title differs from the last one seen. */
  renamed(title: string): void {
    if (title === this.#title) return;
    this.#title = title;
    this.commonEvents.emit("title", { title });
  }

  /** Ends the controller of a window that is gone. */
  lost(): void {
    this.end(() => foreignControllers.delete(this.driver.managed.id));
  }

  parentFrame(): Rect | null {
    const id = this.driver.parentId();
    if (!id) return null;
    const known = ownControllerById(id) ?? foreignControllers.get(id);
    if (known) return known.geometry().frame;
    // The parent is followed only to measure it once, so its observer ignores everything.
    using parent = manager().follow(id, { changed() {}, renamed() {}, lost() {} });
    const measures = parent?.measure();
    return measures?.positionKnown ? logicalGeometry(measures).frame : null;
  }

  /** Asks the window to close. Resolves with `true` once it is gone, and rejects with `refused` if it stays. */
  close({ timeout = DEFAULT_TIMEOUT, signal }: RequestOptions): Promise<boolean> {
    return waitOn<boolean>(
      (resolve) => {
        using stack = new DisposableStack();
        stack.use(this.commonEvents.on("closed", () => resolve(true)));
        this.driver.managed.sendClose();
        return stack.move();
      },
      { timeout, signal },
      () => {
        if (!this.driver.managed.exists()) return true;
        throw new GtkwinError(
          "refused",
          `Cannot close the window: asked it to, and after ${timeout} ms it is still open. It may be asking its user.`,
        );
      },
    );
  }

  /** Checks options. The result's `commit` sets the title, decorations, opacity and urgency among them. */
  prepare(given: unknown): PreparedOptions {
    const options = checkForeignOptions(given);
    const requests = lookRequests(this.driver.managed, options);
    const commit = (request: RequestOptions = {}): Promise<void> => {
      if (options.title !== undefined) this.#retitle(options.title);
      return Promise.all(requests.map((each) => submit(this, each, request))).then(() => {});
    };
    return { options, commit, [Symbol.dispose]() {} };
  }

  // Waits until no request to add or remove the title bar is pending.
  override *settleFrame(): Steps {
    yield () => !this.requests.task("decorated");
  }

  #retitle(title: string): void {
    this.driver.managed.sendTitle(title);
    if (this.title() !== title) throw new GtkwinError("refused", "Cannot set the title: the program put its own back.");
    this.renamed(title);
  }
}
