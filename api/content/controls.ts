import { cString, gtk, Orientation, WidgetEnums } from "../../ffi/mod.ts";
import type { OwnWindow } from "../core/own_window.ts";
import { touch } from "../runtime/loop.ts";
import { connect } from "../runtime/signals.ts";
import { Column, MARGIN, whenSafe } from "./column.ts";

const PULSE_MILLISECONDS = 100;
const BUTTON_WIDTH = 80;

/** Shows a window's `progress`. */
export class Progress implements Disposable {
  readonly #core: OwnWindow;
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(core: OwnWindow) {
    this.#core = core;
    for (const signal of ["map", "unmap"]) core.handle.connect(signal, () => this.update(), true);
  }

  /** Makes the bar agree with the property. */
  update(): void {
    whenSafe(this.#core, () => this.#sync());
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #sync(): void {
    const { values: { progress }, handle } = this.#core;
    const layout = this.#core.use(Column);
    const pulsing = progress === "pulse" && gtk.gtk_widget_get_mapped(handle.pointer) !== 0;
    if (!pulsing) this[Symbol.dispose]();
    if (progress === null) return layout.put("progress", null);
    const bar = layout.widget("progress") ?? addBar(layout);
    // A fraction also ends the animation of a bar that has pulsed.
    if (!pulsing) return gtk.gtk_progress_bar_set_fraction(bar, progress === "pulse" ? 0 : progress / 100);
    const pulse = (): void => {
      gtk.gtk_progress_bar_pulse(bar);
      touch();
    };
    if (this.#timer === undefined) pulse();
    this.#timer ??= setInterval(pulse, PULSE_MILLISECONDS);
  }
}

/** Shows a window's `buttons`. */
export class Buttons implements Disposable {
  readonly #core: OwnWindow;
  #connections = new DisposableStack();

  constructor(core: OwnWindow) {
    this.#core = core;
  }

  /** Makes the row agree with the property. */
  update(): void {
    whenSafe(this.#core, () => this.#sync());
  }

  [Symbol.dispose](): void {
    this.#connections.dispose();
  }

  #sync(): void {
    const labels = this.#core.values.buttons ?? [];
    const layout = this.#core.use(Column);
    this.#connections.dispose();
    this.#connections = new DisposableStack();
    if (labels.length === 0) return layout.put("buttons", null);
    const row = gtk.gtk_box_new(Orientation.GTK_ORIENTATION_HORIZONTAL, 8);
    gtk.gtk_widget_set_halign(row, WidgetEnums.GTK_ALIGN_END);
    gtk.gtk_widget_set_valign(row, WidgetEnums.GTK_ALIGN_END);
    setMargins(row, 12);
    labels.forEach((label, index) => {
      const button = gtk.gtk_button_new_with_label(cString(label));
      // A long label, or a long row, must not keep the window wide.
      gtk.gtk_label_set_ellipsize(gtk.gtk_button_get_child(button), WidgetEnums.PANGO_ELLIPSIZE_END);
      if (labels.length <= 3) gtk.gtk_widget_set_size_request(button, BUTTON_WIDTH, -1);
      gtk.gtk_box_append(row, button);
      this.#connections.use(connect(button, "clicked", () => this.#core.emitter.emit("button", { label, index })));
    });
    layout.put("buttons", { widget: row });
  }
}

function addBar(layout: Column): Deno.PointerValue {
  const bar = gtk.gtk_progress_bar_new();
  gtk.gtk_progress_bar_set_pulse_step(bar, 0.05);
  gtk.gtk_widget_set_valign(bar, WidgetEnums.GTK_ALIGN_CENTER);
  setMargins(bar, 14);
  layout.put("progress", { widget: bar, width: 360 });
  return bar;
}

function setMargins(widget: Deno.PointerValue, bottom: number): void {
  gtk.gtk_widget_set_margin_start(widget, MARGIN);
  gtk.gtk_widget_set_margin_end(widget, MARGIN);
  gtk.gtk_widget_set_margin_bottom(widget, bottom);
}
