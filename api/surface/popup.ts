import { EventType, gdk, gtk, Keyval, StateFlags } from "../../ffi/mod.ts";
import { gdkMonitors } from "../backend/gdk_monitors.ts";
import { grabServer } from "../backend/x11/connection.ts";
import { attributesOf, keyboardIsFree } from "../backend/x11/windows.ts";
import { GtkwinError, invalid } from "../errors.ts";
import { intersect, overlap } from "../geometry/rect.ts";
import type { Point, Rect } from "../geometry/types.ts";
import { pointerState, seatDevice } from "../interaction/input_events.ts";
import { areaOrigin, onChange, screenOrigin, shownSurface, translate } from "../interaction/screen.ts";
import { destroyed, disposable } from "../runtime/handle.ts";
import { defer } from "../runtime/loop.ts";
import type { Steps } from "../runtime/requests.ts";
import { beforeOtherCode, connect } from "../runtime/signals.ts";
import { runtime } from "../runtime/start.ts";
import { checkRequest } from "../runtime/waiting.ts";
import type { WindowCore } from "../window/core.ts";
import { ownWindows } from "../window/registry.ts";
import type { Window } from "../window/window.ts";
import { SurfaceCore } from "./core.ts";
import { checkPopupOptions, createLayout } from "./popup_layout.ts";
import { type Surface, type SurfaceEvents, SurfaceView } from "./surface.ts";

