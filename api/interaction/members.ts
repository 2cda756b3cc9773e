import { gdk, ModifierType } from "../../ffi/mod.ts";
import type { Point } from "../geometry/types.ts";
import { boolean } from "../options/kinds.ts";
import { checkRequest, type RequestOptions } from "../runtime/waiting.ts";
import { openPopup, type Popup } from "../surface/popup.ts";
import type { PopupOptions } from "../surface/popup_layout.ts";
import { coreOf } from "../window/registry.ts";
import { perform } from "../window/requests.ts";
import { beginDrag, type BeginOptions, beginResize, type ResizeEdge, showWindowMenu } from "./handover.ts";
import { type KeyInput, pointerState } from "./input_events.ts";
import { keyvalOf, parseAccelerator } from "./keys.ts";
import { areaOrigin, screenOrigin, translate, windowScale } from "./screen.ts";
import { beep, inhibitShortcuts, shortcutsInhibited } from "./system.ts";
import { WindowInput } from "./window_input.ts";

/** The members of a window that have to do with input, and with the surface that it is drawn on. */
export interface InteractionMembers {
  /** Device pixels to a logical one. A fraction only on Wayland from GTK 4.12 on. Calls `gdk_surface_get_scale`. */
  readonly scale: number;
  /** Whether the desktop's own shortcuts go to this window. Reads `GdkToplevel:shortcuts-inhibited`. */
  readonly shortcutsInhibited: boolean;
  /**
   * Has the window manager move the window with the pointer until the held button comes up. Resolves with `true` once
   * it has taken over, or `false` if no button is held by then. Needs the feature `interactiveMove`. Calls
   * `gdk_toplevel_begin_move`.
   */
  beginMove(options?: BeginOptions): Promise<boolean>;
  /**
   * As `beginMove`, to resize from an edge. By keyboard, the user picks the edge. Calls `gdk_toplevel_begin_resize`.
   */
  beginResize(edge: ResizeEdge, options?: BeginOptions): Promise<boolean>;
  /**
   * Opens the window manager's menu at the pointer. It must be called by a `"pointer-down"` or `"pointer-up"` listener,
   * before that awaits anything. Needs the feature `windowMenu`. Calls `gdk_toplevel_show_window_menu`.
   */
  showWindowMenu(options?: RequestOptions): Promise<void>;
  /**
   * Has the desktop's own shortcuts, such as Alt+Tab, go to this window, or stops. The window needs the focus, and on
   * X11 it ends when the focus goes. A Wayland compositor may ask the user first. Calls
   * `gdk_toplevel_inhibit_system_shortcuts`.
   */
  setShortcutsInhibited(on: boolean, options?: RequestOptions): Promise<void>;
  /**
   * Calls a listener, in place of the content, when keys such as `"Ctrl+S"` or `"<Control>s"` are pressed in the
   * window, until the result is disposed. The newest one for the same keys wins. Calls `gdk_key_event_matches`.
   */
  addShortcut(keys: string, listener: (event: KeyInput) => unknown): Disposable;
  /**
   * As `addShortcut`, for Alt and one key in either case. Mnemonics that share a key take turns. Stands for
   * `gtk_mnemonic_trigger_new`.
   */
  addMnemonic(key: string, listener: (event: KeyInput) => unknown): Disposable;
  /**
   * Where the pointer is in the own area. `null` if it is outside, there is none, or the window is hidden. On X11 it
   * counts as inside even where another window covers this one. Calls `gdk_surface_get_device_position`.
   */
  pointer(): Point | null;
  /** Where a point of the own area is on the screen. The window must be shown. X11 only: `XTranslateCoordinates`. */
  toScreen(point: Point): Point;
  /** Where a point of the screen is in the own area. The window must be shown. X11 only: `XTranslateCoordinates`. */
  fromScreen(point: Point): Point;
  /** Rings the desktop's bell. `unsupported` where a Wayland compositor has none. Calls `gdk_surface_beep`. */
  beep(): void;
  /**
   * Opens a popup beside a part of the window, and resolves when it is on screen. If it cannot be shown, none is left
   * behind. Calls `gdk_surface_new_popup` and `gdk_popup_present`.
   */
  popup(options: PopupOptions, request?: RequestOptions): Promise<Popup>;
}

/** Their implementations, which become part of `Window`. */
export const interactionMembers: InteractionMembers = {
  get scale(): number {
    return windowScale(coreOf(this));
  },
  get shortcutsInhibited(): boolean {
    return shortcutsInhibited(coreOf(this));
  },
  beginMove(options) {
    return perform(this, () => beginDrag(coreOf(this), null, options));
  },
  beginResize(edge, options) {
    return perform(this, () => beginResize(coreOf(this), edge, options));
  },
  showWindowMenu(options) {
    return perform(this, () => showWindowMenu(coreOf(this), options));
  },
  setShortcutsInhibited(on, options) {
    return perform(
      this,
      () => inhibitShortcuts(coreOf(this), boolean.check(on, "shortcutsInhibited"), checkRequest(options)),
    );
  },
  addShortcut(keys, listener) {
    return coreOf(this).use(WindowInput).bind(parseAccelerator(keys), listener);
  },
  addMnemonic(key, listener) {
    const input = coreOf(this).use(WindowInput);
    const keyval = gdk.gdk_keyval_to_lower(keyvalOf(key));
    return input.bind({ keyval, modifiers: ModifierType.GDK_ALT_MASK }, listener, true);
  },
  pointer() {
    const core = coreOf(this);
    const state = core.surface && !core.wishes && !core.state().minimized ? pointerState(core.surface.pointer) : null;
    if (!state?.inside) return null;
    const [{ x, y }, { width, height }] = [translate(state, areaOrigin(core), -1), core.geometry().size];
    return x >= 0 && y >= 0 && x < width && y < height ? { x, y } : null;
  },
  toScreen(point) {
    return translate(point, screenOrigin(coreOf(this)));
  },
  fromScreen(point) {
    return translate(point, screenOrigin(coreOf(this)), -1);
  },
  beep() {
    beep(coreOf(this));
  },
  popup(options, request) {
    return perform(this, () => openPopup(coreOf(this), options, request));
  },
};
