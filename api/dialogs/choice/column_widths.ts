import { cairo, cString, gtk } from "../../../ffi/mod.ts";
import { Handle } from "../../runtime/handle.ts";
import type { Items } from "./items.ts";
import { shortened } from "./row.ts";

/** The cell with the most characters may not be the widest, so this many of the first items are measured too. */
const MEASURED_ITEMS = 12;
/** Room for an item that is a little wider than those that were measured. */
const SLACK = 1.04;

/** The width that each column of a list needs for its widest cell, in pixels. */
export class ColumnWidths {
  readonly wanted: number[];
  readonly #widget: Deno.PointerValue;
  // The length of the longest cell in each column.
  readonly #lengths: number[];
  #seenItems = 0;

  /** Texts are measured in the font of `widget`. */
  constructor(widget: Deno.PointerValue, titles: readonly string[]) {
    this.#widget = widget;
    this.wanted = titles.map((title) => this.#measure(title));
    this.#lengths = titles.map(() => 0);
  }

  /** Widens the columns for the items that have come since the last call. */
  include(items: Items): void {
    const longest = new Map<number, string>();
    for (; this.#seenItems < items.all.length; this.#seenItems++) {
      const cells = items.shownCells(this.#seenItems);
      for (let column = 0; column < cells.length; column++) {
        const cell = cells[column];
        if (this.#seenItems < MEASURED_ITEMS) this.#widen(column, cell);
        if (cell.length <= this.#lengths[column]) continue;
        this.#lengths[column] = cell.length;
        longest.set(column, cell);
      }
    }
    for (const [column, cell] of longest) this.#widen(column, cell);
  }

  /** The widths in a list that has only so much room. Narrow columns keep theirs, and the wide ones share the rest. */
  within(room: number): number[] {
    const narrowestFirst = [...this.wanted.keys()].sort((a, b) => this.wanted[a] - this.wanted[b]);
    const widths: number[] = [];
    let left = Math.max(0, room);
    for (const [done, column] of narrowestFirst.entries()) {
      const share = Math.floor(left / (narrowestFirst.length - done));
      widths[column] = Math.min(this.wanted[column], share);
      left -= widths[column];
    }
    return widths;
  }

  #widen(column: number, text: string): void {
    this.wanted[column] = Math.max(this.wanted[column], this.#measure(text));
  }

  #measure(text: string): number {
    using layout = new Handle(gtk.gtk_widget_create_pango_layout(this.#widget, cString(shortened(text))), "layout");
    const width = new Int32Array(1);
    cairo.pango_layout_get_pixel_size(layout.peek, width, null);
    return Math.ceil(width[0] * SLACK);
  }
}
