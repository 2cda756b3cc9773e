import { structs, X, xlib } from "../../../ffi/mod.ts";
import type { Point, Rect } from "../../model/geometry/types.ts";
import { type BorderedRect, cached, cacheUntilDestroyed, Fact, isCached } from "./cache.ts";
import { display, root } from "./connection.ts";

// The core protocol's window requests, in device pixels. A read gives null if the window is gone.

/** What gtkwin uses of `XWindowAttributes`. */
export interface Attributes {
  viewable: boolean;
  unmapped: boolean;
  inputOnly: boolean;
  overrideRedirect: boolean;
  /** The events that this connection has asked for. */
  ourEvents: number;
  /** The events that any client has asked for. */
  allEvents: number;
}

// Out-parameters for Xlib, shared between calls to save allocations.
const unused = new BigUint64Array(1);
const outX = new Int32Array(1);
const outY = new Int32Array(1);
const outWidth = new Int32Array(1);
const outHeight = new Int32Array(1);
const outBorder = new Int32Array(1);
const outCount = new Int32Array(1);

/** A window's attributes. */
export function attributesOf(window: number): Attributes | null {
  const { size, fields } = structs.XWindowAttributes;
  const view = new DataView(new ArrayBuffer(size));
  if (!xlib.XGetWindowAttributes(display, BigInt(window), view)) return null;
  const mapState = view.getInt32(fields.map_state, true);
  return {
    viewable: mapState === X.IsViewable,
    unmapped: mapState === X.IsUnmapped,
    inputOnly: view.getInt32(fields.class, true) === X.InputOnly,
    overrideRedirect: view.getInt32(fields.override_redirect, true) !== 0,
    ourEvents: view.getInt32(fields.your_event_mask, true),
    allEvents: view.getInt32(fields.all_event_masks, true),
  };
}

/** Whether a window is mapped, and which events we have selected on it. */
export function presenceOf(window: number): Pick<Attributes, "unmapped" | "ourEvents"> | null {
  return cached(window, Fact.presence, () => attributesOf(window));
}

/** A window's rectangle on the screen. */
export function rectOf(window: number): BorderedRect | null {
  const rect = rectInParent(window);
  if (!rect || window === root) return rect;
  // A window gets no event when its frame moves, so its place on the screen is added up from those of its ancestors.
  const parent = isCached(window) ? parentOf(window) : undefined;
  if (parent) followUntilDestroyed(parent);
  const origin = parent && parent !== root ? rectOf(parent) : { x: 0, y: 0 };
  if (parent && origin) return { ...rect, x: origin.x + rect.x + rect.border, y: origin.y + rect.y + rect.border };
  if (!xlib.XTranslateCoordinates(display, BigInt(window), BigInt(root), 0, 0, outX, outY, unused)) return null;
  return { ...rect, x: outX[0], y: outY[0] };
}

/** Like {@linkcode rectOf}, but the position is that of the border's outer corner, relative to the parent. */
export function rectInParent(window: number): BorderedRect | null {
  return cached(window, Fact.rect, () => {
    const exists = xlib.XGetGeometry(
      display,
      BigInt(window),
      unused,
      outX,
      outY,
      outWidth,
      outHeight,
      outBorder,
      unused,
    );
    return exists ? { x: outX[0], y: outY[0], width: outWidth[0], height: outHeight[0], border: outBorder[0] } : null;
  });
}

/** Keeps facts about a window of the window manager's, such as a frame, for as long as it exists. */
export function followUntilDestroyed(window: number): void {
  // The root is cached only on GDK's connection. A connection of `visitXServer` gets no events, and is soon freed.
  if (!isCached(root) || isCached(window)) return;
  selectEvents(window, X.StructureNotifyMask | X.PropertyChangeMask);
  // No event would ever come for a window that has gone already.
  if (attributesOf(window)) cacheUntilDestroyed(window);
}

/** A window's parent, and its children from the bottom of the stack to the top. */
export function treeOf(window: number): { parent: number; children: number[] } | null {
  const parent = new BigUint64Array(1);
  const list = new BigUint64Array(1);
  if (!xlib.XQueryTree(display, BigInt(window), unused, parent, list, outCount)) return null;
  const pointer = Deno.UnsafePointer.create(list[0]);
  if (!pointer) return { parent: Number(parent[0]), children: [] };
  const children = Array.from(
    new BigUint64Array(Deno.UnsafePointerView.getArrayBuffer(pointer, outCount[0] * BigUint64Array.BYTES_PER_ELEMENT)),
    Number,
  );
  xlib.XFree(pointer);
  return { parent: Number(parent[0]), children };
}

