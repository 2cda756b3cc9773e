import type { ForeignDriver } from "../backend/backend.ts";
import { requireScreen } from "../backend/select.ts";
import { GtkwinError } from "../errors.ts";
import type { Rect } from "../geometry/types.ts";
import type { OptionSpec } from "../options/spec.ts";
import { checkOptions, windowOptions } from "../options/table.ts";
import { Emitter, type EmitterOptions } from "../runtime/emitter.ts";
import { disposable } from "../runtime/handle.ts";
import { hold } from "../runtime/loop.ts";
import { DEFAULT_TIMEOUT, type RequestOptions, waitOn } from "../runtime/waiting.ts";
import { Controller } from "./controller.ts";
import { DesktopWindow } from "./desktop_window.ts";
import type { DesktopWindowEvents } from "./events.ts";
import { ownWindows, register } from "./registry.ts";

const foreignWindows = new Map<number, ForeignController>();

// No window of ours may be shown, so a listener has to keep the main loop going itself.
const follow = (controller: ForeignController): Disposable => controller.follow();
const EVENTS: EmitterOptions<DesktopWindowEvents, ForeignController> = {
  what: "window",
  sources: { title: follow, move: follow, resize: follow, state: follow, focus: follow, blur: follow, closed: follow },
};

/** The controller of the window with an X id, ours or another program's, or `undefined` if there is none. */
export function controllerById(xid: number): Controller | undefined {
  for (const own of ownWindows) if (own.driver.xid === xid) return own;
  const known = foreignWindows.get(xid);
  if (known?.driver.exists()) return known;
  known?.lost();
  return ForeignController.create(xid);
}

class ForeignWindow extends DesktopWindow {
  constructor(controller: Controller) {
    super();
    register(this, controller);
  }
}

/** The workings of another program's window. */
class ForeignController extends Controller {
  readonly window: DesktopWindow = new ForeignWindow(this);
  readonly common: Emitter<DesktopWindowEvents> = new Emitter(EVENTS, this);
  driver!: ForeignDriver;
  #title = "";
  #followers = 0;
  #awaitingClose = false;

  static create(xid: number): ForeignController | undefined {
    const controller = new ForeignController();
    const driver = requireScreen("foreignWindows").createDriver(xid, controller);
    if (!driver) return undefined;
    controller.driver = driver;
    foreignWindows.set(xid, controller);
    return controller;
  }

  override get closed(): Promise<void> {
    if (!this.#awaitingClose) this.unlessLost(() => this.common.on("closed", () => {}));
    this.#awaitingClose = true;
    return super.closed;
  }

  /** Keeps events coming until the result is disposed. */
  follow(): Disposable {
    if (this.#followers === 0) {
      this.#title = this.title();
      this.takeBaseline();
    }
    this.#followers++;
    const release = hold();
    return disposable(() => {
      if (--this.#followers === 0) this.normal = null;
      release();
    });
  }

  // Reading a window is several round trips, and nobody may care about this one any more.
  override changed(): void {
    if (this.#followers > 0 || this.watchers.size > 0 || this.requests.keys().length > 0) super.changed();
  }

  // It can only be trusted while every change is seen.
  override announce(): void {
    super.announce();
    if (this.#followers === 0) this.normal = null;
  }

  title(): string {
    const { title } = this.identity();
    this.assertAlive();
    return title;
  }

  // The main loop may not have been running to hear of its end.
  override gone(): boolean {
    if (!this.ended && !this.driver.exists()) this.lost();
    return this.ended;
  }

  renamed(title: string): void {
    if (title === this.#title) return;
    this.#title = title;
    this.common.emit("title", { title });
  }

  lost(): void {
    this.end(() => foreignWindows.delete(this.driver.xid ?? 0));
  }

  parentFrame(): Rect | null {
    const parent = this.driver.parentId();
    return (parent && controllerById(parent)?.geometry().frame) || null;
  }

  close({ timeout = DEFAULT_TIMEOUT, signal }: RequestOptions): Promise<boolean> {
    return waitOn<boolean>(
      (resolve) => {
        this.driver.sendClose();
        return this.common.onEnd(() => resolve(true));
      },
      { timeout, signal },
      () => {
        if (!this.driver.exists()) return true;
        throw new GtkwinError(
          "refused",
          `Cannot close the window: asked it to, and after ${timeout} ms it is still open. It may be asking its user.`,
        );
      },
    );
  }

  prepare(given: unknown): ReturnType<Controller["prepare"]> {
    const options = checkOptions(given);
    const specs: Record<string, OptionSpec> = windowOptions;
    const ours = Object.keys(options).find((name) => !specs[name].foreign);
    if (ours) throw new GtkwinError("unsupported", `Cannot set ${ours} on another program's window: only it can.`);
    const commit = (): void => {
      if (options.title === undefined) return;
      this.driver.sendTitle(options.title);
      const title = this.title();
      if (title !== options.title) {
        throw new GtkwinError("refused", "Cannot set the title: the program put its own back.");
      }
      this.renamed(title);
    };
    return { options, commit, [Symbol.dispose]() {} };
  }
}
