import { cString, glib, gtk, StateFlags } from "../../ffi/mod.ts";
import { isA } from "../runtime/c_values.ts";
import { defer } from "../runtime/loop.ts";

// While a popover is open, such as a drop-down's list or a context menu, GTK sends it the input of every window. GTK
// ends this grab when the popover is closed, but not when the popover goes off screen with its window or its parent.

/** Closes the popovers in a widget that is about to be removed or destroyed. Their listeners may run. */
export function closePopovers(widget: Deno.PointerValue): void {
  for (const popover of popoversIn(widget)) disposeOnceUnparented(popover);
  closeAll(openPopovers(widget));
}

// GTK 4.8 may never free a text field or its context menu. Half a second after the pointer was last in the menu, GTK's
// tooltip timer then asks for the menu's surface, which is gone. Disposing of both widgets prevents that.
function disposeOnceUnparented(menu: Deno.PointerValue): void {
  const field = gtk.gtk_widget_get_parent(menu);
  if (!isA(field, gtk.gtk_text_get_type()) && !isA(field, gtk.gtk_text_view_get_type())) return;
  const widgets = [field, menu].map((each) => glib.g_object_ref(each));
  defer(() => {
    for (const each of widgets) {
      if (!gtk.gtk_widget_get_parent(each)) dispose(each);
      glib.g_object_unref(each);
    }
  });
}

function dispose(widget: Deno.PointerValue): void {
  glib.g_object_run_dispose(widget);
  // A GtkText frees its emoji chooser each time that it is disposed, so clear the pointer to avoid a double free.
  glib.g_object_set_data(widget, cString("gtk-emoji-chooser"), null);
}

/** The open popovers in a widget, innermost first, which is the only order that Wayland lets them close in. */
export function openPopovers(widget: Deno.PointerValue): Deno.PointerValue[] {
  return popoversIn(widget).filter((popover) => gtk.gtk_widget_get_visible(popover));
}

/** The popovers in a widget, open or not, innermost first. */
export function popoversIn(widget: Deno.PointerValue, found: Deno.PointerValue[] = []): Deno.PointerValue[] {
  const popoverType = gtk.gtk_popover_get_type();
  for (let child = gtk.gtk_widget_get_first_child(widget); child; child = gtk.gtk_widget_get_next_sibling(child)) {
    const isPopover = isA(child, popoverType);
    if (!isPopover || gtk.gtk_widget_get_visible(child)) popoversIn(child, found);
    if (isPopover) found.push(child);
  }
  return found;
}

/** Closes some popovers. */
export function closeAll(popovers: readonly Deno.PointerValue[]): void {
  for (const popover of popovers) allowClosingHalfway(popover);
  // Closing one popover may free another, so keep a reference to each until all are closed.
  for (const popover of popovers) glib.g_object_ref(popover);
  for (const popover of popovers) gtk.gtk_widget_set_visible(popover, 0);
  for (const popover of popovers) glib.g_object_unref(popover);
}

/** Call before closing a popover. If a listener closes a popover while it is opening, GTK would leave its grab on. */
export function allowClosingHalfway(popover: Deno.PointerValue): void {
  const mayBeOpening = glib.g_signal_get_invocation_hint(popover) !== null;
  if (!mayBeOpening) return;
  glib.g_object_ref(popover);
  defer(() => {
    if (!gtk.gtk_widget_get_visible(popover) && gtk.gtk_widget_is_sensitive(popover)) {
      // GTK has no public function that ends a grab, but it ends the grab of a widget that becomes insensitive.
      gtk.gtk_widget_set_state_flags(popover, StateFlags.GTK_STATE_FLAG_INSENSITIVE, 0);
      gtk.gtk_widget_unset_state_flags(popover, StateFlags.GTK_STATE_FLAG_INSENSITIVE);
    }
    glib.g_object_unref(popover);
  });
}
