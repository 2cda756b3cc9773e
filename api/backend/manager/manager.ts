import type { ResizeTraits } from "../../model/confirmation/unanswered_resizes.ts";
import type { Feature } from "../../model/features.ts";
import type { Measures, SizeHints } from "../../model/geometry/measures.ts";
import type { FirstPlace } from "../../model/geometry/placement.ts";
import type { Point, Size } from "../../model/geometry/types.ts";
import type { KeyCombination } from "../../model/hotkey.ts";
import type { Monitor, MonitorRect } from "../../model/monitor.ts";
import type { PresetRule } from "../../model/preset.ts";
import type { Axis, Identity, StateName, WindowId, WindowState } from "../../model/state.ts";
import type { Handle } from "../../runtime/handle.ts";
import type { Steps } from "../../runtime/pending_tasks.ts";

// The contract of whoever lists, places and stacks every window. A manager only reports facts and sends requests.
// Whether a request has taken effect, and what geometry it stands for, is worked out once, in api/core/.

/** A way to manage the desktop's windows. A method is called only if `missing` gives `null` for its feature. */
export interface Manager {
  /** The window manager's name. `null` if none runs, or it states no name. */
  name(): string | null;
  /** Why a feature is not there, in words that follow "Cannot move a window", or `null` if it is. */
  missing(feature: Feature): string | null;
  /** Why the compositor cannot be reached or used just now, with the way out, or `null`. */
  problem?(): string | null;
  /** Whether listening for a window's moves and resizes means polling, as the desktop sends no events for them. */
  pollsForMoves?(): boolean;
  monitors(): Monitor[];
  /** Where the monitors are, for a manager that can tell that more quickly than all of `monitors`. */
  monitorRects?(): MonitorRect[];
  /** The index of the monitor that has the focus, where the manager keeps that apart from the focused window. */
  focusedMonitor?(): number | null;
  /** Calls back whenever the monitors, the work areas or the workspace may have changed. */
  watchScreen(callback: () => void): Disposable;
  /** The pointer's position on the screen. */
  pointer(): Point;
  /** `current` is negative for a workspace that has a name and no number. */
  workspaces(): { count: number; current: number } | null;
  showWorkspace(workspace: number): void;
  /** Every window that the manager can see, oldest first. */
  windowIds(): readonly WindowId[];
  /** The windows of `windowIds`, the most recently used first, as far as the desktop tells. */
  recentIds(): readonly WindowId[];
  activeId(): WindowId | null;
  /** The window that a modal dialog blocks. `null` for any other window. */
  blockedBy(dialog: WindowId): WindowId | null;
  /** Gives the focus back to a window that had it a moment ago. */
  sendFocus(id: WindowId): void;
  /** Calls back whenever windows may have come or gone. */
  watchWindows(callback: () => void): Disposable;
  /** Starts to observe another program's window. `null` if there is no such window. */
  follow(id: WindowId, observer: Observer): ForeignWindow | null;
  /** Starts to manage one of our own windows, which is about to be shown for the first time. */
  adopt(surface: OwnSurface, observer: Observer): AdoptedWindow;
  /**
   * Takes a key combination, and calls back once for each press until the result is disposed. Holding the key down is
   * one press. Throws `refused` if someone else has the combination, and `unavailable`.
   */
  grabKey(key: KeyCombination, onPress: () => void): Disposable;
  /**
   * Lets the user click a window, and passes on its id, or `null` if they cancel. Disposing the result ends the picking
   * and any grab, whether or not it has come to an end.
   */
  pickWindow(onPicked: (id: WindowId | null) => void, onError: (error: unknown) => void): Disposable;
  /**
   * Has the compositor place new windows by some rules before their first paint, where the compositor and the rule allow
   * that. The rules replace those of the last call, and end with this process.
   */
  setPresets?(rules: readonly PresetRule[]): void;
}