/** A `GdkPopup`. It follows its parent, and is destroyed when that is hidden, minimized or destroyed. */
export interface Popup extends Surface {
  /** The window that it belongs to. */
  readonly parent: Window;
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
let grabbing: SurfaceCore | undefined;

/** Opens a popup of a window, and resolves when it is on screen. */
export async function openPopup(parent: WindowCore, given: unknown, request: unknown): Promise<Popup> {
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
  const surface = gdk.gdk_surface_new_popup(parent.surface?.pointer ?? null, Number(autohide));
  const core = new SurfaceCore(surface, { what: "popup", border: 1, events: [] }, options);
  tieTo(parent, core);
  if (autohide) hideByItself(parent, core);
  function* present(): Steps {
    if (autohide && isPressed()) {
      yield* untilReleased(parent, core);
      anchor = visibleAnchor(parent, options.anchor);
    }
    if (autohide && anotherHasKeyboard(parent)) throw dismissed();
    const { width, height } = core.painter.measure(options.width);
    using _ = keepInPlace(parent);
    const layout = createLayout({ ...anchor, ...translate(anchor, areaOrigin(parent)) }, options);
    const presented = gdk.gdk_popup_present(surface, width, options.height ?? height, layout);
    gdk.gdk_popup_layout_unref(layout);
    if (!presented) throw dismissed();
  }
  await core.show(present, waiting, () => autohide && isButtonHeld(parent));
  return new PopupView(core, parent);
}

function visibleAnchor(parent: WindowCore, given: Rect | undefined): Rect {
  parent.assertAlive();
  shownSurface(parent, "open a popup on");
  if (!isOnScreen(parent)) throw invalid("Cannot open a popup on a window that is minimized or on another workspace.");
  const whole = { x: 0, y: 0, ...parent.geometry().size };
  const anchor = intersect(given ?? whole, whole);
  if (anchor.width * anchor.height === 0) {
    throw invalid(`The anchor must be in the window's own area, which is ${whole.width}x${whole.height}.`);
  }
  // GDK lays a popup out on the anchor's monitor, and does not check that there is one.
  const onScreen = parent.driver.xid && { ...anchor, ...translate(anchor, screenOrigin(parent)) };
  if (onScreen && !gdkMonitors().some((monitor) => overlap(monitor, onScreen) > 0)) {
    throw invalid("Cannot open a popup at an anchor that is on no monitor. Move the window first.");
  }
  return anchor;
}

// GDK asks the server where the parent is, and goes on with garbage if another client has just destroyed it. Xwayland
// ignores the grab, so there this only narrows the moment.
function keepInPlace({ driver: { xid } }: WindowCore): Disposable | null {
  if (!xid) return null;
  const grabbed = new DisposableStack();
  grabbed.use(grabServer());
  beforeOtherCode(() => grabbed.dispose());
  if (attributesOf(xid)) return grabbed;
  grabbed.dispose();
  throw destroyed("window");
}

// An older GDK does not show a popup whose grab has failed. A newer one does, and nothing would ever close it.
function anotherHasKeyboard({ driver: { xid } }: WindowCore): boolean {
  if (!xid || gtk.gtk_get_minor_version() < 20) return false;
  return !gdk.gdk_display_device_is_grabbed(runtime().display, seatDevice("keyboard")) && !keyboardIsFree(xid);
}

function isOnScreen({ wishes, driver }: WindowCore): boolean {
  return !wishes && (!driver.xid || (attributesOf(driver.xid)?.viewable === true && !driver.state().minimized));
}

function isPressed(): boolean {
  const flags = [...ownWindows].map(({ handle }) => gtk.gtk_widget_get_state_flags(handle.peek));
  return flags.some((each) => each & StateFlags.GTK_STATE_FLAG_ACTIVE);
}

function isButtonHeld({ surface }: WindowCore): boolean {
  return isPressed() && Boolean(pointerState(surface?.pointer ?? null)?.buttons.length);
}

// When a grab interrupts a press, GTK counts the press as ended twice and warns. Its own menus get round that with a
// private function. A frame comes only after the events that are waiting, so by then GTK has seen the release.
function* untilReleased(parent: WindowCore, { handle, requests }: SurfaceCore): Steps {
  const check = (): void => defer(() => requests.check());
  for (const window of ownWindows) handle.own(window.handle.connect("state-flags-changed", check));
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

function tieTo(parent: WindowCore, core: SurfaceCore): void {
  const { handle } = core;
  const surface = handle.peek;
  const leave = (): void =>
    core.destroy(parent.interruption ?? new GtkwinError("refused", "Cannot open the popup: its window was hidden."));
  handle.own(parent.handle.own(disposable(leave)));
  handle.own(onChange(parent, () => parent.ended || isOnScreen(parent) || leave()));
  parent.visibility.beforeHide.add(leave);
  handle.own(disposable(() => parent.visibility.beforeHide.delete(leave)));
  // Destruction may have to wait for a signal to end, but it must be gone before its parent or the next popup.
  handle.own(disposable(core.withdraw));
  // GDK hides it on a click elsewhere, when the grab fails, and when the compositor says so.
  handle.connect("notify::mapped", () => {
    if (!gdk.gdk_surface_get_mapped(surface)) core.destroy(dismissed());
  });
}

function hideByItself(parent: WindowCore, core: SurfaceCore): void {
  grabbing = core;
  core.handle.own(disposable(() => grabbing = undefined));
  core.onEvent = (event) => {
    const pressed = gdk.gdk_event_get_event_type(event) === EventType.GDK_KEY_PRESS;
    if (pressed && gdk.gdk_key_event_get_keyval(event) === Keyval.GDK_KEY_Escape) core.destroy(dismissed());
  };
  // On X11 the grab leaves the keys with our window that has the focus.
  for (const name of ["key-down", "key-up"] as const) {
    core.handle.own(parent.emitter.on(name, (input) => {
      let prevented = false;
      input.preventDefault();
      core.emitter.emit(name, { ...input, preventDefault: () => void (prevented = true) });
      if (!prevented && name === "key-down" && input.keyval === Keyval.GDK_KEY_Escape) core.destroy(dismissed());
    }));
  }
}

function dismissed(): GtkwinError {
  return new GtkwinError("refused", "Cannot open the popup: it was dismissed, or another program has the pointer.");
}

class PopupView extends SurfaceView<SurfaceEvents> implements Popup {
  readonly #parent: WindowCore;

  constructor(core: SurfaceCore, parent: WindowCore) {
    super(core);
    this.#parent = parent;
  }

  get parent(): Window {
    return this.handle && this.#parent.window;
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
