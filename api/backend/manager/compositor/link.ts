import { GtkwinError } from "../../../model/errors.ts";
import type { Feature } from "../../../model/features.ts";
import type { FirstPlace } from "../../../model/geometry/placement.ts";
import type { Constraints, Insets, Point, Rect } from "../../../model/geometry/types.ts";
import type { KeyCombination } from "../../../model/hotkey.ts";
import type { Preset } from "../../../model/preset.ts";
import type { Axis, StateName, WindowState } from "../../../model/state.ts";
import type { WindowType } from "../../../model/window_type.ts";

// Each kind of Wayland compositor has its own link. A link's one job is the exchange: it sends a list of operations,
// and gets back a snapshot of the whole desktop. The rest of this folder builds a Manager on that exchange.

/** A window as its compositor has it. Lengths are in the compositor's units. */
export interface WindowFacts {
  /** The compositor's own id for the window: letters, digits and dashes. */
  key: string;
  /** The order of creation: greater for a newer window. */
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
  /** The window's type. If it is absent, a window with a parent counts as a dialog and any other as normal. */
  type?: WindowType;
  /** Greater for a window that was used later. Among equal or absent values, the higher in the stack is the later. */
  used?: number;
  /** The key of the window that it is transient for. */
  parent: string | null;
  /** Whether the window blocks input to its parent. Absent if the compositor does not say. */
  modal?: boolean;
  /** Where the window's workspace is shown. Absent if comparing workspace numbers is enough to tell. */
  shownOn?: "current" | "other monitor" | "no monitor";
  /** The visible rectangle. `null` if the compositor does not say. */
  frame: Rect | null;
  /** The frame less the decorations that the compositor draws. `null` if it does not say. */
  area: Rect | null;
  /** Whether `frame` was rounded from fractions. On KWin 5, which reports no scales, this reveals a fractional one. */
  isRounded?: boolean;
  /** Its least and greatest size, as far as the compositor says. */
  limits?: Partial<Constraints>;
  /** Whether the compositor tiles the window, or will once the window is neither fullscreen nor minimized. */
  isTile?: boolean;
  /** Whether the user has snapped the window to an edge. A placement ends the snap, and may change the decorations. */
  isSnapped?: boolean;
  /** Whether a placement has ended the snap, and the window's program has yet to acknowledge the change. */
  isLeavingSnap?: boolean;
  /** The window's layer of the stack, such as "always on top". Raising and lowering work only within a layer. */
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
  /** True if `windows` is incomplete, as it is while sway has no monitor. */
  hidesWindows?: boolean;
  monitors?: MonitorFacts[];
  workspaces?: { count: number; current: number };
  pointer?: Point;
  /** The compositor's units to a logical pixel, where that is not 1. */
  unit?: number;
  /** How many presets (places for new windows) the compositor holds for this process. Absent if it takes none. */
  presetCount?: number;
}

/** Something for the compositor to do. `key` names a window; an operation on one that is gone does nothing. */
export type Operation =
  | { op: "place"; key: string; frame: Rect; resizes: boolean }
  | { op: "state"; key: string; name: StateName; on: boolean }
  /** Maximizes a window along one axis alone. */
  | { op: "stretch"; key: string; axis: Axis }
  | { op: "workspace"; key: string; workspace: number | "current" }
  /** "untile" floats a tiled window, and "span" makes a window fullscreen across all monitors. */
  | { op: "focus" | "raise" | "lower" | "close" | "untile" | "span"; key: string }
  | { op: "showWorkspace"; workspace: number }
  /** The next new window whose title holds `mark`, a run of invisible characters, is to be put at `place`. */
  | { op: "expect"; mark: string; place: FirstPlace }
  /** Withdraws an "expect". */
  | { op: "forget"; mark: string }
  /** Replaces this process's presets. They do not apply to the windows of `ownPid`, which places those itself. */
  | { op: "preset"; presets: Preset[]; ownPid: number }
  /** Matches X ids to windows, for KWin 6, which can find a window by its X id but does not tell a window's X id. */
  | { op: "identify"; xids: number[] };

/** What may have changed. */
export type Change = "windows" | "screen";

/** What a link reports when its compositor has become reachable, since anything may have changed until then. */
export const ALL_CHANGES: readonly Change[] = ["windows", "screen"];

/** The ways in which a compositor behaves unlike most. */
export interface Traits {
  /** The compositor sends no event when a window is moved or resized, so moves have to be polled for. */
  omitsMoveEvents?: boolean;
  /** The compositor resizes even a window that is out of sight, without waiting for its program to draw. */
  resizesUnseenWindows?: boolean;
  /** The compositor reports a requested size at once, and later replaces it with the size that the program draws. */
  programMayVeto?: boolean;
  /** The compositor reports an X11 window's new size before it has passed that size on to XWayland. */
  reportsSizeBeforeXwayland?: boolean;
  /**
   * The compositor tiles each window that has not been placed, and a tile has to be floated before it can be placed.
   */
  tilesByDefault?: boolean;
}

/** The connection to one compositor. */
export interface Link extends Disposable {
  /** The compositor's name. */
  readonly name: string;
  /** The features that it has no way to give, each with the reason, in words that follow "on sway:". */
  readonly lacks: Partial<Record<Feature, string>>;
  /** What the user can do about a feature in `lacks`, in whole sentences, if there is more than to change desktops. */
  readonly remedies?: Partial<Record<Feature, string>>;
  readonly traits?: Traits;
  /**
   * For a compositor that places new windows by a rule on their titles: the prefix of the title mark that the rule
   * matches. If it is set, X11 windows get a mark too, though their X id would be enough to find them.
   */
  readonly placingMark?: string;
  /** Whether the compositor's end of the link (extension, script or protocol) is there. It may be slow to answer. */
  hasArrived(): boolean;
  /**
   * Why `hasArrived` is false, in whole sentences with the way out. `null` if this compositor can never be linked.
   */
  whyAbsent(): string | null;
  /** Does some operations and reads the desktop, without returning to the event loop. Throws `unavailable`. */
  exchange(operations: readonly Operation[]): Snapshot;
  /** Calls the listener from the main loop at changes. A link may report each kind only once between two exchanges. */
  listen(listener: (change: Change) => void): void;
  /** As `Manager.grabKey`. A link without this names `hotkeys` in `lacks`. */
  grabKey?(key: KeyCombination, onPress: () => void): Disposable;
  /** As `Manager.pickWindow`, but with the window's key. A link without this names `pick` in `lacks`. */
  pickWindow?(onPicked: (key: string | null) => void, onError: (error: unknown) => void): Disposable;
  /** Measures an X11 window's decorations on the X server, for a compositor that reports a `frame` and no `area`. */
  measureX11Decorations?(xid: number, frame: Rect): Insets | null;
  /** Finds a window's X id on the X server, for a compositor that does not say which windows are X11. */
  guessXid?(window: WindowFacts, taken: ReadonlySet<number | null>): number | null;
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
