import type { Placement } from "../../geometry/placement.ts";
import type { Point } from "../../geometry/types.ts";
import { isHeld } from "../../window/state.ts";
import type { Client } from "./client.ts";
import { thickness } from "./frames.ts";
import { targetOf } from "./placing.ts";

// Farther off than any decoration or shadow explains, the user has dragged the window or sent it to another monitor.
const NEAR = 100;

/**
 * The geometry that a window is to have again when it stops being maximized or fullscreen. Window managers only guess
 * at it for a window that came up so, and some lose a pixel each time.
 */
export class NormalGeometry {
  readonly #client: Client;
  #placement: Placement | undefined;
  #wasHeld = false;
  // Where a window came up maximized. A window manager that knows no better leaves it there.
  #heldAt: Point | null = null;

  constructor(client: Client) {
    this.#client = client;
  }

  /** Notes the geometry, or with `undefined` forgets it. */
  keep(placement: Placement | undefined): void {
    this.#placement = placement;
    this.#wasHeld = placement !== undefined && isHeld(this.#client.state());
    this.#heldAt = this.#wasHeld ? this.#client.geometry().frame : null;
  }

  /** Whether the window has been held since, and no longer is. */
  due(): boolean {
    if (!this.#placement) return false;
    const held = isHeld(this.#client.state());
    this.#wasHeld ||= held;
    // It was never held after all, and has been moved or resized since.
    if (!this.#wasHeld && !this.#client.planPlacement(this.#placement).holds()) this.keep(undefined);
    return this.#wasHeld && !held;
  }

  /** Asks for the geometry if it is due and the window does not have it, and says whether it did. */
  restore(): boolean {
    const [client, placement, heldAt] = [this.#client, this.#placement, this.#heldAt];
    if (!placement || !this.due()) return false;
    this.keep(undefined);
    const measures = client.measure();
    const { position } = targetOf(placement, measures, client.sizeHints(thickness(measures.shadow)));
    const { frame } = client.geometry();
    const near = [position, heldAt].some((point) =>
      frame && point && Math.hypot(frame.x - point.x, frame.y - point.y) < NEAR
    );
    const plan = client.planPlacement(
      near ? placement : { ...placement, x: undefined, y: undefined, within: undefined },
    );
    if (plan.holds()) return false;
    plan.send();
    return true;
  }
}
