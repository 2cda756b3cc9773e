import { gdk, gtk } from "../../ffi/mod.ts";
import { display, requireFeature } from "../backend/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import { invalid } from "../model/errors.ts";
import { scalePoint } from "../model/geometry/rect.ts";
import type { Point } from "../model/geometry/types.ts";
import { mustBe, number } from "../model/options/kinds.ts";
import type { Handle } from "../runtime/handle.ts";
import { pointerState } from "./gdk_events.ts";

// Converts between the coordinates of a window's own area (without frame or shadow), its surface and the screen.

const anyCoordinate = number(-1e9, 1e9);

/** Checks a user's point and adds an offset to it, or subtracts the offset if `sign` is -1. Throws `invalid`. */
export function translate(point: unknown, offset: Point, sign: 1 | -1 = 1): Point {
  if (typeof point !== "object" || point === null) throw mustBe("The point", "an object with x and y", point);
  const { x, y } = point as Record<string, unknown>;
  return { x: anyCoordinate.check(x, "x") + sign * offset.x, y: anyCoordinate.check(y, "y") + sign * offset.y };
}

/** Where the own area starts in the window's surface: past the shadow, if there is one. */
export function areaOrigin({ handle }: OwnController): Point {
  const left = new Float64Array(1);
  const top = new Float64Array(1);
  const bounds = new Float32Array(4);
  gtk.gtk_native_get_surface_transform(handle.peek, left, top);
  // GTK's own coordinates start inside the border that a theme may draw.
  gtk.gtk_widget_compute_bounds(handle.peek, handle.peek, bounds);
  return { x: left[0] + bounds[0], y: top[0] + bounds[1] };
}

/** Where a point of the own area is on the screen. Throws `unsupported` on bare Wayland, and `invalid` if hidden. */
export function toScreen(controller: OwnController, point: unknown): Point {
  const origin = screenOrigin(controller);
  const checked = translate(point, { x: 0, y: 0 });
  const logical = scalePoint(checked, 1 / controller.driver.contentScale());
  return translate(logical, origin);
}

/** Where a point of the screen is in the own area. Throws as {@linkcode toScreen} does. */
export function fromScreen(controller: OwnController, point: unknown): Point {
  return scalePoint(translate(point, screenOrigin(controller), -1), controller.driver.contentScale());
}

function screenOrigin(controller: OwnController): Point {
  requireFeature("position");
  shownSurface(controller, "find the place of");
  return controller.driver.origin();
}

/** Where the pointer is in the own area, or `null`. */
export function pointerIn(controller: OwnController): Point | null {
  if (!controller.surface || controller.isHidden || controller.state().minimized || !display().seesPointer()) {
    return null;
  }
  const state = pointerState(controller.surface.pointer);
  if (!state?.inside) return null;
  const { x, y } = translate(state, areaOrigin(controller), -1);
  const { width, height } = controller.driver.contentSize();
  return x >= 0 && y >= 0 && x < width && y < height ? { x, y } : null;
}

/** The surface of a window that is shown. `verb` is for the `invalid` error if it is hidden. */
export function shownSurface(controller: OwnController, verb: string): Handle {
  if (controller.isHidden || !controller.surface) {
    throw invalid(`Cannot ${verb} a window that is hidden. Show it first.`);
  }
  return controller.surface;
}

/** Device pixels per logical pixel on a surface. Older versions of GTK know only whole scales. */
function surfaceScale(surface: Deno.PointerValue): number {
  return (gdk.gdk_surface_get_scale ?? gdk.gdk_surface_get_scale_factor)(surface);
}

/** Device pixels per logical pixel in a window. A window that has never been shown has the first monitor's scale. */
export function windowScale({ surface, handle }: OwnController): number {
  return surface ? surfaceScale(surface.pointer) : gtk.gtk_widget_get_scale_factor(handle.pointer);
}
