import { gdk, glib, gtk } from "../../ffi/mod.ts";
import type { WindowDriver, WindowHost } from "../backend/backend.ts";
import { hiddenSize } from "../backend/gtk_window.ts";
import { backend } from "../backend/select.ts";
import { closePopovers } from "../content/popovers.ts";
import { hasSize, wantedSize } from "../geometry/placement.ts";
import { NO_INSETS } from "../geometry/rect.ts";
import type { Rect } from "../geometry/types.ts";
import { constraintOptions } from "../options/constraints.ts";
import { checkOptions, propertyOptions, type WindowProperties } from "../options/table.ts";
import { Emitter } from "../runtime/emitter.ts";
import { disposable, Handle } from "../runtime/handle.ts";
import { runtime } from "../runtime/start.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import { gtkReaders, relate } from "./basics.ts";
import { Controller } from "./controller.ts";
import type { DesktopWindowEvents, WindowEvents } from "./events.ts";
import type { Changes } from "./part.ts";
import { placementRequest } from "./placing.ts";
import { INITIAL_VALUES, Properties } from "./properties.ts";
import { ownWindows } from "./registry.ts";
import { ask } from "./requests.ts";
import { WINDOW_EVENTS } from "./sources.ts";
import { type Geometry, isHeld, noState, type WindowState } from "./state.ts";
import { Visibility } from "./visibility.ts";
import type { Window } from "./window.ts";

const FRAME_PROPERTIES = ["decorated", "decorations", "functions", "resizable", "type"];

/** The workings of one of our own windows. */
export class WindowCore extends Controller implements WindowHost {
  readonly window: Window;
  /** The `GtkWindow`. What it owns ends with the window. */
  readonly handle: Handle;
  readonly driver: WindowDriver;
  readonly emitter: Emitter<WindowEvents> = new Emitter(WINDOW_EVENTS, this);
  readonly values: WindowProperties = { ...INITIAL_VALUES };
  readonly properties: Properties = new Properties(this);
  readonly visibility: Visibility = new Visibility(this);
  /** The `GdkSurface`, from the first show on. */
  surface: Handle | undefined;
  readonly #helpers = new Map<unknown, object>();
  readonly #surfaceUsers = new Set<(surface: Handle) => void>();
  #closing = false;
  #clampedFrom = "";

  constructor(window: Window) {
    super();
    const { application } = runtime();
    this.window = window;
    this.wishes = { placement: {}, states: {} };
    this.driver = backend().createDriver(this);
    // GTK owns a new window, and lets go when it is destroyed. Our own reference keeps the pointer good until then.
    this.handle = new Handle(glib.g_object_ref(gtk.gtk_window_new()), "window", destroyWindow);
    this.handle.own(this.visibility);
    if (application) gtk.gtk_window_set_application(this.handle.pointer, application);
    ownWindows.add(this);
  }

  get common(): Emitter<DesktopWindowEvents> {
    return this.emitter as unknown as Emitter<DesktopWindowEvents>;
  }

  /** This window's one instance of a helper class, made on first use. If it is `Disposable`, it ends with the window. */
  use<Helper extends object>(type: new (core: WindowCore) => Helper): Helper {
    this.assertAlive();
    if (!this.#helpers.has(type)) {
      const helper = new type(this);
      this.#helpers.set(type, helper);
      if (Symbol.dispose in helper) this.handle.own(helper as Disposable);
    }
    return this.#helpers.get(type) as Helper;
  }

