import { X, xlib } from "../../../../ffi/mod.ts";
import type { Feature } from "../../../model/features.ts";
import { logicalGeometry, sameMeasures, type SizeHints, thickness } from "../../../model/geometry/measures.ts";
import type { Point, Size } from "../../../model/geometry/types.ts";
import { type Monitor, monitorUnder } from "../../../model/monitor.ts";
import {
  type Axis,
  hex,
  type Identity,
  type StateName,
  type WindowId,
  type WindowState,
} from "../../../model/state.ts";
import type { Steps } from "../../../runtime/pending_tasks.ts";
import { cacheWindow } from "../../xlib/cache.ts";
import { clientPid } from "../../xlib/client_pid.ts";
import { atom, display, root } from "../../xlib/connection.ts";
import { listen, roundTrip, startRoundTrip } from "../../xlib/events.ts";
import { measure, shadowOf, type X11Measures } from "../../xlib/frames.ts";
import { sendGeometry } from "../../xlib/geometry_requests.ts";
import { FLOATING_PROPERTY } from "../../xlib/i3.ts";
import { FROM_USER, readNumbers, readText, sendMessage, titleOf, typeOf } from "../../xlib/properties.ts";
import { readSizeHints } from "../../xlib/size_hints.ts";
import { ALL_WORKSPACES, readState, sendMaximizeAlong, sendState } from "../../xlib/states.ts";
import {
  activeWindow,
  managerIs,
  managerName,
  missingOnX11,
  missingUnmanaged,
  showWorkspace,
  supports,
  workspaces,
} from "../../xlib/window_manager.ts";
import { attributesOf } from "../../xlib/windows.ts";
import type { ManagedWindow, Observer, PlacingTools } from "../manager.ts";
import { watchActive } from "./focus_history.ts";
import { leaveKwinSnap } from "./kwin_snap.ts";
import { edgeMonitors, monitors } from "./monitors.ts";
import { sendStacking, stackAround } from "./stacking.ts";

/** The properties whose changes the observer is told of. */
const WATCHED = [
  "_NET_WM_STATE",
  "WM_STATE",
  "_NET_WM_DESKTOP",
  "_NET_FRAME_EXTENTS",
  "_GTK_FRAME_EXTENTS",
  "WM_CLASS",
  "WM_WINDOW_ROLE",
  "_NET_WM_WINDOW_TYPE",
  "WM_HINTS",
  "_NET_WM_WINDOW_OPACITY",
  FLOATING_PROPERTY,
];

/** The window that an X window is transient for. */
export function transientParentOf(window: number): WindowId | null {
  const [parent] = readNumbers(window, "WM_TRANSIENT_FOR");
  return parent && parent !== root ? hex(parent) : null;
}

function sameX11Measures(a: X11Measures | null, b: X11Measures | null): boolean {
  if (!a || !b) return a === b;
  const sides = ["left", "right", "top", "bottom"] as const;
  return sameMeasures(a, b) && sides.every((side) => a.shadow[side] === b.shadow[side]);
}

/** Any X window, as ICCCM and EWMH describe it. */
export class EwmhWindow implements ManagedWindow {
  readonly id: WindowId;
  readonly xid: number;
  protected readonly observer: Observer;
  /** Whether the window bypasses the window manager. */
  protected readonly unmanaged: boolean;
  /** On IceWM: the geometry last seen, and whether a round trip has been completed since it was first seen. */
  #lastPlace: { measures: X11Measures | null; isAnswered(): boolean } | undefined;
  readonly #subscriptions = new DisposableStack();
  /** `undefined` until the X server has been asked, and `null` if it does not know. */
  #clientPid: number | null | undefined;
  /** Whether the window has ever been raised or lowered. From then on, the observer is told of changes in the stack. */
  #restacking = false;
  /** Whether the window has, or has been sent, `_NET_WM_FULLSCREEN_MONITORS`. */
  #choseMonitors = false;

