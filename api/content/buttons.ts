import { cString, glib, gtk, Orientation, WidgetEnums } from "../../ffi/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import type { Changes } from "../core/part.ts";
import { quote } from "../model/errors.ts";
import { option, optionError, words } from "../model/wording.ts";
import { Handle } from "../runtime/handle.ts";
import { connect } from "../runtime/signals.ts";
import { Column, contains, MARGIN, whenSafe } from "./column.ts";
import { gtkBuilder, isOneOf, typeOf } from "./objects.ts";

type Pointer = Deno.PointerValue;

const BUTTON_WIDTH = 88;
const DEFAULT_LOOK = "suggested-action";

/** Throws `invalid` if some changes name a default button that the window would not have. */
export function checkDefaultButton(controller: OwnController, changes: Changes): void {
  const [{ defaultButton }, { buttons }] = [changes, { ...controller.values, ...changes }];
  if (typeof defaultButton !== "string" || buttons?.includes(defaultButton)) return;
  throw optionError(
    "invalid",
    words`Cannot use ${quote(defaultButton)} as ${option("defaultButton")}: no button has that label.`,
  );
}

/** Shows a window's `buttons`, and decides what Enter presses. */
export class Buttons implements Disposable {
  readonly #controller: OwnController;
  #connections = new DisposableStack();
  #shown: { labels: readonly string[]; widgets: Pointer[] } = { labels: [], widgets: [] };
  // The default widget of the ui, which is no button of ours.
  #other: Handle | undefined;
  #typing: Handle | undefined;

