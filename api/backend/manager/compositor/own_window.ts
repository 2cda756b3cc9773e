import { cString, gdk, glib, gtk, readString } from "../../../../ffi/mod.ts";
import { unlessUnreachable } from "../../../model/errors.ts";
import type { Measures } from "../../../model/geometry/measures.ts";
import type { FirstPlace } from "../../../model/geometry/placement.ts";
import { sameSize, scalePoint } from "../../../model/geometry/rect.ts";
import type { Rect } from "../../../model/geometry/types.ts";
import type { WindowId, WindowState } from "../../../model/state.ts";
import { defer } from "../../../runtime/loop.ts";
import { gdkMonitors } from "../../gdk_monitors.ts";
import { newMark } from "../../title_mark.ts";
import type { AdoptedWindow, Observer, OwnSurface } from "../manager.ts";
import type { KnownWindow } from "./view.ts";
import { CompositorWindow, type Shared } from "./window.ts";

/** Wayland counts a scale in 120ths. */
const SCALE_STEPS = 120;

/**
 * One of our own windows on a Wayland compositor, which sees a new window at each show. Wayland does not tell a program
 * the compositor's id for its window. So the title carries an invisible mark until the window is found in the list.
 */
export class CompositorOwnWindow extends CompositorWindow implements AdoptedWindow {
  readonly xid: number | null;
  protected readonly fallback: AdoptedWindow;
  readonly #own: OwnSurface;
  readonly #subscriptions = new DisposableStack();
  // Set from `willShow` until the compositor lists the window. Empty if the X id is enough to find the window.
  #mark: string | undefined;
  #contentScale = 1;
  #found: { id: WindowId; key: string } | undefined;
  #onLateArrival: () => void = () => {};
  // Set while the window is "late": it was shown while the compositor was unreachable, and has not been found since.
  #late: Disposable | undefined;

