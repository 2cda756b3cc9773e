import { GtkwinError } from "../../../model/errors.ts";
import type { Feature } from "../../../model/features.ts";
import type { Measures, SizeHints } from "../../../model/geometry/measures.ts";
import { grow } from "../../../model/geometry/rect.ts";
import type { Point, Size } from "../../../model/geometry/types.ts";
import type { Monitor } from "../../../model/monitor.ts";
import type { Axis, Identity, StateName, WindowId, WindowState } from "../../../model/state.ts";
import type { Steps } from "../../../runtime/pending_tasks.ts";
import type { X11Measures } from "../../xlib/frames.ts";
import { insideOfFrame } from "../../xlib/i3.ts";
import { ALL_EDGES } from "../../xlib/states.ts";
import { managerIs } from "../../xlib/window_manager.ts";
import type { ManagedWindow, Observer, PlacingTools } from "../manager.ts";
import {
  type Command,
  forWindow,
  leaveFullscreen,
  makeFullscreen,
  minimize,
  place,
  sendToWorkspace,
  setSticky,
  type Subject,
  unminimize,
  untile,
} from "./commands.ts";
import { missingOnI3, withoutSocket } from "./features.ts";
import type { I3Link } from "./link.ts";
import { frameOf, measureOnI3 } from "./measuring.ts";
import { outputOf, type WindowFacts } from "./tree.ts";

/**
 * An X window on i3. It adds what only i3's socket gives to the same window as EWMH has it: workspace numbers, the
 * scratchpad and placing. For a window that i3's tree lacks, and while i3 is not linked, EWMH does all.
 */
export class I3Window<Ewmh extends ManagedWindow = ManagedWindow> implements ManagedWindow {
  readonly id: Ewmh["id"];
  readonly xid: number;
  protected readonly ewmh: Ewmh;
  readonly #link: I3Link;
  readonly #observer: Observer;
  readonly #watch: Disposable;

  constructor(link: I3Link, ewmh: Ewmh, observer: Observer) {
    this.id = ewmh.id;
    this.xid = ewmh.xid ?? 0;
    this.ewmh = ewmh;
    this.#link = link;
    this.#observer = observer;
    this.#watch = link.watch("windows", () => observer.changed());
  }

  missing(feature: Feature): string | null {
    return missingOnI3(this.#link, feature, this.ewmh);
  }

  measure(): Measures | null {
    return managerIs("i3") ? measureOnI3(this.#link, this.xid) : this.ewmh.measure();
  }

  sizeHints(): SizeHints {
    return this.ewmh.sizeHints();
  }

  state(): WindowState {
    const state = this.ewmh.state();
    let window = this.#facts();
    // i3 sends no event for "sticky". EWMH shows it, though a window in the scratchpad looks sticky there too.
    if (window && state.sticky !== (window.sticky || window.minimized)) window = this.#facts(0);
    if (!window) return state;
    const { minimized, sticky, isTile, workspace } = window;
    const tiled = isTile && !state.fullscreen && !minimized ? [...ALL_EDGES] : [];
    return { ...state, minimized, sticky, tiled, workspace: sticky ? null : workspace };
  }

  identity(): Identity {
    return this.ewmh.identity();
  }

  parentId(): WindowId | null {
    return this.ewmh.parentId();
  }

  isOnCurrentWorkspace(): boolean {
    const window = this.#facts();
    if (!window) return this.ewmh.isOnCurrentWorkspace();
    // A window that we minimized with no workspace to go back to comes back to the current one.
    return window.sticky || window.origin?.workspace === null || (window.isShown && window.output?.focused === true);
  }

  isWorkspaceShown(): boolean {
    const window = this.#facts();
    return window ? window.isShown || this.isOnCurrentWorkspace() : this.ewmh.isWorkspaceShown();
  }

  stack(sibling: WindowId | null): readonly WindowId[] {
    return this.ewmh.stack(sibling);
  }

  sendGeometry(corner: Point | undefined, size: Size | undefined): void {
    const wasSent = this.#send((subject, { shadow, decorations }) => {
      const { x, y } = corner ? { x: corner.x - shadow.left, y: corner.y - shadow.top } : subject.frame;
      const { width, height } = size ? grow(grow({ x, y, ...size }, shadow), decorations) : subject.frame;
      return place(subject, { x, y, width, height });
    });
    if (!wasSent) this.ewmh.sendGeometry(corner && insideOfFrame(this.xid, corner), size);
  }

