import { hasSize, type Placement } from "../model/geometry/placement.ts";
import type { Point } from "../model/geometry/types.ts";
import { type Geometry, isSizedByManager } from "../model/state.ts";
import type { Driver } from "./driver.ts";

// Farther off than any decoration or shadow explains, the user has dragged the window or sent it to another monitor.
const NEAR = 100;

/**
 * The geometry that a window has while it is neither maximized nor fullscreen, for layouts, for showing it again, and for
 * putting it back: window managers only guess at it for a window that came up so, and some lose a pixel each time.
 */
export class NormalGeometry {
  #geometry: Geometry | null = null;
  // What the window was shown with, until it has been seen in a place. That may be no pair of numbers, but the centre.
  #shownWith: Placement | undefined;
  // Set while the window is to get this geometry back. `heldAt` is where it came up maximized, if it did: a window
  // manager that knows no better leaves it there.
  #pendingRestore: { wasHeld: boolean; heldAt: Point | null } | undefined;

  /** As it was last seen or wished, or `null` if that is not known. */
  get geometry(): Geometry | null {
    return this.#geometry;
  }

  /** The same as a placement. */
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

  /** Notes the geometry of a window that is not held. One that is on its way back from that has not got it yet. */
  see(geometry: Geometry): void {
    if (this.#pendingRestore?.wasHeld) return;
    [this.#geometry, this.#shownWith] = [geometry, undefined];
  }

  /** Forgets it, as for a window whose changes nobody follows any more. */
  forget(): void {
    this.#geometry = null;
  }

  /** Has the window get it back when it stops being held, where its position is known. */
  scheduleRestore(driver: Driver): void {
    const [wasHeld, { frame }] = [isSizedByManager(driver.state()), driver.geometry()];
    this.#pendingRestore = frame ? { wasHeld, heldAt: wasHeld ? frame : null } : undefined;
  }

  /** Undoes `owe`. */
  cancelRestore(): void {
    this.#pendingRestore = undefined;
  }

  /** Whether it is owed, and the window has been held and no longer is. */
  needsRestoring(driver: Driver): boolean {
    if (!this.#pendingRestore) return false;
    const held = isSizedByManager(driver.state());
    this.#pendingRestore.wasHeld ||= held;
    return this.#pendingRestore.wasHeld && !held;
  }

  /** Asks for it, once it is due, unless the window has it already. */
  restore(driver: Driver): void {
    const [{ placement }, heldAt, { frame }] = [this, this.#pendingRestore?.heldAt, driver.geometry()];
    this.cancelRestore();
    const isNear = (point?: Point | null): boolean =>
      !!frame && !!point && Math.hypot(frame.x - point.x, frame.y - point.y) < NEAR;
    const stayed = isNear(driver.targetOf(placement).position) || isNear(heldAt);
    const plan = driver.planPlacement(
      stayed ? placement : { ...placement, x: undefined, y: undefined, within: undefined },
    );
    if (!plan.holds()) plan.send();
  }
}
