import { gdk, gtk } from "../../ffi/mod.ts";
import { requireFeature, startFor } from "../backend/select.ts";
import { type ContentMembers, contentMembers } from "../content/members.ts";
import { type InteractionMembers, interactionMembers } from "../interaction/members.ts";
import { boolean } from "../options/kinds.ts";
import {
  checkOptions,
  featuresNeeded,
  propertyOptions,
  type WindowOptions,
  type WindowProperties,
} from "../options/table.ts";
import { runtime } from "../runtime/start.ts";
import { checkRequest, type RequestOptions } from "../runtime/waiting.ts";
import { WindowCore } from "./core.ts";
import { DesktopWindow } from "./desktop_window.ts";
import type { WindowEvents } from "./events.ts";
import { PROPERTY_NAMES } from "./properties.ts";
import { ownWindows, register } from "./registry.ts";
import { ask, perform, rememberFor, VISIBILITY } from "./requests.ts";
import { requestsFor } from "./set.ts";
import { focusRequest, stateRequest } from "./state_requests.ts";
import type { ShowOptions } from "./visibility.ts";

/** The members of a window that are described elsewhere: its properties, its content and its input. */
export interface Window extends WindowProperties, ContentMembers, InteractionMembers {}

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
  readonly #core: WindowCore;

  /** Makes a hidden window. If an option is invalid or unsupported, it throws and makes none. Calls `gtk_window_new`. */
  constructor(options?: WindowOptions) {
    super();
    const checked = checkOptions(options);
    startFor(featuresNeeded(checked));
    const core = this.#core = new WindowCore(this);
    register(this, core);
    try {
      using prepared = core.prepare(checked);
      const requests = requestsFor(core, prepared.options);
      prepared.commit();
      for (const request of requests) if (core.wishes) rememberFor(core.wishes, request);
    } catch (error) {
      core.destroy();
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
    return [...ownWindows].map((core) => core.window);
  }

  /** The `GtkWindow *`, for use with `@gtkwin/gtkwin/ffi`. It is good until the window is destroyed. */
  get handle(): Deno.PointerObject {
    return this.#core.handle.pointer;
  }

  /** The title, always literal text. Calls `gtk_window_set_title`. */
  override get title(): string {
    return this.#core.title();
  }

  override set title(title: string) {
    this.#core.properties.setTitle(propertyOptions.title.kind.check(title, "title") as string);
  }

  /** Changes several things at once. Nothing changes unless all of them are valid and supported. */
  override set(changes: WindowOptions, options?: RequestOptions): Promise<void> {
    return super.set(changes, options);
  }

  /** Shows a hidden window as it was, or brings back a minimized one. Resolves when it is on screen. Calls `gtk_widget_set_visible`. */
  show(options?: ShowOptions): Promise<void> {
    return perform(this, () => {
      const checked = checkRequest(options, { focus: boolean, raise: boolean });
      if (checked.focus === false) requireFeature("hints");
      if (checked.raise === false) requireFeature("stacking");
      const core = this.#core;
      if (core.requests.task(VISIBILITY) || !core.state().minimized) return core.visibility.show(checked);
      return ask(core, stateRequest(core, "minimized", false), checked);
    });
  }

  /** Takes the window off the screen and out of the taskbar. It keeps its settings. Calls `gtk_widget_set_visible`. */
  hide(options?: RequestOptions): Promise<void> {
    return perform(this, () => this.#core.visibility.hide(checkRequest(options)));
  }

  /** Shows the window, brings it back if it is minimized, and focuses it. Stands for `gtk_window_present`. */
  present(options?: RequestOptions): Promise<void> {
    return perform(this, async (core) => {
      const checked = checkRequest(options);
      await Promise.all([
        this.#core.visibility.show(checked),
        ask(core, stateRequest(core, "minimized", false), checked),
        ask(core, focusRequest(core), checked),
      ]);
    });
  }

  /** Ends the window without asking. Pending requests reject. It may be repeated. Calls `gtk_window_destroy`. */
  destroy(): void {
    const onScreen = !this.#core.ended && this.#core.surface;
    this.#core.destroy();
    if (onScreen) gdk.gdk_display_sync(runtime().display);
  }

  /** Destroys the window. */
  [Symbol.dispose](): void {
    this.destroy();
  }

  /** Destroys the window. */
  [Symbol.asyncDispose](): Promise<void> {
    return Promise.resolve(this.destroy());
  }

  static {
    // These are read often, and a getter that all properties share would be several times slower.
    const direct: { [Name in keyof WindowProperties]?: (this: Window) => unknown } = {
      modal() {
        return gtk.gtk_window_get_modal(this.#core.handle.peek) !== 0;
      },
      resizable() {
        return gtk.gtk_window_get_resizable(this.#core.handle.peek) !== 0;
      },
      decorated() {
        return gtk.gtk_window_get_decorated(this.#core.handle.peek) !== 0;
      },
      deletable() {
        return gtk.gtk_window_get_deletable(this.#core.handle.peek) !== 0;
      },
    };
    for (const name of PROPERTY_NAMES.filter((name) => name !== "title")) {
      Object.defineProperty(this.prototype, name, {
        get: direct[name] ?? function (this: Window) {
          return this.#core.properties.read(name);
        },
        set(this: Window, value: unknown) {
          this.#core.assign({ [name]: propertyOptions[name].kind.check(value, name) });
        },
      });
    }
    for (const members of [contentMembers, interactionMembers]) {
      for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(members))) {
        Object.defineProperty(this.prototype, name, { ...descriptor, enumerable: false });
      }
    }
  }
}
