import { manager } from "../backend/mod.ts";
import { submit } from "../core/submitting.ts";
import type { OwnController } from "../core/own_controller.ts";
import { placementRequest } from "../core/placing.ts";
import { isUnreachable } from "../model/errors.ts";
import type { Size } from "../model/geometry/types.ts";
import { monitorUnder, usableArea } from "../model/monitor.ts";
import { isSizedByManager } from "../model/state.ts";
import { postpone } from "../runtime/loop.ts";

const SIDES = ["width", "height"] as const;

/** Enlarges a window for its content, on each side whose length nobody has chosen. */
export class Growth {
  readonly #controller: OwnController;
  // The lengths that the content gave the window. A side that is found to have another was resized, and drops out.
  readonly #fitted: Partial<Size>;
  // The size that was asked for as the compositor went away.
  #unsent: Size | undefined;

  constructor(controller: OwnController, fitted: Partial<Size>) {
    this.#controller = controller;
    this.#fitted = fitted;
  }

  /** `wanted` gives the size that the content would like, at a width or at its own. */
  follow(wanted: (width?: number) => Size): void {
    const [controller, fitted] = [this.#controller, this.#fitted];
    if ((fitted.width ?? fitted.height) === undefined || this.#isSizedByManager()) return;
    const pending = controller.requests.task("geometry")?.request?.placement ?? this.#unsent;
    const actual = controller.geometry().size;
    const size = { ...actual };
    // A constraint, or content that cannot shrink, changes a length without anyone choosing it.
    const forced = controller.driver.constrain({
      width: fitted.width ?? actual.width,
      height: fitted.height ?? actual.height,
    });
    for (const side of SIDES) {
      size[side] = pending?.[side] ?? actual[side];
      if (size[side] !== fitted[side] && size[side] !== forced[side]) delete fitted[side];
    }
    const [own, room] = [wanted(), this.#room(actual)];
    const grown = (side: keyof Size, length: number): number =>
      fitted[side] === undefined ? size[side] : Math.max(size[side], Math.min(length, room[side]));
    const width = grown("width", own.width);
    // More width makes text lower, and is no reason to blow an image up.
    const height = grown("height", Math.min(wanted(width).height, width < own.width ? Infinity : own.height));
    const next = controller.driver.constrain({ width, height });
    for (const side of SIDES) if (fitted[side] !== undefined) fitted[side] = next[side];
    if (next.width > size.width || next.height > size.height) this.#resize(next);
  }

  // The content is there, whether or not the window manager lets the window follow.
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

  // The greatest size that stays in the work area, with the point that gravity names kept still.
  #room(size: Size): Size {
    const { frame } = this.#controller.nextShow ? this.#controller.geometryAtShow() : this.#controller.geometry();
    const monitor = frame && monitorUnder(frame, manager().monitors());
    if (!frame || !monitor) return { width: Infinity, height: Infinity };
    const [area, { gravity }] = [usableArea(monitor), this.#controller.values];
    const spare = (axis: "x" | "y", side: keyof Size, start: RegExp, end: RegExp): number => {
      const [before, after] = [frame[axis] - area[axis], area[axis] + area[side] - frame[axis] - frame[side]];
      return start.test(gravity) ? after : end.test(gravity) ? before : 2 * Math.min(before, after);
    };
    return {
      width: size.width + spare("x", "width", /west|static/, /east/),
      height: size.height + spare("y", "height", /north|static/, /south/),
    };
  }
}
