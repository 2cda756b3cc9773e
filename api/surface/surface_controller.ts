import { gdk, glib } from "../../ffi/mod.ts";
import { surfaceSize } from "../backend/gtk_window.ts";
import { display } from "../backend/mod.ts";
import { INPUT_NAMES, readInput } from "../input/gdk_events.ts";
import { GtkwinError } from "../model/errors.ts";
import type { NoData } from "../model/events.ts";
import { sameSize } from "../model/geometry/rect.ts";
import type { Size } from "../model/geometry/types.ts";
import type { InputEvents } from "../model/input.ts";
import { Emitter, type Sources } from "../runtime/emitter.ts";
import { destroyed, Handle } from "../runtime/handle.ts";
import { defer, keepAlive } from "../runtime/loop.ts";
import { Requests, type Steps } from "../runtime/pending_tasks.ts";
import { onShutdown, runtime } from "../runtime/start.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import { Painter, type SurfaceContent } from "./painter.ts";

/** The events of a popup or a bare toplevel, by name. */
export interface SurfaceEvents extends InputEvents {
  /** The size changed. */
  resize: Size;
  /** It is gone for good. No event follows. */
  closed: NoData;
}

/** What differs between a popup and a bare toplevel. */
export interface SurfaceKind {
  /** The word for the surface in error messages. */
  what: string;
  /** The width of the line around it. */
  border: number;
  /** Its events beside {@linkcode SurfaceEvents}. */
  events: readonly string[];
}

const ORIGIN = { x: 0, y: 0 };
/** The surfaces to destroy at shutdown. The set and its shutdown hook are made with the first surface. */
let openSurfaces: Set<SurfaceController> | undefined;

/** The controller of a `GdkSurface` that has no widget: its lifetime, its drawing and its events. */
export class SurfaceController<Events extends SurfaceEvents = SurfaceEvents> implements Disposable {
  readonly handle: Handle;
  readonly painter: Painter;
  readonly emitter: Emitter<Events>;
  readonly requests: Requests = new Requests();
  readonly xid: number | null;
  readonly closed: PromiseWithResolvers<void> = Promise.withResolvers();
  /** Hides the surface, only once: on Wayland, hiding a popup a second time would end the next popup's grab. */
  readonly withdraw: () => void;
  /** Gets each `GdkEvent` that no listener has prevented. */
  onEvent: (event: Deno.PointerValue) => void = () => {};
  /** How many frames have been drawn. */
  frames = 0;
  text = "";
  readonly #what: string;
  // The last size that listeners know of, from the first frame on.
  #reportedSize: Size | undefined;

  /** Takes over a new surface. */
  constructor(surface: Deno.PointerValue, { what, border, events }: SurfaceKind, content: SurfaceContent) {
    try {
      this.painter = new Painter(surface, content, border);
    } catch (error) {
      gdk.gdk_surface_destroy(surface);
      throw error;
    }
    let withdrawn = false;
    this.withdraw = () => {
      if (!withdrawn) gdk.gdk_surface_hide(surface);
      withdrawn = true;
    };
    const release = (): void => {
      // Only hiding cancels the layout that GDK may have queued.
      this.withdraw();
      this.painter.free();
      gdk.gdk_surface_destroy(surface);
    };
    this.#what = what;
    const handle = new Handle(glib.g_object_ref(surface), what, release);
    this.handle = handle;
    // What `events()` gives when it is asked for no names: all but the input events.
    const defaultEvents = ["resize", "closed", ...events] as (keyof Events & string)[];
    // A `null` source means that the event is always emitted, so a listener has nothing to start.
    const sources = Object.fromEntries([...defaultEvents, ...Object.values(INPUT_NAMES)].map((name) => [name, null]));
    this.emitter = new Emitter({ what, defaultEvents, sources: sources as Sources<Events, never> });
    this.xid = display().xidOf(surface);
    this.setText(content.text ?? "");

    handle.connect("render", () => this.#render());
    handle.connect("event", (emission) => this.#deliver(emission.pointer(1)));
    handle.own({ [Symbol.dispose]: keepAlive() });
    handle.own(
      display().watchSurface(surface, (change) => {
        if (change === "destroyed") this.destroy();
        else defer(this.#refresh);
      }),
    );
    if (!openSurfaces) onShutdown(() => openSurfaces?.forEach((controller) => controller.destroy()));
    openSurfaces ??= new Set();
    // The cast drops the type of the events, which the set has no use for.
    openSurfaces.add(this as unknown as SurfaceController);
  }

  /** The size in logical pixels. */
  size(): Size {
    const surface = this.handle.pointer;
    return surfaceSize(surface);
  }

  /** Replaces the text, from the next frame on. */
  setText(text: string): void {
    const surface = this.handle.pointer;
    this.text = text;
    this.painter.setText(text);
    gdk.gdk_surface_queue_render(surface);
  }

  /**
   * Runs `present` and waits until the surface is on screen. If that fails, the surface is destroyed. The timeout does
   * not expire while `queued` returns true.
   */
  async show(present: () => Steps | void, options: RequestOptions, queued?: () => boolean): Promise<void> {
    const expire = (waited: number): never => {
      throw new GtkwinError("timeout", `Waited ${waited} ms for the ${this.#what} to appear.`);
    };
    try {
      await this.requests.submit("show", { steps: () => this.#show(present), expire, queued }, options);
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  /** Ends the surface, and rejects what is pending with `reason`. It may be repeated. */
  destroy(reason: unknown = destroyed(this.#what)): void {
    if (this.handle.disposed) return;
    openSurfaces?.delete(this as unknown as SurfaceController);
    this.handle[Symbol.dispose]();
    this.requests.failAll(reason);
    this.emitter.emit("closed", {});
    this.emitter.end();
    this.closed.resolve();
  }

  [Symbol.dispose](): void {
    this.destroy();
  }

  *#show(present: () => Steps | void): Steps {
    yield* present() ?? [];
    yield () => this.frames > 0 && display().isViewable(this.handle.pointer);
    gdk.gdk_display_sync(runtime().display);
  }

  // Handles GDK's `render` signal. Returning true says that it has been handled.
  #render(): boolean {
    this.painter.paint(this.size());
    this.frames++;
    defer(this.#refresh);
    return true;
  }

  // Emits `resize` if the size has changed, and lets the pending requests go on.
  readonly #refresh = (): void => {
    if (this.handle.disposed) return;
    const before = this.#reportedSize;
    const now = this.size();
    if (this.frames > 0) this.#reportedSize = now;
    if (before && !sameSize(before, now)) this.emitter.emit("resize", { ...now });
    this.requests.check();
  };

  // Gives a `GdkEvent` to the listeners, then to `onEvent`. Returns true, as there is no widget to pass it on to.
  #deliver(event: Deno.PointerValue): boolean {
    const name = INPUT_NAMES[gdk.gdk_event_get_event_type(event)];
    let prevented = false;
    if (name && this.emitter.has(name)) {
      const preventDefault = (): void => {
        prevented = true;
      };
      this.emitter.emit(name, readInput(event, ORIGIN, preventDefault) as never);
    }
    if (!prevented && !this.handle.disposed) this.onEvent(event);
    return true;
  }
}
