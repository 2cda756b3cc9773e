import { gdk, gtk } from "../../ffi/mod.ts";
import { requireFeature, startFor } from "../backend/mod.ts";
import { type Canvas, Easel } from "../content/canvas/canvas.ts";
import { Frames } from "../content/frames.ts";
import { screenshot } from "../content/screenshot.ts";
import { Text } from "../content/text/text.ts";
import { type Action, Actions } from "../content/ui/actions.ts";
import { Ui } from "../content/ui/ui.ts";
import type { Widget } from "../content/ui/widget.ts";
import { requestsFor } from "../core/apply_options.ts";
import { perform, submit } from "../core/submitting.ts";
import { OwnController } from "../core/own_controller.ts";
import { ownControllerOf, ownControllers, secretWindows } from "../core/own_controllers.ts";
import { PROPERTY_NAMES } from "../core/properties.ts";
import { register } from "../core/registry.ts";
import { VISIBILITY } from "../core/request.ts";
import { focusRequest, stateRequest } from "../core/state_requests.ts";
import type { ShowOptions } from "../core/visibility.ts";
import { fromScreen, pointerIn, toScreen, windowScale } from "../input/coordinates.ts";
import { beep, inhibitShortcuts, shortcutsInhibited } from "../input/desktop_services.ts";
import {
  beginDrag,
  type BeginOptions,
  beginResize,
  type ResizeEdge,
  showWindowMenu,
} from "../input/interactive_move.ts";
import { mnemonicOf, parseAccelerator } from "../input/keys.ts";
import { WindowInput } from "../input/window_input.ts";
import { GtkwinError } from "../model/errors.ts";
import type { Point } from "../model/geometry/types.ts";
import type { KeyInput } from "../model/input.ts";
import { longText } from "../model/options/content.ts";
import { boolean, integer, mustBe, text } from "../model/options/kinds.ts";
import { checkOptions, featuresNeeded, propertyOptions } from "../model/options/table.ts";
import { runtime } from "../runtime/start.ts";
import { checkRequest, type RequestOptions } from "../runtime/waiting.ts";
import { openPopup } from "../surface/popup.ts";
import type { PopupOptions } from "../surface/popup_layout.ts";
import { WINDOW_ASSEMBLY } from "./assembly.ts";
import { DesktopWindow } from "./desktop_window.ts";
import type { Popup, WindowEvents, WindowOptions, WindowProperties } from "./types.ts";

const widgetId = text();
const frameId = integer(0, Number.MAX_SAFE_INTEGER);

/** A window's plain properties, which are made from the option table. */
export interface Window extends WindowProperties {}

/**
 * One of this program's windows: a `GtkWindow`. It lives until it is destroyed, whether or not anything refers to it,
 * and keeps the process alive while it is shown. Any use after that throws `destroyed`.
 *
 * ```ts
 * import { Window } from "@gtkwin/gtkwin";
 *
 * await using win = await Window.open({ title: "Hello", width: 400, height: 300, text: "Hi" });
 * win.title = "Renamed";
 * await win.maximize();
 * await win.closed;
 * ```
 */
export class Window extends DesktopWindow<WindowEvents> implements Disposable, AsyncDisposable {
  readonly #controller: OwnController;

  /**
   * Makes a hidden window. If an option is invalid or unsupported, it throws and makes none. Calls `gtk_window_new`.
   */
  constructor(options?: WindowOptions) {
    super();
    const checked = checkOptions(options);
    startFor(featuresNeeded(checked));
    const controller = new OwnController(this, WINDOW_ASSEMBLY);
    this.#controller = controller;
    register(this, controller);
    try {
      using prepared = controller.prepare(checked);
      const requests = requestsFor(controller, prepared.options);
      prepared.commit();
      for (const request of requests) controller.remember(request);
    } catch (error) {
      controller.destroy();
      throw error;
    }
  }

  /**
   * Makes a window, and resolves when it is on screen. A window manager may put it elsewhere than the options say;
   * `position` and `size` tell. If it cannot be shown, none is left behind.
   */
  static async open(options?: WindowOptions, showing?: ShowOptions): Promise<Window> {
    if (showing?.focus === false || showing?.raise === false) startFor(["hints"]);
    const window = new Window(options);
    try {
      await window.show(showing);
      return window;
    } catch (error) {
      window.destroy();
      throw error;
    }
  }

  /** This program's windows, shown or hidden, oldest first. Stands for `gtk_window_list_toplevels`. */
  static list(): Window[] {
    return [...ownControllers].map((controller) => controller.wrapper as Window);
  }

  /** The `GtkWindow *`, for use with `@gtkwin/gtkwin/ffi`. It is good until the window is destroyed. */
  get handle(): Deno.PointerObject {
    return this.#controller.handle.pointer;
  }

  /** The title, always literal text. Calls `gtk_window_set_title`. */
  override get title(): string {
    return this.#controller.title();
  }

