import type { Placement } from "../model/geometry/placement.ts";
import type { NextShow } from "../model/state.ts";
import type { Steps, Task } from "../runtime/pending_tasks.ts";
import type { Plan } from "./driver.ts";

/** The key of a show or a hide. */
export const VISIBILITY = "visibility";

/** Something to ask of the window manager. */
export interface WindowRequest {
  /** What it is about. A newer request with the same key supersedes it. */
  readonly key: string;
  /** What it does, in words that follow "Cannot" and come before "a window". */
  readonly verb: string;
  /** Whether a change of size follows, which the window has to catch up with. */
  readonly resizes?: boolean;
  /** Whether it takes the window out of sight, where a program may follow no request that is still on its way. */
  readonly hides?: boolean;
  readonly placement?: Placement;
  /** Notes it for a hidden window's next show. Without this, it makes no sense for one. */
  remember?(nextShow: NextShow): void;
  /** The request that stands for a pending one and then this. Without it, this one simply replaces that. */
  after?(pending: WindowRequest): WindowRequest;
  /** What has to happen first. */
  prepare?(): Steps;
  plan(): Plan;
}

/** A pending request about a window. */
export interface WindowTask extends Task {
  readonly request?: WindowRequest;
}
