import { GtkwinError } from "../../../model/errors.ts";
import { hasTitleBar } from "../../../model/geometry/measures.ts";
import { NO_INSETS } from "../../../model/geometry/rect.ts";
import type { WindowId } from "../../../model/state.ts";
import { defer } from "../../../runtime/loop.ts";
import type { ForeignWindow, Look, Manager, Observer } from "../manager.ts";
import type { KnownWindow } from "./view.ts";
import { CompositorWindow, type Shared } from "./window.ts";

/** What following a window needs. */
export interface Following {
  observer: Observer;
  /** The EWMH or GTK manager. Its view of an X11 window is the `fallback`, which does what the compositor cannot. */
  displayManager: Manager;
}

/** Another program's window on a Wayland compositor. */
export class CompositorForeignWindow extends CompositorWindow implements ForeignWindow {
  readonly id: WindowId;
  readonly xid: number | null;
  protected readonly fallback: ForeignWindow | null;
  /** The compositor's key for the window. Undefined for an X11 window found before the compositor was reached. */
  #key: string | undefined;
  readonly #watching: Disposable;

  private constructor(shared: Shared, id: WindowId, { observer, displayManager }: Following, listed?: KnownWindow) {
    super(shared, observer);
    this.id = id;
    // An X11 window's id is its X id in hexadecimal.
    this.xid = listed ? listed.xid : Number(id);
    this.#key = listed?.key;
    const changed = (): void => observer.changed();
    // The loss is reported without waiting for a read, so that a window which nobody reads any more is released too.
    const lost = (): void => observer.lost();
    // Once the compositor lists the window, only the compositor's word counts for whether it is gone.
    const lostOnX11 = (): void => this.#key === undefined ? lost() : changed();
    this.fallback = this.xid === null
      ? null
      : displayManager.follow(id, { changed, renamed: changed, lost: lostOnX11 });
    const read = (windows: ReadonlyMap<WindowId, KnownWindow>): void => {
      const key = windows.get(id)?.key;
      this.#key ??= key;
      if (key !== this.#key) defer(lost);
    };
    this.#watching = shared.view.watch("windows", { changed, read });
  }

  /** Follows a window that the compositor lists. */
  static listed(shared: Shared, window: KnownWindow, following: Following): CompositorForeignWindow {
    return new CompositorForeignWindow(shared, window.id, following, window);
  }

  /** Follows an X11 window through the X server until the compositor is reached. `null` if there is no such window. */
  static throughX11(shared: Shared, id: WindowId, following: Following): CompositorForeignWindow | null {
    const window = new CompositorForeignWindow(shared, id, following);
    if (window.fallback) return window;
    window[Symbol.dispose]();
    return null;
  }

  // The X server reuses the ids of closed windows, so the compositor's key has to match too.
  protected get facts(): KnownWindow | undefined {
    const found = this.view.linked ? this.view.windows.get(this.id) : undefined;
    return found?.key === this.#key ? found : undefined;
  }

  /** The fallback while it serves for everything, which is until the compositor has listed the window. */
  protected get fallbackForAll(): ForeignWindow | null {
    return this.#key === undefined && !this.facts ? this.fallback : null;
  }

  exists(): boolean {
    return this.fallbackForAll?.exists() ?? this.facts !== undefined;
  }

  sendClose(): void {
    const { fallbackForAll } = this;
    if (fallbackForAll) fallbackForAll.sendClose();
    else this.send({ op: "close" });
  }

  sendTitle(title: string): void {
    if (this.fallback) return this.fallback.sendTitle(title);
    throw new GtkwinError("unsupported", `Cannot set the title of window ${this.id} on Wayland: ${this.#wayOut}.`);
  }

  /** Why the title bar, opacity or urgency cannot be set, or `null`. Only the X server can set them. */
  missingLook(name: keyof Look): string | null {
    if (this.fallback) return this.fallback.missingLook(name);
    return `on Wayland: ${this.#wayOut}.`;
  }

  /** Whether the window has a title bar, its opacity, and whether it is urgent. */
  look(): Look {
    const { opacity = 1, urgent = false } = this.fallback?.look() ?? {};
    return { decorated: hasTitleBar(this.measure()?.decorations ?? NO_INSETS), opacity, urgent };
  }

  sendLook(changes: Partial<Look>): void {
    this.fallback?.sendLook(changes);
  }

  [Symbol.dispose](): void {
    this.#watching[Symbol.dispose]();
    this.fallback?.[Symbol.dispose]();
  }

  // What to tell a user who wants a change that only the X server can make, when there is no fallback to make it.
  get #wayOut(): string {
    return this.xid === null ? "only its program can" : "use --backend x11";
  }
}
