import type { ManagedWindow } from "../backend/manager/manager.ts";
import { manager } from "../backend/mod.ts";
import { type Match, matchSize } from "../model/confirmation/size_match.ts";
import { logicalGeometry, type Measures, NO_HINTS, type SizeHints, targetOf } from "../model/geometry/measures.ts";
import { describeGeometry, hasPosition, hasSize, type Placement } from "../model/geometry/placement.ts";
import { bounds, sameSize, scalePoint } from "../model/geometry/rect.ts";
import type { Point, Size } from "../model/geometry/types.ts";
import { type Monitor, requireMonitors } from "../model/monitor.ts";
import type { Geometry, WindowId, WindowState } from "../model/state.ts";

/** A request that is ready to send, and how to tell that it has taken effect. */
export interface Plan {
  /** What is asked for, in words that follow "asked for" in an error message. */
  readonly asked: string;
  /** How the window is now, in words that follow "the window is". */
  actual(): string;
  /** Whether the window is exactly as asked. */
  holds(): boolean;
  /** How near the window is to what was asked, for a request that may be met only nearly. */
  match?(): Match;
  send(): void;
}

/** What a planner needs from a window's driver. */
export interface PlannedWindow {
  managed(): ManagedWindow;
  id(): WindowId | null;
  measure(): Measures;
  geometry(): Geometry;
  state(): WindowState;
  monitor(): number | null;
  sizeHints(scale: number): SizeHints;
  /** The size that the window had before it was first asked for the size `asked`. */
  sizeBefore(asked: Size, present: Size): Size;
  /** Called just before a placement is sent, with the new logical size if the placement has one. */
  willPlace(size: Size | undefined): void;
  sendFullscreen(target: Monitor | "all" | undefined): void;
}

// Window managers round an aspect ratio each in their own way, so a size may be off by this many pixels.
const ASPECT_SLACK = 2;

/** Makes the plans for one window's geometry, fullscreen, monitor and stacking. */
export class Planner {
  readonly #window: PlannedWindow;

  constructor(window: PlannedWindow) {
    this.#window = window;
  }

  /** Plans a move, a resize or both. */
  placement(placement: Placement): Plan {
    const window = this.#window;
    const measures = window.measure();
    const resizes = hasSize(placement);
    const hints = resizes ? window.sizeHints(measures.scale) : NO_HINTS;
    const { position, size, deviceSize } = targetOf(placement, measures, hints);
    // With any other gravity, a resize alone moves the top-left corner too.
    const keepsCorner = ["north-west", "static"].includes(hints.gravity);
    // `positionKnown` says that the desktop tells positions. Where it does not, only the size is sent and compared.
    const moves = measures.positionKnown && (hasPosition(placement) || !keepsCorner);
    const goal = {
      asked: size,
      before: window.sizeBefore(size, logicalGeometry(measures).size),
      mayRound: hints.mayRound === true,
      fillsFrame: placement.outer === true,
    };
    const match = (): Match => {
      const { frame, size: actual } = window.geometry();
      if (moves && (frame?.x !== position.x || frame.y !== position.y)) return "none";
      return resizes ? matchSize(actual, { ...goal, slack: this.#slack(hints) }) : "exact";
    };
    const askedPosition: Point | null = moves ? position : null;
    return {
      asked: resizes ? describeGeometry(size, askedPosition) : `the position ${position.x},${position.y}`,
      actual: () => {
        const now = window.geometry();
        return describeGeometry(now.size, now.frame);
      },
      holds: () => match() === "exact",
      match,
      send: () => {
        window.willPlace(resizes ? size : undefined);
        const corner = moves ? scalePoint(position, measures.scale) : undefined;
        window.managed().sendGeometry(corner, resizes ? deviceSize : undefined);
      },
    };
  }

  /** Plans fullscreen: where the window is, on a monitor, or across all monitors. */
  fullscreen(target: Monitor | "all" | undefined): Plan {
    const window = this.#window;
    const area = target === "all" ? bounds(requireMonitors(manager().monitors())) : target;
    const coversArea = (): boolean => {
      const { frame } = window.geometry();
      if (!area) return true;
      // Without a frame (bare Wayland), all that can be compared is which monitor the window is on.
      if (frame) return frame.x === area.x && frame.y === area.y && sameSize(frame, area);
      return target !== "all" && window.managed().monitorHint?.() === target?.index;
    };
    return {
      asked: describeFullscreen(target),
      actual: () => window.state().fullscreen ? "fullscreen elsewhere" : "not fullscreen",
      holds: () => window.state().fullscreen && coversArea(),
      send: () => window.sendFullscreen(target),
    };
  }

  /** Plans the manager's own move to a monitor, which keeps a tiled window tiled. `null` if a placement must do. */
  monitor(target: Monitor): Plan | null {
    const window = this.#window;
    const send = window.managed().wayToMonitor?.(target);
    if (!send) return null;
    return {
      asked: `monitor ${target.index}`,
      actual: () => `on monitor ${window.monitor()}`,
      holds: () => window.monitor() === target.index,
      send,
    };
  }

  /** Plans to put the window directly above or below a sibling, or with none, as far that way as its layer allows. */
  stacking(side: "above" | "below", sibling: WindowId | null): Plan {
    const end = side === "above" ? "top" : "bottom";
    return {
      asked: sibling ? `a place ${side} window ${sibling}` : `the ${end} of the stack`,
      actual: () => this.#describeWrongStacking(side, sibling) ?? "there",
      holds: () => this.#describeWrongStacking(side, sibling) === undefined,
      send: () => this.#window.managed().sendStacking(side, sibling),
    };
  }

  // Where the window is in the stack, in words, or `undefined` if it is where it was asked to be.
  #describeWrongStacking(side: "above" | "below", sibling: WindowId | null): string | undefined {
    const stack = this.#window.managed().stack(sibling);
    // The stack runs from bottom to top. `order` runs towards the side that was asked for.
    const order = side === "above" ? stack : stack.toReversed();
    const index = order.indexOf(this.#window.id() ?? "");
    if (!sibling) {
      const next = order[index + 1];
      const otherSide = side === "above" ? "below" : "above";
      return next && `${otherSide} window ${next}`;
    }
    const distance = index - order.indexOf(sibling);
    if (distance < 0) return `still on the other side of window ${sibling}`;
    return distance > 1 ? "apart from it" : undefined;
  }

  // By how many pixels the size that the manager gives may differ from the size that was asked for.
  #slack({ constraints }: SizeHints): number {
    if (constraints.aspect) return ASPECT_SLACK;
    return this.#window.managed().snapsToDevicePixels?.() ? 1 : 0;
  }
}

function describeFullscreen(target: Monitor | "all" | undefined): string {
  if (target === "all") return "fullscreen on all monitors";
  return target ? `fullscreen on monitor ${target.index}` : "fullscreen";
}