/** A window's parent. */
export function parentOf(window: number): number | undefined {
  return cached(window, Fact.parent, () => treeOf(window)?.parent);
}

/** The child of the root that a window is in: the window manager's frame, or the window itself. */
export function outermost(window: number): number {
  const parent = parentOf(window);
  return !parent || parent === root ? window : outermost(parent);
}

/** Asks for more events from a window, and keeps those that GDK has asked for. */
export function selectEvents(window: number, mask: number): void {
  xlib.XSelectInput(display, BigInt(window), BigInt((attributesOf(window)?.ourEvents ?? 0) | mask));
}

/** Moves, resizes or restacks a window. A window manager gets this as a request. */
export function configure(
  window: number,
  changes: Partial<Rect> & { border_width?: number; sibling?: number; stack_mode?: number },
): void {
  const { size, fields } = structs.XWindowChanges;
  const bits = {
    x: X.CWX,
    y: X.CWY,
    width: X.CWWidth,
    height: X.CWHeight,
    border_width: X.CWBorderWidth,
    sibling: X.CWSibling,
    stack_mode: X.CWStackMode,
  };
  const view = new DataView(new ArrayBuffer(size));
  let mask = 0;
  for (const name of Object.keys(bits) as (keyof typeof bits)[]) {
    const value = changes[name];
    if (value === undefined) continue;
    view.setInt32(fields[name], value, true);
    mask |= bits[name];
  }
  // Windows in different frames are not siblings, so the X server refuses to restack them. XReconfigureWMWindow then
  // sends the request to the window manager instead.
  xlib.XReconfigureWMWindow(display, BigInt(window), xlib.XDefaultScreen(display), mask, view);
}

/** Maps a window. A window manager gets this as a request. */
export function mapWindow(window: number): void {
  xlib.XMapWindow(display, BigInt(window));
}

/** Sets whether a window's requests bypass the window manager. */
export function setOverrideRedirect(window: number, on: boolean): void {
  const { size, fields } = structs.XSetWindowAttributes;
  const view = new DataView(new ArrayBuffer(size));
  view.setInt32(fields.override_redirect, Number(on), true);
  xlib.XChangeWindowAttributes(display, BigInt(window), BigInt(X.CWOverrideRedirect), view);
}

/** Cuts a window's visible part or its input to some rectangles, or restores all of it. */
export function setShape(window: number, kind: number, rects: readonly Rect[] | null): void {
  if (!rects) return xlib.XShapeCombineMask(display, BigInt(window), kind, 0, 0, 0n, X.ShapeSet);
  const packed = Int16Array.from(rects.flatMap(({ x, y, width, height }) => [x, y, width, height]));
  xlib.XShapeCombineRectangles(display, BigInt(window), kind, 0, 0, packed, rects.length, X.ShapeSet, X.Unsorted);
}

/** The window that has the keyboard. 0 and 1 mean none. */
export function inputFocus(): number {
  const window = new BigUint64Array(1);
  xlib.XGetInputFocus(display, window, unused);
  return Number(window[0]);
}

/** Whether the pointer is over any window. */
export function pointerIsOverWindow(): boolean {
  const child = new BigUint64Array(1);
  xlib.XQueryPointer(display, BigInt(root), unused, child, outX, outY, unused, unused, unused);
  return child[0] !== 0n;
}

/** Where the pointer is on the screen. */
export function pointerPosition(): Point {
  xlib.XQueryPointer(display, BigInt(root), unused, unused, outX, outY, unused, unused, unused);
  return { x: outX[0], y: outY[0] };
}

/** Whether the keyboard can be grabbed for a window, which it cannot while another program has it. */
export function keyboardIsFree(window: number): boolean {
  // X11 can tell this only by a trial, so a grab that succeeds is ended at once.
  const status = xlib.XGrabKeyboard(display, BigInt(window), 1, X.GrabModeAsync, X.GrabModeAsync, 0n);
  if (status === X.GrabSuccess) xlib.XUngrabKeyboard(display, 0n);
  return status === X.GrabSuccess;
}
