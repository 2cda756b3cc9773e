import { DialogEnums } from "../../../ffi/constants/dialogs.ts";
import { cString, gtk, ModifierType, Orientation } from "../../../ffi/mod.ts";
import { measure } from "../../backend/gtk_window.ts";
import { Column, largestSize, naturalHeight } from "../../content/column.ts";
import { gtkBuilder } from "../../content/objects.ts";
import { ownControllerOf } from "../../core/own_controllers.ts";
import { defer } from "../../runtime/loop.ts";
import type { Dialog } from "../dialog.ts";
import { columnXml, gtkDialogs, objectXml, rowXml } from "../widgets.ts";
import { ColumnWidths } from "./column_widths.ts";
import type { Items } from "./items.ts";
import { CELL_GAP, Row } from "./row.ts";

// GtkListView needs an object for every item and keeps two hundred rows of widgets, which makes a long list slow to show
// and to filter. This list has only the rows that are in sight, and scrolls by giving them other texts.

/** What a list shows, and whom it tells of clicks. */
export interface ListSource {
  readonly items: Items;
  /** The titles of the columns that are shown. A list without columns has none. */
  readonly titles: readonly string[];
  /** The positions of the ticked items, or `null` for a list without check boxes. */
  readonly ticked: ReadonlySet<number> | null;
  /** The highlighted row. */
  cursor(): number;
  click(row: number, how: { isDouble: boolean; withShift: boolean }): void;
}

/** The most rows that the window makes room for by itself. */
export const MOST_ROWS = 10;
const FEWEST_ROWS = 3;
/** The space above and below a row's text, together. It also takes up the taller lines of fallback fonts. */
const ROW_PADDING = 10;
/** The share of the widest window that a list asks for at most. */
const WIDEST_SHARE = 0.75;
const ROWS_PER_WHEEL_CLICK = 3;
/** The width of the border and of the scroll bar, with some to spare. */
const EDGE_WIDTH = 24;

const CLIPPING = { "hscrollbar-policy": "external", "vscrollbar-policy": "external", "can-focus": false };

/** The XML of a list. The overlay is as large as `list-size` asks for, and can shrink. */
export const LIST_XML: string = objectXml(
  "GtkOverlay",
  { "id": "list-area", "class": "frame", "vexpand": true, "overflow": "hidden" },
  objectXml(
    "GtkScrolledWindow",
    { ...CLIPPING, "propagate-natural-width": true, "propagate-natural-height": true },
    objectXml("GtkBox", { id: "list-size" }),
  ),
  `<child type="overlay">${rowXml({ class: "view" }, rowsXml(), scrollBarXml())}</child>`,
  objectXml("GtkEventControllerScroll", { "id": "wheel", "flags": "vertical", "propagation-phase": "capture" }),
);

function rowsXml(): string {
  const clicks = objectXml("GtkGestureClick", { "id": "clicks", "propagation-phase": "capture" });
  const titles = { "id": "list-titles", "selection-mode": "none", "can-target": false };
  // These adjustments are not for scrolling: their page sizes tell the width and height that the rows have.
  const adjustments = {
    hadjustment: objectXml("GtkAdjustment", { id: "list-width" }),
    vadjustment: objectXml("GtkAdjustment", { id: "list-height" }),
  };
  return columnXml(
    { hexpand: true },
    objectXml("GtkScrolledWindow", { ...CLIPPING, "vscrollbar-policy": "never" }, objectXml("GtkListBox", titles)),
    objectXml(
      "GtkScrolledWindow",
      { ...CLIPPING, ...adjustments, "vexpand": true, "kinetic-scrolling": false },
      objectXml("GtkListBox", { id: "list" }, clicks),
    ),
  );
}

function scrollBarXml(): string {
  const adjustment = objectXml("GtkAdjustment", { id: "top-row" });
  return objectXml("GtkScrollbar", { id: "scroll-bar", orientation: "vertical", adjustment });
}

