import { DISPLAY_FEATURES, type DisplayWindow, type WindowHost } from "../backend/display/display.ts";
import { effectiveConstraints, hiddenSize } from "../backend/gtk_window.ts";
import type { AdoptedWindow } from "../backend/manager/manager.ts";
import { display, manager, missing } from "../backend/mod.ts";
import { invalid, unlessUnreachable } from "../model/errors.ts";
import type { Feature } from "../model/features.ts";
import { constrain } from "../model/geometry/constrain.ts";
import { firstPlaceOf } from "../model/geometry/first_place.ts";
import { scaledHints, type SizeHints } from "../model/geometry/measures.ts";
import { hasPosition, hasSize, type Placement, wantedSize } from "../model/geometry/placement.ts";
import { NO_INSETS } from "../model/geometry/rect.ts";
import { rescale, rescalePlacement } from "../model/geometry/rescale.ts";
import type { Size } from "../model/geometry/types.ts";
import { isSizedByManager, type NextShow, type StateName, type WindowId, type WindowState } from "../model/state.ts";
import type { Handle } from "../runtime/handle.ts";
import { defer, postpone } from "../runtime/loop.ts";
import { type Steps, untilUnreachable } from "../runtime/pending_tasks.ts";
import { type CountingObserver, Driver, type Plan } from "./driver.ts";
import type { NormalGeometry } from "./normal_geometry.ts";
import { closeAll, openPopovers } from "./popovers.ts";

/** Whether a window that is being shown may take the focus, and go on top of the active window. */
export interface Manner {
  focus: boolean;
  raise: boolean;
}

const STATES_AT_SHOW = ["alwaysOnTop", "keepBelow", "sticky", "skipTaskbar", "skipPager", "maximized"] as const;

/** The driver of one of our own windows, which joins its two sides: on the display, and with the manager. */
export class OwnDriver extends Driver {
  readonly #host: WindowHost;
  readonly #normal: NormalGeometry;
  readonly #drawnHost: WindowHost;
  readonly #drawn: DisplayWindow;
  #adopted: AdoptedWindow | undefined;
  /** What the window was shown with, while it waits for a compositor that was away to give it that. */
  #unappliedShow: NextShow | undefined;

