import { glib, gtk } from "../../ffi/mod.ts";
import type { WindowHost } from "../backend/display/display.ts";
import { display } from "../backend/mod.ts";
import { isUnreachable, unlessUnreachable } from "../model/errors.ts";
import type { DesktopWindowEvents, WindowEventsOf } from "../model/events.ts";
import { hasSize } from "../model/geometry/placement.ts";
import type { Rect } from "../model/geometry/types.ts";
import { constraintOptions } from "../model/options/constraints.ts";
import type { WindowRef } from "../model/options/spec.ts";
import { checkOptions, propertyOptions, type PropertyValues } from "../model/options/table.ts";
import {
  type Geometry,
  type Identity,
  isSizedByManager,
  type NextShow,
  noState,
  type WindowState,
} from "../model/state.ts";
import { Emitter, type EmitterOptions } from "../runtime/emitter.ts";
import { disposable, Handle } from "../runtime/handle.ts";
import { postpone } from "../runtime/loop.ts";
import type { Steps } from "../runtime/pending_tasks.ts";
import { runtime } from "../runtime/start.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import { submit } from "./submitting.ts";
import { Controller, type PreparedOptions } from "./controller.ts";
import { gtkReaders } from "./gtk_properties.ts";
import { OwnDriver } from "./own_driver.ts";
import { ownControllers } from "./own_controllers.ts";
import type { Changes, Part } from "./part.ts";
import { placementRequest } from "./placing.ts";
import { closePopovers } from "./popovers.ts";
import { INITIAL_VALUES, Properties } from "./properties.ts";
import { relate } from "./relations.ts";
import type { WindowRequest } from "./request.ts";
import { Visibility } from "./visibility.ts";

// The properties that can change the size of the window's title bar and border.
const FRAME_PROPERTIES = ["decorated", "decorations", "functions", "resizable", "type"];

/** The properties and events that higher layers give a window. They are passed in, as core cannot import them. */
export interface Assembly {
  /** What applies each group of properties, in order. */
  parts: readonly Part[];
  events: EmitterOptions<WindowEventsOf<WindowRef>, OwnController>;
}

/** The controller of one of our own windows. */
export class OwnController extends Controller implements WindowHost {
  readonly wrapper: WindowRef;
  /** The `GtkWindow`. What it owns ends with the window. */
  readonly handle: Handle;
  readonly driver: OwnDriver;
  readonly emitter: Emitter<WindowEventsOf<WindowRef>>;
  readonly values: PropertyValues = { ...INITIAL_VALUES };
  readonly properties: Properties;
  readonly visibility: Visibility = new Visibility(this);
  readonly #helpers = new Map<unknown, object>();
  readonly #surfaceCallbacks = new Set<(surface: Handle) => void>();
  #surface: Handle | undefined;
  // Whether the decorations have been changed, and the window manager may not have followed yet.
  #frameIsChanging = false;
  #closing = false;
  // The size above the maximum that the window had when last seen, as "WxH". Empty if it was within the maximum.
  #clampedFrom = "";

  constructor(wrapper: WindowRef, { parts, events }: Assembly) {
    super();
    const { application } = runtime();
    this.wrapper = wrapper;
    this.emitter = new Emitter(events, this);
    this.properties = new Properties(this, parts);
    this.driver = new OwnDriver(this, this.normalGeometry);
    // GTK drops its reference to a window on destroying it. Ours keeps the pointer valid until the handle is disposed.
    this.handle = new Handle(glib.g_object_ref(gtk.gtk_window_new()), "window", destroyWindow);
    this.handle.own(this.visibility);
    if (application) gtk.gtk_window_set_application(this.handle.pointer, application);
    ownControllers.add(this);
  }

  /** `emitter`, typed as having only the events that every window has. Its own events include all of those. */
  get commonEvents(): Emitter<DesktopWindowEvents> {
    return this.emitter as unknown as Emitter<DesktopWindowEvents>;
  }

  /** The `GdkSurface`, from the first show on. */
  get surface(): Handle | undefined {
    return this.#surface;
  }

  override get nextShow(): Readonly<NextShow> | null {
    return this.visibility.nextShow;
  }

  override remember(request: WindowRequest): void {
    this.visibility.remember(request);
  }

