import { cString, glib, gtk } from "../../../ffi/mod.ts";
import { isA } from "../../runtime/c_values.ts";
import { catchComplaint } from "../../runtime/complaints.ts";
import { ErrorSlot } from "../../runtime/gerror.ts";
import { oversize } from "../column.ts";
import { classOf, gtkBuilder, typeOf } from "../objects.ts";
import type { Blueprint, RowTemplate } from "./blueprint.ts";
import type { ObjectElement } from "./outline.ts";
import { attach, childrenIn, type PieceChild, standingFree, underStandIn } from "./pieces.ts";
import { formatXml } from "./xml.ts";

type Pointer = Deno.PointerValue;

/** Where a piece of XML is added to an existing ui. */
export interface Destination {
  parent: Pointer;
  /** The objects of the existing ui that the piece refers to, by id. */
  outside: ReadonlyMap<string, Pointer>;
}

/** Makes the objects of a blueprint, in their order. The caller gets a reference to each. Throws `invalid`. */
export function build(blueprint: Blueprint, destination?: Destination): Pointer[] {
  const { root, objects } = blueprint;
  const children = destination ? childrenIn(blueprint) : [];
  const problem = trialBuild(blueprint, children, destination);
  if (problem) throw blueprint.failure(problem);
  const real = runBuilder(formatXml(destination ? standingFree(root, children) : root), objects, {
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

// GTK reports some mistakes only when a widget is measured or freed. So build, measure and free a copy first, and
// return the first problem.
function trialBuild(blueprint: Blueprint, children: PieceChild[], destination?: Destination): string | undefined {
  const { root, objects } = blueprint;
  let problem: string | undefined;
  const complaint = catchComplaint(() => {
    const whole = destination ? underStandIn(root, children, classOf(destination.parent)) : root;
    const trial = runBuilder(formatXml(whole), objects, { outside: destination?.outside });
    problem = trial.problem;
    problem ??= blueprint.rowTemplates.map(tryRow).find(Boolean);
    problem ??= trial.made.map(sizeProblem).find(Boolean);
    trial.made.forEach(release);
  });
  return problem ?? complaint;
}

/** Fills a row of a list from its template. The caller gets a reference to each object, the first being the row. */
export function buildRow({ xml, objects }: RowTemplate, row: Pointer): Pointer[] {
  return runBuilder(xml, objects, { parent: row }).made;
}

/**
 * Drops the reference to a built object. A window is also destroyed, because GTK keeps its own reference until then.
 */
export function release(object: Pointer): void {
  if (!object) return;
  endWindow(object);
  glib.g_object_unref(object);
}

/** Destroys an object if it is a window, so that GTK drops its own reference. */
export function endWindow(object: Pointer): void {
  if (isA(object, gtk.gtk_window_get_type())) gtk.gtk_window_destroy(object);
}

/** Whether an object is a widget with no parent, other than a window or popover. */
export function isFreeWidget(object: Pointer): boolean {
  return isA(object, gtk.gtk_widget_get_type()) && !isA(object, gtk.gtk_native_get_type()) &&
    !gtk.gtk_widget_get_parent(object);
}

// Builds XML, and returns a reference to each of `objects`. With `parent`, the XML is a template that extends it.
function runBuilder(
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

// The text of an error if an outermost widget is too large for a window. Measuring it covers the widgets inside.
function sizeProblem(object: Pointer): string | undefined {
  if (isFreeWidget(object)) return oversize(object);
  const isOutermost = isA(object, gtk.gtk_widget_get_type()) && !isA(object, gtk.gtk_native_get_type()) &&
    isA(gtk.gtk_widget_get_parent(object), gtk.gtk_window_get_type());
  return isOutermost ? oversize(object) : undefined;
}

// Builds and frees one row of a list, and returns the first problem.
function tryRow(template: RowTemplate): string | undefined {
  const [{ className }] = template.objects;
  const holder = runBuilder(`<interface><object class="${className}" id="row"/></interface>`, [{ id: "row" }], {});
  const { made, problem } = holder.problem
    ? holder
    : runBuilder(template.xml, template.objects, { parent: holder.made[0] });
  const tooLarge = made.map(sizeProblem).find(Boolean);
  made.forEach(release);
  if (!holder.problem) holder.made.forEach(release);
  return problem ?? tooLarge;
}
