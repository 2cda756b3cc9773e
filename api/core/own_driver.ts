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
import { type CountingObserver, Driver } from "./driver.ts";
import type { NormalGeometry } from "./normal_geometry.ts";
import type { Plan } from "./planner.ts";
import { closeAll, openPopovers } from "./popovers.ts";

/** Whether a window that is being shown may take the focus, and go on top of the active window. */
export interface Activation {
  focus: boolean;
  raise: boolean;
}

// The states that are asked for again if the window manager ignored them as the window was shown.
const STATES_AT_SHOW = ["alwaysOnTop", "keepBelow", "sticky", "skipTaskbar", "skipPager", "maximized"] as const;

/** The driver of one of our own windows. It talks to the display, which draws the window, and to the manager. */
export class OwnDriver extends Driver {
  readonly #host: WindowHost;
  readonly #normalGeometry: NormalGeometry;
  readonly #displayHost: WindowHost;
  readonly #displayWindow: DisplayWindow;
  // The manager's object for the window, from the first show on.
  #adopted: AdoptedWindow | undefined;
  /** The placement and states of the last show, until they are applied. An unreachable compositor delays that. */
  #unappliedShow: NextShow | undefined;

  constructor(host: WindowHost & CountingObserver, normalGeometry: NormalGeometry) {
    super(host);
    this.#host = host;
    this.#normalGeometry = normalGeometry;
    this.#displayHost = inContentPixels(host, () => this.contentScale());
    this.#displayWindow = display().createWindow(this.#displayHost);
  }

