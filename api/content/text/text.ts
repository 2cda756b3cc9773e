import { cString, gtk, structs, WidgetEnums } from "../../../ffi/mod.ts";
import type { OwnController } from "../../core/own_controller.ts";
import type { Changes } from "../../core/part.ts";
import { MAX_DIMENSION } from "../../model/limits.ts";
import { defer, wakeLoop } from "../../runtime/loop.ts";
import { connect } from "../../runtime/signals.ts";
import { Column, type ColumnItem, MARGIN, naturalHeight, whenSafe } from "../column.ts";

// Longer text goes in a GtkTextView, which costs more to create than a GtkLabel but lays out only the visible lines. A
// label lays out all of its text several times.
const LONGEST_LABEL = 4000;
// Appended text that grows past MAX_TAIL characters is cut to its last KEPT_TAIL. The gap makes such cuts rare.
const MAX_TAIL = 100_000;
const KEPT_TAIL = 75_000;
/** A label wraps at about this many characters in a window that was given no width. */
const LINE_CHARACTERS = 56;
/** The most height that is reserved for one line, so that a huge font cannot push the window off the screen. */
const MAX_LINE_HEIGHT = 200;
/** Small, so that one line fits in a short window. A window that is given no height adds `MARGIN` to it. */
const LABEL_VERTICAL_MARGIN = 4;
const LABEL_WIDTH = 280;
const VIEW_VERTICAL_MARGIN = 12;
const VIEW_WIDTH = 600;
const VIEW_HEIGHT = 320;
const { GTK_POLICY_AUTOMATIC, GTK_POLICY_EXTERNAL, GTK_POLICY_NEVER } = WidgetEnums;

/** Shows a window's `text` or `markup`. */
export class Text {
  readonly #controller: OwnController;
  #shown: { kind: "label" | "view"; widget: Deno.PointerValue } | undefined;
  #viewSignals: Disposable | undefined;
  // Whether text has been appended since it was last replaced. The view then stays scrolled to its end.
  #streaming = false;
  // The appended text that the text view does not have yet, or `null` if its whole text must be replaced.
  #unwritten: string | null = null;

  constructor(controller: OwnController) {
    this.#controller = controller;
  }

