import { GtkwinError } from "../../../model/errors.ts";
import { hasTitleBar } from "../../../model/geometry/measures.ts";
import { NO_INSETS } from "../../../model/geometry/rect.ts";
import type { WindowId } from "../../../model/state.ts";
import { defer } from "../../../runtime/loop.ts";
import type { ForeignWindow, Look, Manager, Observer } from "../manager.ts";
import type { KnownWindow } from "./view.ts";
import { CompositorWindow, type Shared } from "./window.ts";

/** Another program's window on a Wayland compositor. */
export class CompositorForeignWindow extends CompositorWindow implements ForeignWindow {
  readonly id: WindowId;
  readonly xid: number | null;
  protected readonly twin: ForeignWindow | null;
  readonly #key: string;
  readonly #watching: Disposable;

  /** `beneath` is our display's own manager. */
  constructor(shared: Shared, window: KnownWindow, observer: Observer, beneath: Manager) {
    super(shared, observer);
    [this.id, this.xid, this.#key] = [window.id, window.xid, window.key];
    const changed = (): void => observer.changed();
    this.twin = this.xid === null ? null : beneath.follow(this.id, { changed, renamed: changed, lost: changed });
    // Nobody may be looking at this window any more, and it is to be let go of all the same.
    const lost = (): void => observer.lost();
    const read = (windows: ReadonlyMap<WindowId, KnownWindow>): void => {
      if (windows.get(this.id)?.key !== this.#key) defer(lost);
    };
    this.#watching = shared.view.watch("windows", { changed, read });
  }

  // An X id can come back as another window's.
  protected get facts(): KnownWindow | undefined {
    const found = this.view.windows.get(this.id);
    return found?.key === this.#key ? found : undefined;
  }

  exists(): boolean {
    return this.facts !== undefined;
  }

  sendTitle(title: string): void {
    if (this.twin) return this.twin.sendTitle(title);
    const wayOut = this.xid === null ? "only its program can" : "use --backend x11";
    throw new GtkwinError("unsupported", `Cannot set the title of window ${this.id} on Wayland: ${wayOut}.`);
  }

  missingLook(name: keyof Look): string | null {
    if (this.twin) return this.twin.missingLook(name);
    return `on Wayland: ${this.xid === null ? "only its program can" : "use --backend x11"}.`;
  }

  look(): Look {
    const { opacity = 1, urgent = false } = this.twin?.look() ?? {};
    return { decorated: hasTitleBar(this.measure()?.decorations ?? NO_INSETS), opacity, urgent };
  }

  sendLook(changes: Partial<Look>): void {
    this.twin?.sendLook(changes);
  }

  [Symbol.dispose](): void {
    this.#watching[Symbol.dispose]();
    this.twin?.[Symbol.dispose]();
  }
}
