import { sameSize } from "../geometry/rect.ts";
import type { Size } from "../geometry/types.ts";
import { type Measures, sameMeasures } from "../geometry/measures.ts";
import type { Match } from "./size_match.ts";
import type { UnansweredResizes } from "./unanswered_resizes.ts";

// "Has the request happened?" A window manager sends no receipt, so the answer comes from watching the window.
//
// A move goes through unsent, awaitingChange, awaitingMatch, done. After a request that may resize it, the window must
// also come to rest: flushing, awaitingNewSize, awaitingVeto and redrawing repeat until one round changes nothing.
// If the window still matches then, the request is done.

/** Where a confirmation is. */
export type State =
  /** Nothing has been sent. */
  | "unsent"
  /** A placement has been sent, and no event about the window has come since. */
  | "awaitingChange"
  /** Something has been sent while an earlier request may be on its way, so the window must first come to rest. */
  | "unsettled"
  /** Waiting for the window to match the request. */
  | "awaitingMatch"
  /** Waiting for the window manager to process all that was sent. */
  | "flushing"
  /** The window has a new state, and its program has yet to take the size that comes with that. */
  | "awaitingNewSize"
  /** The compositor says that the window has a size, which its program can still turn down. */
  | "awaitingVeto"
  /** Waiting for the window's program to lay the window out. */
  | "redrawing"
  | "done";

/** What the owner of a confirmation has to do before it calls `next` again. */
export type Action =
  /**
   * `send` the request, `flush` with a round trip, let the window `redraw`, `restore` the geometry that it had before
   * it was maximized or fullscreen, or `finish`.
   */
  | { kind: "send" | "flush" | "redraw" | "restore" | "finish" }
  /** Wait for an event about the window, but not past the time `until`. */
  | { kind: "wait"; until: number };

/** The window as it is now. These are methods, since a reading may cost a round trip and few are needed at a time. */
export interface WindowProbe {
  /** A count that grows with each event about the window. */
  changes(): number;
  measures(): Measures;
  size(): Size;
  /** Whether its program has drawn the size that the compositor gives, or `null` if nothing tells. */
  hasDrawnSize(): boolean | null;
  /** Whether it is no longer maximized or fullscreen, and has yet to be given its earlier geometry back. */
  needsRestoring(): boolean;
  /** The resizes that the window's program may still have to answer. */
  readonly unanswered: UnansweredResizes;
}

/** A request, as far as confirming it goes. */
export interface Goal {
  /** How near the window is to what was asked. */
  match(): Match;
  /** The window's present geometry or state in words. Equal words mean that the window gave the same answer. */
  actual(): string;
  /** Whether it asks for a position or a size. */
  readonly places: boolean;
  /** Whether the window must come to rest after it matches, as when its size may change. */
  readonly awaitsRest: boolean;
  /** Whether it replaces a request that may still be on its way. */
  readonly supersedes: boolean;
}

/** How long to wait for what may never come, in milliseconds. */
export const WAIT_MILLISECONDS = {
  /** Before a rounded size is accepted. Until then, that size may be the answer to an earlier request. */
  rounding: 300,
  /** For a program to resize after a change of state. It never does if the new state has the same size. */
  newSize: 1000,
  /** For a program to turn a size down, where nothing reports that it has agreed. sway itself waits this long. */
  veto: 200,
} as const;

const WAIT_FOR_EVENT: Action = { kind: "wait", until: Infinity };

/** Decides when a request has taken effect. It has no timers and sends nothing: its owner passes the time, and acts. */
export class Confirmation {
  readonly #window: WindowProbe;
  readonly #goal: Goal | null;
  /** The late answers to earlier requests, each of which has already made this request be sent again. */
  readonly #overruled = new Set<string>();
  #state: State = "unsent";
  #sentAt = Infinity;
  #changesAtSend = 0;
  /** Whether the window matched as it began to come to rest. */
  #hasMatched = false;
  /** Whether the program has drawn another size than the compositor reports. That adds one round for each send. */
  #hasSeenOtherSizeDrawn = false;
  #measuresBeforeFlush: Measures | undefined;
  /** `unanswered.latest` as it was after the last flush. */
  #awaitedResize = 0;
  /** The size that the window had when the wait for a veto began. */
  #sizeToKeep: Size | undefined;
  /** When `awaitingNewSize` or `awaitingVeto` gives up. */
  #deadline = Infinity;

  /** With no goal, the confirmation only waits for the window to come to rest. */
  constructor(window: WindowProbe, goal: Goal | null) {
    this.#window = window;
    this.#goal = goal;
  }

  get state(): State {
    return this.#state;
  }

  /** Advances as far as possible, and says what the owner must do next. `now` is in milliseconds. */
  next(now: number): Action {
    switch (this.#state) {
      case "unsent":
        return this.#start(now);
      case "awaitingChange":
        return this.#window.changes() === this.#changesAtSend ? WAIT_FOR_EVENT : this.#checkMatch(now);
      case "unsettled":
        return this.#flush();
      case "awaitingMatch":
        return this.#checkMatch(now);
      case "flushing":
        return this.#afterFlush(now);
      case "awaitingNewSize":
        return this.#checkNewSize(now);
      case "awaitingVeto":
        return this.#checkVeto(now);
      case "redrawing":
        return this.#checkRest(now);
      case "done":
        return this.#finish();
    }
  }

