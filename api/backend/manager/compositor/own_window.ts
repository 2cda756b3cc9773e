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

/** One of our own windows on a Wayland compositor, which takes it for a new one each time that it is shown. */
export class CompositorOwnWindow extends CompositorWindow implements AdoptedWindow {
  readonly xid: number | null;
  protected readonly fallback: AdoptedWindow;
  readonly #own: OwnSurface;
  readonly #subscriptions = new DisposableStack();
  // From `willShow` until the compositor lists the window. The mark is empty if the X id alone finds it.
  #mark: string | undefined;
  #contentScale = 1;
  #found: { id: WindowId; key: string } | undefined;
  #onLateArrival: () => void = () => {};
  // Set while the window is on screen and the compositor, which was away as it came up, has yet to find it.
  #late: Disposable | undefined;

  constructor(shared: Shared, own: OwnSurface, observer: Observer, fallback: AdoptedWindow) {
    super(shared, observer);
    [this.#own, this.xid, this.fallback] = [own, own.xid, this.#subscriptions.use(fallback)];
    const changed = (): void => {
      if (this.#late) defer(this.#introduce);
      observer.changed();
    };
    this.#subscriptions.use(shared.view.watch("windows", { changed, read: (windows) => this.#lookIn(windows) }));
    own.window.connect("notify::title", () => void (this.#mark && this.#writeTitle()));
  }

  get id(): WindowId | null {
    return this.#found?.id ?? this.fallback.id;
  }

  protected get facts(): KnownWindow | undefined {
    return this.#found && this.view.windows.get(this.#found.id);
  }

  protected get fallbackForAll(): AdoptedWindow | null {
    return this.#late || !this.view.linked ? this.fallback : null;
  }

  // An X11 window that has caught up has it, and nothing is drawn in one that is out of view.
  hasDrawnSize(): boolean {
    const { area, state } = this.facts ?? {};
    const drawn = this.fallback.measure()?.area;
    // Only sway tells of a size before it has given it to XWayland.
    const serverHasIt = this.xid !== null && !this.view.link.traits?.programMayVeto;
    if (serverHasIt || !area || !drawn || state?.minimized) return true;
    return !this.isInView() || sameSize(area, drawn);
  }

  override measure(): Measures | null {
    return super.measure() ?? this.fallback.measure();
  }

  override state(): WindowState {
    return this.facts ? super.state() : this.fallback.state();
  }

  // GDK and the compositor each have the leftmost monitor's width, unless one has yet to hear that another has come.
  contentScale(): number {
    if (this.xid === null) return 1;
    const [drawn, { monitors = [], unit = 1 }] = [gdkMonitors(), this.view.lastSnapshot];
    if (drawn.length === 0 || drawn.length !== monitors.length) return this.#contentScale;
    const ratio = leftmost(drawn).width * unit / leftmost(monitors).width;
    return this.#contentScale = Math.round(ratio * SCALE_STEPS) / SCALE_STEPS || 1;
  }

  willShow(place: FirstPlace, onLateArrival: () => void): void {
    if (this.#found || this.#late || this.#mark !== undefined) return;
    this.#onLateArrival = onLateArrival;
    const mark = this.view.usable ? unlessUnreachable(() => this.#announce(place)) : null;
    if (mark === null) this.#late = this.view.expectLateWindow();
    else this.#wear(mark);
  }

  isListed(): boolean {
    if (this.#late) return true;
    if (this.view.usable) return this.#mark === undefined;
    if (!this.#found) this.#late = this.view.expectLateWindow();
    return true;
  }

  didHide(): void {
    const mark = this.#mark;
    if (this.#found) this.view.retire(this.#found.key);
    this.#found = this.#mark = undefined;
    this.#stopBeingLate();
    if (!mark) return;
    if (!this.#own.window.disposed) this.#writeTitle();
    unlessUnreachable(() => this.view.send({ op: "forget", mark }));
  }

  [Symbol.dispose](): void {
    this.#subscriptions.dispose();
    this.didHide();
  }

  // Tells the compositor where the window is to come up, and gives the mark by which it will know the window.
  #announce(place: FirstPlace): string {
    const { link, unit } = this.view;
    const isPlaced = place.point !== undefined || place.sized;
    const placingMark = isPlaced ? link.placingMark : undefined;
    if (this.xid !== null && placingMark === undefined) return "";
    const mark = (placingMark ?? "") + newMark();
    this.view.send({ op: "expect", mark, place: inUnits(place, unit) });
    return mark;
  }

  #wear(mark: string): void {
    this.#mark = mark;
    if (mark) this.#writeTitle();
  }

  // A late window gets its mark only now, as a compositor that never comes would leave that in its title for good.
  readonly #introduce = (): void => {
    if (!this.#late || !this.view.usable) return;
    if (this.#mark === undefined) this.#wear(this.xid === null ? newMark() : "");
    this.#lookIn(this.view.windows);
  };

  #stopBeingLate(): void {
    this.#late?.[Symbol.dispose]();
    this.#late = undefined;
  }

  #lookIn(windows: ReadonlyMap<WindowId, KnownWindow>): void {
    const mark = this.#mark;
    if (mark === undefined) return;
    const isIt = ({ xid, markedTitle }: KnownWindow): boolean => mark ? markedTitle.includes(mark) : xid === this.xid;
    const found = [...windows.values()].find(isIt);
    if (!found) return;
    [this.#found, this.#mark] = [{ id: found.id, key: found.key }, undefined];
    if (mark) this.#writeTitle();
    if (this.#late) this.#onLateArrival();
    this.#stopBeingLate();
    this.observer.changed();
  }

  // Past GTK, so that the window's own title, and those who listen to it, know nothing of the mark.
  #writeTitle(): void {
    const title = readString(gtk.gtk_window_get_title(this.#own.window.pointer) ?? glib.g_get_prgname()) ?? "";
    gdk.gdk_toplevel_set_title(this.#own.surface.pointer, cString(title + (this.#mark ?? "")));
  }
}

function leftmost(rects: readonly Rect[]): Rect {
  return rects.toSorted((a, b) => a.x - b.x || a.y - b.y)[0];
}

function inUnits({ point, size, ...rest }: FirstPlace, unit: number): FirstPlace {
  return {
    ...rest,
    point: point && { ...point, ...scalePoint(point, unit) },
    size: size && { width: size.width * unit, height: size.height * unit },
  };
}