/** Receives the events of one window. */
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
  /** `null` for a window of ours that the manager has no id for, as on Wayland with no link to the compositor. */
  readonly id: WindowId | null;
  readonly xid: number | null;
  /** As {@linkcode Manager.missing}, for this window. */
  missing(feature: Feature): string | null;
  /** `null` if the window is gone. */
  measure(): Measures | null;
  sizeHints(): SizeHints;
  state(): WindowState;
  identity(): Identity;
  /** The index of the window's monitor, for Wayland, which can tell that and still hide the position. */
  monitorHint?(): number | null;
  /** The window that this window is transient for, such as a dialog's main window. */
  parentId(): WindowId | null;
  /** Whether the window is on the current workspace. True on a desktop with no workspaces. */
  isOnCurrentWorkspace(): boolean;
  /** Whether the window's workspace is on screen. On sway and i3 each monitor shows one, and only one is current. */
  isWorkspaceShown(): boolean;
  /** From bottom to top: this window, a sibling, and the windows that a request could put either of them past. */
  stack(sibling: WindowId | null): readonly WindowId[];
  /** Requests a position for the frame's top left corner, a size for the area inside the decorations, or both. */
  sendGeometry(corner: Point | undefined, size: Size | undefined): void;
  /** Floats a tiled window where tiles cannot be placed, as on sway. Returns whether it sent that request. */
  untile?(): boolean;
  /** Ends a snap to a screen edge that shows in no window state, as on KWin. Runs before each placement. */
  leaveHiddenSnap?(tools: PlacingTools): Steps;
  /**
   * Whether the last change of geometry may yet be followed by the state that caused it, as "maximized" is on IceWM.
   * The observer is called when the wait is over.
   */
  stateMayFollow?(): boolean;
  /** Whether the window is out of sight on Wayland, where its program takes no new size until it draws again. */
  isAsleep?(): boolean;
  /** How resizing this window differs from resizing one on X11. */
  resizeTraits?(): ResizeTraits;
  /** Whether the window's program has drawn it at the size that the manager reports. */
  hasDrawnSize?(): boolean;
  /** Whether a size may come out a pixel off, as it does at a fractional scale. */
  snapsToDevicePixels?(): boolean;
  /** A function that sends a tiled window to a monitor and keeps it tiled. `null` if it is moved by position. */
  wayToMonitor?(monitor: Monitor): (() => void) | null;
  /** Turning `minimized` off leaves the window on its workspace, and the user on theirs. */
  sendState(name: StateName, on: boolean): void;
  /** Asks for the window to be maximized in one direction alone. */
  sendMaximizeAlong(axis: Axis): void;
  sendFullscreen(target: Monitor | "all" | undefined): void;
  /** `"current"` is given only while the current workspace has no number. */
  sendWorkspace(workspace: number | "current"): void;
  sendFocus(): void;
  sendStacking(side: "above" | "below", sibling: WindowId | null): void;
  /** Waits until the window manager has dealt with all that was sent. */
  roundTrip(): Steps;
  /** Polls for moves and resizes until the result is disposed, on a desktop that sends no events for them (sway). */
  watchMoves?(): Disposable;
}

/** The steps that `leaveHiddenSnap` can take on its window. Each waits until the geometry has stopped changing. */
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
  /** Why a field of `Look` cannot be set, in words that follow "Cannot set opacity on window 0x1a", or `null`. */
  missingLook(name: keyof Look): string | null;
  /** Whether it has a title bar, its opacity, and whether it is urgent. */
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

/** One of our own windows. The same object serves while the window is hidden and shown again. */
export interface AdoptedWindow extends ManagedWindow {
  /**
   * Called just before each show, for a compositor that places new windows itself. If the compositor cannot be reached
   * now, `onLateArrival` is called once it is back and lists the window.
   */
  willShow?(place: FirstPlace, onLateArrival: () => void): void;
  /** Whether a show can stop waiting: the compositor lists the window, or cannot be reached. */
  isListed?(): boolean;
  /** Called after each hide. */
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
