import { cairo, cString, gtk, structs, WidgetEnums } from "../../../ffi/mod.ts";
import type { OwnController } from "../../core/own_controller.ts";
import type { Changes } from "../../core/part.ts";
import { invalid } from "../../model/errors.ts";
import { MAX_DIMENSION } from "../../model/limits.ts";
import { MAX_FONT_SIZE } from "../../model/options/content.ts";
import { takeString } from "../../runtime/c_values.ts";
import { catchComplaint } from "../../runtime/complaints.ts";
import { ErrorSlot } from "../../runtime/gerror.ts";
import { defer, wakeLoop } from "../../runtime/loop.ts";
import { connect } from "../../runtime/signals.ts";
import { Column, MARGIN, naturalHeight, type Occupant, whenSafe } from "../column.ts";

// A label lays all of its text out several times over. A text view does only what is in sight, but costs more to make.
const LONGEST_LABEL = 4000;
const MAX_TAIL = 100_000;
const KEPT_TAIL = 75_000;
const LINE_CHARACTERS = 56;
// A font of any size is allowed, and must not push a window off the screen.
const MAX_LINE_HEIGHT = 200;
const { GTK_POLICY_AUTOMATIC, GTK_POLICY_EXTERNAL, GTK_POLICY_NEVER } = WidgetEnums;

