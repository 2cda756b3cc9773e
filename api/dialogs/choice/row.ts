import { DialogEnums } from "../../../ffi/constants/dialogs.ts";
import { cString, gtk, Orientation } from "../../../ffi/mod.ts";
import { gtkBuilder } from "../../content/objects.ts";
import { gtkDialogs } from "../widgets.ts";

type Pointer = Deno.PointerValue;

/** The space before, between and after the cells of a row. */
export const CELL_GAP = 12;
/** Pango lays out all of a text before it shortens it, so a longer cell than any screen can show is cut first. */
const MAX_CELL_CHARACTERS = 600;

/** The widgets of one row of a list: a label for each column, after a check box if several items can be picked. */
export class Row {
  readonly box: Pointer = gtk.gtk_box_new(Orientation.GTK_ORIENTATION_HORIZONTAL, CELL_GAP);
  readonly checkBox: Pointer;
  readonly #labels: Pointer[];
  readonly #texts: string[] = [];

  constructor(columnCount: number, hasCheckBox: boolean) {
    gtk.gtk_widget_set_margin_start(this.box, CELL_GAP / 2);
    gtk.gtk_widget_set_margin_end(this.box, CELL_GAP / 2);
    this.checkBox = hasCheckBox ? gtkDialogs.gtk_check_button_new() : null;
    if (this.checkBox) gtk.gtk_box_append(this.box, this.checkBox);
    this.#labels = Array.from({ length: columnCount }, newCellLabel);
    for (const label of this.#labels) gtk.gtk_box_append(this.box, label);
    gtk.gtk_widget_set_hexpand(this.#labels[columnCount - 1], 1);
  }

  /** Shows a text in each column. */
  show(cells: readonly string[], isTicked = false): void {
    if (this.checkBox) gtkDialogs.gtk_check_button_set_active(this.checkBox, Number(isTicked));
    for (const [column, text] of cells.entries()) {
      if (text === this.#texts[column]) continue;
      this.#texts[column] = text;
      gtk.gtk_label_set_text(this.#labels[column], cString(shortened(text)));
    }
  }

  /** Sets the width of each column but the last, which takes the rest of the row. */
  setWidths(widths: readonly number[]): void {
    for (const [column, label] of this.#labels.slice(0, -1).entries()) {
      gtk.gtk_widget_set_size_request(label, widths[column], -1);
    }
  }
}

/** A cell's text, without its middle if it is too long to be shown. */
export function shortened(text: string): string {
  if (text.length <= MAX_CELL_CHARACTERS) return text;
  const half = MAX_CELL_CHARACTERS / 2;
  return `${text.slice(0, half)}…${text.slice(-half)}`.toWellFormed();
}

function newCellLabel(): Pointer {
  const label = gtk.gtk_label_new(null);
  gtkBuilder.gtk_label_set_xalign(label, 0);
  // Paths differ most at their two ends.
  gtk.gtk_label_set_ellipsize(label, DialogEnums.PANGO_ELLIPSIZE_MIDDLE);
  gtkDialogs.gtk_label_set_single_line_mode(label, 1);
  // A label that asks for no width of its own gets that of its column, whatever its text.
  gtk.gtk_label_set_max_width_chars(label, 1);
  return label;
}
