import type { ResizeTraits } from "../../model/confirmation/unanswered_resizes.ts";
import type { Feature } from "../../model/features.ts";
import type { Measures, SizeHints } from "../../model/geometry/measures.ts";
import type { FirstPlace } from "../../model/geometry/placement.ts";
import type { Point, Size } from "../../model/geometry/types.ts";
import type { Monitor } from "../../model/monitor.ts";
import type { Axis, Identity, StateName, WindowId, WindowState } from "../../model/state.ts";
import type { Handle } from "../../runtime/handle.ts";
import type { Steps } from "../../runtime/pending_tasks.ts";

// The contract of whoever lists, places and stacks every window. A manager only reports facts and sends requests.
// Whether a request has taken effect, and what geometry it stands for, is worked out once, in api/core/.

/** A way to manage the desktop's windows. A method is only called if `missing` has let its feature through. */
export interface Manager {
  /** The window manager's name, if there is one and it says. */
  name(): string | null;
  /** Why a feature is not there, in words that follow "Cannot move a window", or `null` if it is. */
  missing(feature: Feature): string | null;
  /** Why the desktop cannot be asked as it should be just now, with the way out, or `null`. */
  problem?(): string | null;
  monitors(): Monitor[];
  /** The index of the monitor that has the focus, where the manager keeps that apart from the focused window. */
  focusedMonitor?(): number | null;
  /** Calls back whenever the monitors, the work areas or the workspace may have changed. */
  watchScreen(callback: () => void): Disposable;
  pointer(): Point;
  /** `current` is negative for a workspace that has a name and no number. */
  workspaces(): { count: number; current: number } | null;
  showWorkspace(workspace: number): void;
  /** Every window that it can see, oldest first. */
  windowIds(): readonly WindowId[];
  /** The same windows, the one that was used last first, as far as that can be told. */
  recentIds(): readonly WindowId[];
  activeId(): WindowId | null;
  /** The window that a modal dialog blocks. `null` for any other window. */
  blockedBy(dialog: WindowId): WindowId | null;
  /** Gives the focus back to a window that had it a moment ago. */
  sendFocus(id: WindowId): void;
  /** Calls back whenever windows may have come or gone. */
  watchWindows(callback: () => void): Disposable;
  /** Another program's window, or `null` if there is no such window. */
  follow(id: WindowId, observer: Observer): ForeignWindow | null;
  /** One of our own windows, which is about to be shown for the first time. */
  adopt(surface: OwnSurface, observer: Observer): AdoptedWindow;
}

/** Who is told about a window. */
export interface Observer {
  /** Something about the window may be different now. */
  changed(): void;
  /** Someone has written the title. */
  renamed(title: string): void;
  /** The window is gone. */
  lost(): void;
}

/** The facts about one window, and the requests for it. Lengths are in the manager's units. */
export interface ManagedWindow extends Disposable {
  /** `null` for one of our own that the manager has no name for. */
  readonly id: WindowId | null;
  readonly xid: number | null;
  /** As {@linkcode Manager.missing}, for this window. */
  missing(feature: Feature): string | null;
  /** `null` if the window is gone. */
  measure(): Measures | null;
  sizeHints(): SizeHints;
  state(): WindowState;
  identity(): Identity;
  /** The index of the monitor that it is on, where that is known though its position is not. */
  monitorHint?(): number | null;
  /** The window that it is transient for. */
  parentId(): WindowId | null;
  /** Whether its workspace is the current one. With no workspaces, it is. */
  isOnCurrentWorkspace(): boolean;
  /** Whether its workspace is on screen. Where each monitor has its own, more are than the current one. */
  isInView(): boolean;
  /** From bottom to top: this window, a sibling, and the windows that a request could put either of them past. */
  stack(sibling: WindowId | null): readonly WindowId[];
  /** Asks for the frame's corner, the own area's size or both. */
  sendGeometry(corner: Point | undefined, size: Size | undefined): void;
  /** Takes a window out of the manager's own tiling, if placing it needs that, and says whether it did. */
  untile?(): boolean;
  /** Runs before each placement, for a manager that can keep a window snapped with no state that says so. */
  leaveHiddenSnap?(tools: PlacingTools): Steps;
  /** Whether a state that explains the window's geometry may be yet to come. The observer is told when it may not. */
  stateMayFollow?(): boolean;
  /** Whether it is out of sight, and a new size would have to wait for its program to draw again. */
  isAsleep?(): boolean;
  /** How its resizes differ from X11's. */
  resizeTraits?(): ResizeTraits;
  /** Whether its program has drawn the size that the manager states, where that can be told. */
  hasDrawnSize?(): boolean;
  /** Whether a size may come out a pixel off, as it does at a fractional scale. */
  snapsToDevicePixels?(): boolean;
  /** What sends the window to a monitor, where placing it there would take it out of the manager's own tiling. */
  wayToMonitor?(monitor: Monitor): (() => void) | null;
  /** Turning `minimized` off leaves the window on its workspace, and the user on theirs. */
  sendState(name: StateName, on: boolean): void;
  /** Asks for the window to be maximized in one direction alone. */
  sendStretch(axis: Axis): void;
  sendFullscreen(target: Monitor | "all" | undefined): void;
  /** `"current"` is given only while the current workspace has no number. */
  sendWorkspace(workspace: number | "current"): void;
  sendFocus(): void;
  sendStacking(side: "above" | "below", sibling: WindowId | null): void;
  /** Waits until the window manager has dealt with all that was sent. */
  roundTrip(): Steps;
  /** Has the observer told of moves and resizes until the result is disposed, where that takes looking for them. */
  watchMoves?(): Disposable;
}

/** What a manager can do with a window that is about to be placed. Each waits for the window to come to rest. */
export interface PlacingTools {
  /** Sends the placement if the window needs it, and says whether that has left the window just as it was. */
  placementIsIgnored(): Steps<boolean>;
  setMaximized(on: boolean): Steps;
}

/** Another program's window. */
export interface ForeignWindow extends ManagedWindow {
  readonly id: WindowId;
  exists(): boolean;
  sendTitle(title: string): void;
  sendClose(): void;
  /** Why a part of its look cannot be set, in words that follow "Cannot set opacity on window 0x1a", or `null`. */
  missingLook(name: keyof Look): string | null;
  look(): Look;
  sendLook(changes: Partial<Look>): void;
}

/** What can be changed about how another program's window looks. */
export interface Look {
  /** Whether the manager gives it a title bar. */
  decorated: boolean;
  opacity: number;
  urgent: boolean;
}

/** One of our own windows. It outlasts hiding. */
export interface AdoptedWindow extends ManagedWindow {
  /**
   * Called just before each show, for a manager that places new windows itself. If that is away, it calls `onLateArrival`
   * once it is back and has found the window.
   */
  willShow?(place: FirstPlace, onLateArrival: () => void): void;
  /** Whether the manager has heard of the show, or is away and not to be waited for. */
  isListed?(): boolean;
  didHide?(): void;
  /** GTK's pixels to a logical one, where they may differ: a desktop can scale XWayland and not tell GTK. */
  contentScale?(): number;
}

/** One of our own windows, as a manager needs it. */
export interface OwnSurface {
  /** The `GtkWindow`. */
  readonly window: Handle;
  /** Its `GdkToplevel`. */
  readonly surface: Handle;
  readonly xid: number | null;
  /** Whether it bypasses the window manager. */
  readonly unmanaged: boolean;
}
