import { gtk, readString } from "../../ffi/mod.ts";

type Pointer = Deno.PointerValue;

/** A reader for each property that GTK stores and may change itself. All other properties are kept in `values`. */
export const gtkReaders = {
  title: (window: Pointer): string => readString(gtk.gtk_window_get_title(window)) ?? "",
  resizable: (window: Pointer): boolean => gtk.gtk_window_get_resizable(window) !== 0,
  decorated: (window: Pointer): boolean => gtk.gtk_window_get_decorated(window) !== 0,
  deletable: (window: Pointer): boolean => gtk.gtk_window_get_deletable(window) !== 0,
  modal: (window: Pointer): boolean => gtk.gtk_window_get_modal(window) !== 0,
  destroyWithParent: (window: Pointer): boolean => gtk.gtk_window_get_destroy_with_parent(window) !== 0,
  hideOnClose: (window: Pointer): boolean => gtk.gtk_window_get_hide_on_close(window) !== 0,
  iconName: (window: Pointer): string | null => readString(gtk.gtk_window_get_icon_name(window)),
  focusVisible: (window: Pointer): boolean => gtk.gtk_window_get_focus_visible(window) !== 0,
  mnemonicsVisible: (window: Pointer): boolean => gtk.gtk_window_get_mnemonics_visible(window) !== 0,
  handleMenubarAccel: (window: Pointer): boolean => gtk.gtk_window_get_handle_menubar_accel(window) !== 0,
};
