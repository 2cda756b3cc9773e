import { bind, cString, FundamentalType, glib, gtk, readString, structs, type Symbols } from "../../ffi/mod.ts";
import { gtkBuilderTable } from "../../ffi/tables/gtk_builder.ts";
import type { PlainValue } from "../model/options/content.ts";
import { isA, view } from "../runtime/c_values.ts";
import { conversionOf, Value } from "./values.ts";

// Helpers that work on any GObject, through the names of its class and its properties.

type Pointer = Deno.PointerValue;

/** The functions that only a `ui`, a question or a vector image needs. */
export const gtkBuilder: Symbols<typeof gtkBuilderTable> = bind(gtkBuilderTable);

/** The `GType` of an object. */
export function typeOf(object: Pointer): bigint {
  // An instance starts with a pointer to its class, and a class starts with its `GType`.
  return view(view(object).getPointer(0)).getBigUint64(0);
}

/**
 * Whether an object is an instance of any of the named classes. A class that GObject has not registered matches
 * nothing.
 */
export function isOneOf(object: Pointer, ...classNames: string[]): boolean {
  return object !== null && classNames.some((name) => {
    const type = gtkBuilder.g_type_from_name(cString(name));
    return type !== 0n && isA(object, type);
  });
}

/** The name of an object's class. */
export function classOf(object: Pointer): string {
  return readString(glib.g_type_name_from_instance(object)) ?? "";
}

/** The type of a property, or `undefined` if the object has none of this name. */
export function propertyType(object: Pointer, name: string): bigint | undefined {
  const spec = glib.g_object_class_find_property(view(object).getPointer(0), cString(name));
  return spec ? view(spec).getBigUint64(structs.GParamSpec.fields.value_type) : undefined;
}

/** Reads a property that the caller knows to exist and to have a JavaScript form. */
export function plainProperty(object: Pointer, name: string): PlainValue {
  const type = propertyType(object, name) ?? FundamentalType.G_TYPE_STRING;
  using value = new Value(type);
  glib.g_object_get_property(object, cString(name), value.pointer);
  return conversionOf(type)?.read(value.pointer) ?? null;
}

/**
 * The object in a property, or `null` if there is none or no such property. The caller gets no reference of its own.
 */
export function objectProperty(object: Pointer, name: string): Pointer {
  const type = propertyType(object, name);
  if (type === undefined || !glib.g_type_is_a(type, FundamentalType.G_TYPE_OBJECT)) return null;
  using value = new Value(type);
  glib.g_object_get_property(object, cString(name), value.pointer);
  return view(value.pointer).getPointer(structs.GValue.fields.data);
}

/** Sets an object property, or clears it with `null`. */
export function setObjectProperty(object: Pointer, name: string, held: Pointer): void {
  using value = new Value(propertyType(object, name) ?? FundamentalType.G_TYPE_OBJECT);
  gtkBuilder.g_value_set_object(value.pointer, held);
  glib.g_object_set_property(object, cString(name), value.pointer);
}

/** The first widget in a widget, itself included, that is of one of some classes. */
export function findInside(widget: Pointer, ...classNames: string[]): Pointer {
  if (isOneOf(widget, ...classNames)) return widget;
  for (let child = gtk.gtk_widget_get_first_child(widget); child; child = gtk.gtk_widget_get_next_sibling(child)) {
    const found = findInside(child, ...classNames);
    if (found) return found;
  }
  return null;
}