  constructor(controller: OwnController) {
    this.#controller = controller;
    controller.handle.connect("notify::focus-widget", () => this.#followFocus());
    // GTK would give the focus to the first button, and Enter presses a button that has it.
    controller.handle.connect("realize", () => this.#offerFocus());
  }

  /** Makes the row agree with the properties. */
  update(): void {
    const { values } = this.#controller;
    if (values.defaultButton !== null && !values.buttons?.includes(values.defaultButton)) values.defaultButton = null;
    whenSafe(this.#controller, () => this.#sync());
  }

  /** Has Enter activate a widget of the ui, unless `defaultButton` is set. With none it presses the last button again. */
  yieldDefault(widget: Pointer): void {
    this.#other?.[Symbol.dispose]();
    this.#other = widget ? new Handle(glib.g_object_ref(widget), "widget") : undefined;
    this.#markDefault();
  }

  [Symbol.dispose](): void {
    for (const each of [this.#connections, this.#other, this.#typing]) each?.[Symbol.dispose]();
  }

  // The position of the default button, or -1.
  get #defaultIndex(): number {
    const [{ defaultButton }, { labels }] = [this.#controller.values, this.#shown];
    if (defaultButton !== null) return labels.indexOf(defaultButton);
    return this.#otherWidget ? -1 : labels.length - 1;
  }

  get #otherWidget(): Pointer {
    return this.#other && contains(this.#controller.handle.peek, this.#other.peek) ? this.#other.peek : null;
  }

  #sync(): void {
    const labels = this.#controller.values.buttons ?? [];
    if (labels !== this.#shown.labels) this.#fill(labels);
    if (this.#controller.ended) return;
    this.#markDefault();
    if (this.#controller.surface) this.#offerFocus();
  }

  #fill(labels: readonly string[]): void {
    this.#connections.dispose();
    this.#connections = new DisposableStack();
    this.#shown = { labels: [], widgets: [] };
    if (labels.length === 0) return this.#controller.use(Column).put("buttons", null);
    const row = gtk.gtk_box_new(Orientation.GTK_ORIENTATION_HORIZONTAL, 8);
    gtk.gtk_widget_set_halign(row, WidgetEnums.GTK_ALIGN_END);
    gtk.gtk_widget_set_valign(row, WidgetEnums.GTK_ALIGN_END);
    for (const side of ["start", "end", "bottom"] as const) gtk[`gtk_widget_set_margin_${side}`](row, MARGIN);
    const widgets = labels.map((label, index) => {
      const button = gtk.gtk_button_new_with_label(cString(label));
      // A long label, or a long row, must not keep the window wide.
      gtk.gtk_label_set_ellipsize(gtk.gtk_button_get_child(button), WidgetEnums.PANGO_ELLIPSIZE_END);
      if (labels.length <= 3) gtk.gtk_widget_set_size_request(button, BUTTON_WIDTH, -1);
      gtk.gtk_box_append(row, button);
      this.#connections.use(
        connect(button, "clicked", () => this.#controller.emitter.emit("button", { label, index })),
      );
      return button;
    });
    this.#controller.use(Column).put("buttons", { widget: row });
    this.#shown = { labels, widgets };
  }

  #markDefault(): void {
    const [index, { widgets }] = [this.#defaultIndex, this.#shown];
    widgets.forEach((button, at) =>
      (at === index ? gtk.gtk_widget_add_css_class : gtk.gtk_widget_remove_css_class)(button, cString(DEFAULT_LOOK))
    );
    gtk.gtk_window_set_default_widget(this.#controller.handle.pointer, widgets[index] ?? this.#otherWidget);
  }

  #offerFocus(): void {
    const [window, { widgets }] = [this.#controller.handle.pointer, this.#shown];
    const [focus, button] = [gtk.gtk_window_get_focus(window), widgets[this.#defaultIndex]];
    const isOurs = focus === null || widgets.some((each) => Deno.UnsafePointer.equals(each, focus));
    const ui = this.#controller.use(Column).widget("ui");
    if (button && isOurs && !(ui && takesFocus(ui))) gtk.gtk_widget_grab_focus(button);
  }

  // A line of text keeps Enter to itself, unless it is told otherwise.
  #followFocus(): void {
    const window = this.#controller.handle.peek;
    const focus = gtk.gtk_window_get_focus(window);
    this.#typing?.[Symbol.dispose]();
    if (!isOneOf(focus, "GtkText") || !Deno.UnsafePointer.equals(gtkBuilder.gtk_widget_get_native(focus), window)) {
      return;
    }
    this.#typing = new Handle(glib.g_object_ref(focus), "widget");
    this.#typing.connect("activate", () => void (handlesEnter(focus) || this.#pressDefault()), true);
  }

  #pressDefault(): void {
    const index = this.#defaultIndex;
    // At once: a button takes a quarter of a second, in which more could be typed.
    if (index >= 0) this.#controller.emitter.emit("button", { label: this.#shown.labels[index], index });
    else if (this.#otherWidget) gtkBuilder.gtk_widget_activate_default(this.#otherWidget);
  }
}

/** Whether a widget, or one in it, can have the focus. */
export function takesFocus(widget: Pointer): boolean {
  const usable = gtk.gtk_widget_get_visible(widget) && gtk.gtk_widget_is_sensitive(widget);
  if (!usable || !gtk.gtk_widget_get_can_focus(widget)) return false;
  for (let child = gtk.gtk_widget_get_first_child(widget); child; child = gtk.gtk_widget_get_next_sibling(child)) {
    if (takesFocus(child)) return true;
  }
  return gtk.gtk_widget_get_focusable(widget) !== 0;
}

// Whether Enter in a `GtkText` has a meaning already: in GTK, or to a listener of the entry around it.
function handlesEnter(text: Pointer): boolean {
  const entry = gtk.gtk_widget_get_parent(text);
  if (!entry || gtkBuilder.gtk_text_get_activates_default(text) || isOneOf(entry, "GtkStack")) return true;
  const signal = gtkBuilder.g_signal_lookup(cString("activate"), typeOf(entry));
  return signal !== 0 && gtkBuilder.g_signal_has_handler_pending(entry, signal, 0, 0) !== 0;
}