  /** The window's structure, property and focus events must have been selected. */
  constructor(xid: number, unmanaged: boolean, observer: Observer) {
    this.id = hex(xid);
    this.xid = xid;
    this.unmanaged = unmanaged;
    this.observer = observer;
    this.#subscriptions.use(cacheWindow(xid));
    this.#subscriptions.use(listen(xid, (type, property) => this.onEvent(type, property)));
    this.#subscriptions.use(listen(root, (_, property) => {
      if (property === atom("_NET_CLIENT_LIST_STACKING") && this.#restacking) observer.changed();
    }));
    let wasActive = activeWindow() === xid;
    this.#subscriptions.use(watchActive((active) => {
      if (wasActive || active === xid) observer.changed();
      wasActive = active === xid;
    }));
  }

  missing(feature: Feature): string | null {
    const reason = this.unmanaged ? missingUnmanaged(feature) : null;
    return reason ?? missingOnX11(feature);
  }

  measure(): X11Measures | null {
    return measure(this.xid);
  }

  sizeHints(): SizeHints {
    return readSizeHints(this.xid, thickness(shadowOf(this.xid)));
  }

  state(): WindowState {
    return readState(this.xid, this.unmanaged);
  }

  identity(): Identity {
    const [wmInstance, wmClass] = readText(this.xid, "WM_CLASS")?.split("\0") ?? [];
    return {
      title: titleOf(this.xid),
      pid: readNumbers(this.xid, "_NET_WM_PID")[0] ?? this.#pidFromServer(),
      wmClass: wmClass || null,
      wmInstance: wmInstance || null,
      role: readText(this.xid, "WM_WINDOW_ROLE") || null,
      type: typeOf(this.xid),
    };
  }

  parentId(): WindowId | null {
    return transientParentOf(this.xid);
  }

  isOnCurrentWorkspace(): boolean {
    const { workspace } = this.state();
    // A sticky window has no workspace, and on a desktop without workspaces any counts as current.
    return workspace === null || workspace === (workspaces()?.current ?? workspace);
  }

  // i3 shows a workspace on each monitor, though EWMH can name only one as current. i3 unmaps the windows of the
  // workspaces that it does not show, so a viewable window is in view.
  isWorkspaceShown(): boolean {
    return this.isOnCurrentWorkspace() || (managerName() === "i3" && attributesOf(this.xid)?.viewable === true);
  }

  /** From bottom to top: this window, a sibling, and the windows that a request could put either of them past. */
  stack(sibling: WindowId | null): WindowId[] {
    return stackAround(this.xid, Number(sibling) || null).map(hex);
  }

  sendGeometry(corner: Point | undefined, size: Size | undefined): void {
    sendGeometry(this.xid, this.unmanaged, corner, size);
  }

  /** Frees a window that KWin has snapped to an edge of the screen, which shows in none of its states. */
  *leaveHiddenSnap(tools: PlacingTools): Steps {
    const measures = managerIs("KWin") && !this.unmanaged ? this.measure() : null;
    if (measures) yield* leaveKwinSnap(measures, tools);
  }

  /** Asks for the window to be maximized in one direction alone. */
  sendMaximizeAlong(axis: Axis): void {
    sendMaximizeAlong(this.xid, axis);
  }

  sendState(name: StateName, on: boolean): void {
    sendState(this.xid, name, on);
  }

  sendFullscreen(target: Monitor | "all" | undefined): void {
    // A window keeps _NET_WM_FULLSCREEN_MONITORS after fullscreen ends, and no message clears it. So once a window has
    // that property, each later request has to name its monitors again.
    this.#choseMonitors ||= target === "all" || readNumbers(this.xid, "_NET_WM_FULLSCREEN_MONITORS").length > 0;
    if (this.#choseMonitors) {
      sendMessage(this.xid, "_NET_WM_FULLSCREEN_MONITORS", [...this.#edgesOf(target), FROM_USER]);
    }
    this.sendState("fullscreen", true);
  }

  sendWorkspace(wanted: number | "current"): void {
    const workspace = wanted === "current" ? workspaces()?.current ?? 0 : wanted;
    if (this.state().sticky) this.sendState("sticky", false);
    sendMessage(this.xid, "_NET_WM_DESKTOP", [workspace, FROM_USER]);
  }

  sendFocus(): void {
    if (this.unmanaged || !supports("_NET_ACTIVE_WINDOW")) {
      this.sendStacking("above", null);
      xlib.XSetInputFocus(display, BigInt(this.xid), X.RevertToParent, 0n);
      return;
    }
    const [workspace = ALL_WORKSPACES] = readNumbers(this.xid, "_NET_WM_DESKTOP");
    if (workspace !== ALL_WORKSPACES && workspace !== readNumbers(root, "_NET_CURRENT_DESKTOP")[0]) {
      showWorkspace(workspace);
    }
    sendMessage(this.xid, "_NET_ACTIVE_WINDOW", [FROM_USER, 0, 0]);
  }

  sendStacking(side: "above" | "below", sibling: WindowId | null): void {
    this.#restacking = true;
    sendStacking(this.xid, side, Number(sibling) || null);
  }

  // IceWM moves a window to its maximized or fullscreen place first, and sets the state afterwards. So a new geometry
  // counts as final only after a round trip to the window manager.
  stateMayFollow(): boolean {
    if (!managerIs("IceWM")) return false;
    const measures = this.measure();
    if (!this.#lastPlace || !sameX11Measures(this.#lastPlace.measures, measures)) {
      this.#lastPlace = { measures, isAnswered: startRoundTrip(() => this.observer.changed()) };
    }
    return !this.#lastPlace.isAnswered();
  }

  /** Waits until the window manager has read all that was sent. */
  roundTrip(): Steps {
    return roundTrip(() => this.observer.changed());
  }

  [Symbol.dispose](): void {
    this.#subscriptions.dispose();
  }

  /** `property` is the atom of a changed property, and 0 for a structure or focus event. */
  protected onEvent(type: number, property: number): void {
    // DestroyNotify may be about an earlier window that had this id, so it is no sign of a change in this window.
    if (type === X.DestroyNotify) return;
    if (!property || WATCHED.some((name) => property === atom(name))) this.observer.changed();
  }

  #pidFromServer(): number | null {
    if (this.#clientPid === undefined) this.#clientPid = clientPid(this.xid);
    return this.#clientPid;
  }

  // The indices of the monitors at the top, bottom, left and right edges of the fullscreen window.
  #edgesOf(target: Monitor | "all" | undefined): number[] {
    const all = monitors();
    if (target === "all") return edgeMonitors(all);
    const measures = this.measure();
    const monitor = target ?? (measures && monitorUnder(logicalGeometry(measures).frame, all));
    return new Array(4).fill(monitor?.index ?? 0);
  }
}