/** Shows the matching items of a choice in the widgets of {@linkcode LIST_XML}. */
export class List {
  readonly #dialog: Dialog;
  readonly #source: ListSource;
  readonly #widths: ColumnWidths;
  readonly #rows: Row[] = [];
  readonly #titleRow: Row | undefined;
  readonly #rowHeight: number;
  // The height of a row without what the theme adds around it.
  #innerHeight = -1;
  // How many rows fit in the list, with a fraction for one that is cut off.
  #rowsInSight = MOST_ROWS;
  #shownWidths: readonly number[] = [];

  constructor(dialog: Dialog, source: ListSource) {
    this.#dialog = dialog;
    this.#source = source;
    // A list without columns is measured as one column with no title.
    this.#widths = new ColumnWidths(this.#pointer("list"), source.titles.length > 0 ? source.titles : [""]);
    // Measure a first row for the height of all of them.
    const { box } = this.#addRow();
    this.#innerHeight = naturalHeight(gtkDialogs.gtk_widget_get_last_child(box), -1) + ROW_PADDING;
    gtk.gtk_widget_set_size_request(box, -1, this.#innerHeight);
    this.#rowHeight = naturalHeight(gtk.gtk_widget_get_parent(box), -1);
    this.#titleRow = source.titles.length > 0 ? this.#addTitles() : undefined;
    this.#listen();
  }

  /** How many rows are wholly in sight. */
  get pageRows(): number {
    return Math.max(1, Math.floor(this.#rowsInSight));
  }

  /** Sizes the window for the items, or for `MOST_ROWS` if `areMoreComing`. A shown window grows, and never shrinks. */
  fitItems(areMoreComing: boolean): void {
    const { items } = this.#source;
    this.#widths.include(items);
    const rowCount = areMoreComing ? MOST_ROWS : Math.max(FEWEST_ROWS, Math.min(items.all.length, MOST_ROWS));
    const titlesHeight = naturalHeight(this.#pointer("list-titles"), -1);
    const cellsWidth = this.#widths.wanted.reduce((sum, width) => sum + width);
    const width = Math.min(cellsWidth + this.#spaceAroundCells() + EDGE_WIDTH, largestSize().width * WIDEST_SHARE);
    gtk.gtk_widget_set_size_request(this.#pointer("list-size"), width, titlesHeight + rowCount * this.#rowHeight);
    gtk.gtk_widget_set_size_request(this.#pointer("list-area"), -1, titlesHeight + 2 * this.#rowHeight);
    ownControllerOf(this.#dialog.window).use(Column).refit();
    this.#fitColumns();
  }

  /** Scrolls as little as it takes to have the highlighted row in sight, and updates the rows. */
  showCursor(): void {
    const cursor = this.#source.cursor();
    this.#scrollTo(Math.min(cursor, Math.max(this.#topRow, cursor - this.pageRows + 1)));
  }

  /** Updates the rows and the scroll bar after a change of the items. */
  update(): void {
    this.#scrollTo(this.#topRow);
  }

  get #topRow(): number {
    return Math.round(gtkDialogs.gtk_adjustment_get_value(this.#pointer("top-row")));
  }

  #pointer(id: string): Deno.PointerValue {
    return this.#dialog.widget(id).handle;
  }

  #listen(): void {
    const dialog = this.#dialog;
    dialog.widget("top-row").on("value-changed", () => this.#fillRows());
    // These two change while GTK lays the window out, when no widget may be added or resized.
    dialog.widget("list-width").on("changed", () => defer(this.#followSize));
    dialog.widget("list-height").on("changed", () => defer(this.#followSize));
    dialog.widget("wheel").on("scroll", (_across, down) => {
      const scrolled = gtkDialogs.gtk_adjustment_get_value(this.#pointer("top-row"));
      this.#scrollTo(scrolled + (down as number) * ROWS_PER_WHEEL_CLICK);
      return true;
    });
    dialog.widget("clicks").on("pressed", (count, _x, y) => this.#click(count as number, y as number));
  }

  #click(count: number, y: number): void {
    const gesture = this.#pointer("clicks");
    // The list box and the check box must not act on the click too.
    gtkDialogs.gtk_gesture_set_state(gesture, DialogEnums.GTK_EVENT_SEQUENCE_CLAIMED);
    const row = gtkDialogs.gtk_list_box_get_row_at_y(this.#pointer("list"), Math.floor(y));
    if (!row) return;
    const modifiers = gtkDialogs.gtk_event_controller_get_current_event_state(gesture);
    const how = { isDouble: count === 2, withShift: (modifiers & ModifierType.GDK_SHIFT_MASK) !== 0 };
    this.#source.click(this.#topRow + gtkDialogs.gtk_list_box_row_get_index(row), how);
  }

  readonly #followSize = (): void => {
    if (this.#dialog.window.destroyed) return;
    this.#fitColumns();
    const height = gtkDialogs.gtk_adjustment_get_page_size(this.#pointer("list-height"));
    if (height === 0 || height / this.#rowHeight === this.#rowsInSight) return;
    this.#rowsInSight = height / this.#rowHeight;
    this.showCursor();
  };

  #fitColumns(): void {
    const width = gtkDialogs.gtk_adjustment_get_page_size(this.#pointer("list-width"));
    // Until the first layout the list has no width, and will get about the one that it asks for.
    const room = width || largestSize().width * WIDEST_SHARE - EDGE_WIDTH;
    this.#shownWidths = this.#widths.within(room - this.#spaceAroundCells());
    this.#titleRow?.setWidths(this.#shownWidths);
    for (const row of this.#rows) row.setWidths(this.#shownWidths);
  }

  #spaceAroundCells(): number {
    const { checkBox } = this.#rows[0];
    const checkWidth = checkBox ? measure(checkBox, Orientation.GTK_ORIENTATION_HORIZONTAL, -1).natural + CELL_GAP : 0;
    return checkWidth + CELL_GAP * this.#widths.wanted.length;
  }

  #scrollTo(topRow: number): void {
    const count = this.#source.items.matchCount;
    const page = this.pageRows;
    gtkDialogs.gtk_adjustment_configure(this.#pointer("top-row"), topRow, 0, Math.max(count, page), 1, page, page);
    gtk.gtk_widget_set_visible(this.#pointer("scroll-bar"), Number(count > page));
    this.#fillRows();
  }

  #fillRows(): void {
    const { items, ticked } = this.#source;
    const topRow = this.#topRow;
    const rowCount = Math.min(Math.ceil(this.#rowsInSight), items.matchCount - topRow);
    while (this.#rows.length < rowCount) this.#addRow().setWidths(this.#shownWidths);
    let highlighted: Deno.PointerValue = null;
    for (const [index, row] of this.#rows.entries()) {
      const listBoxRow = gtk.gtk_widget_get_parent(row.box);
      const position = index < rowCount ? items.positionAt(topRow + index) : undefined;
      gtk.gtk_widget_set_visible(listBoxRow, Number(position !== undefined));
      if (position === undefined) continue;
      row.show(items.shownCells(position), ticked?.has(position));
      if (topRow + index === this.#source.cursor()) highlighted = listBoxRow;
    }
    gtkDialogs.gtk_list_box_select_row(this.#pointer("list"), highlighted);
  }

  #newRow(): Row {
    const row = new Row(this.#widths.wanted.length, this.#source.ticked !== null);
    gtk.gtk_widget_set_size_request(row.box, -1, this.#innerHeight);
    return row;
  }

  #addRow(): Row {
    const row = this.#newRow();
    gtkBuilder.gtk_list_box_append(this.#pointer("list"), row.box);
    this.#rows.push(row);
    return row;
  }

  // The titles are a row too, with an invisible check box, so that they line up with the cells.
  #addTitles(): Row {
    const row = this.#newRow();
    row.show(this.#source.titles);
    if (row.checkBox) gtk.gtk_widget_set_opacity(row.checkBox, 0);
    gtk.gtk_widget_add_css_class(row.box, cString("dim-label"));
    gtkBuilder.gtk_list_box_append(this.#pointer("list-titles"), row.box);
    return row;
  }
}
