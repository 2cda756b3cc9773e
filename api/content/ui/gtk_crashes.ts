import { FundamentalType, glib, GLibFlags, gtk } from "../../../ffi/mod.ts";

// The classes and properties that make GTK crash or abort. They were found by creating each class and setting each
// property.

/** For each of these classes, the property without which it cannot be created. */
const NEEDED_PROPERTY: Record<string, string | undefined> = {
  GtkStackPage: "child",
  AdwViewStackPage: "child",
  AdwLeafletPage: "child",
  AdwSqueezerPage: "child",
  AdwTabPage: "child",
  AdwPropertyAnimationTarget: "object",
  AdwSwipeTracker: "swipeable",
  GFileIcon: "file",
  GSimpleAction: "name",
};

/** Why a class cannot be made from XML with these properties, in words that follow "it". */
export function classHazard(type: bigint, className: string, properties: readonly string[]): string | undefined {
  const abstract = glib.g_type_test_flags(type, GLibFlags.G_TYPE_FLAG_ABSTRACT);
  if (abstract || glib.g_type_fundamental(type) !== FundamentalType.G_TYPE_OBJECT) {
    return "is abstract. Use a class that derives from it";
  }
  if (derives(type, gtk.gtk_root_get_type()) && !derives(type, gtk.gtk_window_get_type())) {
    return "is GTK's own to make";
  }
  if (derives(type, gtk.gtk_shortcut_action_get_type(), gtk.gtk_shortcut_trigger_get_type())) {
    return "cannot be an <object>. Write it as the text of the shortcut's property";
  }
  if (className === "GtkEmojiChooser") return "can crash GTK. Use a GtkEntry with show-emoji-icon";
  const needed = NEEDED_PROPERTY[className];
  return needed && !properties.includes(needed) ? `needs its ${needed} property` : undefined;
}

/** Why a property can never be set. */
export function propertyHazard(type: bigint, property: string): string | undefined {
  if (property === "language" && derives(type, gtk.gtk_cell_renderer_get_type())) return "GTK crashes on it";
  if (property === "visible" && isWindow(type)) return "only gtkwin shows windows";
  return undefined;
}

/** Whether objects of a class are windows of their own. */
export function isWindow(type: bigint): boolean {
  return derives(type, gtk.gtk_window_get_type(), gtk.gtk_native_dialog_get_type());
}

/** Whether turning this property on shows a popup. GTK crashes if the popup's parent is not on screen then. */
export function opensPopup(type: bigint, property: string): boolean {
  if (property === "visible") return derives(type, gtk.gtk_native_get_type());
  return property === "active" && derives(type, gtk.gtk_menu_button_get_type());
}

function derives(type: bigint, ...ancestors: bigint[]): boolean {
  return ancestors.some((ancestor) => glib.g_type_is_a(type, ancestor));
}
