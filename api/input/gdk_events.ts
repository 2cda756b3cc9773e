import { EventType, gdk, ModifierType, ScrollDirection, ScrollUnit } from "../../ffi/mod.ts";
import type { Point } from "../model/geometry/types.ts";
import type { Input, InputEvents, ScrollInput } from "../model/input.ts";
import { runtime } from "../runtime/start.ts";
import { keyName, keyText } from "./keys.ts";

/** The name of the event that each `GdkEventType` becomes. */
export const INPUT_NAMES: Readonly<Record<number, keyof InputEvents | undefined>> = {
  [EventType.GDK_KEY_PRESS]: "key-down",
  [EventType.GDK_KEY_RELEASE]: "key-up",
  [EventType.GDK_BUTTON_PRESS]: "pointer-down",
  [EventType.GDK_BUTTON_RELEASE]: "pointer-up",
  [EventType.GDK_MOTION_NOTIFY]: "pointer-move",
  [EventType.GDK_ENTER_NOTIFY]: "pointer-enter",
  [EventType.GDK_LEAVE_NOTIFY]: "pointer-leave",
  [EventType.GDK_SCROLL]: "scroll",
};

/** The pointer as one surface sees it, in that surface's coordinates. */
export interface PointerState extends Point {
  device: Deno.PointerValue;
  inside: boolean;
  buttons: number[];
}

/** The horizontal and vertical distance of one click of the wheel in each `GdkScrollDirection`. */
const WHEEL_STEPS: Record<number, [number, number]> = {
  [ScrollDirection.GDK_SCROLL_UP]: [0, -1],
  [ScrollDirection.GDK_SCROLL_DOWN]: [0, 1],
  [ScrollDirection.GDK_SCROLL_LEFT]: [-1, 0],
  [ScrollDirection.GDK_SCROLL_RIGHT]: [1, 0],
};
// Out-parameters for GDK, shared between calls to save allocations.
const outX = new Float64Array(1);
const outY = new Float64Array(1);

/** The default seat's pointer or keyboard. A compositor may have no seat, or a seat without it. */
export function seatDevice(kind: "pointer" | "keyboard"): Deno.PointerValue {
  const seat = gdk.gdk_display_get_default_seat(runtime().display);
  return seat && gdk[`gdk_seat_get_${kind}`](seat);
}

/** Where the pointer is and what is pressed, or `null` if there is no pointer. */
export function pointerState(surface: Deno.PointerValue): PointerState | null {
  const device = seatDevice("pointer");
  const mask = new Uint32Array(1);
  if (!device) return null;
  const inside = gdk.gdk_surface_get_device_position(surface, device, outX, outY, mask) !== 0;
  return { device, inside, x: outX[0], y: outY[0], buttons: buttonsIn(mask[0]) };
}

/** Copies a `GdkEvent` into plain data. `origin` is where the own area starts in the event's surface. */
export function readInput(
  event: Deno.PointerValue,
  origin: Point,
  preventDefault: () => void,
): InputEvents[keyof InputEvents] {
  const name = INPUT_NAMES[gdk.gdk_event_get_event_type(event)];
  if (name === "pointer-leave") return {};
  const state = gdk.gdk_event_get_modifier_state(event);
  const input: Input = {
    shiftKey: (state & ModifierType.GDK_SHIFT_MASK) !== 0,
    ctrlKey: (state & ModifierType.GDK_CONTROL_MASK) !== 0,
    altKey: (state & ModifierType.GDK_ALT_MASK) !== 0,
    superKey: (state & ModifierType.GDK_SUPER_MASK) !== 0,
    preventDefault,
  };
  if (name === "key-down" || name === "key-up") {
    const keyval = gdk.gdk_key_event_get_keyval(event);
    const keycode = gdk.gdk_key_event_get_keycode(event);
    return { key: keyName(keyval), keyval, keycode, text: keyText(keyval), ...input };
  }
  const at = positionOf(event);
  const point = { x: at.x - origin.x, y: at.y - origin.y };
  if (name === "pointer-enter") return point;
  const pointer = { ...point, buttons: buttonsIn(state), ...input };
  if (name === "pointer-move") return pointer;
  if (name === "scroll") return { ...readScroll(event), ...pointer };
  return { button: gdk.gdk_button_event_get_button(event), ...pointer };
}

/**
 * Where a pointer event happened in its surface. A scroll event has no position, so the pointer's current one is used.
 */
export function positionOf(event: Deno.PointerValue): Point {
  // pointerState fills outX and outY too.
  if (!gdk.gdk_event_get_position(event, outX, outY)) pointerState(gdk.gdk_event_get_surface(event));
  return { x: outX[0], y: outY[0] };
}

function readScroll(event: Deno.PointerValue): Pick<ScrollInput, "deltaX" | "deltaY" | "unit"> {
  const step = WHEEL_STEPS[gdk.gdk_scroll_event_get_direction(event)];
  if (step) return { deltaX: step[0], deltaY: step[1], unit: "wheel" };
  gdk.gdk_scroll_event_get_deltas(event, outX, outY);
  const unit = gdk.gdk_scroll_event_get_unit(event) === ScrollUnit.GDK_SCROLL_UNIT_WHEEL ? "wheel" : "pixel";
  return { deltaX: outX[0], deltaY: outY[0], unit };
}

function buttonsIn(state: number): number[] {
  return [1, 2, 3, 4, 5].filter((button) => state & (ModifierType.GDK_BUTTON1_MASK << (button - 1)));
}
