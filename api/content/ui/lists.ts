import { cString, glib, gtk, readString, WidgetEnums } from "../../../ffi/mod.ts";
import { invalid, quote } from "../../model/errors.ts";
import { takeString, withBytes } from "../../runtime/c_values.ts";
import { Handle } from "../../runtime/handle.ts";
import { releaseFocus } from "../column.ts";
import { classOf, findInside, gtkBuilder, isOneOf, objectProperty, setObjectProperty } from "../objects.ts";

// The rows of the widgets that show a list, as texts.

type Pointer = Deno.PointerValue;

/** The limit for `GtkListBox` and `GtkComboBoxText`, which create a widget for every row, visible or not. */
const MAX_WIDGET_ROWS = 10_000;
const VIEWS = ["GtkListView", "GtkGridView"];
const WITH_SELECTION = [...VIEWS, "GtkColumnView"];
const DROP_DOWNS = ["GtkDropDown", "AdwComboRow"];
/** `GTK_INVALID_LIST_POSITION`. */
const NO_POSITION = 2 ** 32 - 1;
const ROW_MARGIN = 6;
const ROW_TEMPLATE = `<interface><template class="GtkListItem"><property name="child"><object class="GtkLabel">
  <property name="xalign">0</property><property name="ellipsize">middle</property>
  <property name="single-line-mode">true</property>
  ${
  ["start", "end", "top", "bottom"].map((side) => `<property name="margin-${side}">${ROW_MARGIN}</property>`).join("")
}
  <binding name="label"><lookup name="string" type="GtkStringObject"><lookup name="item">GtkListItem</lookup></lookup></binding>
</object></property></template></interface>`;

/** Replaces a widget's rows. `id` names it in errors. Throws `invalid`. */
export function setRows(widget: Pointer, rows: readonly string[], id: string): void {
  if (!isOneOf(widget, "GtkListBox", "GtkComboBoxText")) return splice(stringListOf(widget, id), rows);
  if (rows.length > MAX_WIDGET_ROWS) {
    throw invalid(`Cannot give ${quote(id)} ${rows.length} rows: the limit is ${MAX_WIDGET_ROWS}. Use a GtkListView.`);
  }
  if (isOneOf(widget, "GtkListBox")) return fillListBox(widget, rows);
  gtkBuilder.gtk_combo_box_text_remove_all(widget);
  for (const row of rows) gtkBuilder.gtk_combo_box_text_append_text(widget, cString(row));
  gtkBuilder.gtk_combo_box_set_active(widget, rows.length > 0 ? 0 : -1);
}

/** The texts of a widget's selected rows. `id` names it in errors. Throws `invalid`. */
export function selectionOf(widget: Pointer, id: string): string[] {
  if (isOneOf(widget, "GtkComboBoxText")) {
    const active = takeString(gtkBuilder.gtk_combo_box_text_get_active_text(widget));
    return active === null ? [] : [active];
  }
  if (isOneOf(widget, "GtkListBox")) {
    const selected = listBoxRows(widget).filter((row) => gtkBuilder.gtk_list_box_row_is_selected(row));
    const labels = selected.map((row) => findInside(row, "GtkLabel"));
    return labels.map((label) => label ? readString(gtkBuilder.gtk_label_get_text(label)) ?? "" : "");
  }
  if (isOneOf(widget, ...DROP_DOWNS)) {
    const item = objectProperty(widget, "selected-item");
    return item ? [textOf(item, id)] : [];
  }
  const model = isOneOf(widget, ...WITH_SELECTION) ? objectProperty(widget, "model") : widget;
  if (model && !isOneOf(model, "GtkSelectionModel")) throw noList("read the selection of", widget, id);
  return selectedPositions(model).map((position) => {
    using item = new Handle(glib.g_list_model_get_item(model, position), "row");
    return textOf(item.peek, id);
  });
}

/** Throws `invalid` for a row that a drop-down or single selection does not have. GTK would select none. */
export function checkSelected(widget: Pointer, position: number, label: string): void {
  if (!isOneOf(widget, ...DROP_DOWNS, "GtkSingleSelection") || position === NO_POSITION) return;
  const model = objectProperty(widget, "model");
  const count = model ? glib.g_list_model_get_n_items(model) : 0;
  if (position >= count) throw invalid(`${label} cannot be ${position}: rows count from 0, and it has ${count}.`);
}