  /**
   * Whether the window matches the request, at rest or not. At the timeout, this decides between success and failure.
   */
  isMet(now: number): boolean {
    return this.#accepts(this.#goal?.match() ?? "exact", now);
  }

  #start(now: number): Action {
    const goal = this.#goal;
    if (!goal) return this.#flush();
    // A window that already matches needs no request, unless an earlier request may still change the window.
    if (!goal.supersedes && goal.match() === "exact") return this.#finish();
    this.#changesAtSend = this.#window.changes();
    if (goal.supersedes) return this.#send(now, "unsettled");
    // A new geometry always comes with an event. Reading the window before that would only delay the window manager.
    return this.#send(now, goal.places ? "awaitingChange" : "awaitingMatch");
  }

  #send(now: number, next: State): Action {
    this.#sentAt = now;
    this.#hasMatched = false;
    this.#hasSeenOtherSizeDrawn = false;
    this.#state = next;
    return { kind: "send" };
  }

  #accepts(match: Match, now: number): boolean {
    // `#sentAt` is Infinity until the request is sent, so an inexact match counts only after that.
    if (match === "near") return now >= this.#sentAt;
    if (match === "rounded") return now >= this.#sentAt + WAIT_MILLISECONDS.rounding;
    return match === "exact";
  }

  #checkMatch(now: number): Action {
    const goal = this.#goal;
    if (!goal) return this.#finish();
    this.#state = "awaitingMatch";
    const match = goal.match();
    if (this.#isLateAnswer(goal, match)) {
      this.#overruled.add(goal.actual());
      return this.#send(now, "awaitingMatch");
    }
    const hadMatched = this.#hasMatched;
    this.#hasMatched = this.#accepts(match, now);
    // With `awaitsRest`, the first match only starts that wait. A match after the wait ends the request.
    if (this.#hasMatched) return goal.awaitsRest && !hadMatched ? this.#flush() : this.#finish();
    return match === "rounded" ? { kind: "wait", until: this.#sentAt + WAIT_MILLISECONDS.rounding } : WAIT_FOR_EVENT;
  }

  // On Wayland a program may answer a superseded resize late, and the compositor then applies that old size. The
  // request is sent again, once for each wrong answer. An answer that comes twice is the real answer to this request.
  #isLateAnswer(goal: Goal, match: Match): boolean {
    const isOff = match === "none" || match === "rounded";
    return goal.supersedes && goal.places && isOff && !this.#overruled.has(goal.actual());
  }

  #flush(): Action {
    this.#state = "flushing";
    this.#measuresBeforeFlush = this.#window.measures();
    return { kind: "flush" };
  }

  #afterFlush(now: number): Action {
    this.#awaitedResize = this.#window.unanswered.latest;
    this.#state = "awaitingNewSize";
    this.#deadline = now + WAIT_MILLISECONDS.newSize;
    return this.#checkNewSize(now);
  }

  #checkNewSize(now: number): Action {
    const { sizeToLeave } = this.#window.unanswered;
    const hasOldSize = sizeToLeave !== undefined && sameSize(sizeToLeave, this.#window.size());
    return hasOldSize && now < this.#deadline ? { kind: "wait", until: this.#deadline } : this.#watchForVeto(now);
  }

  #watchForVeto(now: number): Action {
    const window = this.#window;
    const canTellDrawnSize = (): boolean => window.hasDrawnSize() !== null;
    if (!window.unanswered.mayBeVetoed(canTellDrawnSize)) return this.#redraw();
    this.#state = "awaitingVeto";
    this.#sizeToKeep = window.size();
    this.#deadline = now + (canTellDrawnSize() ? WAIT_MILLISECONDS.newSize : WAIT_MILLISECONDS.veto);
    return this.#checkVeto(now);
  }

  #checkVeto(now: number): Action {
    const window = this.#window;
    if (window.hasDrawnSize() !== true && now < this.#deadline) return { kind: "wait", until: this.#deadline };
    return this.#sizeToKeep && sameSize(this.#sizeToKeep, window.size()) ? this.#redraw() : this.#watchForVeto(now);
  }

  #redraw(): Action {
    this.#window.unanswered.stopWaiting(this.#awaitedResize, () => this.#window.size());
    this.#state = "redrawing";
    return { kind: "redraw" };
  }

  // One change sets off the next: a new state changes the size, the size changes the shadow, and the shadow changes
  // the size again. The window is at rest only once a whole round has changed nothing.
  #checkRest(now: number): Action {
    const before = this.#measuresBeforeFlush;
    if (!before || !sameMeasures(before, this.#window.measures())) return this.#flush();
    // The program may just have drawn a superseded size, which the compositor has yet to hear of and apply.
    if (!this.#hasSeenOtherSizeDrawn && this.#goal?.supersedes && this.#window.hasDrawnSize() === false) {
      this.#hasSeenOtherSizeDrawn = true;
      return this.#flush();
    }
    if (!this.#window.needsRestoring()) return this.#checkMatch(now);
    this.#state = "unsettled";
    return { kind: "restore" };
  }

  #finish(): Action {
    this.#state = "done";
    return { kind: "finish" };
  }
}
