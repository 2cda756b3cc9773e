import { gdkMonitors, watchGdkMonitors } from "../backend/gdk_monitors.ts";
import { manager } from "../backend/mod.ts";
import { expectLateAnswer, submit } from "../core/submitting.ts";
import type { OwnController } from "../core/own_controller.ts";
import { placementRequest } from "../core/placing.ts";
import { isUnreachable } from "../model/errors.ts";
import type { Size } from "../model/geometry/types.ts";
import { monitorUnder, usableArea } from "../model/monitor.ts";
import { isSizedByManager } from "../model/state.ts";
import { postpone } from "../runtime/loop.ts";
import { wakeAfter } from "../runtime/pending_tasks.ts";

const SIDES = ["width", "height"] as const;
/** How long GTK gets to draw a size that sway has reset. Drawn after our next resize, that size would undo it. */
const RESET_MILLISECONDS = 500;

/** Enlarges a window for its content, on each side whose length nobody has chosen. */
export class Growth {
  readonly #controller: OwnController;
  // The width and height that were chosen for the content. A side is deleted once the user or program has resized it.
  readonly #fitted: Partial<Size>;
  // A size that could not be requested because the compositor was unreachable. It is requested again later.
  #unsent: Size | undefined;
  // The lengths that each side has been fitted to.
  readonly #earlier = { width: new Set<number>(), height: new Set<number>() };
  // Whether there has been a time with no monitor. When one comes back, sway may reset a floating window to the size
  // that it was shown with.
  #hasLostMonitors = false;

  /** `refit` must arrange for a call of {@linkcode follow}. */
  constructor(controller: OwnController, fitted: Partial<Size>, refit: () => void) {
    this.#controller = controller;
    this.#fitted = fitted;
    let timer: Disposable | undefined;
    controller.handle.own(watchGdkMonitors(() => {
      timer?.[Symbol.dispose]();
      if (gdkMonitors().length === 0) this.#hasLostMonitors = true;
      else if (this.#hasLostMonitors) timer = wakeAfter(RESET_MILLISECONDS, refit);
    }));
  }

  /**
   * Enlarges the window if the content needs it. `wanted` gives the content's size at a width, or at its natural width.
   */
  follow(wanted: (width?: number) => Size): void {
    const controller = this.#controller;
    const fitted = this.#fitted;
    const areBothSidesChosen = (fitted.width ?? fitted.height) === undefined;
    if (areBothSidesChosen || this.#isSizedByManager()) return;
    const pending = controller.requests.task("geometry")?.request?.placement ?? this.#unsent;
    const actual = controller.geometry().size;
    const size = { ...actual };
    // A size constraint, or content that cannot shrink, can change a side. That does not count as a resize by the user.
    const forced = controller.driver.constrain({
      width: fitted.width ?? actual.width,
      height: fitted.height ?? actual.height,
    });
    for (const side of SIDES) {
      size[side] = pending?.[side] ?? actual[side];
      const length = fitted[side];
      if (length === undefined) continue;
      this.#earlier[side].add(length);
      if (size[side] === length || size[side] === forced[side]) continue;
      // GTK may have yet to draw a size that was reset.
      if (this.#wasReset(side, size)) expectLateAnswer(controller);
      else delete fitted[side];
    }
    const natural = wanted();
    const room = this.#room(actual);
    const grown = (side: keyof Size, length: number): number =>
      fitted[side] === undefined ? size[side] : Math.max(size[side], Math.min(length, room[side]));
    const width = grown("width", natural.width);
    // Extra width lets text wrap into fewer lines, but must not make the window taller for a scaled-up image.
    const heightLimit = width < natural.width ? Infinity : natural.height;
    const height = grown("height", Math.min(wanted(width).height, heightLimit));
    const next = controller.driver.constrain({ width, height });
    for (const side of SIDES) if (fitted[side] !== undefined) fitted[side] = next[side];
    if (next.width > size.width || next.height > size.height) this.#resize(next);
  }

  // Whether a side has gone back to an earlier length for a returning monitor, and not by anybody's choice.
  #wasReset(side: keyof Size, size: Size): boolean {
    if (!this.#hasLostMonitors) return false;
    const allowed = (length: number): number => this.#controller.driver.constrain({ ...size, [side]: length })[side];
    return [...this.#earlier[side]].some((length) => size[side] === length || size[side] === allowed(length));
  }

  // A refused resize is not an error: the content is shown whether or not the window manager lets the window grow.
  #resize(size: Size): void {
    this.#unsent = undefined;
    submit(this.#controller, placementRequest(this.#controller, size), {}).catch((error) => {
      if (!isUnreachable(error)) return;
      this.#unsent = size;
      postpone(this.#resizeAgain);
    });
  }

  readonly #resizeAgain = (): void => {
    const size = this.#unsent;
    if (!size || this.#controller.ended) return;
    if (this.#isSizedByManager()) this.#unsent = undefined;
    else this.#resize(size);
  };

  #isSizedByManager(): boolean {
    const { nextShow, requests } = this.#controller;
    if (requests.task("maximized") || requests.task("fullscreen")) return true;
    return nextShow
      ? Boolean(nextShow.states.maximized || nextShow.states.fullscreen)
      : isSizedByManager(this.#controller.state());
  }

  // The largest size to which the window can grow inside the work area, while its gravity point stays where it is.
  #room(size: Size): Size {
    const { frame } = this.#controller.isHidden ? this.#controller.geometryAtShow() : this.#controller.geometry();
    const monitor = frame && monitorUnder(frame, manager().monitors());
    if (!frame || !monitor) return { width: Infinity, height: Infinity };
    const area = usableArea(monitor);
    const { gravity } = this.#controller.values;
    // `start` and `end` match the gravities that hold the window's near edge (left or top) or its far edge in place.
    const spare = (axis: "x" | "y", side: keyof Size, start: RegExp, end: RegExp): number => {
      const before = frame[axis] - area[axis];
      const after = area[axis] + area[side] - frame[axis] - frame[side];
      if (start.test(gravity)) return after;
      if (end.test(gravity)) return before;
      // A centred window grows equally on both sides.
      return 2 * Math.min(before, after);
    };
    return {
      width: size.width + spare("x", "width", /west|static/, /east/),
      height: size.height + spare("y", "height", /north|static/, /south/),
    };
  }
}
