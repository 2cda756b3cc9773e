import { cString, glib, gtk } from "../../../ffi/mod.ts";
import { isA } from "../../runtime/c_values.ts";
import { catchComplaint } from "../../runtime/complaints.ts";
import { ErrorSlot } from "../../runtime/gerror.ts";
import { oversize } from "../column.ts";
import { classOf, gtkBuilder, typeOf } from "../objects.ts";
import type { Blueprint, RowTemplate } from "./blueprint.ts";
import type { ObjectElement } from "./outline.ts";
import { attach, childrenIn, standingFree, underStandIn } from "./pieces.ts";
import { formatXml } from "./xml.ts";

type Pointer = Deno.PointerValue;

/** Where a piece of XML goes in a ui that is there. */
export interface Destination {
  parent: Pointer;
  /** The objects of that ui that the piece names. */
  outside: ReadonlyMap<string, Pointer>;
}

/** Makes the objects of a blueprint, in their order. The caller gets a reference to each. Throws `invalid`. */
export function build(blueprint: Blueprint, destination?: Destination): Pointer[] {
  const { root, objects } = blueprint;
  const children = destination ? childrenIn(blueprint) : [];
  let problem: string | undefined;
  // Some mistakes show only when a widget is measured or freed, so a copy goes through all of that first.
  const complaint = catchComplaint(() => {
    const whole = destination ? underStandIn(root, children, classOf(destination.parent)) : root;
    const trial = run(formatXml(whole), objects, { outside: destination?.outside });
    problem = trial.problem ?? blueprint.rowTemplates.map(tryRow).find(Boolean) ?? trial.made.map(excess).find(Boolean);
    trial.made.forEach(release);
  });
  problem ??= complaint;
  if (problem) throw blueprint.failure(problem);
  const real = run(formatXml(destination ? standingFree(root, children) : root), objects, {
    outside: destination?.outside,
  });
  if (real.problem) {
    real.made.forEach(release);
    throw blueprint.failure(real.problem);
  }
  for (const child of children) {
    const made = real.made[objects.findIndex(({ source }) => source === child.object)];
    if (destination && made) attach(destination.parent, made, child);
  }
  return real.made;
}

/** Fills a row of a list from its template. The caller gets a reference to each object, the first being the row. */
export function buildRow({ xml, objects }: RowTemplate, row: Pointer): Pointer[] {
  return run(xml, objects, { parent: row }).made;
}

/** Lets go of an object that was built. A window is also held by GTK, until it is destroyed. */
export function release(object: Pointer): void {
  if (!object) return;
  endWindow(object);
  glib.g_object_unref(object);
}

/** Has GTK let go of an object, if it is a window. */
export function endWindow(object: Pointer): void {
  if (isA(object, gtk.gtk_window_get_type())) gtk.gtk_window_destroy(object);
}

/** Whether an object is a widget that nothing holds, and that has no surface of its own. */
export function isFreeWidget(object: Pointer): boolean {
  return isA(object, gtk.gtk_widget_get_type()) && !isA(object, gtk.gtk_native_get_type()) &&
    !gtk.gtk_widget_get_parent(object);
}

function run(
  xml: string,
  objects: readonly Pick<ObjectElement, "id">[],
  { parent, outside }: Partial<Destination>,
): { made: Pointer[]; problem: string | undefined } {
  const builder = gtk.gtk_builder_new();
  const error = new ErrorSlot();
  for (const [id, object] of outside ?? []) gtkBuilder.gtk_builder_expose_object(builder, cString(id), object);
  if (parent) {
    gtkBuilder.gtk_builder_set_current_object(builder, parent);
    gtkBuilder.gtk_builder_extend_with_template(builder, parent, typeOf(parent), cString(xml), -1n, error.buffer);
  } else gtk.gtk_builder_add_from_string(builder, cString(xml), -1n, error.buffer);
  const made = objects.map(({ id }) => gtk.gtk_builder_get_object(builder, cString(id)));
  for (const object of made) if (object) glib.g_object_ref(object);
  glib.g_object_unref(builder);
  return { made, problem: error.take() ?? undefined };
}

function excess(object: Pointer): string | undefined {
  if (isFreeWidget(object)) return oversize(object);
  const isOutermost = isA(object, gtk.gtk_widget_get_type()) && !isA(object, gtk.gtk_native_get_type()) &&
    isA(gtk.gtk_widget_get_parent(object), gtk.gtk_window_get_type());
  return isOutermost ? oversize(object) : undefined;
}

function tryRow(template: RowTemplate): string | undefined {
  const [{ className }] = template.objects;
  const holder = run(`<interface><object class="${className}" id="row"/></interface>`, [{ id: "row" }], {});
  const { made, problem } = holder.problem ? holder : run(template.xml, template.objects, { parent: holder.made[0] });
  const tooLarge = made.map(excess).find(Boolean);
  for (const object of made === holder.made ? made : [...made, ...holder.made]) release(object);
  return problem ?? tooLarge;
}
