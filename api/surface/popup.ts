import { EventType, gdk, gtk, Keyval, StateFlags } from "../../ffi/mod.ts";
import { display } from "../backend/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import { ownControllers } from "../core/own_controllers.ts";
import { onChange } from "../core/watching.ts";
import { areaOrigin, shownSurface, translate } from "../input/coordinates.ts";
import { pointerState, seatDevice } from "../input/gdk_events.ts";
import { GtkwinError, invalid } from "../model/errors.ts";
import { intersect } from "../model/geometry/rect.ts";
import type { Point, Rect } from "../model/geometry/types.ts";
import { disposable } from "../runtime/handle.ts";
import { defer } from "../runtime/loop.ts";
import type { Steps } from "../runtime/pending_tasks.ts";
import { connect } from "../runtime/signals.ts";
import { checkRequest } from "../runtime/waiting.ts";
import { checkPopupOptions, createLayout } from "./popup_layout.ts";
import { type Surface, SurfaceView } from "./surface.ts";
import { SurfaceController, type SurfaceEvents } from "./surface_controller.ts";

/**
 * A popup of a window of the type `W`.
 * @internal
 */
export interface PopupOf<W> extends Surface {
  /** The window that it belongs to. */
  readonly parent: W;
  /** Whether it closes by itself. Calls `gdk_popup_get_autohide`. */
  readonly autohide: boolean;
  /** Where it really is, counted from the parent's own area. Calls `gdk_popup_get_position_x` and `_y`. */
  readonly rect: Rect;
  /** Where a point of the popup is in the parent's own area. Stands for `gdk_surface_translate_coordinates`. */
  toParent(point: Point): Point;
  /** Where a point of the parent's own area is in the popup. Stands for `gdk_surface_translate_coordinates`. */
  fromParent(point: Point): Point;
}

// The open autohide popup, which has the pointer and keyboard grab. Wayland forbids a second popup to grab meanwhile.
let grabbing: SurfaceController | undefined;

/** Opens a popup of a window, and resolves when it is on screen. */
export async function openPopup<W>(parent: OwnController, given: unknown, request: unknown): Promise<PopupOf<W>> {
  const options = checkPopupOptions(given);
  const waiting = checkRequest(request);
  const { autohide = false } = options;
  if (autohide && !(seatDevice("pointer") && seatDevice("keyboard"))) {
    throw new GtkwinError("unsupported", "Cannot open a popup with autohide: this desktop has no pointer or keyboard.");
  }
  let anchor = visibleAnchor(parent, options.anchor);
  // Closing the previous popup runs its listeners, which may open another or change this parent. So check both again.
  while (autohide && grabbing) {
    grabbing.destroy(dismissed());
    anchor = visibleAnchor(parent, options.anchor);
  }
  const parentSurface = parent.surface?.pointer ?? null;
  const surface = gdk.gdk_surface_new_popup(parentSurface, Number(autohide));
  const controller = new SurfaceController(surface, { what: "popup", border: 1, events: [] }, options);
  closeWithParent(parent, controller);
  if (autohide) enableAutohide(parent, controller);
  function* present(): Steps {
    yield* display().restatePlace?.(parentSurface, () => controller.requests.check()) ?? [];
    if (autohide && isPressed()) yield* untilReleased(parent, controller);
    anchor = visibleAnchor(parent, options.anchor);
    if (autohide && display().keyboardIsTaken(parentSurface)) throw dismissed();
    const { width, height } = controller.painter.measure(options.width);
    // On X11, GDK asks the server where the parent is, and uses garbage if another client has just destroyed the
    // parent.
    using _ = display().protect(parentSurface);
    const layout = createLayout({ ...anchor, ...translate(anchor, areaOrigin(parent)) }, options);
    const presented = gdk.gdk_popup_present(surface, width, options.height ?? height, layout);
    gdk.gdk_popup_layout_unref(layout);
    if (!presented) throw dismissed();
  }
  await controller.show(present, waiting, () => autohide && isButtonHeld(parent));
  return new PopupView<W>(controller, parent);
}

// The part of the anchor that lies in the parent's own area. Throws `invalid` if no popup can open there.
function visibleAnchor(parent: OwnController, given: Rect | undefined): Rect {
  parent.assertAlive();
  const surface = shownSurface(parent, "open a popup on");
  if (!isOnScreen(parent)) throw invalid("Cannot open a popup on a window that is minimized or on another workspace.");
  const whole = { x: 0, y: 0, ...parent.driver.contentSize() };
  const anchor = intersect(given ?? whole, whole);
  if (anchor.width * anchor.height === 0) {
    throw invalid(`The anchor must be in the window's own area, which is ${whole.width}x${whole.height}.`);
  }
  if (!display().canAnchor(surface.pointer, { ...anchor, ...translate(anchor, areaOrigin(parent)) })) {
    throw invalid("Cannot open a popup at an anchor that is on no monitor. Move the window first.");
  }
  return anchor;
}

