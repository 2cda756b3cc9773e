import { cString, glib, gtk, structs } from "../../../ffi/mod.ts";
import { view } from "../../runtime/c_values.ts";
import { Handle } from "../../runtime/handle.ts";
import { gtkBuilder } from "../objects.ts";
import type { Blueprint } from "./blueprint.ts";
import { element, type XmlElement } from "./xml.ts";

// A piece is XML that `Widget.add` puts under an existing widget. GtkBuilder can extend an existing object, but not
// with a child of the same class, such as a box in a box. So a piece is first tried under a stand-in of the parent's
// class, then built with no parent, and then attached through the parent's GtkBuildable interface, as GtkBuilder itself
// does.

type Pointer = Deno.PointerValue;

/** What a piece of XML adds to its parent. */
export interface PieceChild {
  /** The top-level element: the object, or a `<child>` around it. */
  top: XmlElement;
  object: XmlElement;
}

const ADD_CHILD = { parameters: ["pointer", "pointer", "pointer", "buffer"], result: "void" } as const;

/** The widgets and `<child>` elements at the top of a piece. */
export function childrenIn(piece: Blueprint): PieceChild[] {
  return piece.root.children.flatMap((top) => {
    const object = top.tag === "child" ? top.children.find(({ tag }) => tag === "object") : top;
    const described = piece.objects.find(({ source }) => source === object);
    if (described?.internal) throw piece.fail(top.line, "an internal child cannot be added");
    const isChild = described && (top.tag === "child" || piece.is(described, gtk.gtk_widget_get_type()));
    return object && isChild ? [{ top, object }] : [];
  });
}

/** A piece with its children under a new object of a class. */
export function underStandIn(root: XmlElement, children: readonly PieceChild[], className: string): XmlElement {
  const wrapped = children.map(({ top }) => top.tag === "child" ? top : element("child", {}, [top], top.line));
  return { ...root, children: [...helpersOf(root, children), element("object", { class: className }, wrapped)] };
}

/** A piece with its children at the top level, and without their `<layout>` elements, which need a parent. */
export function standingFree(root: XmlElement, children: readonly PieceChild[]): XmlElement {
  const free = children.map(({ object }) => ({
    ...object,
    children: object.children.filter(({ tag }) => tag !== "layout"),
  }));
  return { ...root, children: [...helpersOf(root, children), ...free] };
}

/** Gives a parent a child that has been tried under a stand-in. */
export function attach(parent: Pointer, made: Pointer, { top, object }: PieceChild): void {
  using builder = new Handle(gtk.gtk_builder_new(), "widget");
  const buildable = gtkBuilder.g_type_interface_peek(view(parent).getPointer(0), gtkBuilder.gtk_buildable_get_type());
  const addChild = view(buildable).getPointer(structs.GtkBuildableIface.fields.add_child);
  const type = top === object ? null : top.attributes.get("type") ?? null;
  const callable = new Deno.UnsafeFnPointer(addChild as Deno.PointerObject<typeof ADD_CHILD>, ADD_CHILD);
  callable.call(parent, builder.peek, made, cString(type));
  applyLayout(builder.peek, made, object);
}

// Sets the properties in a child's <layout> elements, such as its row and column in a grid.
function applyLayout(builder: Pointer, made: Pointer, object: XmlElement): void {
  const properties = object.children.filter(({ tag }) => tag === "layout").flatMap(({ children }) => children);
  for (const { attributes, text } of properties) {
    const manager = gtkBuilder.gtk_widget_get_layout_manager(gtk.gtk_widget_get_parent(made));
    const place = gtkBuilder.gtk_layout_manager_get_layout_child(manager, made);
    const name = cString(attributes.get("name") ?? "");
    const spec = glib.g_object_class_find_property(view(place).getPointer(0), name);
    const value = glib.g_malloc0(BigInt(structs.GValue.size));
    if (spec && gtkBuilder.gtk_builder_value_from_string(builder, spec, cString(text), value, null)) {
      glib.g_object_set_property(place, name, value);
      glib.g_value_unset(value);
    }
    glib.g_free(value);
  }
}

function helpersOf(root: XmlElement, children: readonly PieceChild[]): XmlElement[] {
  return root.children.filter((each) => !children.some(({ top }) => top === each));
}