  override *settleFrame(): Steps {
    if (this.#frameIsChanging) yield* this.driver.settle();
    this.#frameIsChanging = false;
  }

  /** The window's one instance of a helper class, made on first use. A `Disposable` one ends with the window. */
  use<Helper extends object>(type: new (controller: OwnController) => Helper): Helper {
    this.assertAlive();
    if (!this.#helpers.has(type)) {
      const helper = new type(this);
      this.#helpers.set(type, helper);
      if (Symbol.dispose in helper) this.handle.own(helper as Disposable);
    }
    return this.#helpers.get(type) as Helper;
  }

  /** Calls back with the surface: now, or just before the first show unless the result is disposed by then. */
  withSurface(callback: (surface: Handle) => void): Disposable {
    if (this.surface) callback(this.surface);
    else this.#surfaceCallbacks.add(callback);
    return disposable(() => this.#surfaceCallbacks.delete(callback));
  }

  /** Makes the surface, if there is none yet. */
  realize(): void {
    if (this.surface) return;
    gtk.gtk_widget_realize(this.handle.pointer);
    const surface = new Handle(glib.g_object_ref(gtk.gtk_native_get_surface(this.handle.pointer)), "window");
    this.#surface = surface;
    this.handle.own(surface);
    this.driver.attach(surface);
    // Returning true keeps GTK from closing the window itself. Nobody awaits this close, so its failure is dropped.
    this.handle.connect("close-request", () => {
      this.close({}).catch(() => {});
      return true;
    });
    // GTK unrealizes the window when gtk_window_destroy is called through the raw layer. From 4.24 on it also does
    // after force-close, which it emits when the surface is destroyed from outside, and GTK's own handler of that
    // signal may only hide the window. In both cases the window is finished.
    this.handle.connect("unrealize", () => this.destroy());
    for (const callback of this.#surfaceCallbacks) callback(surface);
    this.#surfaceCallbacks.clear();
  }

  override geometry(): Geometry {
    if (!this.nextShow) return super.geometry();
    return { frame: null, size: this.driver.sizeAtShow(this.nextShow.placement) };
  }

  override state(): WindowState {
    this.assertAlive();
    return this.isHidden ? noState() : super.state();
  }

  override identity(): Identity {
    const known = this.surface
      ? super.identity()
      : { wmClass: null, wmInstance: null, role: null, type: this.values.type };
    return { ...known, title: this.title(), pid: Deno.pid };
  }

  title(): string {
    return gtkReaders.title(this.handle.peek);
  }

  /** Takes over a title that was written from outside, so that GTK has it too. */
  renamed(title: string): void {
    if (title !== this.title()) this.properties.setTitle(title.toWellFormed());
  }

  /** Ends a window that was destroyed from outside. */
  lost(): void {
    this.destroy();
  }

  parentFrame(): Rect | null {
    return this.values.transientFor?.frame ?? null;
  }

  /** Checks options. The result's `commit` sets the properties among them, but no placement or state. */
  prepare(given: unknown): PreparedOptions {
    const options = checkOptions(given);
    const changes = Object.fromEntries(Object.entries(options).filter(([name]) => name in propertyOptions));
    const prepared = this.properties.prepare(changes);
    const commit = (request: RequestOptions = {}): Promise<void> | void => {
      const wasMinimized = "resizable" in changes && unlessUnreachable(() => this.state().minimized);
      prepared.commit();
      if (this.ended || this.isHidden) return;
      // GTK presents a window again when `resizable` changes, which unminimizes it.
      if (wasMinimized) this.driver.sendState("minimized", true);
      this.#frameIsChanging ||= FRAME_PROPERTIES.some((name) => name in changes);
      if (Object.keys(changes).some((name) => name in constraintOptions)) return this.#constrainNowOrLater(request);
    };
    return { ...prepared, options, commit };
  }

  /** Changes some properties, all or none. */
  assign(changes: Changes): void {
    this.assertAlive();
    using prepared = this.prepare(changes);
    // The property is set, whether or not the window manager lets the window follow.
    prepared.commit()?.catch(() => {});
  }

  /** Emits `close-request`, then hides or destroys the window. Resolves with `false` if a listener prevented that. */
  async close(options: RequestOptions): Promise<boolean> {
    // A "close-request" listener that calls close() must not start a second close.
    if (this.#closing) return false;
    let prevented = false;
    this.#closing = true;
    const preventDefault = (): void => {
      prevented = true;
    };
    this.emitter.emit("close-request", { preventDefault });
    this.#closing = false;
    if (this.ended || prevented) return this.ended;
    if (gtkReaders.hideOnClose(this.handle.peek)) await this.visibility.hide(options);
    else this.destroy();
    return true;
  }

  /** Ends the window, and those that are to be destroyed with it. It may be repeated. */
  destroy(): void {
    this.end(() => {
      ownControllers.delete(this);
      const dependants = [...ownControllers].filter(({ values }) =>
        [values.transientFor, values.groupLeader].includes(this.wrapper)
      );
      const toDestroy: OwnController[] = [];
      for (const other of dependants) {
        const endsWithParent = other.#dropReferencesTo(this.wrapper);
        if (endsWithParent) toDestroy.push(other);
      }
      this.handle[Symbol.dispose]();
      for (const other of toDestroy) other.destroy();
      // Only now do their listeners hear that `transientFor` or `groupLeader` has been cleared.
      for (const other of dependants) other.properties.emitChanges();
    });
  }

  protected override afterChanges(): void {
    // When the user unmaximizes the window, no request is pending that would give it its earlier geometry back.
    // `settle` does that as it waits for the window, so run it as a task that nobody awaits and no timeout fails.
    if (!this.isHidden && this.normalGeometry.needsRestoring(this.driver) && this.requests.keys().length === 0) {
      void this.requests.submit("settle", { steps: () => this.driver.settle(), expire() {} }, {});
    }
    this.#enforceMaximum();
  }

  // Some window managers let a program resize itself past its maximum size, and with no manager nothing enforces it.
  #enforceMaximum(): void {
    const { maxWidth, maxHeight } = this.values;
    const hasMaximum = (maxWidth ?? maxHeight) !== null;
    if (this.isHidden || !hasMaximum || this.requests.task("geometry")) return;
    const { size } = this.geometry();
    const tooLarge = size.width > (maxWidth ?? Infinity) || size.height > (maxHeight ?? Infinity);
    const from = tooLarge ? `${size.width}x${size.height}` : "";
    // Shrink only once from each size, so as not to fight a tiling window manager.
    if (tooLarge && from !== this.#clampedFrom && !isSizedByManager(this.state())) {
      this.driver.plan.placement(size).send();
    }
    this.#clampedFrom = from;
  }

  // Constraints can be set while the compositor is unreachable. The window is then resized once the compositor is back.
  async #constrainNowOrLater(options: RequestOptions): Promise<void> {
    try {
      await this.#constrain(options);
    } catch (error) {
      if (isUnreachable(error)) postpone(this.#constrainAgain);
      throw error;
    }
  }

  readonly #constrainAgain = (): void => {
    if (!this.ended && !this.isHidden) this.#constrainNowOrLater({}).catch(() => {});
  };

  // Asks again for the size that the window has, or is on its way to, which the new constraints then clamp.
  #constrain(options: RequestOptions): Promise<void> | void {
    const pending = this.requests.task("geometry")?.request?.placement;
    if (!pending && this.#isOrWillBeSizedByManager()) return;
    // An empty placement is merged with the pending one, and so repeats its size.
    const placement = pending && hasSize(pending) ? {} : this.geometry().size;
    return submit(this, placementRequest(this, placement), options);
  }

  #isOrWillBeSizedByManager(): boolean {
    if (isSizedByManager(this.state())) return true;
    return Boolean(this.requests.task("maximized") || this.requests.task("fullscreen"));
  }

  // Forgets a destroyed parent or group leader, and returns whether this window is to be destroyed with it. No listener
  // is run here, so that the user's code never sees a window that refers to a destroyed one.
  #dropReferencesTo(gone: WindowRef): boolean {
    const wasChild = this.values.transientFor === gone;
    if (wasChild) {
      this.values.transientFor = null;
      relate(this);
    }
    if (this.values.groupLeader === gone) this.values.groupLeader = null;
    this.driver.applyHints();
    return wasChild && gtkReaders.destroyWithParent(this.handle.peek);
  }
}

function destroyWindow(window: Deno.PointerValue): void {
  closePopovers(window);
  display().beforeDestroy(window);
  gtk.gtk_window_destroy(window);
}
