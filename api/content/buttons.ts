import { cString, glib, gtk, Orientation, WidgetEnums } from "../../ffi/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import type { Changes } from "../core/part.ts";
import { quote } from "../model/errors.ts";
import type { ContentProperties } from "../model/options/content.ts";
import { option, optionError, words } from "../model/wording.ts";
import { Handle } from "../runtime/handle.ts";
import { connect } from "../runtime/signals.ts";
import { Column, contains, MARGIN, whenSafe } from "./column.ts";
import { gtkBuilder, isOneOf, typeOf } from "./objects.ts";
import { scrollTextByKeys } from "./text/scroll_keys.ts";

type Pointer = Deno.PointerValue;

const BUTTON_WIDTH = 88;
/** In a longer row the buttons are only as wide as their labels. */
const MAX_WIDE_BUTTONS = 3;
const BUTTON_SPACING = 8;
const DEFAULT_BUTTON_CLASS = "suggested-action";

/** Throws `invalid` if some changes name a default button that the window would not have. */
export function checkDefaultButton(controller: OwnController, changes: Changes): void {
  const { defaultButton } = changes;
  if (typeof defaultButton !== "string" || labelsOf({ ...controller.values, ...changes }).includes(defaultButton)) {
    return;
  }
  throw optionError(
    "invalid",
    words`Cannot use ${quote(defaultButton)} as ${option("defaultButton")}: no button has that label.`,
  );
}

/** The labels of a window's buttons, from the left: `buttons`, after `cancelButton` unless that is among them. */
function labelsOf({ buttons, cancelButton }: Pick<ContentProperties, "buttons" | "cancelButton">): readonly string[] {
  const labels = buttons ?? [];
  return cancelButton === null || labels.includes(cancelButton) ? labels : [cancelButton, ...labels];
}

/** Shows a window's `buttons`, and decides what Enter presses. */
export class Buttons implements Disposable {
  readonly #controller: OwnController;
  #connections = new DisposableStack();
  #shown: { labels: readonly string[]; widgets: Pointer[] } = { labels: [], widgets: [] };
  // The ui's default widget, which Enter activates in place of the last button.
  #uiDefault: Handle | undefined;
  // The `GtkText` that has the focus, kept while its Enter key is listened to.
  #focusedText: Handle | undefined;