  /** Shows new text or markup. Setting either one clears the other. */
  replace({ text, markup }: Changes): void {
    const { values } = this.#controller;
    if (typeof text === "string") values.markup = null;
    if (typeof markup === "string") values.text = null;
    this.#streaming = false;
    this.#unwritten = null;
    whenSafe(this.#controller, () => this.#sync());
  }

  /** Appends to the text. The widget is updated once a turn of the event loop, however many calls there are. */
  append(more: string): void {
    const { values, surface } = this.#controller;
    values.text = (values.text ?? "") + more;
    values.markup = null;
    if (this.#unwritten !== null) this.#unwritten += more;
    if (values.text.length > MAX_TAIL) {
      values.text = tailOf(values.text);
      this.#unwritten = null;
    }
    // The first show sizes the window for its widgets, so the text view must exist before then.
    const needsViewNow = !this.#streaming && !surface;
    this.#streaming = true;
    if (needsViewNow) this.#sync();
    defer(this.#flush);
  }

  readonly #flush = (): void => {
    if (this.#controller.ended) return;
    this.#sync();
    this.#controller.properties.emitChanges();
  };

  #sync(): void {
    const { text, markup } = this.#controller.values;
    const column = this.#controller.use(Column);
    if (text === null && markup === null) {
      this.#viewSignals?.[Symbol.dispose]();
      this.#shown = undefined;
      return column.put("text", null);
    }
    const kind = text !== null && (this.#streaming || text.length > LONGEST_LABEL) ? "view" : "label";
    if (this.#shown?.kind !== kind) {
      const widget = kind === "label" ? gtk.gtk_label_new(null) : gtk.gtk_text_view_new();
      gtk.gtk_widget_add_css_class(widget, cString("text"));
      this.#shown = { kind, widget };
      this.#unwritten = null;
      column.put("text", kind === "label" ? wrapLabel(widget, () => this.#lineCount()) : wrapView(widget));
      this.#viewSignals?.[Symbol.dispose]();
      if (kind === "view") this.#watchLength(widget);
    }
    const { widget } = this.#shown;
    if (kind === "view") return this.#fillView(widget, text ?? "");
    if (text === null) gtk.gtk_label_set_markup(widget, cString(markup));
    else gtk.gtk_label_set_text(widget, cString(text));
    // One short line gets no scroll bar, whose minimum height would keep the window from being as low as the line.
    const withoutTags = (text ?? markup ?? "").replace(/<[^<>]*>/g, "");
    const isOneShortLine = withoutTags.search(/\n|.{80}/) < 0;
    const policy = isOneShortLine ? GTK_POLICY_EXTERNAL : GTK_POLICY_AUTOMATIC;
    gtk.gtk_scrolled_window_set_policy(column.widget("text"), GTK_POLICY_NEVER, policy);
  }

  #lineCount(): number {
    const { text, markup } = this.#controller.values;
    return (text ?? markup ?? "").split("\n").length;
  }

  #fillView(view: Deno.PointerValue, text: string): void {
    const buffer = gtk.gtk_text_view_get_buffer(view);
    if (this.#unwritten === null) gtk.gtk_text_buffer_set_text(buffer, cString(text), -1);
    else {
      const end = new Uint8Array(structs.GtkTextIter.size);
      gtk.gtk_text_buffer_get_end_iter(buffer, end);
      gtk.gtk_text_buffer_insert(buffer, end, cString(this.#unwritten), -1);
    }
    this.#unwritten = "";
    // Have GTK measure the new lines during the next layout. Measuring them while it paints moves the scroll bar, and
    // GTK warns.
    gtk.gtk_widget_queue_resize(view);
    if (this.#streaming) this.#scrollToEnd();
    else gtk.gtk_adjustment_set_value(gtk.gtk_scrollable_get_vadjustment(view), 0);
  }

  readonly #scrollToEnd = (): void => {
    if (this.#controller.ended || !this.#streaming || this.#shown?.kind !== "view") return;
    const scroll = gtk.gtk_scrollable_get_vadjustment(this.#shown.widget);
    gtk.gtk_adjustment_set_value(scroll, gtk.gtk_adjustment_get_upper(scroll));
    wakeLoop();
  };

  #watchLength(view: Deno.PointerValue): void {
    const signals = new DisposableStack();
    // A GtkTextView measures its lines a few at a time, so its end keeps moving for a while after a change.
    signals.use(connect(gtk.gtk_scrollable_get_vadjustment(view), "changed", () => defer(this.#scrollToEnd)));
    // A change of focus makes a GtkTextView measure its lines again. GTK warns unless that happens during layout.
    signals.use(connect(view, "state-flags-changed", () => gtk.gtk_widget_queue_resize(view)));
    this.#viewSignals = this.#controller.handle.own(signals);
  }
}

// The last part of a text. It starts at a line if one starts early enough, and never inside a surrogate pair.
function tailOf(text: string): string {
  const tail = text.slice(-KEPT_TAIL);
  const lineEnd = tail.indexOf("\n");
  return lineEnd >= 0 && lineEnd < KEPT_TAIL / 2 ? tail.slice(lineEnd + 1) : tail.replace(/^[\udc00-\udfff]/, "");
}

function wrapLabel(label: Deno.PointerValue, lines: () => number): ColumnItem {
  gtk.gtk_label_set_wrap(label, 1);
  gtk.gtk_label_set_wrap_mode(label, WidgetEnums.PANGO_WRAP_WORD_CHAR);
  gtk.gtk_label_set_max_width_chars(label, LINE_CHARACTERS);
  gtk.gtk_widget_set_margin_start(label, MARGIN);
  gtk.gtk_widget_set_margin_end(label, MARGIN);
  gtk.gtk_widget_set_margin_top(label, LABEL_VERTICAL_MARGIN);
  gtk.gtk_widget_set_margin_bottom(label, LABEL_VERTICAL_MARGIN);
  const widget = scrolled(label);
  gtk.gtk_scrolled_window_set_propagate_natural_width(widget, 1);
  gtk.gtk_scrolled_window_set_propagate_natural_height(widget, 1);
  const extraHeight = (width: number): number => naturalHeight(label, width) - naturalHeight(widget, -1) + 2 * MARGIN;
  const lineHeight = (): number => {
    const margins = 2 * LABEL_VERTICAL_MARGIN;
    const unwrappedHeight = naturalHeight(label, MAX_DIMENSION) - margins;
    return Math.min(Math.ceil(unwrappedHeight / lines()) + margins, MAX_LINE_HEIGHT);
  };
  return { widget, width: LABEL_WIDTH, extraHeight, lineHeight };
}

function wrapView(view: Deno.PointerValue): ColumnItem {
  gtk.gtk_text_view_set_editable(view, 0);
  gtk.gtk_text_view_set_cursor_visible(view, 0);
  gtk.gtk_text_view_set_wrap_mode(view, WidgetEnums.GTK_WRAP_WORD_CHAR);
  gtk.gtk_text_view_set_left_margin(view, MARGIN);
  gtk.gtk_text_view_set_right_margin(view, MARGIN);
  gtk.gtk_text_view_set_top_margin(view, VIEW_VERTICAL_MARGIN);
  gtk.gtk_text_view_set_bottom_margin(view, VIEW_VERTICAL_MARGIN);
  gtk.gtk_text_buffer_set_enable_undo(gtk.gtk_text_view_get_buffer(view), 0);
  return { widget: scrolled(view), width: VIEW_WIDTH, extraHeight: () => VIEW_HEIGHT };
}

function scrolled(child: Deno.PointerValue): Deno.PointerValue {
  const area = gtk.gtk_scrolled_window_new();
  gtk.gtk_scrolled_window_set_child(area, child);
  return area;
}
