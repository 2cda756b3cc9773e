import { gtk } from "../../../ffi/mod.ts";
import { ownWindows } from "../../core/own_windows.ts";
import { closeAll, openPopovers } from "../../core/popovers.ts";

/** Closes the popovers that count as open and can no longer be used. A property of any object may do that. */
export function closeStrandedPopovers(): void {
  const open = [...ownWindows].flatMap(({ handle }) => openPopovers(handle.peek));
  closeAll(open.filter((popover) => !gtk.gtk_widget_get_mapped(popover) || !gtk.gtk_widget_is_sensitive(popover)));
}