  constructor(controller: OwnController) {
    this.#controller = controller;
    controller.handle.connect("notify::focus-widget", () => this.#listenForEnter());
    // GTK would focus the first button, and Enter would then press that button in place of the default one.
    controller.handle.connect("realize", () => this.#focusDefaultButton());
    controller.handle.connect("show", () => this.#unfocusCancelButton(), true);
  }

  /** Brings the row of buttons up to date with the properties. */
  update(): void {
    const { values } = this.#controller;
    if (values.defaultButton !== null && !labelsOf(values).includes(values.defaultButton)) values.defaultButton = null;
    whenSafe(this.#controller, () => this.#sync());
  }

  /**
   * Makes Enter activate a widget of the ui, unless `defaultButton` is set. With `null`, Enter presses the last button.
   */
  setUiDefault(widget: Pointer): void {
    this.#uiDefault?.[Symbol.dispose]();
    this.#uiDefault = widget ? new Handle(glib.g_object_ref(widget), "widget") : undefined;
    this.#markDefault();
  }

  [Symbol.dispose](): void {
    for (const each of [this.#connections, this.#uiDefault, this.#focusedText]) each?.[Symbol.dispose]();
  }

  // The position of the default button, or -1. Without `defaultButton` it is the last that is not the cancel button.
  get #defaultIndex(): number {
    const { defaultButton, cancelButton } = this.#controller.values;
    const { labels } = this.#shown;
    if (defaultButton !== null) return labels.indexOf(defaultButton);
    return this.#uiDefaultInWindow ? -1 : labels.findLastIndex((label) => label !== cancelButton);
  }

  get #uiDefaultInWindow(): Pointer {
    return this.#uiDefault && contains(this.#controller.handle.peek, this.#uiDefault.peek)
      ? this.#uiDefault.peek
      : null;
  }

  #sync(): void {
    const labels = labelsOf(this.#controller.values);
    const shown = this.#shown.labels;
    if (labels.length !== shown.length || labels.some((label, index) => label !== shown[index])) this.#fill(labels);
    if (this.#controller.ended) return;
    this.#markDefault();
    if (this.#controller.surface) this.#focusDefaultButton();
  }

  #fill(labels: readonly string[]): void {
    this.#connections.dispose();
    this.#connections = new DisposableStack();
    this.#shown = { labels: [], widgets: [] };
    if (labels.length === 0) return this.#controller.use(Column).put("buttons", null);
    const row = gtk.gtk_box_new(Orientation.GTK_ORIENTATION_HORIZONTAL, BUTTON_SPACING);
    gtk.gtk_widget_set_halign(row, WidgetEnums.GTK_ALIGN_END);
    gtk.gtk_widget_set_valign(row, WidgetEnums.GTK_ALIGN_END);
    for (const side of ["start", "end", "bottom"] as const) gtk[`gtk_widget_set_margin_${side}`](row, MARGIN);
    const widgets = labels.map((label, index) => {
      const button = gtk.gtk_button_new_with_label(cString(label));
      // A long label, or a long row, must not keep the window wide.
      gtk.gtk_label_set_ellipsize(gtk.gtk_button_get_child(button), WidgetEnums.PANGO_ELLIPSIZE_END);
      if (labels.length <= MAX_WIDE_BUTTONS) gtk.gtk_widget_set_size_request(button, BUTTON_WIDTH, -1);
      gtk.gtk_box_append(row, button);
      this.#connections.use(connect(button, "clicked", () => this.#press(index)));
      return button;
    });
    this.#connections.use(scrollTextByKeys(row, this.#controller.use(Column)));
    this.#controller.use(Column).put("buttons", { widget: row });
    this.#shown = { labels, widgets };
  }

  #press(position: number): void {
    const { buttons, cancelButton } = this.#controller.values;
    const { labels } = this.#shown;
    const label = labels[position];
    if (label === cancelButton) {
      // Closing only fails if the window cannot be hidden, and the user sees that.
      this.#controller.close({}).catch(() => {});
      return;
    }
    // The event's index counts within `buttons`, so leave out a cancel button that `labelsOf` put before them.
    const hasAddedCancelButton = labels[0] === cancelButton && !buttons?.includes(cancelButton);
    this.#controller.emitter.emit("button", { label, index: hasAddedCancelButton ? position - 1 : position });
  }

  #markDefault(): void {
    const index = this.#defaultIndex;
    const { widgets } = this.#shown;
    widgets.forEach((button, at) => {
      if (at === index) gtk.gtk_widget_add_css_class(button, cString(DEFAULT_BUTTON_CLASS));
      else gtk.gtk_widget_remove_css_class(button, cString(DEFAULT_BUTTON_CLASS));
    });
    gtk.gtk_window_set_default_widget(this.#controller.handle.pointer, widgets[index] ?? this.#uiDefaultInWindow);
  }

  // Focuses the default button, unless another widget has the focus or the ui has a widget that can take it.
  #focusDefaultButton(): void {
    const window = this.#controller.handle.pointer;
    const { widgets } = this.#shown;
    const focus = gtk.gtk_window_get_focus(window);
    const button = widgets[this.#defaultIndex];
    const focusIsFree = focus === null || widgets.some((each) => Deno.UnsafePointer.equals(each, focus));
    const ui = this.#controller.use(Column).widget("ui");
    if (button && focusIsFree && !(ui && takesFocus(ui))) gtk.gtk_widget_grab_focus(button);
  }

  // GTK focuses the first button of a window that has no default one. A progress window opens while its user types
  // elsewhere, and the next Space or Enter would cancel the work.
  #unfocusCancelButton(): void {
    if (this.#controller.ended || this.#defaultIndex >= 0) return;
    const window = this.#controller.handle.peek;
    const { labels, widgets } = this.#shown;
    const cancel = widgets.find((_, index) => labels[index] === this.#controller.values.cancelButton);
    if (cancel && contains(cancel, gtk.gtk_window_get_focus(window))) gtk.gtk_window_set_focus(window, null);
  }

  // GTK's entries do not pass Enter on to the default widget unless told to, so listen for Enter in the focused entry.
  #listenForEnter(): void {
    const window = this.#controller.handle.peek;
    const focus = gtk.gtk_window_get_focus(window);
    this.#focusedText?.[Symbol.dispose]();
    if (!isOneOf(focus, "GtkText") || !Deno.UnsafePointer.equals(gtkBuilder.gtk_widget_get_native(focus), window)) {
      return;
    }
    this.#focusedText = new Handle(glib.g_object_ref(focus), "widget");
    this.#focusedText.connect("activate", () => {
      if (!handlesEnter(focus)) this.#pressDefault();
    }, true);
  }

  #pressDefault(): void {
    const index = this.#defaultIndex;
    // Fire the event directly: GTK takes a quarter of a second to activate a button, and the user could type on
    // meanwhile.
    if (index >= 0) this.#press(index);
    else if (this.#uiDefaultInWindow) gtkBuilder.gtk_widget_activate_default(this.#uiDefaultInWindow);
  }
}

/** Whether a widget or any of its descendants can take the keyboard focus. */
export function takesFocus(widget: Pointer): boolean {
  const usable = gtk.gtk_widget_get_visible(widget) && gtk.gtk_widget_is_sensitive(widget);
  if (!usable || !gtk.gtk_widget_get_can_focus(widget)) return false;
  for (let child = gtk.gtk_widget_get_first_child(widget); child; child = gtk.gtk_widget_get_next_sibling(child)) {
    if (takesFocus(child)) return true;
  }
  return gtk.gtk_widget_get_focusable(widget) !== 0;
}

// Whether Enter in a `GtkText` is already handled: by GTK, as in an editable label's stack, or by a listener on its
// entry.
function handlesEnter(text: Pointer): boolean {
  const entry = gtk.gtk_widget_get_parent(text);
  if (!entry || gtkBuilder.gtk_text_get_activates_default(text) || isOneOf(entry, "GtkStack")) return true;
  const signal = gtkBuilder.g_signal_lookup(cString("activate"), typeOf(entry));
  return signal !== 0 && gtkBuilder.g_signal_has_handler_pending(entry, signal, 0, 0) !== 0;
}
