import { boolean, type Kind, matching, mustBe, nullable, text } from "./kinds.ts";
import type { OptionSpecs, WindowRef } from "./spec.ts";

/**
 * The properties of `GtkWindow` itself. They work on every backend.
 * @internal
 */
export interface BasicPropertiesOf<W> {
  /** The title, always literal text. Calls `gtk_window_set_title`. */
  title: string;
  /** Whether the user can resize the window; the program always can. Calls `gtk_window_set_resizable`. */
  resizable: boolean;
  /** Whether the window has a title bar and a border. Calls `gtk_window_set_decorated`. */
  decorated: boolean;
  /** Whether the window has a close button. Calls `gtk_window_set_deletable`. */
  deletable: boolean;
  /** Whether the window blocks input to the others of its `group`. Calls `gtk_window_set_modal`. */
  modal: boolean;
  /**
   * The window that this one belongs to and stays above. Calls `gtk_window_set_transient_for`. On X11 it may also be
   * another program's `DesktopWindow`, cast to this type, which sets `WM_TRANSIENT_FOR`. This program then keeps
   * running until one of the two windows is gone.
   */
  transientFor: W | null;
  /** Whether destroying `transientFor` destroys this window too. Calls `gtk_window_set_destroy_with_parent`. */
  destroyWithParent: boolean;
  /** Whether closing only hides the window. Calls `gtk_window_set_hide_on_close`. */
  hideOnClose: boolean;
  /** The icon, by its name in the theme. Wayland finds it by `appId` instead. Calls `gtk_window_set_icon_name`. */
  iconName: string | null;
  /** The id that the launcher gave, for start-up notification. Calls `gtk_window_set_startup_id`. */
  startupId: string | null;
  /** The name of the group that limits `modal`; `null` is the default group. Calls `gtk_window_group_add_window`. */
  group: string | null;
  /** Whether the focus ring shows. GTK clears it on each show. Calls `gtk_window_set_focus_visible`. */
  focusVisible: boolean;
  /** Whether mnemonics are underlined. Calls `gtk_window_set_mnemonics_visible`. */
  mnemonicsVisible: boolean;
  /** Whether F10 opens the menu bar. Calls `gtk_window_set_handle_menubar_accel`. */
  handleMenubarAccel: boolean;
}

/** Another window. This only checks that the value is an object, since the model cannot import the `Window` class. */
export const otherWindow: Kind = nullable({
  placeholder: "WIN",
  check(value, name) {
    if (typeof value !== "object") throw mustBe(name, "a window", value);
    return value;
  },
  parse: (word) => word,
});

/** A name that is not empty and has no control characters (`Cc`), such as a line break. Or `null`. */
export const nameOrNull: Kind<string | null> = nullable(matching(/^\P{Cc}+$/u, "a name on one line"));

// Given a start-up id that is only a timestamp, such as `_TIME123`, GTK would show the window at once.
const startupId = nullable(matching(/^(?!_TIME)\P{Cc}+$/u, "a launcher's id, not a time alone", "ID"));
const on = { kind: boolean, initial: true };
const off = { kind: boolean, initial: false };

/** The specs of {@linkcode BasicPropertiesOf}. `foreign` marks those that also apply to other programs' windows. */
export const basicOptions: OptionSpecs<BasicPropertiesOf<WindowRef>> = {
  title: { kind: text(), initial: "", foreign: true, help: "Title" },
  resizable: { ...on, help: "Let the user resize the window" },
  decorated: { ...on, foreign: true, help: "Show a title bar and border" },
  deletable: { ...on, help: "Show a close button" },
  modal: { ...off, help: "Block input to the other windows of the group" },
  transientFor: { kind: otherWindow, initial: null, window: true, help: "Window that this one belongs to" },
  destroyWithParent: { ...off, help: "Close together with the window that it belongs to" },
  hideOnClose: { ...off, help: "Only hide when closed" },
  iconName: { kind: nameOrNull, initial: null, help: "Icon, by its name in the icon theme" },
  startupId: { kind: startupId, initial: null, help: "Start-up notification id from the launcher" },
  group: { kind: nameOrNull, initial: null, help: "Group of windows that a modal one blocks" },
  focusVisible: { ...on, flag: false, help: "Show the focus ring" },
  mnemonicsVisible: { ...off, flag: false, help: "Underline mnemonics" },
  handleMenubarAccel: { ...on, flag: false, help: "Open the menu bar with F10" },
};