  constructor(host: WindowHost & CountingObserver, normal: NormalGeometry) {
    super(host);
    [this.#host, this.#normal] = [host, normal];
    this.#drawnHost = inContentPixels(host, () => this.contentScale());
    this.#drawn = display().createWindow(this.#drawnHost);
  }

  protected get managed(): AdoptedWindow {
    if (!this.#adopted) throw invalid("Cannot do that with a window that has never been shown. Show it first.");
    return this.#adopted;
  }

  override get id(): WindowId | null {
    return this.#adopted?.id ?? null;
  }

  override get xid(): number | null {
    return this.#drawn.xid;
  }

  override missing(feature: Feature): string | null {
    const source = this.#adopted && !DISPLAY_FEATURES.includes(feature) ? this.#adopted : { missing };
    return this.#drawn.missing(feature) ?? source.missing(feature);
  }

  /** Starts work on the window's `GdkSurface`, which exists from the first show on. */
  attach(surface: Handle): void {
    const { handle: window, values } = this.#host;
    this.#drawn.attach(surface);
    this.#adopted = manager().adopt({ window, surface, xid: this.xid, unmanaged: values.overrideRedirect }, this.#host);
  }

  /** Tells the window system the window's hints, constraints and shape. */
  applyHints(): void {
    this.#drawn.applyHints();
  }

  /** The size that the window's own area takes when it is asked for this one. */
  constrain(size: Size): Size {
    return constrain(size, effectiveConstraints(this.#host, this.contentScale()));
  }

  /** GTK's pixels, in which the window's content and input are counted, to a logical one. Nearly always 1. */
  contentScale(): number {
    return this.#adopted?.contentScale?.() ?? 1;
  }

  /** The size of the own area of a window that is shown, in GTK's pixels. */
  contentSize(): Size {
    return rescale(this.geometry().size, this.contentScale());
  }

  /** The size that a hidden window is shown with when it has this placement. */
  sizeAtShow(placement: Placement): Size {
    const present = rescale(hiddenSize(this.#drawnHost), 1 / this.contentScale());
    return this.constrain(wantedSize(placement, present, NO_INSETS));
  }

  override state(): WindowState {
    const [state, { tiled, suspended }] = [super.state(), this.#drawn.drawnState()];
    if (state.maximized || state.fullscreen) return { ...state, suspended, tiled: [] };
    return { ...state, suspended, tiled: tiled.length > 0 ? tiled : state.tiled };
  }

  *show(nextShow: NextShow, manner: Manner): Steps {
    const { focusOnMap, acceptFocus } = this.#host.values;
    const focus = manner.focus && manner.raise && focusOnMap && acceptFocus;
    const active = focus ? null : unlessUnreachable(() => manager().activeId());
    this.managed.willShow?.(firstPlaceOf(nextShow, this.sizeAtShow(nextShow.placement)), () => defer(this.#applyLate));
    yield* this.#drawn.show(this.#forDisplay(nextShow), focus);
    yield () => this.managed.isListed?.() ?? true;
    // The window is on screen by now, whether or not the compositor is there to finish the job.
    this.#unappliedShow = nextShow;
    const finished = yield* untilUnreachable(this.#finishShow(nextShow, active, manner));
    if (!finished) postpone(this.#applyLate);
  }

  *hide(): Steps {
    this.#unappliedShow = undefined;
    this.#normal.cancelRestore();
    yield* this.#drawn.hide();
    this.#adopted?.didHide?.();
  }

  /** Whether the window system has taken the window on, even if `show` has not finished. */
  onScreen(): boolean {
    return this.#drawn.onScreen();
  }

  override sendState(name: StateName, on: boolean): void {
    if (!on && (name === "maximized" || name === "fullscreen")) this.#dismissMenus();
    super.sendState(name, on);
  }

  // sway tells a tiled X11 window that it is maximized. Once it floats, GTK would go back to its size from before.
  override untile(): boolean {
    if (this.xid !== null) this.#drawn.willResize(this.contentSize());
    return super.untile();
  }

  override [Symbol.dispose](): void {
    this.#unappliedShow = undefined;
    this.#adopted?.[Symbol.dispose]();
    this.#drawn[Symbol.dispose]();
  }

  protected override sizeHints(scale: number): SizeHints {
    return scaledHints(effectiveConstraints(this.#host, this.contentScale()), this.#host.values.gravity, scale);
  }

  protected override needsRestoring(): boolean {
    return this.#normal.needsRestoring(this);
  }

  protected override restoreNormalGeometry(): void {
    this.#normal.restore(this);
  }

  protected override willPlace(size: Size | undefined): void {
    this.#unappliedShow = undefined;
    this.#normal.cancelRestore();
    this.#dismissMenus();
    if (size) this.#drawn.willResize(rescale(size, this.contentScale()));
  }

  protected override willTurnOn(name: StateName): void {
    if (name === "maximized") this.#drawn.willMaximize();
    if (name === "maximized" || name === "fullscreen") this.#dismissMenus();
    if ((name === "maximized" || name === "fullscreen") && !isSizedByManager(this.state())) {
      this.#normal.see(this.geometry());
      this.#normal.scheduleRestore(this);
    }
  }

  protected override catchUp(): Steps {
    return this.#drawn.catchUp(!this.state().minimized && this.isInView());
  }

  *#finishShow(nextShow: NextShow, active: WindowId | null, { raise }: Manner): Steps {
    yield* this.settle();
    if (this.#releaseUnasked(nextShow)) yield* this.settle();
    if (this.#correct(nextShow)) yield* this.settle();
    // A native window has no frame until the compositor has found it.
    if (this.geometry().frame) this.#unappliedShow = undefined;
    if (active) yield* this.#giveWayTo(active, !raise);
    if (nextShow.states.maximized || nextShow.states.fullscreen) this.#normal.scheduleRestore(this);
  }

  readonly #applyLate = (): void => {
    const nextShow = this.#unappliedShow;
    if (!nextShow || !this.geometry().frame) return;
    if (hasPosition(nextShow.placement) || hasSize(nextShow.placement)) this.untile();
    this.#correct(nextShow);
    this.#unappliedShow = undefined;
  };

  // On X11 GTK takes an open menu along with its window, and logs a critical if its place is ever on no monitor.
  #dismissMenus(): void {
    const { handle } = this.#host;
    if (this.xid !== null) defer(() => handle.disposed || closeAll(openPopovers(handle.pointer)));
  }

  #forDisplay(nextShow: NextShow): NextShow {
    const factor = this.contentScale();
    return factor === 1 ? nextShow : { ...nextShow, placement: rescalePlacement(nextShow.placement, factor) };
  }

  // KWin maximizes a new window along a side that its frame fills, as a tile's does, and GNOME one that nearly fills the
  // monitor that it first thinks of. This says whether that had happened.
  #releaseUnasked({ placement, states }: NextShow): boolean {
    const unasked = hasSize(placement) && !states.maximized && !states.fullscreen && isSizedByManager(this.state());
    if (!unasked || this.missing("maximize") || this.planPlacement(placement).holds()) return false;
    this.sendStateAlone("maximized", false);
    return true;
  }

  // Asks once more for what the window manager ignored as the window came up, and says whether there was any.
  #correct({ placement, states, monitor }: NextShow): boolean {
    // Where no manager places windows, GTK has asked for all that can be asked.
    if (!this.geometry().frame) return false;
    const [state, { workspace, fullscreen, maximized }] = [this.state(), states];
    const ignored = STATES_AT_SHOW.filter((name) => states[name] && !state[name]);
    const elsewhere = workspace !== undefined && workspace !== state.workspace;
    let plan: Plan | undefined;
    if (fullscreen) plan = this.planFullscreen(fullscreen === "all" ? "all" : monitor);
    else if (!maximized && !isSizedByManager(state)) plan = this.planPlacement(placement);
    const misplaced = plan?.holds() === false;

    for (const name of ignored) this.sendStateAlone(name, true);
    if (elsewhere) this.sendWorkspace(workspace);
    if (misplaced) plan?.send();
    return ignored.length > 0 || elsewhere || misplaced;
  }

  // Some window managers focus whatever is new, or was restacked.
  *#giveWayTo(active: WindowId, under: boolean): Steps {
    if (under) {
      this.planStacking("below", active).send();
      yield* this.settle();
    }
    const now = manager().activeId();
    if (under ? now === active : now !== this.id) return;
    manager().sendFocus(active);
    yield* this.settle();
  }
}

// The window as its display sees it, with its constraints in GTK's pixels.
function inContentPixels(host: WindowHost, contentScale: () => number): WindowHost {
  return {
    get handle(): Handle {
      return host.handle;
    },
    get values(): WindowHost["values"] {
      return rescale(host.values, contentScale());
    },
    changed: () => host.changed(),
    renamed: (title) => host.renamed(title),
    lost: () => host.lost(),
  };
}