/** Throws `invalid` unless Pango can read and draw this markup. */
export function checkMarkup(markup: string): void {
  const [error, attributes] = [new ErrorSlot(), new BigUint64Array(1)];
  const complaint = catchComplaint(() =>
    cairo.pango_parse_markup(cString(markup), -1, 0, attributes, null, null, error.buffer)
  );
  const list = Deno.UnsafePointer.create(attributes[0]);
  const described = list ? takeString(cairo.pango_attr_list_to_string(list)) ?? "" : "";
  if (list) cairo.pango_attr_list_unref(list);
  const problem = error.take() ?? complaint;
  if (problem) throw invalid(`markup is not valid: ${problem}. Escape & and <, or use text.`);

  const largest = (pattern: RegExp): number =>
    described.matchAll(pattern).reduce((most, [, number]) => Math.max(most, Number(number)), 0);
  const points = Math.max(largest(/size (\d+)$/gm) / 1024, largest(/font-desc .*?([\d.]+)(px)?( @.*)?"$/gm), 12);
  const spacing = largest(/(?:spacing|rise|line-height) -?(\d+)$/gm) / 1024;
  if (Math.max(points * Math.max(largest(/ scale ([\d.]+)$/gm), 1), spacing) * 4 / 3 > MAX_FONT_SIZE) {
    throw invalid(`markup has a font or spacing that is too large: the limit is ${MAX_FONT_SIZE} pixels.`);
  }
}

/** Shows a window's `text` or `markup`. */
export class Text {
  readonly #controller: OwnController;
  #shown: { kind: "label" | "view"; widget: Deno.PointerValue } | undefined;
  #watch: Disposable | undefined;
  #streaming = false;
  // What the widget lacks at its end, or `null` if it needs all of the text.
  #missing: string | null = null;

  constructor(controller: OwnController) {
    this.#controller = controller;
  }

  /** Shows new text or markup, and drops the other. */
  replace({ text, markup }: Changes): void {
    const { values } = this.#controller;
    if (typeof text === "string") values.markup = null;
    if (typeof markup === "string") values.text = null;
    [this.#streaming, this.#missing] = [false, null];
    whenSafe(this.#controller, () => this.#sync());
  }

  /** Adds to the text. GTK hears of it once a turn of the event loop, however many calls there are. */
  append(more: string): void {
    const { values, surface } = this.#controller;
    values.text = (values.text ?? "") + more;
    values.markup = null;
    if (this.#missing !== null) this.#missing += more;
    if (values.text.length > MAX_TAIL) [values.text, this.#missing] = [tailOf(values.text), null];
    // The first show sizes the window by what it finds.
    const first = !this.#streaming && !surface;
    this.#streaming = true;
    if (first) this.#sync();
    defer(this.#flush);
  }

  readonly #flush = (): void => {
    if (this.#controller.ended) return;
    this.#sync();
    this.#controller.properties.announce();
  };

  #sync(): void {
    const { text, markup } = this.#controller.values;
    const layout = this.#controller.use(Column);
    if (text === null && markup === null) {
      this.#watch?.[Symbol.dispose]();
      this.#shown = undefined;
      return layout.put("text", null);
    }
    const kind = text !== null && (this.#streaming || text.length > LONGEST_LABEL) ? "view" : "label";
    if (this.#shown?.kind !== kind) {
      const widget = kind === "label" ? gtk.gtk_label_new(null) : gtk.gtk_text_view_new();
      gtk.gtk_widget_add_css_class(widget, cString("text"));
      [this.#shown, this.#missing] = [{ kind, widget }, null];
      layout.put("text", kind === "label" ? wrapLabel(widget, () => this.#lines()) : wrapView(widget));
      this.#watch?.[Symbol.dispose]();
      if (kind === "view") this.#watchLength(widget);
    }
    const { widget } = this.#shown;
    if (kind === "view") return this.#fillView(widget, text ?? "");
    (text === null ? gtk.gtk_label_set_markup : gtk.gtk_label_set_text)(widget, cString(text ?? markup));
    // A scroll bar would keep the window from being as low as one line.
    const oneLine = (text ?? markup ?? "").replace(/<[^<>]*>/g, "").search(/\n|.{80}/) < 0;
    const policy = oneLine ? GTK_POLICY_EXTERNAL : GTK_POLICY_AUTOMATIC;
    gtk.gtk_scrolled_window_set_policy(layout.widget("text"), GTK_POLICY_NEVER, policy);
  }

  #lines(): number {
    const { text, markup } = this.#controller.values;
    return (text ?? markup ?? "").split("\n").length;
  }

  #fillView(view: Deno.PointerValue, text: string): void {
    const buffer = gtk.gtk_text_view_get_buffer(view);
    if (this.#missing === null) gtk.gtk_text_buffer_set_text(buffer, cString(text), -1);
    else {
      const end = new Uint8Array(structs.GtkTextIter.size);
      gtk.gtk_text_buffer_get_end_iter(buffer, end);
      gtk.gtk_text_buffer_insert(buffer, end, cString(this.#missing), -1);
    }
    this.#missing = "";
    // New lines are to be measured at the next layout. Left until the paint, that moves the scroll bar, and GTK warns.
    gtk.gtk_widget_queue_resize(view);
    if (this.#streaming) this.#follow();
    else gtk.gtk_adjustment_set_value(gtk.gtk_scrollable_get_vadjustment(view), 0);
  }

  readonly #follow = (): void => {
    if (this.#controller.ended || !this.#streaming || this.#shown?.kind !== "view") return;
    const scroll = gtk.gtk_scrollable_get_vadjustment(this.#shown.widget);
    gtk.gtk_adjustment_set_value(scroll, gtk.gtk_adjustment_get_upper(scroll));
    wakeLoop();
  };

  #watchLength(view: Deno.PointerValue): void {
    const signals = new DisposableStack();
    // A text view measures its lines bit by bit, so its end keeps moving for a while after a change.
    signals.use(connect(gtk.gtk_scrollable_get_vadjustment(view), "changed", () => defer(this.#follow)));
    // A change of focus has it measure them again, which must not be left until the paint either.
    signals.use(connect(view, "state-flags-changed", () => gtk.gtk_widget_queue_resize(view)));
    this.#watch = this.#controller.handle.own(signals);
  }
}

// Cutting well below the limit makes the cuts rare.
function tailOf(text: string): string {
  const tail = text.slice(-KEPT_TAIL);
  const lineEnd = tail.indexOf("\n");
  return lineEnd >= 0 && lineEnd < KEPT_TAIL / 2 ? tail.slice(lineEnd + 1) : tail.replace(/^[\udc00-\udfff]/, "");
}

function wrapLabel(label: Deno.PointerValue, lines: () => number): Occupant {
  gtk.gtk_label_set_wrap(label, 1);
  gtk.gtk_label_set_wrap_mode(label, WidgetEnums.PANGO_WRAP_WORD_CHAR);
  gtk.gtk_label_set_max_width_chars(label, LINE_CHARACTERS);
  gtk.gtk_widget_set_margin_start(label, MARGIN);
  gtk.gtk_widget_set_margin_end(label, MARGIN);
  // Small, so that a line fits a low window. One that is given no size gets more.
  gtk.gtk_widget_set_margin_top(label, 4);
  gtk.gtk_widget_set_margin_bottom(label, 4);
  const widget = scrolled(label);
  gtk.gtk_scrolled_window_set_propagate_natural_width(widget, 1);
  gtk.gtk_scrolled_window_set_propagate_natural_height(widget, 1);
  const extraHeight = (width: number): number => naturalHeight(label, width) - naturalHeight(widget, -1) + 2 * MARGIN;
  const lineHeight = (): number =>
    Math.min(Math.ceil((naturalHeight(label, MAX_DIMENSION) - 8) / lines()) + 8, MAX_LINE_HEIGHT);
  return { widget, width: 280, extraHeight, lineHeight };
}

function wrapView(view: Deno.PointerValue): Occupant {
  gtk.gtk_text_view_set_editable(view, 0);
  gtk.gtk_text_view_set_cursor_visible(view, 0);
  gtk.gtk_text_view_set_wrap_mode(view, WidgetEnums.GTK_WRAP_WORD_CHAR);
  gtk.gtk_text_view_set_left_margin(view, MARGIN);
  gtk.gtk_text_view_set_right_margin(view, MARGIN);
  gtk.gtk_text_view_set_top_margin(view, 12);
  gtk.gtk_text_view_set_bottom_margin(view, 12);
  gtk.gtk_text_buffer_set_enable_undo(gtk.gtk_text_view_get_buffer(view), 0);
  return { widget: scrolled(view), width: 600, extraHeight: () => 320 };
}

function scrolled(child: Deno.PointerValue): Deno.PointerValue {
  const area = gtk.gtk_scrolled_window_new();
  gtk.gtk_scrolled_window_set_child(area, child);
  return area;
}