/** The positions of the selected items of a `GtkSelectionModel`. */
export function selectedPositions(model: Pointer): number[] {
  if (!model) return [];
  const set = gtkBuilder.gtk_selection_model_get_selection(model);
  const positions = Array.from(
    { length: Number(gtkBuilder.gtk_bitset_get_size(set)) },
    (_, at) => gtkBuilder.gtk_bitset_get_nth(set, at),
  );
  gtkBuilder.gtk_bitset_unref(set);
  return positions;
}

// The GtkStringList at the end of a widget's chain of models, such as selection, filter, list. One is added if the
// chain ends without a list, and a view that has no row factory gets one that shows labels.
function stringListOf(widget: Pointer, id: string): Pointer {
  if (!isOneOf(widget, ...WITH_SELECTION, ...DROP_DOWNS, "GListModel")) throw noList("set the rows of", widget, id);
  let last = widget;
  for (let next = objectProperty(last, "model"); next; next = objectProperty(last, "model")) last = next;
  const isWidgetWithoutModel = last === widget && !isOneOf(widget, "GListModel");
  // Selections and models such as GtkFilterListModel wrap another model, so they can be given a list.
  const takesModel = isWidgetWithoutModel || /(Selection|ListModel)$/.test(classOf(last));
  if (!isOneOf(last, "GtkStringList") && !takesModel) {
    throw invalid(
      `Cannot set the rows of ${quote(id)}: its model is a ${classOf(last)}. Give it a GtkStringList, or none.`,
    );
  }
  if (takesModel) {
    const list = gtkBuilder.gtk_string_list_new(null);
    using model = new Handle(
      isOneOf(last, ...WITH_SELECTION) ? gtkBuilder.gtk_single_selection_new(list) : list,
      "list",
    );
    setObjectProperty(last, "model", model.peek);
    last = list;
  }
  if (isOneOf(widget, ...VIEWS) && !objectProperty(widget, "factory")) {
    const make = (bytes: Pointer): Pointer => gtkBuilder.gtk_builder_list_item_factory_new_from_bytes(null, bytes);
    using factory = new Handle(withBytes(new TextEncoder().encode(ROW_TEMPLATE), make), "list");
    setObjectProperty(widget, "factory", factory.peek);
  }
  return last;
}

function splice(list: Pointer, rows: readonly string[]): void {
  const texts = new TextEncoder().encode(rows.join("\0") + "\0");
  // GTK gets only the addresses of the texts, so copy them to C memory, which the garbage collector cannot move or
  // free.
  withBytes(texts, (bytes) => {
    const start = Deno.UnsafePointer.value(glib.g_bytes_get_data(bytes, null));
    const addresses = new BigUint64Array(rows.length + 1);
    let offset = 0;
    for (let row = 0; row < rows.length; row++) {
      addresses[row] = BigInt(start) + BigInt(offset);
      offset = texts.indexOf(0, offset) + 1;
    }
    gtkBuilder.gtk_string_list_splice(list, 0, glib.g_list_model_get_n_items(list), addresses);
  });
}

function fillListBox(box: Pointer, rows: readonly string[]): void {
  const window = gtk.gtk_widget_get_root(box);
  const firstRow = (): Pointer => gtkBuilder.gtk_list_box_get_row_at_index(box, 0);
  for (let row = firstRow(); row; row = firstRow()) {
    if (window) releaseFocus(window, row);
    gtkBuilder.gtk_list_box_remove(box, row);
  }
  for (const row of rows) {
    const label = gtk.gtk_label_new(cString(row));
    gtkBuilder.gtk_label_set_xalign(label, 0);
    gtk.gtk_label_set_ellipsize(label, WidgetEnums.PANGO_ELLIPSIZE_END);
    for (const side of ["start", "end", "top", "bottom"] as const) {
      gtk[`gtk_widget_set_margin_${side}`](label, ROW_MARGIN);
    }
    gtkBuilder.gtk_list_box_append(box, label);
  }
}

function listBoxRows(box: Pointer): Pointer[] {
  const rows: Pointer[] = [];
  const nextRow = (): Pointer => gtkBuilder.gtk_list_box_get_row_at_index(box, rows.length);
  for (let row = nextRow(); row; row = nextRow()) rows.push(row);
  return rows;
}

function textOf(item: Pointer, id: string): string {
  if (isOneOf(item, "GtkStringObject")) return readString(gtkBuilder.gtk_string_object_get_string(item)) ?? "";
  throw invalid(`Cannot read the selection of ${quote(id)} as text: its rows are of the class ${classOf(item)}.`);
}

function noList(action: string, widget: Pointer, id: string): Error {
  return invalid(`Cannot ${action} ${quote(id)}: a ${classOf(widget)} is no list or drop-down.`);
}
