import { gtk } from "../../../ffi/mod.ts";
import { gtkBuilder, isOneOf, objectProperty, setObjectProperty } from "../objects.ts";

// GTK 4 has no common function that removes a widget from its parent: each container class has its own.

type Pointer = Deno.PointerValue;
type Remove = (parent: Pointer, child: Pointer) => void;

const CHILD_PROPERTIES = [
  ...["child", "content", "start-child", "end-child", "popover"],
  ...["start-widget", "center-widget", "end-widget", "label-widget", "title-widget"],
];
/** For each container class: its remove function, and how many internal widgets may lie between it and a child. */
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
  /** The widget to remove, or the row or viewport that GTK has wrapped it in. */
  leaving: Pointer;
  run(): void;
}

/**
 * How to remove a widget from its nearest ancestor that is in the ui's XML, or `undefined` if that is not possible.
 * `isOurs` tells the ui's widgets from the internal ones that GTK creates.
 */
export function removalOf(widget: Pointer, isOurs: (widget: Pointer) => boolean): Removal | undefined {
  const { equals } = Deno.UnsafePointer;
  let holder = gtk.gtk_widget_get_parent(widget);
  let between = 0;
  const isWrapped = isOneOf(holder, "GtkListBoxRow", "GtkFlowBoxChild", "GtkViewport") && !isOurs(holder);
  const leaving = isWrapped ? holder : widget;
  holder = gtk.gtk_widget_get_parent(leaving);
  while (holder && !isOurs(holder)) {
    holder = gtk.gtk_widget_get_parent(holder);
    between++;
  }
  if (!holder) return undefined;
  const parent = holder;
  const property = CHILD_PROPERTIES.find((name) => equals(objectProperty(parent, name), leaving));
  if (property) return { leaving, run: () => setObjectProperty(parent, property, null) };
  const [, remove] =
    REMOVERS.find(([className, , mostBetween]) => isOneOf(parent, className) && between <= mostBetween) ?? [];
  // A notebook's child that is no page, such as a tab's label, cannot be removed as one.
  const isTab = isOneOf(parent, "GtkNotebook") && gtkBuilder.gtk_notebook_page_num(parent, leaving) < 0;
  return remove && !isTab ? { leaving, run: () => remove(parent, leaving) } : undefined;
}

// Before GTK 4.10, the three children of a GtkCenterBox are not properties.
function removeFromCenterBox(box: Pointer, child: Pointer): void {
  for (const place of ["start", "center", "end"] as const) {
    if (Deno.UnsafePointer.equals(gtkBuilder[`gtk_center_box_get_${place}_widget`](box), child)) {
      gtkBuilder[`gtk_center_box_set_${place}_widget`](box, null);
    }
  }
}
