import { gtk, WidgetEnums } from "../../ffi/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import { wakeLoop } from "../runtime/loop.ts";
import { Column, MARGIN, whenSafe } from "./column.ts";

const PULSE_MILLISECONDS = 100;

/** Shows a window's `progress`. */
export class Progress implements Disposable {
  readonly #controller: OwnController;
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(controller: OwnController) {
    this.#controller = controller;
    for (const signal of ["map", "unmap"]) controller.handle.connect(signal, () => this.update(), true);
  }

  /** Makes the bar agree with the property. */
  update(): void {
    whenSafe(this.#controller, () => this.#sync());
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #sync(): void {
    const { values: { progress }, handle } = this.#controller;
    const column = this.#controller.use(Column);
    const pulsing = progress === "pulse" && gtk.gtk_widget_get_mapped(handle.pointer) !== 0;
    if (!pulsing) this[Symbol.dispose]();
    if (progress === null) return column.put("progress", null);
    const bar = column.widget("progress") ?? addBar(column);
    // A fraction also ends the animation of a bar that has pulsed.
    if (!pulsing) return gtk.gtk_progress_bar_set_fraction(bar, progress === "pulse" ? 0 : progress / 100);
    const pulse = (): void => {
      gtk.gtk_progress_bar_pulse(bar);
      wakeLoop();
    };
    if (this.#timer === undefined) pulse();
    this.#timer ??= setInterval(pulse, PULSE_MILLISECONDS);
  }
}

function addBar(column: Column): Deno.PointerValue {
  const bar = gtk.gtk_progress_bar_new();
  gtk.gtk_progress_bar_set_pulse_step(bar, 0.05);
  gtk.gtk_widget_set_valign(bar, WidgetEnums.GTK_ALIGN_CENTER);
  gtk.gtk_widget_set_margin_start(bar, MARGIN);
  gtk.gtk_widget_set_margin_end(bar, MARGIN);
  gtk.gtk_widget_set_margin_bottom(bar, 14);
  column.put("progress", { widget: bar, width: 360 });
  return bar;
}
