import type { Placement } from "../model/geometry/placement.ts";
import type { NextShow } from "../model/state.ts";
import type { Steps, Task } from "../runtime/pending_tasks.ts";
import type { Plan } from "./planner.ts";

/** The key of a show or a hide. */
export const VISIBILITY = "visibility";

/** Something to ask of the window manager. */
export interface WindowRequest {
  /** What the request changes, such as `"geometry"`. A newer request with the same key supersedes it. */
  readonly key: string;
  /** The verb for error messages, as in "Cannot move a window". */
  readonly verb: string;
  /** Whether the window must also come to rest, because a change of size or an animation follows. */
  readonly awaitsRest?: boolean;
  /** Whether the request takes the window out of sight. A program may ignore resizes there, so those go first. */
  readonly hides?: boolean;
  readonly placement?: Placement;
  /** Records the request for a hidden window's next show. A request without this method needs a shown window. */
  remember?(nextShow: NextShow): void;
  /** Merges this request into a pending one with the same key. Without this method, the pending one is replaced. */
  after?(pending: WindowRequest): WindowRequest;
  /** The steps to take before `plan`, such as leaving fullscreen before a move. */
  prepare?(): Steps;
  plan(): Plan;
}

/** A pending request about a window. */
export interface WindowTask extends Task {
  readonly request?: WindowRequest;
}
