import { gtk, WidgetEnums } from "../../ffi/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import { wakeLoop } from "../runtime/loop.ts";
import { Column, MARGIN, whenSafe } from "./column.ts";

const PULSE_MILLISECONDS = 100;
/** The share of the bar's length that each pulse moves. */
const PULSE_STEP = 0.05;
const BOTTOM_MARGIN = 14;
const PREFERRED_WIDTH = 360;

/** Shows a window's `progress`. */
export class Progress implements Disposable {
  readonly #controller: OwnController;
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(controller: OwnController) {
    this.#controller = controller;
    for (const signal of ["map", "unmap"]) controller.handle.connect(signal, () => this.update(), true);
  }

  /** Brings the bar up to date with the `progress` property. A pulsing bar moves only while the window is mapped. */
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
    // Disposal only stops the timer, which starts again with the next pulsing.
    if (!pulsing) this[Symbol.dispose]();
    if (progress === null) return column.put("progress", null);
    const bar = column.widget("progress") ?? addBar(column);
    // Setting a fraction also makes GTK end the animation of a bar that was pulsing.
    if (!pulsing) return gtk.gtk_progress_bar_set_fraction(bar, progress === "pulse" ? 0 : progress / 100);
    const pulse = (): void => {
      gtk.gtk_progress_bar_pulse(bar);
      wakeLoop();
    };
    if (this.#timer !== undefined) return;
    pulse();
    this.#timer = setInterval(pulse, PULSE_MILLISECONDS);
  }
}

function addBar(column: Column): Deno.PointerValue {
  const bar = gtk.gtk_progress_bar_new();
  gtk.gtk_progress_bar_set_pulse_step(bar, PULSE_STEP);
  gtk.gtk_widget_set_valign(bar, WidgetEnums.GTK_ALIGN_CENTER);
  gtk.gtk_widget_set_margin_start(bar, MARGIN);
  gtk.gtk_widget_set_margin_end(bar, MARGIN);
  gtk.gtk_widget_set_margin_bottom(bar, BOTTOM_MARGIN);
  column.put("progress", { widget: bar, width: PREFERRED_WIDTH });
  return bar;
}
