import { Confirmation } from "../../../api/model/confirmation/confirmation.ts";
import { matchSize } from "../../../api/model/confirmation/size_match.ts";
import { UnansweredResizes } from "../../../api/model/confirmation/unanswered_resizes.ts";
import { NO_INSETS } from "../../../api/model/geometry/rect.ts";

export const COMPOSITOR = { waitsForProgram: true, answersOutOfOrder: true };
export const SWAY = { ...COMPOSITOR, programMayVeto: true };

const sizeOf = (width) => ({ width, height: 100 });

/** A `WindowProbe` whose readings a test sets by hand. Only its x and its width can change. */
export class ScriptedWindow {
  unanswered = new UnansweredResizes();
  drawn = null;
  unrestored = false;
  #changes = 0;

  constructor({ x, width }, traits = {}) {
    this.x = x;
    this.width = width;
    this.traits = traits;
  }

  /** Sets some readings, which counts as one event about the window. */
  change(readings) {
    if (Object.keys(readings).length > 0) this.#changes++;
    Object.assign(this, readings);
  }

  changes = () => this.#changes;
  size = () => sizeOf(this.width);
  measures = () => ({
    area: { x: this.x, y: 0, ...this.size() },
    decorations: NO_INSETS,
    scale: 1,
    positionKnown: true,
  });
  hasDrawnSize = () => this.drawn;
  needsRestoring = () => this.unrestored;

  /** Starts to confirm an x, a width or both. With `null`, it only waits for the window to come to rest. */
  request(wanted) {
    if (!wanted) return { confirmation: new Confirmation(this, null) };
    const { x, width, slack = 0, mayRound = false, supersedes = false } = wanted;
    const resizes = width !== undefined;
    const asked = sizeOf(width);
    const sizeGoal = { asked, before: this.unanswered.sizeBefore(asked, this.size()), slack, mayRound };
    const match = () => {
      if (x !== undefined && x !== this.x) return "none";
      return resizes ? matchSize(this.size(), sizeGoal) : "exact";
    };
    const goal = { match, actual: () => `${this.width} at ${this.x}`, places: true, awaitsRest: resizes, supersedes };
    return {
      confirmation: new Confirmation(this, goal),
      noteSent: () => {
        if (resizes) this.unanswered.noteResize(asked, this.size(), this.traits);
      },
    };
  }
}
