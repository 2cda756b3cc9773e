import { ScrollKeys } from "../../../ffi/constants/dialogs.ts";
import { gtk } from "../../../ffi/mod.ts";
import { connect } from "../../runtime/signals.ts";
import type { Column } from "../column.ts";
import { gtkBuilder, objectProperty, plainProperty } from "../objects.ts";

/** How far each key scrolls, in heights of the text's area. */
const PAGES = new Map<number, number>([
  [ScrollKeys.GDK_KEY_Up, -0.1],
  [ScrollKeys.GDK_KEY_Down, 0.1],
  [ScrollKeys.GDK_KEY_Page_Up, -0.9],
  [ScrollKeys.GDK_KEY_Page_Down, 0.9],
]);

/**
 * Has the arrow and page keys scroll a window's text while the focus is in a row of buttons, until the result is
 * disposed. Beside buttons, the text cannot take the focus itself.
 */
export function scrollTextByKeys(buttonRow: Deno.PointerValue, column: Column): Disposable {
  const keys = gtkBuilder.gtk_event_controller_key_new();
  gtk.gtk_widget_add_controller(buttonRow, keys);
  return connect(keys, "key-pressed", (emission) => {
    const pages = PAGES.get(emission.integer(1));
    const area = column.widget("text");
    if (pages === undefined || !area) return false;
    const scroll = objectProperty(area, "vadjustment");
    const before = plainProperty(scroll, "value") as number;
    gtk.gtk_adjustment_set_value(scroll, before + pages * (plainProperty(scroll, "page-size") as number));
    // Report the key as handled only if it scrolled. Otherwise GTK uses it to move the focus.
    return plainProperty(scroll, "value") !== before;
  });
}