  protected get managed(): AdoptedWindow {
    if (!this.#adopted) throw invalid("Cannot do that with a window that has never been shown. Show it first.");
    return this.#adopted;
  }

  override get id(): WindowId | null {
    return this.#adopted?.id ?? null;
  }

  override get xid(): number | null {
    return this.#displayWindow.xid;
  }

  /** Why this window lacks a feature, or `null`. */
  override missing(feature: Feature): string | null {
    // The backend as a whole answers for the display's features, and for all features before the first show.
    const source = this.#adopted && !DISPLAY_FEATURES.includes(feature) ? this.#adopted : { missing };
    return this.#displayWindow.missing(feature) ?? source.missing(feature);
  }

  /** Starts work on the window's `GdkSurface`, which exists from the first show on. */
  attach(surface: Handle): void {
    const { handle: window, values } = this.#host;
    this.#displayWindow.attach(surface);
    this.#adopted = manager().adopt({ window, surface, xid: this.xid, unmanaged: values.overrideRedirect }, this.#host);
  }

  /** Tells the window system the window's hints, constraints and shape. */
  applyHints(): void {
    this.#displayWindow.applyHints();
  }

  /** The nearest size to `size` that the window's constraints allow. */
  constrain(size: Size): Size {
    return constrain(size, effectiveConstraints(this.#host, this.contentScale()));
  }

  /** GTK's pixels, in which content and input are counted, per logical pixel. It is 1 except on a scaled XWayland. */
  contentScale(): number {
    return this.#adopted?.contentScale?.() ?? 1;
  }

  /** The size of a window that is shown, without the manager's title bar and border, in GTK's pixels. */
  contentSize(): Size {
    return rescale(this.geometry().size, this.contentScale());
  }

  /** The size that a hidden window is shown with when it has this placement. */
  sizeAtShow(placement: Placement): Size {
    const present = rescale(hiddenSize(this.#displayHost), 1 / this.contentScale());
    return this.constrain(wantedSize(placement, present, NO_INSETS));
  }

  /** The manager's state, with the tiled edges and `suspended` that only GTK is told of. */
  override state(): WindowState {
    const state = super.state();
    const { tiled, suspended } = this.#displayWindow.drawnState();
    if (state.maximized || state.fullscreen) return { ...state, suspended, tiled: [] };
    return { ...state, suspended, tiled: tiled.length > 0 ? tiled : state.tiled };
  }

  /** Maps the window, and waits until the manager has dealt with its placement and states. */
  *show(nextShow: NextShow, activation: Activation): Steps {
    const { focusOnMap, acceptFocus } = this.#host.values;
    const focus = activation.focus && activation.raise && focusOnMap && acceptFocus;
    // The window that is to keep the focus, if ours may not take it.
    const active = focus ? null : unlessUnreachable(() => manager().activeId());
    this.managed.willShow?.(
      firstPlaceOf(nextShow, this.sizeAtShow(nextShow.placement)),
      () => defer(this.#applyLate),
    );
    yield* this.#displayWindow.show(this.#forDisplay(nextShow), focus);
    // Wait until the compositor lists the window, where there is such a list.
    yield () => this.managed.isListed?.() ?? true;
    // The window is on screen by now. If the compositor cannot be reached, the rest is applied once it is back.
    this.#unappliedShow = nextShow;
    const finished = yield* untilUnreachable(this.#finishShow(nextShow, active, activation));
    if (!finished) postpone(this.#applyLate);
  }

  *hide(): Steps {
    this.#unappliedShow = undefined;
    this.#normalGeometry.cancelRestore();
    yield* this.#displayWindow.hide();
    this.#adopted?.didHide?.();
  }

  /** Whether the window system has mapped the window, even if `show` has not finished. */
  onScreen(): boolean {
    return this.#displayWindow.onScreen();
  }

  override sendState(name: StateName, on: boolean): void {
    if (!on && (name === "maximized" || name === "fullscreen")) this.#dismissMenus();
    super.sendState(name, on);
  }

  // sway tells a tiled X11 window that it is maximized, so GTK would go back to an earlier size once the window floats.
  // Giving GTK the present size first prevents that.
  override untile(): boolean {
    if (this.xid !== null) this.#displayWindow.willResize(this.contentSize());
    return super.untile();
  }

  override [Symbol.dispose](): void {
    this.#unappliedShow = undefined;
    this.#adopted?.[Symbol.dispose]();
    this.#displayWindow[Symbol.dispose]();
  }

  protected override sizeHints(scale: number): SizeHints {
    return scaledHints(effectiveConstraints(this.#host, this.contentScale()), this.#host.values.gravity, scale);
  }

  protected override needsRestoring(): boolean {
    return this.#normalGeometry.needsRestoring(this);
  }

  protected override restoreNormalGeometry(): void {
    this.#normalGeometry.restore(this);
  }

  // A new placement replaces that of the last show, and any geometry that was still to be restored.
  protected override willPlace(size: Size | undefined): void {
    this.#unappliedShow = undefined;
    this.#normalGeometry.cancelRestore();
    this.#dismissMenus();
    if (size) this.#displayWindow.willResize(rescale(size, this.contentScale()));
  }

  // Before a maximize or fullscreen, records the geometry to go back to afterwards.
  protected override willTurnOn(name: StateName): void {
    if (name === "maximized") this.#displayWindow.willMaximize();
    if (name !== "maximized" && name !== "fullscreen") return;
    this.#dismissMenus();
    if (this.#recordNormalGeometry()) this.#normalGeometry.scheduleRestore(this);
  }

  // Waits for GTK to lay the window out, which it does only while the window can be seen.
  protected override catchUp(): Steps {
    return this.#displayWindow.catchUp(!this.state().minimized && this.isWorkspaceShown());
  }

  *#finishShow(nextShow: NextShow, active: WindowId | null, { raise }: Activation): Steps {
    yield* this.settle();
    if (this.#undoAutoMaximize(nextShow)) yield* this.settle();
    if (this.#resendIgnored(nextShow)) yield* this.settle();
    // A native Wayland window has no frame until the compositor lists it. Until then, `#applyLate` is still needed.
    if (this.geometry().frame) this.#unappliedShow = undefined;
    if (active) yield* this.#keepActive(active, !raise);
    if (nextShow.states.maximized || nextShow.states.fullscreen) this.#normalGeometry.scheduleRestore(this);
    else this.#recordNormalGeometry();
  }

  // Events record the normal geometry too, but not while `stateMayFollow`. Returns whether it was recorded.
  #recordNormalGeometry(): boolean {
    if (isSizedByManager(this.state())) return false;
    this.#normalGeometry.see(this.geometry());
    return true;
  }

  // Applies the placement and states of a show that had to finish without the compositor.
  readonly #applyLate = (): void => {
    const nextShow = this.#unappliedShow;
    if (!nextShow || !this.geometry().frame) return;
    if (hasPosition(nextShow.placement) || hasSize(nextShow.placement)) this.untile();
    this.#resendIgnored(nextShow);
    this.#unappliedShow = undefined;
  };

  // On X11 GTK moves an open menu along with its window, and logs a critical if the menu ends up on no monitor.
  #dismissMenus(): void {
    if (this.xid === null) return;
    const { handle } = this.#host;
    defer(() => {
      if (!handle.disposed) closeAll(openPopovers(handle.pointer));
    });
  }

  #forDisplay(nextShow: NextShow): NextShow {
    const factor = this.contentScale();
    return factor === 1 ? nextShow : { ...nextShow, placement: rescalePlacement(nextShow.placement, factor) };
  }

  // KWin maximizes a new window in a direction in which its frame fills the work area, as a tile's does. GNOME
  // maximizes one that nearly fills the monitor that GNOME first picks for it. Returns whether an unmaximize was sent.
  #undoAutoMaximize({ placement, states }: NextShow): boolean {
    const unasked = hasSize(placement) && !states.maximized && !states.fullscreen && isSizedByManager(this.state());
    if (!unasked || this.missing("maximize") || this.plan.placement(placement).holds()) return false;
    this.sendStateAlone("maximized", false);
    return true;
  }

  // Asks once more for what the window manager ignored as the window was mapped. Returns whether anything was sent.
  #resendIgnored({ placement, states, monitor }: NextShow): boolean {
    // On bare Wayland there is no frame, and GTK has already sent every request that exists there.
    if (!this.geometry().frame) return false;
    const state = this.state();
    const { workspace, fullscreen, maximized } = states;
    const ignored = STATES_AT_SHOW.filter((name) => states[name] && !state[name]);
    const elsewhere = workspace !== undefined && workspace !== state.workspace;
    let plan: Plan | undefined;
    if (fullscreen) plan = this.plan.fullscreen(fullscreen === "all" ? "all" : monitor);
    else if (!maximized && !isSizedByManager(state)) plan = this.plan.placement(placement);
    const misplaced = plan?.holds() === false;

    for (const name of ignored) this.sendStateAlone(name, true);
    if (elsewhere) this.sendWorkspace(workspace);
    if (misplaced) plan?.send();
    return ignored.length > 0 || elsewhere || misplaced;
  }

  // Some window managers focus any window that is new or was restacked, so give the focus back to the window that was
  // active. With `under`, our window also goes below that one.
  *#keepActive(active: WindowId, under: boolean): Steps {
    if (under) {
      this.plan.stacking("below", active).send();
      yield* this.settle();
    }
    const now = manager().activeId();
    const needsFocusBack = under ? now !== active : now === this.id;
    if (!needsFocusBack) return;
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