  /** Calls back with the surface: now, or just before the first show unless the result is disposed by then. */
  withSurface(user: (surface: Handle) => void): Disposable {
    if (this.surface) user(this.surface);
    else this.#surfaceUsers.add(user);
    return disposable(() => this.#surfaceUsers.delete(user));
  }

  /** Makes the surface, if there is none yet. */
  realize(): void {
    if (this.surface) return;
    gtk.gtk_widget_realize(this.handle.pointer);
    const surface = this.surface = new Handle(
      glib.g_object_ref(gtk.gtk_native_get_surface(this.handle.pointer)),
      "window",
    );
    this.handle.own(surface);
    this.driver.attach(surface);
    this.handle.connect("close-request", () => {
      this.close({}).catch(() => {});
      return true;
    });
    // Only the raw layer can take the surface away, with gtk_window_destroy.
    this.handle.connect("unrealize", () => this.destroy());
    for (const user of this.#surfaceUsers) user(surface);
    this.#surfaceUsers.clear();
  }

  override geometry(): Geometry {
    if (!this.wishes) return super.geometry();
    return { frame: null, size: this.driver.constrain(wantedSize(this.wishes.placement, hiddenSize(this), NO_INSETS)) };
  }

  override state(): WindowState {
    this.assertAlive();
    return this.wishes ? noState() : super.state();
  }

  override identity(): ReturnType<Controller["identity"]> {
    const known = this.surface ? super.identity() : { wmClass: null, wmInstance: null, role: null };
    return { ...known, title: this.title(), pid: Deno.pid };
  }

  title(): string {
    return gtkReaders.title(this.handle.peek);
  }

  renamed(title: string): void {
    if (title !== this.title()) this.properties.setTitle(title.toWellFormed());
  }

  lost(): void {
    this.destroy();
  }

  parentFrame(): Rect | null {
    return this.values.transientFor?.frame ?? null;
  }

  prepare(given: unknown): ReturnType<Controller["prepare"]> {
    const options = checkOptions(given);
    const changes = Object.fromEntries(Object.entries(options).filter(([name]) => name in propertyOptions));
    const prepared = this.properties.prepare(changes);
    const commit = (request: RequestOptions = {}): Promise<void> | void => {
      const wasMinimized = "resizable" in changes && this.state().minimized;
      prepared.commit();
      if (this.ended || this.wishes) return;
      // GTK presents the window again to change that.
      if (wasMinimized) this.driver.sendState("minimized", true);
      this.reframing ||= FRAME_PROPERTIES.some((name) => name in changes);
      if (Object.keys(changes).some((name) => name in constraintOptions)) return this.#constrain(request);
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

  async close(options: RequestOptions): Promise<boolean> {
    // A listener that calls close() is already part of this one.
    if (this.#closing) return false;
    let prevented = false;
    this.#closing = true;
    this.emitter.emit("close-request", { preventDefault: () => void (prevented = true) });
    this.#closing = false;
    if (this.ended || prevented) return this.ended;
    if (gtkReaders.hideOnClose(this.handle.peek)) await this.visibility.hide(options);
    else this.destroy();
    return true;
  }

  /** Ends the window, and those that are to be destroyed with it. It may be repeated. */
  destroy(): void {
    this.end(() => {
      ownWindows.delete(this);
      const dependants = [...ownWindows].filter(({ values }) =>
        [values.transientFor, values.groupLeader].includes(this.window)
      );
      const doomed = dependants.filter((other) => other.#letGoOf(this.window));
      this.handle[Symbol.dispose]();
      for (const other of doomed) other.destroy();
      for (const other of dependants) other.properties.announce();
    });
  }

  protected override refreshed(): void {
    if (!this.wishes && this.requests.keys().length === 0 && this.driver.unsettled?.()) {
      void this.requests.submit("settle", { steps: () => this.driver.settle(), expire() {} }, {});
    }
    this.#holdMaximum();
  }

  // Some window managers let a program's resize past the maximum, and with none nobody minds it.
  #holdMaximum(): void {
    const { maxWidth, maxHeight } = this.values;
    if (this.wishes || (maxWidth ?? maxHeight) === null || this.requests.task("geometry")) return;
    const { size } = this.geometry();
    const tooLarge = size.width > (maxWidth ?? Infinity) || size.height > (maxHeight ?? Infinity);
    const from = tooLarge ? `${size.width}x${size.height}` : "";
    // Once for each size, so as not to fight a tiling window manager.
    if (tooLarge && from !== this.#clampedFrom && !isHeld(this.state())) this.driver.planPlacement(size).send();
    this.#clampedFrom = from;
  }

  // Asks again for the size that the window has, or is on its way to, which the new constraints then clamp.
  #constrain(options: RequestOptions): Promise<void> | void {
    const pending = this.requests.task("geometry")?.request?.placement;
    if (!pending && (isHeld(this.state()) || this.requests.task("maximized") || this.requests.task("fullscreen"))) {
      return;
    }
    return ask(this, placementRequest(this, pending && hasSize(pending) ? {} : this.geometry().size), options);
  }

  // Runs no listener, so that no code of the user's sees a window that refers to a destroyed one.
  #letGoOf(gone: Window): boolean {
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
  // On X11 the surface outlives the window, and so would a layout that GDK has queued for it. Only hiding cancels that.
  const surface = runtime().backend === "x11" && gtk.gtk_native_get_surface(window);
  if (surface && !gtk.gtk_widget_get_mapped(window) && !gdk.gdk_surface_is_destroyed(surface)) {
    gdk.gdk_surface_hide(surface);
  }
  gtk.gtk_window_destroy(window);
}
