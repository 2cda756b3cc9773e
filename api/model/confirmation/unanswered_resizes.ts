import { sameSize } from "../geometry/rect.ts";
import type { Size } from "../geometry/types.ts";

/**
 * How a Wayland compositor resizes a window. None of these holds on X11, where the size that the server reports is
 * final.
 */
export interface ResizeTraits {
  /** The window keeps its size after a change of state, until its program has drawn the new one. */
  waitsForProgram?: boolean;
  /** The manager reports a new size at once, but later replaces it with whatever size the program draws. */
  programMayVeto?: boolean;
  /** When a resize overtakes another, the program may answer the first one last. */
  answersOutOfOrder?: boolean;
}

/** The resizes that have been sent for one window, and that its program may still have to answer. */
export class UnansweredResizes {
  #latest = 0;
  #isWaiting = false;
  #sizeToLeave: Size | undefined;
  #programMayVeto = false;
  /** Whether a resize was sent before an earlier one was answered, where answers can come out of order. */
  #overtook = false;
  /** The size that was requested last, until the window has been seen to have that size. */
  #unseen: Size | undefined;
  /** The size that was requested last, and the size that the window had before. */
  #lastAsked: { size: Size; before: Size } | undefined;

  /** A number that grows with each resize that has to be waited for anew. */
  get latest(): number {
    return this.#latest;
  }

  /** The size that the window had before a change of state, such as maximizing, that should give it another size. */
  get sizeToLeave(): Size | undefined {
    return this.#sizeToLeave;
  }

  /** The size that the window had before `asked` was first requested. For a new request, that is `present`. */
  sizeBefore(asked: Size, present: Size): Size {
    return this.#lastAsked && sameSize(this.#lastAsked.size, asked) ? this.#lastAsked.before : present;
  }

  /** Notes that a size has been asked for. */
  noteResize(asked: Size, present: Size, traits: ResizeTraits): void {
    this.#lastAsked = { size: asked, before: this.sizeBefore(asked, present) };
    const earlierIsUnanswered = !sameSize(present, this.#unseen ?? present);
    if (traits.answersOutOfOrder && earlierIsUnanswered) this.#overtook = true;
    this.#unseen = asked;
    this.noteChange(traits);
  }

  /** Notes a change of state, such as maximizing, after which the window should leave its present size. */
  noteNewState(present: Size, traits: ResizeTraits): void {
    if (!traits.waitsForProgram) return;
    this.#latest++;
    this.#sizeToLeave = present;
    this.noteChange(traits);
  }

  /** Notes any other request after which the program has to draw again. */
  noteChange({ programMayVeto = false }: ResizeTraits): void {
    this.#isWaiting = true;
    this.#programMayVeto = programMayVeto;
  }

  /**
   * Whether the size that the manager reports may yet change. `canTell` says whether the program's own size is known.
   */
  mayBeVetoed(canTell: () => boolean): boolean {
    return this.#isWaiting && (this.#programMayVeto || (this.#overtook && !canTell()));
  }

  /** Stops waiting for the program, unless another resize has come since the caller read `latest`. */
  stopWaiting(latest: number, present: () => Size): void {
    if (!this.#isWaiting || latest !== this.#latest) return;
    this.#isWaiting = false;
    this.#sizeToLeave = undefined;
    this.#overtook = false;
    if (this.#unseen && sameSize(this.#unseen, present())) this.#unseen = undefined;
  }
}