  override set title(title: string) {
    this.#controller.properties.setTitle(propertyOptions.title.kind.check(title, "title") as string);
  }

  /** Changes several things at once. Nothing changes unless all of them are valid and supported. */
  override set(changes: WindowOptions, options?: RequestOptions): Promise<void> {
    return super.set(changes, options);
  }

  /**
   * Shows a hidden window as it was, or brings back a minimized one. Resolves when it is on screen. Calls
   * `gtk_widget_set_visible`.
   */
  show(options?: ShowOptions): Promise<void> {
    return perform(this, () => {
      const checked = checkRequest(options, { focus: boolean, raise: boolean });
      if (checked.focus === false) requireFeature("hints");
      if (checked.raise === false) requireFeature("stacking");
      const controller = this.#controller;
      if (controller.requests.task(VISIBILITY) || !controller.state().minimized) {
        return controller.visibility.show(checked);
      }
      return submit(controller, stateRequest(controller, "minimized", false), checked);
    });
  }

  /** Takes the window off the screen and out of the taskbar. It keeps its settings. Calls `gtk_widget_set_visible`. */
  hide(options?: RequestOptions): Promise<void> {
    return perform(this, () => this.#controller.visibility.hide(checkRequest(options)));
  }

  /** Shows the window, brings it back if it is minimized, and focuses it. Stands for `gtk_window_present`. */
  present(options?: RequestOptions): Promise<void> {
    return perform(this, async (controller) => {
      const checked = checkRequest(options);
      await Promise.all([
        this.#controller.visibility.show(checked),
        submit(controller, stateRequest(controller, "minimized", false), checked),
        submit(controller, focusRequest(controller), checked),
      ]);
    });
  }

  /**
   * Adds to `text`, with no line break of its own, and scrolls to the end. Past 100,000 characters the oldest lines
   * are dropped. The `"text"` event fires once for all the calls of a turn. Calls `gtk_text_buffer_insert`.
   */
  appendText(text: string): void {
    ownControllerOf(this).use(Text).append(longText.check(text, "text"));
  }

  /** The object of `ui` that has this id. Throws `not-found`. Calls `gtk_builder_get_object`. */
  widget(id: string): Widget {
    const controller = ownControllerOf(this);
    if (secretWindows.has(controller)) {
      throw new GtkwinError("unsupported", "Cannot reach into a window that asks for a password.");
    }
    return controller.use(Ui).widget(widgetId.check(id, "id"));
  }

  /** An action that `ui` names, as in `win.save`. Throws `not-found`. Calls `gtk_widget_insert_action_group`. */
  action(name: string): Action {
    return ownControllerOf(this).use(Actions).find(widgetId.check(name, "name"));
  }

  /** Adds a transparent canvas of at most 16384 a side and 64 megapixels, and ends the window's earlier one. */
  createCanvas(width: number, height: number): Canvas {
    return ownControllerOf(this).use(Easel).create(width, height);
  }

  /**
   * Calls back once, before the next frame is drawn, with the time as `performance.now()` counts it. A hidden window
   * has no frames. Returns an id for `cancelAnimationFrame`. Calls `gdk_frame_clock_request_phase`.
   */
  requestAnimationFrame(callback: (time: number) => void): number {
    if (typeof callback !== "function") throw mustBe("The callback", "a function", callback);
    return ownControllerOf(this).use(Frames).request(callback);
  }

  /** Drops a callback of `requestAnimationFrame`, if it has not run. */
  cancelAnimationFrame(id: number): void {
    ownControllerOf(this).use(Frames).cancel(frameId.check(id, "id"));
  }

  /**
   * The window's own area as a PNG, in device pixels, also written to a file if one is named. Windows above it do not
   * show. Rejects with `invalid` while it is hidden, minimized or on another workspace. Calls
   * `gtk_widget_paintable_new`.
   */
  screenshot(file?: string | URL, options?: RequestOptions): Promise<Uint8Array<ArrayBuffer>> {
    return Promise.try(() => screenshot(ownControllerOf(this), file, options));
  }

  /** Device pixels to a logical one. A fraction only on Wayland from GTK 4.12 on. Calls `gdk_surface_get_scale`. */
  get scale(): number {
    return windowScale(ownControllerOf(this));
  }

  /** Whether the desktop's own shortcuts go to this window. Reads `GdkToplevel:shortcuts-inhibited`. */
  get shortcutsInhibited(): boolean {
    return shortcutsInhibited(ownControllerOf(this));
  }

  /**
   * Has the window manager move the window with the pointer until the held button comes up. Resolves with `true` once
   * it has taken over, or `false` if no button is held by then. Needs the feature `interactiveMove`. Calls
   * `gdk_toplevel_begin_move`.
   */
  beginMove(options?: BeginOptions): Promise<boolean> {
    return perform(this, () => beginDrag(this.#controller, null, options));
  }

  /**
   * As `beginMove`, to resize from an edge. By keyboard, the user picks the edge. Calls `gdk_toplevel_begin_resize`.
   */
  beginResize(edge: ResizeEdge, options?: BeginOptions): Promise<boolean> {
    return perform(this, () => beginResize(this.#controller, edge, options));
  }

  /**
   * Opens the window manager's menu at the pointer. It must be called by a `"pointer-down"` or `"pointer-up"` listener,
   * before that awaits anything. Needs the feature `windowMenu`. Calls `gdk_toplevel_show_window_menu`.
   */
  showWindowMenu(options?: RequestOptions): Promise<void> {
    return perform(this, () => showWindowMenu(this.#controller, options));
  }

  /**
   * Has the desktop's own shortcuts, such as Alt+Tab, go to this window, or stops. The window needs the focus, and on
   * X11 it ends when the focus goes. A Wayland compositor may ask the user first. Calls
   * `gdk_toplevel_inhibit_system_shortcuts`.
   */
  setShortcutsInhibited(on: boolean, options?: RequestOptions): Promise<void> {
    return perform(
      this,
      () => inhibitShortcuts(this.#controller, boolean.check(on, "shortcutsInhibited"), checkRequest(options)),
    );
  }

  /**
   * Calls a listener, in place of the content, when keys such as `"Ctrl+S"` or `"<Control>s"` are pressed in the
   * window, until the result is disposed. The newest one for the same keys wins. Calls `gdk_key_event_matches`.
   */
  addShortcut(keys: string, listener: (event: KeyInput) => unknown): Disposable {
    return ownControllerOf(this).use(WindowInput).bind(parseAccelerator(keys), listener);
  }

  /**
   * As `addShortcut`, for Alt and one key in either case. Mnemonics that share a key take turns. Stands for
   * `gtk_mnemonic_trigger_new`.
   */
  addMnemonic(key: string, listener: (event: KeyInput) => unknown): Disposable {
    return ownControllerOf(this).use(WindowInput).bind(mnemonicOf(key), listener, true);
  }

  /**
   * Where the pointer is in the own area. `null` if it is outside, there is none, or the window is hidden. On X11 it
   * counts as inside even where another window covers this one. Calls `gdk_surface_get_device_position`.
   */
  pointer(): Point | null {
    return pointerIn(ownControllerOf(this));
  }

  /**
   * Where a point of the own area is on the screen. The window must be shown. Not on bare Wayland. On X11:
   * `XTranslateCoordinates`.
   */
  toScreen(point: Point): Point {
    return toScreen(ownControllerOf(this), point);
  }

  /**
   * Where a point of the screen is in the own area. The window must be shown. Not on bare Wayland. On X11:
   * `XTranslateCoordinates`.
   */
  fromScreen(point: Point): Point {
    return fromScreen(ownControllerOf(this), point);
  }

  /** Rings the desktop's bell. `unsupported` where a Wayland compositor has none. Calls `gdk_surface_beep`. */
  beep(): void {
    beep(ownControllerOf(this));
  }

  /**
   * Opens a popup beside a part of the window, and resolves when it is on screen. If it cannot be shown, none is left
   * behind. Calls `gdk_surface_new_popup` and `gdk_popup_present`.
   */
  popup(options: PopupOptions, request?: RequestOptions): Promise<Popup> {
    return perform(this, () => openPopup<Window>(this.#controller, options, request));
  }

  /** Ends the window without asking. Pending requests reject. It may be repeated. Calls `gtk_window_destroy`. */
  destroy(): void {
    const hadSurface = !this.#controller.ended && this.#controller.surface;
    this.#controller.destroy();
    // Wait for the window system, so that the window is off the screen when this returns.
    if (hadSurface) gdk.gdk_display_sync(runtime().display);
  }

  /** Destroys the window. */
  [Symbol.dispose](): void {
    this.destroy();
  }

  /** Destroys the window. */
  [Symbol.asyncDispose](): Promise<void> {
    this.destroy();
    return Promise.resolve();
  }

  static {
    // Defines a getter and a setter for each property. The four that are read most have getters of their own, since the
    // getter that all others share is several times slower.
    const fastGetters: { [Name in keyof WindowProperties]?: (this: Window) => unknown } = {
      modal() {
        return gtk.gtk_window_get_modal(this.#controller.handle.peek) !== 0;
      },
      resizable() {
        return gtk.gtk_window_get_resizable(this.#controller.handle.peek) !== 0;
      },
      decorated() {
        return gtk.gtk_window_get_decorated(this.#controller.handle.peek) !== 0;
      },
      deletable() {
        return gtk.gtk_window_get_deletable(this.#controller.handle.peek) !== 0;
      },
    };
    for (const name of PROPERTY_NAMES.filter((name) => name !== "title")) {
      Object.defineProperty(this.prototype, name, {
        get: fastGetters[name] ?? function (this: Window) {
          return this.#controller.properties.read(name);
        },
        set(this: Window, value: unknown) {
          this.#controller.assign({ [name]: propertyOptions[name].kind.check(value, name) });
        },
      });
    }
  }
}
