import { Confirmation } from "../../../api/model/confirmation/confirmation.ts";
import { matchSize } from "../../../api/model/confirmation/size_match.ts";
import { UnansweredResizes } from "../../../api/model/confirmation/unanswered_resizes.ts";
import { NO_INSETS } from "../../../api/model/geometry/rect.ts";

export const COMPOSITOR = { waitsForProgram: true, answersOutOfOrder: true };
export const SWAY = { ...COMPOSITOR, programMayVeto: true };

const sizeOf = (width) => ({ width, height: 100 });

/** The readings of a window that a test sets by hand. It has a place and a width. */
export class ScriptedWindow {
  unanswered = new UnansweredResizes();
  drawn = null;
  unrestored = false;
  #changes = 0;

  constructor({ x, width }, traits = {}) {
    Object.assign(this, { x, width, traits });
  }

  /** Sets some readings, which counts as news. */
  change(readings) {
    if (Object.keys(readings).length > 0) this.#changes++;
    Object.assign(this, readings);
  }

  changes = () => this.#changes;
  size = () => sizeOf(this.width);
  measures = () => ({ area: { x: this.x, y: 0, ...this.size() }, decorations: NO_INSETS, scale: 1, located: true });
  hasDrawnSize = () => this.drawn;
  needsRestoring = () => this.unrestored;

  /** The confirmation of a place, a width or both, or with `null` of the window's rest. */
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
    const goal = { match, actual: () => `${this.width} at ${this.x}`, places: true, resizes, supersedes };
    return {
      confirmation: new Confirmation(this, goal),
      noteSent: () => resizes && this.unanswered.noteResize(asked, this.size(), this.traits),
    };
  }
}
