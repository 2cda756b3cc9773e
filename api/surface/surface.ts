import { gdk } from "../../ffi/mod.ts";
import type { Size } from "../model/geometry/types.ts";
import type { Emitter, Listenable, NamedEvent } from "../runtime/emitter.ts";
import { runtime } from "../runtime/start.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import { contentKinds } from "./painter.ts";
import type { SurfaceController, SurfaceEvents } from "./surface_controller.ts";

/**
 * What a popup and a bare toplevel share: a `GdkSurface` with no widget. It lives, and keeps the process alive, until
 * it is destroyed, whether or not anything refers to it. After that, all but `destroyed` and `closed` throw
 * `destroyed`.
 */
export interface Surface<Events extends SurfaceEvents = SurfaceEvents>
  extends Listenable<Events>, Disposable, AsyncDisposable {
  /** The `GdkSurface *`, for use with `@gtkwin/gtkwin/ffi`. It is good until the surface is destroyed. */
  readonly handle: Deno.PointerObject;
  /** The X window id, or `null` on Wayland. Calls `gdk_x11_surface_get_xid`. */
  readonly xid: number | null;
  /** The size in logical pixels. Calls `gdk_surface_get_width` and `gdk_surface_get_height`. */
  readonly size: Size;
  /** The text that it shows. Changing it leaves the size as it is. Calls `gdk_surface_queue_render`. */
  text: string;
  /** Whether it is gone. */
  readonly destroyed: boolean;
  /** Resolves when it is gone. */
  readonly closed: Promise<void>;
  /** Ends it. It may be repeated. Calls `gdk_surface_destroy`. */
  destroy(): void;
}

/**
 * The public wrapper of a {@linkcode SurfaceController}. Its getters read `handle` first, which throws once destroyed.
 */
export class SurfaceView<Events extends SurfaceEvents> implements Surface<Events> {
  readonly #controller: SurfaceController<Events>;
  readonly #emitter: Emitter<Events>;

  constructor(controller: SurfaceController<Events>) {
    this.#controller = controller;
    this.#emitter = controller.emitter;
  }

  get handle(): Deno.PointerObject {
    return this.#controller.handle.pointer;
  }

  get xid(): number | null {
    return this.handle && this.#controller.xid;
  }

  get size(): Size {
    return this.#controller.size();
  }

  get text(): string {
    return this.handle && this.#controller.text;
  }

  set text(text: string) {
    this.#controller.setText(contentKinds.text.check(text, "text"));
  }

  get destroyed(): boolean {
    return this.#controller.handle.disposed;
  }

  get closed(): Promise<void> {
    return this.#controller.closed.promise;
  }

  on<Name extends keyof Events & string>(name: Name, listener: (event: Events[Name]) => unknown): Disposable {
    return this.#emitter.on(name, listener);
  }

  once<Name extends keyof Events & string>(name: Name, options?: RequestOptions): Promise<Events[Name]> {
    return this.#emitter.once(name, options);
  }

  events<Name extends keyof Events & string>(...names: Name[]): AsyncIterableIterator<NamedEvent<Pick<Events, Name>>> {
    return this.#emitter.events(...names);
  }

  destroy(): void {
    if (this.destroyed) return;
    const { display } = runtime();
    this.#controller.destroy();
    gdk.gdk_display_sync(display);
  }

  [Symbol.dispose](): void {
    this.destroy();
  }

  [Symbol.asyncDispose](): Promise<void> {
    this.destroy();
    return Promise.resolve();
  }
}
