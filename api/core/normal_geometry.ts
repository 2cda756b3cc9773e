import { hasSize, type Placement } from "../model/geometry/placement.ts";
import type { Point } from "../model/geometry/types.ts";
import { type Geometry, isSizedByManager } from "../model/state.ts";
import type { Driver } from "./driver.ts";

// No decoration or shadow shifts a window this far. Beyond it, the user has dragged the window or changed its monitor.
const NEAR_PIXELS = 100;

/**
 * The geometry that a window has while it is neither maximized nor fullscreen. Layouts save it, and a hidden window is
 * shown with it again. We also restore it ourselves after a maximize: window managers only guess at the normal geometry
 * of a window that was first shown maximized, and some lose a pixel each time.
 */
export class NormalGeometry {
  #geometry: Geometry | null = null;
  // The placement of the last show, until the window's real geometry is seen. It may say "centred" and not x and y.
  #shownWith: Placement | undefined;
  // Set while the window is to get its normal geometry back. `shownMaximizedAt` is the position of a window that was
  // first shown maximized: a window manager that knows no other position leaves the window there on unmaximizing it.
  #pendingRestore: { wasSizedByManager: boolean; shownMaximizedAt: Point | null } | undefined;

  /** The normal geometry as last seen or asked for, or `null` if it is not known. */
  get geometry(): Geometry | null {
    return this.#geometry;
  }

  /** The normal geometry as a placement. */
  get placement(): Placement {
    const { size, frame } = this.#geometry ?? {};
    return this.#shownWith ?? { ...size, x: frame?.x, y: frame?.y };
  }

  /** Notes what a window is about to be shown with. */
  noteShow(placement: Placement, geometry: Geometry): void {
    this.#geometry = geometry;
    this.#shownWith = hasSize(placement) ? placement : { ...placement, ...geometry.size, outer: false };
    this.#pendingRestore = undefined;
  }

  /** Records the geometry of a window that the manager does not size. Ignored while a restore is still to come. */
  see(geometry: Geometry): void {
    if (this.#pendingRestore?.wasSizedByManager) return;
    this.#geometry = geometry;
    this.#shownWith = undefined;
  }

  /** Forgets the geometry, for a window whose changes are no longer followed. */
  forget(): void {
    this.#geometry = null;
  }

  /** Arranges a restore for when the manager stops sizing the window. Does nothing where positions are unknown. */
  scheduleRestore(driver: Driver): void {
    const wasSizedByManager = isSizedByManager(driver.state());
    const { frame } = driver.geometry();
    const shownMaximizedAt = wasSizedByManager ? frame : null;
    this.#pendingRestore = frame ? { wasSizedByManager, shownMaximizedAt } : undefined;
  }

  /** Undoes `scheduleRestore`. */
  cancelRestore(): void {
    this.#pendingRestore = undefined;
  }

  /** Whether a scheduled restore is due: the manager has sized the window, and no longer does. */
  needsRestoring(driver: Driver): boolean {
    if (!this.#pendingRestore) return false;
    const sizedByManager = isSizedByManager(driver.state());
    this.#pendingRestore.wasSizedByManager ||= sizedByManager;
    return this.#pendingRestore.wasSizedByManager && !sizedByManager;
  }

  /** Asks for the normal geometry, unless the window has it. A window that the user has moved gets only the size. */
  restore(driver: Driver): void {
    const placement = this.placement;
    const shownMaximizedAt = this.#pendingRestore?.shownMaximizedAt;
    const { frame } = driver.geometry();
    this.cancelRestore();
    const isNear = (point?: Point | null): boolean =>
      !!frame && !!point && Math.hypot(frame.x - point.x, frame.y - point.y) < NEAR_PIXELS;
    const stayed = isNear(driver.targetOf(placement).position) || isNear(shownMaximizedAt);
    const plan = driver.plan.placement(
      stayed ? placement : { ...placement, x: undefined, y: undefined, within: undefined },
    );
    if (!plan.holds()) plan.send();
  }
}