  constructor(shared: Shared, own: OwnSurface, observer: Observer, fallback: AdoptedWindow) {
    super(shared, observer);
    this.#own = own;
    this.xid = own.xid;
    this.fallback = this.#subscriptions.use(fallback);
    const changed = (): void => {
      if (this.#late) defer(this.#findLateWindow);
      observer.changed();
    };
    this.#subscriptions.use(shared.view.watch("windows", { changed, read: (windows) => this.#findIn(windows) }));
    // GTK overwrites the marked title when the program sets a new one.
    own.window.connect("notify::title", () => {
      if (this.#mark) this.#writeTitle();
    });
  }

  get id(): WindowId | null {
    return this.#found?.id ?? this.fallback.id;
  }

  protected get facts(): KnownWindow | undefined {
    return this.#found && this.view.windows.get(this.#found.id);
  }

  /** The window as the EWMH or GTK manager has it, while the compositor is not reached or has yet to find it. */
  protected get fallbackForAll(): AdoptedWindow | null {
    return this.#late || !this.view.linked ? this.fallback : null;
  }

  // Whether GTK has drawn the window at the size that the compositor reports.
  // There is nothing to wait for if XWayland already has the size, or if the window is out of view and is not drawn.
  hasDrawnSize(): boolean {
    const { area, state } = this.facts ?? {};
    const drawn = this.fallback.measure()?.area;
    const serverHasIt = this.xid !== null && !this.view.link.traits?.reportsSizeBeforeXwayland;
    if (serverHasIt || !area || !drawn || state?.minimized) return true;
    return !this.isWorkspaceShown() || sameSize(area, drawn);
  }

  override measure(): Measures | null {
    return super.measure() ?? this.fallback.measure();
  }

  override state(): WindowState {
    return this.facts ? super.state() : this.fallback.state();
  }

  // GTK's pixels to a logical one, which differ where the desktop scales XWayland.
  // XWayland's scale is the ratio of GDK's and the compositor's widths for one monitor, the leftmost. While they count
  // different numbers of monitors, one has yet to hear of a change, and the last scale is kept.
  contentScale(): number {
    if (this.xid === null) return 1;
    const drawn = gdkMonitors();
    const { monitors = [], unit = 1 } = this.view.lastSnapshot;
    if (drawn.length === 0 || drawn.length !== monitors.length) return this.#contentScale;
    const ratio = leftmost(drawn).width * unit / leftmost(monitors).width;
    this.#contentScale = Math.round(ratio * SCALE_STEPS) / SCALE_STEPS || 1;
    return this.#contentScale;
  }

  /** Tells the compositor where the window is to open. If it cannot be reached, the window becomes late. */
  willShow(place: FirstPlace, onLateArrival: () => void): void {
    if (this.#found || this.#late || this.#mark !== undefined) return;
    this.#onLateArrival = onLateArrival;
    const mark = this.view.usable ? unlessUnreachable(() => this.#sendFirstPlace(place)) : null;
    if (mark === null) this.#late = this.view.expectLateWindow();
    else this.#setMark(mark);
  }

  /** Whether a show can stop waiting: the compositor lists the window, or is out of reach, which makes it late. */
  isListed(): boolean {
    if (this.#late) return true;
    // Finding the window clears the mark.
    if (this.view.usable) return this.#mark === undefined;
    if (!this.#found) this.#late = this.view.expectLateWindow();
    return true;
  }

  /** Forgets the compositor's window, and withdraws a mark that is still in use. */
  didHide(): void {
    const mark = this.#mark;
    if (this.#found) this.view.retire(this.#found.key);
    this.#found = undefined;
    this.#mark = undefined;
    this.#endLateSearch();
    if (!mark) return;
    if (!this.#own.window.disposed) this.#writeTitle();
    unlessUnreachable(() => this.view.send({ op: "forget", mark }));
  }

  [Symbol.dispose](): void {
    this.#subscriptions.dispose();
    this.didHide();
  }

  // Tells the compositor where the window is to come up, and gives the mark by which it will know the window.
  #sendFirstPlace(place: FirstPlace): string {
    const { link, unit } = this.view;
    const isPlaced = place.point !== undefined || place.sized;
    const placingMark = isPlaced ? link.placingMark : undefined;
    if (this.xid !== null && placingMark === undefined) return "";
    const mark = (placingMark ?? "") + newMark();
    this.view.send({ op: "expect", mark, place: inUnits(place, unit) });
    return mark;
  }

  #setMark(mark: string): void {
    this.#mark = mark;
    if (mark) this.#writeTitle();
  }

  // A late window is marked only once the compositor is usable. If that never happened, the mark would stay for good.
  readonly #findLateWindow = (): void => {
    if (!this.#late || !this.view.usable) return;
    if (this.#mark === undefined) this.#setMark(this.xid === null ? newMark() : "");
    this.#findIn(this.view.windows);
  };

  #endLateSearch(): void {
    this.#late?.[Symbol.dispose]();
    this.#late = undefined;
  }

  #findIn(windows: ReadonlyMap<WindowId, KnownWindow>): void {
    const mark = this.#mark;
    if (mark === undefined) return;
    const isThisWindow = ({ xid, markedTitle }: KnownWindow): boolean =>
      mark ? markedTitle.includes(mark) : xid === this.xid;
    const found = [...windows.values()].find(isThisWindow);
    if (!found) return;
    this.#found = { id: found.id, key: found.key };
    this.#mark = undefined;
    if (mark) this.#writeTitle();
    if (this.#late) this.#onLateArrival();
    this.#endLateSearch();
    this.observer.changed();
  }

  // Sets the title on the GDK surface, so that the GtkWindow's `title` property and its listeners never see the mark.
  #writeTitle(): void {
    const title = readString(gtk.gtk_window_get_title(this.#own.window.pointer) ?? glib.g_get_prgname()) ?? "";
    gdk.gdk_toplevel_set_title(this.#own.surface.pointer, cString(title + (this.#mark ?? "")));
  }
}

function leftmost(rects: readonly Rect[]): Rect {
  return rects.toSorted((a, b) => a.x - b.x || a.y - b.y)[0];
}

/** Converts a place from logical pixels to the compositor's units. */
export function inUnits({ point, size, ...rest }: FirstPlace, unit: number): FirstPlace {
  return {
    ...rest,
    point: point && { ...point, ...scalePoint(point, unit) },
    size: size && { width: size.width * unit, height: size.height * unit },
  };
}