function isOnScreen({ isHidden, driver, surface }: OwnController): boolean {
  return !isHidden && !!surface && display().isViewable(surface.pointer) && !driver.state().minimized;
}

// Whether GTK counts a press as under way in any of our windows.
function isPressed(): boolean {
  const flags = [...ownControllers].map(({ handle }) => gtk.gtk_widget_get_state_flags(handle.peek));
  return flags.some((each) => each & StateFlags.GTK_STATE_FLAG_ACTIVE);
}

function isButtonHeld({ surface }: OwnController): boolean {
  return isPressed() && Boolean(pointerState(surface?.pointer ?? null)?.buttons.length);
}

// Waits until no button is held. When a grab interrupts a press, GTK ends the press twice and warns. GTK's own menus
// avoid that with a private function. GTK handles queued events before a frame, so after one it has seen the release.
function* untilReleased(parent: OwnController, { handle, requests }: SurfaceController): Steps {
  const check = (): void => defer(() => requests.check());
  for (const window of ownControllers) handle.own(window.handle.connect("state-flags-changed", check));
  yield () => !isButtonHeld(parent);
  let painted = false;
  const frame = handle.own(connect(gtk.gtk_widget_get_frame_clock(parent.handle.pointer), "after-paint", () => {
    painted = true;
    check();
  }));
  gtk.gtk_widget_queue_draw(parent.handle.pointer);
  yield () => painted;
  frame[Symbol.dispose]();
}

function closeWithParent(parent: OwnController, controller: SurfaceController): void {
  const { handle } = controller;
  const surface = handle.peek;
  const close = (): void =>
    controller.destroy(
      parent.interruption ?? new GtkwinError("refused", "Cannot open the popup: its window was hidden."),
    );
  handle.own(parent.handle.own(disposable(close)));
  handle.own(onChange(parent, () => {
    if (!parent.ended && !isOnScreen(parent)) close();
  }));
  parent.visibility.beforeHide.add(close);
  handle.own(disposable(() => parent.visibility.beforeHide.delete(close)));
  // Destroying a surface waits for a running signal to end. Hide the popup at once, as it must be off screen before its
  // parent is, and before the next popup opens.
  handle.own(disposable(controller.withdraw));
  // GDK hides a popup on a click elsewhere, when its grab fails, and when the compositor dismisses it.
  handle.connect("notify::mapped", () => {
    if (!gdk.gdk_surface_get_mapped(surface)) controller.destroy(dismissed());
  });
}

function enableAutohide(parent: OwnController, controller: SurfaceController): void {
  grabbing = controller;
  controller.handle.own(disposable(() => {
    grabbing = undefined;
  }));
  controller.onEvent = (event) => {
    const pressed = gdk.gdk_event_get_event_type(event) === EventType.GDK_KEY_PRESS;
    if (pressed && gdk.gdk_key_event_get_keyval(event) === Keyval.GDK_KEY_Escape) controller.destroy(dismissed());
  };
  // On X11, key events go to the focused parent in spite of the popup's grab, so pass them on to the popup.
  for (const name of ["key-down", "key-up"] as const) {
    controller.handle.own(parent.emitter.on(name, (input) => {
      let prevented = false;
      input.preventDefault();
      const preventDefault = (): void => {
        prevented = true;
      };
      controller.emitter.emit(name, { ...input, preventDefault });
      if (!prevented && name === "key-down" && input.keyval === Keyval.GDK_KEY_Escape) controller.destroy(dismissed());
    }));
  }
}

function dismissed(): GtkwinError {
  return new GtkwinError("refused", "Cannot open the popup: it was dismissed, or another program has the pointer.");
}

class PopupView<W> extends SurfaceView<SurfaceEvents> implements PopupOf<W> {
  readonly #parent: OwnController;

  constructor(controller: SurfaceController, parent: OwnController) {
    super(controller);
    this.#parent = parent;
  }

  get parent(): W {
    // Reading `handle` throws `destroyed` once the popup is gone.
    return this.handle && this.#parent.wrapper as W;
  }

  get autohide(): boolean {
    return gdk.gdk_popup_get_autohide(this.handle) !== 0;
  }

  get rect(): Rect {
    const position = { x: gdk.gdk_popup_get_position_x(this.handle), y: gdk.gdk_popup_get_position_y(this.handle) };
    return { ...translate(position, areaOrigin(this.#parent), -1), ...this.size };
  }

  toParent(point: Point): Point {
    return translate(point, this.rect);
  }

  fromParent(point: Point): Point {
    return translate(point, this.rect, -1);
  }
}