  /** Floats a tile. Throws `unsupported` if that needs i3's socket, and there is none. */
  untile(): boolean {
    if (!managerIs("i3") || this.state().tiled.length === 0) return false;
    if (this.#send(untile)) return true;
    if (this.#link.linked) return false;
    throw new GtkwinError("unsupported", `Cannot place a tiled window ${withoutSocket(this.#link)}`);
  }

  *leaveHiddenSnap(tools: PlacingTools): Steps {
    yield* this.ewmh.leaveHiddenSnap?.(tools) ?? [];
  }

  stateMayFollow(): boolean {
    return this.ewmh.stateMayFollow?.() ?? false;
  }

  /** For a tile, a function that sends it to the workspace that a monitor shows. Otherwise `null`. */
  wayToMonitor(monitor: Monitor): (() => void) | null {
    const outputs = this.#facts()?.isTile ? this.#link.desktop()?.outputs : undefined;
    const workspace = outputOf(monitor, outputs ?? [])?.workspace;
    return typeof workspace === "number" ? () => this.sendWorkspace(workspace) : null;
  }

  sendState(name: StateName, on: boolean): void {
    let wasSent = false;
    if (name === "minimized") wasSent = this.#send(on ? minimize : unminimize);
    if (name === "fullscreen" && !on) wasSent = this.#send(leaveFullscreen);
    if (name === "sticky") wasSent = this.#send((subject) => setSticky(subject, on));
    if (!wasSent) this.ewmh.sendState(name, on);
  }

  sendMaximizeAlong(axis: Axis): void {
    this.ewmh.sendMaximizeAlong(axis);
  }

  sendFullscreen(target: Monitor | "all" | undefined): void {
    const wasSent = this.#send((subject) => {
      return makeFullscreen(subject, typeof target === "object" ? outputOf(target, subject.desktop.outputs) : target);
    });
    if (!wasSent) this.ewmh.sendFullscreen(target);
  }

  sendWorkspace(workspace: number | "current"): void {
    if (!this.#send((subject) => sendToWorkspace(subject, workspace))) this.ewmh.sendWorkspace(workspace);
  }

  sendFocus(): void {
    if (this.#facts()?.minimized) this.#send((subject) => [...unminimize(subject), "focus"]);
    else this.ewmh.sendFocus();
  }

  sendStacking(side: "above" | "below", sibling: WindowId | null): void {
    this.ewmh.sendStacking(side, sibling);
  }

  roundTrip(): Steps {
    return this.ewmh.roundTrip();
  }

  [Symbol.dispose](): void {
    this.#watch[Symbol.dispose]();
    this.ewmh[Symbol.dispose]();
  }

  #facts(maxAge?: number): WindowFacts | undefined {
    return this.#link.desktop(maxAge)?.windows.get(this.xid);
  }

  // Runs commands on the window. Returns false if i3 is not linked, or does not have the window in its tree.
  #send(build: (subject: Subject, measures: X11Measures) => Command[]): boolean {
    let isListed = false;
    this.#link.run((desktop) => {
      const window = desktop.windows.get(this.xid);
      const measures = window && measureOnI3(this.#link, this.xid);
      if (!window || !measures) return [];
      isListed = true;
      const commands = build({ window, frame: frameOf(measures), desktop }, measures);
      return commands.length > 0 ? [forWindow(window, commands, desktop)] : [];
    });
    // No event follows a move of a window that is out of sight.
    if (isListed) this.#observer.changed();
    return isListed;
  }
}
