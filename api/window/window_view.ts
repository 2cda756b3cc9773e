import { waitFor } from "../core/conditions.ts";
import { matches } from "../core/matching.ts";
import { controllerOf } from "../core/registry.ts";
import type { DesktopWindowEvents } from "../model/events.ts";
import type { Point, Rect, Size } from "../model/geometry/types.ts";
import type { WindowCondition } from "../model/options/conditions.ts";
import { parseSelector } from "../model/selector.ts";
import { positionOf, type WindowInfo, type WindowState } from "../model/state.ts";
import type { Emitter, Listenable, NamedEvent } from "../runtime/emitter.ts";
import type { RequestOptions } from "../runtime/waiting.ts";

/**
 * What can be known of a window. Each getter asks the window system, so it gives what is and never what was asked for.
 * All but `destroyed` and `closed` throw `destroyed` once the window is gone.
 */
export abstract class WindowView<Events extends DesktopWindowEvents = DesktopWindowEvents>
  implements Listenable<Events> {
  /** The title. Reads `_NET_WM_NAME`, or calls `gtk_window_get_title`. */
  get title(): string {
    return controllerOf(this).title();
  }

  /**
   * A selector for just this window: its X id in hexadecimal, or `wl:…` for a native Wayland window. For our own
   * windows it is `null` before the first show and where gtkwin has no way to query the compositor. A native one gets
   * a new id at each show.
   */
  get id(): string | null {
    const controller = controllerOf(this);
    controller.assertAlive();
    return controller.driver.id;
  }

  /**
   * The X window id. `null` for a native Wayland window, and before the first show. Calls `gdk_x11_surface_get_xid`.
   */
  get xid(): number | null {
    const controller = controllerOf(this);
    controller.assertAlive();
    return controller.driver.xid;
  }

  /** The whole visible rectangle: decorations in, shadows out. `null` on bare Wayland and while hidden. */
  get frame(): Rect | null {
    return controllerOf(this).geometry().frame;
  }

  /** The top-left corner of `frame`. `null` on bare Wayland and while hidden. Calls `XTranslateCoordinates`. */
  get position(): Point | null {
    return positionOf(this.frame);
  }

  /** The left edge of `frame`. `null` on bare Wayland and while hidden. */
  get x(): number | null {
    return this.frame?.x ?? null;
  }

  /** The top edge of `frame`. `null` on bare Wayland and while hidden. */
  get y(): number | null {
    return this.frame?.y ?? null;
  }

  /**
   * The size without a window manager's title bar and border, as `gtk_window_set_default_size` counts it. While hidden,
   * the size it will be shown with.
   */
  get size(): Size {
    return controllerOf(this).geometry().size;
  }

  /** The width of `size`. */
  get width(): number {
    return this.size.width;
  }

  /** The height of `size`. */
  get height(): number {
    return this.size.height;
  }

  /** Whether the window is shown. One that is minimized, or on another workspace, still is. */
  get visible(): boolean {
    const controller = controllerOf(this);
    controller.assertAlive();
    return !controller.isHidden;
  }

  /** Every state that the window has now. Reads `_NET_WM_STATE`, or calls `gdk_toplevel_get_state`. */
  get state(): WindowState {
    return controllerOf(this).state();
  }

  /** Whether the window fills the work area. */
  get maximized(): boolean {
    return this.state.maximized;
  }

  /** Whether the window is minimized. Always `false` on bare Wayland, which does not say. */
  get minimized(): boolean {
    return this.state.minimized;
  }

  /** Whether the window covers a monitor. `fullscreen` is the method that asks for that. */
  get isFullscreen(): boolean {
    return this.state.fullscreen;
  }

  /** Whether the window has the keyboard focus. */
  get focused(): boolean {
    return this.state.focused;
  }

  /** Whether the window is kept above others. Always `false` on bare Wayland. */
  get alwaysOnTop(): boolean {
    return this.state.alwaysOnTop;
  }

  /** Whether the window is kept below others. Always `false` on bare Wayland. */
  get keepBelow(): boolean {
    return this.state.keepBelow;
  }

  /** Whether the window shows on every workspace. Always `false` on bare Wayland. */
  get sticky(): boolean {
    return this.state.sticky;
  }

  /** Whether the window is left out of the taskbar. Always `false` on bare Wayland. */
  get skipTaskbar(): boolean {
    return this.state.skipTaskbar;
  }

  /** Whether the window is left out of the workspace pager. Always `false` on bare Wayland. */
  get skipPager(): boolean {
    return this.state.skipPager;
  }

  /** The window's workspace, counted from 0. `null` if it is sticky, and on bare Wayland. */
  get workspace(): number | null {
    return this.state.workspace;
  }

  /** The index in `monitors()` of the one that has most of the window. `null` while it is hidden or off screen. */
  get monitor(): number | null {
    return controllerOf(this).monitor();
  }

  /** Whether the window is gone. */
  get destroyed(): boolean {
    return controllerOf(this).gone();
  }

  /** Resolves when the window is gone. */
  get closed(): Promise<void> {
    return controllerOf(this).closed;
  }

  /** A snapshot of the window that is plain JSON. */
  info(): WindowInfo {
    return controllerOf(this).info();
  }

  /** Whether a selector, as `desktop.find` takes it, holds of this window. */
  matches(selector: string): boolean {
    return matches(controllerOf(this), parseSelector(selector));
  }

  /** Resolves as soon as a condition holds, which may be at once. Rejects with `timeout` or `destroyed`. */
  async waitFor(condition: WindowCondition, options?: RequestOptions): Promise<void> {
    await waitFor(controllerOf(this), condition, options);
  }

  /**
   * Calls a listener on each event of this name until the result is disposed. What it throws is reported as uncaught.
   */
  on<Name extends keyof Events & string>(name: Name, listener: (event: Events[Name]) => unknown): Disposable {
    return emitterOf<Events>(this).on(name, listener);
  }

  /** The next event of this name. Rejects with `destroyed` if the window goes first, or with `timeout`. */
  once<Name extends keyof Events & string>(name: Name, options?: RequestOptions): Promise<Events[Name]> {
    return emitterOf<Events>(this).once(name, options);
  }

  /**
   * The events of these names until the window is gone; with no name, all but the frequent ones of input and layout.
   * A reader that falls 1024 events behind loses the oldest.
   */
  events<Name extends keyof Events & string>(...names: Name[]): AsyncIterableIterator<NamedEvent<Pick<Events, Name>>> {
    return emitterOf<Events>(this).events(...names);
  }
}

// Gives console.log something to show: it does not look at getters on the prototype.
Object.defineProperty(WindowView.prototype, Symbol.for("Deno.customInspect"), {
  value(this: WindowView, inspect: typeof Deno.inspect, options: Deno.InspectOptions): string {
    const controller = controllerOf(this);
    const shown = controller.unlessEnded(() => ({ title: this.title, xid: this.xid, ...this.position, ...this.size }));
    return `${this.constructor.name} ${inspect(shown ?? { destroyed: true }, options)}`;
  },
});

// A controller types its emitter with only the events that every window has. A `Window`'s emitter has the rest too.
function emitterOf<Events>(window: object): Emitter<Events> {
  return controllerOf(window).commonEvents as unknown as Emitter<Events>;
}
