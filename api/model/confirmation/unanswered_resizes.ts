import { sameSize } from "../geometry/rect.ts";
import type { Size } from "../geometry/types.ts";

/** How a manager resizes a window. On X11 none of these holds: the size that the server states is the size. */
export interface ResizeTraits {
  /** The window keeps its size after a change of state, until its program has drawn the new one. */
  waitsForProgram?: boolean;
  /** The manager states a new size at once, and later takes whatever the program draws for the true one. */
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
  #overtook = false;
  /** The size that was asked for last, until the window has been seen to have it. */
  #unseen: Size | undefined;
  #lastAsked: { size: Size; before: Size } | undefined;

  /** A number that grows with each resize that has to be waited for anew. */
  get latest(): number {
    return this.#latest;
  }

  /** The size that the window had when it was given a state that comes with another. */
  get sizeToLeave(): Size | undefined {
    return this.#sizeToLeave;
  }

  /** The size that the window had before it was first asked for a size. That is its present one for a new size. */
  sizeBefore(asked: Size, present: Size): Size {
    return this.#lastAsked && sameSize(this.#lastAsked.size, asked) ? this.#lastAsked.before : present;
  }

  /** Notes that a size has been asked for. */
  noteResize(asked: Size, present: Size, traits: ResizeTraits): void {
    this.#lastAsked = { size: asked, before: this.sizeBefore(asked, present) };
    if (traits.answersOutOfOrder && !sameSize(present, this.#unseen ?? present)) this.#overtook = true;
    this.#unseen = asked;
    this.noteChange(traits);
  }

  /** Notes a request after which the window is to leave its present size, such as for it to be maximized. */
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

  /** Whether the size that the manager states may yet change. `canTell` says whether the program's own size is known. */
  mayBeVetoed(canTell: () => boolean): boolean {
    return this.#isWaiting && (this.#programMayVeto || (this.#overtook && !canTell()));
  }

  /** Ends the wait that began at a value of `latest`, unless another resize has come since. */
  stopWaiting(latest: number, present: () => Size): void {
    if (!this.#isWaiting || latest !== this.#latest) return;
    this.#isWaiting = false;
    this.#sizeToLeave = undefined;
    this.#overtook = false;
    if (this.#unseen && sameSize(this.#unseen, present())) this.#unseen = undefined;
  }
}
