import { GtkwinError } from "../../../model/errors.ts";
import type { Feature } from "../../../model/features.ts";
import type { FirstPlace } from "../../../model/geometry/placement.ts";
import type { Constraints, Point, Rect } from "../../../model/geometry/types.ts";
import type { Axis, StateName, WindowState } from "../../../model/state.ts";
import type { WindowType } from "../../../model/window_type.ts";

// A Wayland compositor is asked through a link of its own kind. Every link comes down to one exchange: some operations
// go, and the whole desktop comes back. The rest of this folder makes a manager of that.

/** A window as its compositor has it. Lengths are in the compositor's units. */
export interface WindowFacts {
  /** What the compositor calls it: letters, digits and dashes. */
  key: string;
  /** Grows with each window that is made. */
  born: number;
  /** Whether it is an X11 window, where the compositor says. */
  x11: boolean;
  xid: number | null;
  title: string;
  pid: number | null;
  /** The class of an X11 window, or the application id of a native one. */
  wmClass: string | null;
  wmInstance: string | null;
  role: string | null;
  /** What it is for, where the compositor knows of more than its parent. */
  type?: WindowType;
  /** Greater for a window that was used later. Where it is the same or absent, the stack decides. */
  used?: number;
  /** The key of the window that it is transient for. */
  parent: string | null;
  /** Whether it blocks that window. Absent if the compositor does not say. */
  modal?: boolean;
  /** Whether its workspace is the current one, or shows on another monitor. Absent where the number tells. */
  shownOn?: "current" | "other monitor" | "no monitor";
  /** The visible rectangle. `null` if the compositor does not say. */
  frame: Rect | null;
  /** The frame less the decorations that the compositor draws. `null` if it does not say. */
  area: Rect | null;
  /** Whether its frame has been rounded, for a compositor that does not tell its monitors' scales. */
  isRounded?: boolean;
  /** Its least and greatest size, as far as the compositor says. */
  limits?: Partial<Constraints>;
  /** Whether the compositor lays it out itself, or will once it is neither fullscreen nor minimized. */
  isTile?: boolean;
  /** Whether its user has snapped it to an edge. A placement ends that, and may change its decorations. */
  isSnapped?: boolean;
  /** Whether a placement has ended its snap, and its program has yet to answer that. */
  isLeavingSnap?: boolean;
  /** No request takes a window out of its layer of the stack. */
  layer: number;
  state: Partial<WindowState>;
}

/** A monitor, in the compositor's units. */
export interface MonitorFacts extends Rect {
  name?: string;
  primary: boolean;
  workArea: Rect;
  scale?: number;
  /** The workspace that it shows, where each monitor has its own. */
  workspace?: number | null;
  /** Whether that workspace is the current one. */
  focused?: boolean;
}

/** The desktop at one moment. What a compositor does not say is absent. */
export interface Snapshot {
  /** From the bottom of the stack to the top. */
  windows: WindowFacts[];
  /** Set where windows are left out of that list, as they are while sway has no monitor. */
  hidesWindows?: boolean;
  monitors?: MonitorFacts[];
  workspaces?: { count: number; current: number };
  pointer?: Point;
  /** The compositor's units to a logical pixel, where that is not 1. */
  unit?: number;
}

/** Something for the compositor to do. `key` names a window; an operation on one that is gone does nothing. */
export type Operation =
  | { op: "place"; key: string; frame: Rect; resizes: boolean }
  | { op: "state"; key: string; name: StateName; on: boolean }
  | { op: "stretch"; key: string; axis: Axis }
  | { op: "workspace"; key: string; workspace: number | "current" }
  | { op: "focus" | "raise" | "lower" | "close" | "untile" | "span"; key: string }
  | { op: "showWorkspace"; workspace: number }
  /** The next window whose title ends with the mark is to come up so. */
  | { op: "expect"; mark: string; place: FirstPlace }
  | { op: "forget"; mark: string }
  /** KWin 6 says which window has an X id, and not which X id a window has. */
  | { op: "identify"; xids: number[] };

/** What may have changed. */
export type News = "windows" | "screen";

/** What a link tells of when its compositor has come or come back. */
export const ALL_NEWS: readonly News[] = ["windows", "screen"];

/** The ways in which a compositor behaves unlike most. */
export interface Traits {
  /** It sends no news when a window is moved or resized, so moves have to be polled for. */
  omitsMoveEvents?: boolean;
  /** It resizes a window that is out of sight too, whose program draws nothing. */
  resizesUnseenWindows?: boolean;
  /** It states a new size at once, and later takes whatever the program draws for the true one. */
  programMayVeto?: boolean;
  /** It tiles each window that has not been placed, and a tile has to be floated before it can be. */
  tilesByDefault?: boolean;
}

/** The way to one compositor. */
export interface Link extends Disposable {
  /** The compositor's name. */
  readonly name: string;
  /** The features that it has no way to give, each with the reason, in words that follow "on sway:". */
  readonly lacks: Partial<Record<Feature, string>>;
  readonly traits?: Traits;
  /** What the mark of a window that is to be placed starts with. With it, X11 windows are marked too. */
  readonly placingMark?: string;
  /** Whether the compositor's end of the link is there, though it may be slow to answer. It sends no operation. */
  hasArrived(): boolean;
  /** Why that end is not there, in whole sentences with the way out. `null` if it is not expected. */
  whyAbsent(): string | null;
  /** Does some operations and reads the desktop, without returning to the event loop. Throws `unavailable`. */
  exchange(operations: readonly Operation[]): Snapshot;
  /** Has the main loop pass news on. Of each kind, more may come only after the next exchange. */
  listen(listener: (news: News) => void): void;
}

/** How long a link waits for an answer, in milliseconds. It is within the default timeout of a request. */
export const ANSWER_MILLISECONDS = 1800;

/** The error for what cannot be done while the desktop has no monitor. */
export function noMonitor(name: string): GtkwinError {
  return new GtkwinError("unavailable", `${name} has no monitor just now. Try again when one is connected.`);
}

/** The error for a compositor that has not answered. */
export function stalled(name: string): GtkwinError {
  return new GtkwinError(
    "unavailable",
    `${name} has not answered in ${ANSWER_MILLISECONDS} ms. It may be stuck or very busy: try again when it is back.`,
  );
}
