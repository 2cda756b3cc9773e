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

// There is one grab, and Wayland forbids a second popup to take it.
let grabbing: SurfaceController | undefined;

/** Opens a popup of a window, and resolves when it is on screen. */
export async function openPopup<W>(parent: OwnController, given: unknown, request: unknown): Promise<PopupOf<W>> {
  const [options, waiting] = [checkPopupOptions(given), checkRequest(request)];
  const { autohide = false } = options;
  if (autohide && !(seatDevice("pointer") && seatDevice("keyboard"))) {
    throw new GtkwinError("unsupported", "Cannot open a popup with autohide: this desktop has no pointer or keyboard.");
  }
  let anchor = visibleAnchor(parent, options.anchor);
  // The listeners of the one that closes may do anything, also to this parent.
  while (autohide && grabbing) {
    grabbing.destroy(dismissed());
    anchor = visibleAnchor(parent, options.anchor);
  }
  const parentSurface = parent.surface?.pointer ?? null;
  const surface = gdk.gdk_surface_new_popup(parentSurface, Number(autohide));
  const controller = new SurfaceController(surface, { what: "popup", border: 1, events: [] }, options);
  tieTo(parent, controller);
  if (autohide) hideByItself(parent, controller);
  function* present(): Steps {
    yield* display().restatePlace?.(parentSurface, () => controller.requests.check()) ?? [];
    if (autohide && isPressed()) yield* untilReleased(parent, controller);
    anchor = visibleAnchor(parent, options.anchor);
    if (autohide && display().keyboardIsTaken(parentSurface)) throw dismissed();
    const { width, height } = controller.painter.measure(options.width);
    // GDK asks the server where the parent is, and goes on with garbage if another client has just destroyed it.
    using _ = display().protect(parentSurface);
    const layout = createLayout({ ...anchor, ...translate(anchor, areaOrigin(parent)) }, options);
    const presented = gdk.gdk_popup_present(surface, width, options.height ?? height, layout);
    gdk.gdk_popup_layout_unref(layout);
    if (!presented) throw dismissed();
  }
  await controller.show(present, waiting, () => autohide && isButtonHeld(parent));
  return new PopupView<W>(controller, parent);
}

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

function isOnScreen({ nextShow, driver, surface }: OwnController): boolean {
  return !nextShow && !!surface && display().isViewable(surface.pointer) && !driver.state().minimized;
}

function isPressed(): boolean {
  const flags = [...ownControllers].map(({ handle }) => gtk.gtk_widget_get_state_flags(handle.peek));
  return flags.some((each) => each & StateFlags.GTK_STATE_FLAG_ACTIVE);
}

function isButtonHeld({ surface }: OwnController): boolean {
  return isPressed() && Boolean(pointerState(surface?.pointer ?? null)?.buttons.length);
}

// When a grab interrupts a press, GTK counts the press as ended twice and warns. Its own menus get round that with a
// private function. A frame comes only after the events that are waiting, so by then GTK has seen the release.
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

function tieTo(parent: OwnController, controller: SurfaceController): void {
  const { handle } = controller;
  const surface = handle.peek;
  const leave = (): void =>
    controller.destroy(
      parent.interruption ?? new GtkwinError("refused", "Cannot open the popup: its window was hidden."),
    );
  handle.own(parent.handle.own(disposable(leave)));
  handle.own(onChange(parent, () => parent.ended || isOnScreen(parent) || leave()));
  parent.visibility.beforeHide.add(leave);
  handle.own(disposable(() => parent.visibility.beforeHide.delete(leave)));
  // Destruction may have to wait for a signal to end, but it must be gone before its parent or the next popup.
  handle.own(disposable(controller.withdraw));
  // GDK hides it on a click elsewhere, when the grab fails, and when the compositor says so.
  handle.connect("notify::mapped", () => {
    if (!gdk.gdk_surface_get_mapped(surface)) controller.destroy(dismissed());
  });
}

function hideByItself(parent: OwnController, controller: SurfaceController): void {
  grabbing = controller;
  controller.handle.own(disposable(() => grabbing = undefined));
  controller.onEvent = (event) => {
    const pressed = gdk.gdk_event_get_event_type(event) === EventType.GDK_KEY_PRESS;
    if (pressed && gdk.gdk_key_event_get_keyval(event) === Keyval.GDK_KEY_Escape) controller.destroy(dismissed());
  };
  // On X11 the grab leaves the keys with our window that has the focus.
  for (const name of ["key-down", "key-up"] as const) {
    controller.handle.own(parent.emitter.on(name, (input) => {
      let prevented = false;
      input.preventDefault();
      controller.emitter.emit(name, { ...input, preventDefault: () => void (prevented = true) });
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
