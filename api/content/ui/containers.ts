import { gtk } from "../../../ffi/mod.ts";
import { gtkBuilder, heldObject, holdObject, isOneOf } from "../objects.ts";

// GTK 4 has no one way to take a widget out of its parent.

type Pointer = Deno.PointerValue;
type Remove = (parent: Pointer, child: Pointer) => void;

const CHILD_PROPERTIES = [
  ...["child", "content", "start-child", "end-child", "popover"],
  ...["start-widget", "center-widget", "end-widget", "label-widget", "title-widget"],
];
/** For each class: how it lets go of a child, and how many widgets of its own it may keep in between. */
const REMOVERS: [className: string, remove: Remove, between: number][] = [
  ["GtkHeaderBar", (parent, child) => gtkBuilder.gtk_header_bar_remove(parent, child), 3],
  ["GtkActionBar", (parent, child) => gtkBuilder.gtk_action_bar_remove(parent, child), 3],
  [
    "GtkNotebook",
    (parent, child) => gtkBuilder.gtk_notebook_remove_page(parent, gtkBuilder.gtk_notebook_page_num(parent, child)),
    1,
  ],
  ["GtkFlowBox", (parent, child) => gtkBuilder.gtk_flow_box_remove(parent, child), 0],
  ["GtkListBox", (parent, child) => gtkBuilder.gtk_list_box_remove(parent, child), 0],
  ["GtkStack", (parent, child) => gtkBuilder.gtk_stack_remove(parent, child), 0],
  ["GtkGrid", (parent, child) => gtkBuilder.gtk_grid_remove(parent, child), 0],
  ["GtkFixed", (parent, child) => gtkBuilder.gtk_fixed_remove(parent, child), 0],
  ["GtkOverlay", (parent, child) => gtkBuilder.gtk_overlay_remove_overlay(parent, child), 0],
  ["GtkBox", (parent, child) => gtk.gtk_box_remove(parent, child), 0],
  ["GtkCenterBox", (parent, child) => removeFromCenterBox(parent, child), 0],
];

/** How a widget is taken out of what holds it. */
export interface Removal {
  /** What leaves: the widget, or the row that GTK has made around it. */
  leaving: Pointer;
  run(): void;
}

/**
 * The way to take a widget out of the nearest widget around it that the ui has made, or `undefined` if there is none.
 * `isOurs` tells those from the ones that GTK makes inside its own.
 */
export function removalOf(widget: Pointer, isOurs: (widget: Pointer) => boolean): Removal | undefined {
  const { equals } = Deno.UnsafePointer;
  let holder = gtk.gtk_widget_get_parent(widget);
  let between = 0;
  const isWrapped = isOneOf(holder, "GtkListBoxRow", "GtkFlowBoxChild", "GtkViewport") && !isOurs(holder);
  const leaving = isWrapped ? holder : widget;
  for (holder = gtk.gtk_widget_get_parent(leaving); holder && !isOurs(holder); between++) {
    holder = gtk.gtk_widget_get_parent(holder);
  }
  if (!holder) return undefined;
  const parent = holder;
  const property = CHILD_PROPERTIES.find((name) => equals(heldObject(parent, name), leaving));
  if (property) return { leaving, run: () => holdObject(parent, property, null) };
  const [, remove] = REMOVERS.find(([className, , most]) => isOneOf(parent, className) && between <= most) ?? [];
  const isTab = isOneOf(parent, "GtkNotebook") && gtkBuilder.gtk_notebook_page_num(parent, leaving) < 0;
  return remove && !isTab ? { leaving, run: () => remove(parent, leaving) } : undefined;
}

// Before GTK 4.10 its three places are no properties.
function removeFromCenterBox(box: Pointer, child: Pointer): void {
  for (const place of ["start", "center", "end"] as const) {
    if (Deno.UnsafePointer.equals(gtkBuilder[`gtk_center_box_get_${place}_widget`](box), child)) {
      gtkBuilder[`gtk_center_box_set_${place}_widget`](box, null);
    }
  }
}
