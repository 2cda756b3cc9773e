import { element, everyElement, type Fail, type XmlElement } from "./xml.ts";

// Lists the objects in GtkBuilder XML, and removes whatever would make GTK call a C function by name. Needs no display.

/** An object that some XML makes: an `<object>`, a `<template>` or a menu. */
export interface ObjectElement {
  readonly source: XmlElement;
  readonly className: string;
  readonly id: string;
  /** Whether the id is the author's, and not one that was added. */
  readonly named: boolean;
  /** Whether it is an internal child: a part that its parent creates, and that the XML only refers to. */
  readonly internal: boolean;
  readonly line: number;
  readonly parent: ObjectElement | undefined;
  /** Its `<property>` elements, with dashes in their names. */
  readonly properties: { name: string; text: string; line: number; source: XmlElement }[];
  /** Its `<signal>` elements, which are no longer in the XML. */
  readonly signals: { name: string; handler: string; after: boolean; line: number }[];
}

/** The objects in some XML, which now has an id on each of them. */
export interface Outline {
  readonly objects: readonly ObjectElement[];
  /** The line of the first `<closure>`, whose binding is no longer in the XML. */
  readonly closureLine: number | undefined;
}

/**
 * The deepest nesting of objects. GTK measures and draws recursively on JavaScript's stack, in up to exponential time.
 */
export const MAX_DEPTH = 64;
/** The most objects in a window's ui. */
export const MAX_OBJECTS = 10_000;
/** The reason given for refusing a `<closure>`. */
export const NO_CLOSURES =
  "gtkwin refuses <closure>, which names a C function of its program. Bind to a <lookup>, or set the property from code";

const MENUS = ["menu", "section", "submenu", "link"];

/** Whether a property makes the object that it names a part of its owner. Most other properties only refer to one. */
export function holdsObject(property: string): boolean {
  return /(^|-)(child|model|popover|paintable|content)$|^(label|title|start|end|center)-widget$/.test(property);
}

/**
 * Lists the objects in an `<interface>`. It also changes the XML: each object gets an id, and `<signal>` elements and
 * bindings with a `<closure>` are removed. Throws what `fail` makes.
 */
export function readOutline(root: XmlElement, fail: Fail): Outline {
  const objects: ObjectElement[] = [];
  let closureLine: number | undefined;
  // Returns whether the element stays in the XML.
  const visit = (each: XmlElement, owner: ObjectElement | undefined, internal = false): boolean => {
    const { tag, attributes, line } = each;
    if (attributes.has("type-func")) {
      throw fail(line, "gtkwin refuses type-func, which names a C function. Give a class");
    }
    if (tag === "closure") throw fail(line, NO_CLOSURES);
    if (tag === "binding" && everyElement(each).some(({ tag }) => tag === "closure")) {
      closureLine ??= line;
      return false;
    }
    if (tag === "signal") {
      const name = attributes.get("name");
      const handler = attributes.get("handler");
      if (!name || !handler || !owner) throw fail(line, "a <signal> needs a name, a handler and an object to be in");
      owner.signals.push({ name, handler, after: isTrue(attributes.get("after")), line });
      return false;
    }
    if (tag === "property") {
      const name = attributes.get("name")?.replaceAll("_", "-") ?? "";
      owner?.properties.push({ name, text: each.text.trim(), line, source: each });
    }
    const isObject = tag === "object" || tag === "template" || (MENUS.includes(tag) && attributes.has("id"));
    const object = isObject ? { ...describe(each, owner, objects.length), internal } : undefined;
    if (object) objects.push(object);
    if (objects.length > MAX_OBJECTS) throw fail(line, `there are too many objects: the limit is ${MAX_OBJECTS}`);
    each.children = each.children.filter((child) => visit(child, object ?? owner, attributes.has("internal-child")));
    return true;
  };
  visit(root, undefined);
  checkNesting(objects, fail);
  return { objects, closureLine };
}

/** Turns a `<template>` into an object of the class that it derives from, with its own class for an id. */
export function flattenTemplate(root: XmlElement): string | undefined {
  const at = root.children.findIndex(({ tag }) => tag === "template");
  if (at < 0) return undefined;
  const { attributes, children, line, endLine } = root.children[at];
  const name = attributes.get("class") ?? "";
  const parent = attributes.get("parent") ?? name;
  // GtkWidget is abstract, and GtkBox is the nearest class that can be instantiated.
  const className = parent === "GtkWidget" ? "GtkBox" : parent;
  root.children[at] = { ...element("object", { class: className, id: name }, children, line), endLine };
  for (const each of everyElement(root)) {
    const isTyped = each.tag === "lookup" || each.tag === "constant";
    if (isTyped && each.attributes.get("type") === name) each.attributes.set("type", className);
  }
  return name;
}

/** Whether GtkBuilder reads a text as true. */
export function isTrue(text = ""): boolean {
  return /^[1ty]/i.test(text);
}

/** The top-level object that contains an object, which may be the object itself. */
export function outermost(object: ObjectElement): ObjectElement {
  return object.parent ? outermost(object.parent) : object;
}

function describe(
  source: XmlElement,
  parent: ObjectElement | undefined,
  count: number,
): Omit<ObjectElement, "internal"> {
  const { tag, attributes, line } = source;
  const className = MENUS.includes(tag) ? "GMenu" : attributes.get("class") ?? "";
  const named = attributes.has("id");
  if (!named && tag === "object") attributes.set("id", `gtkwin-object-${count}`);
  return { source, className, id: attributes.get("id") ?? className, named, line, parent, properties: [], signals: [] };
}

function checkNesting(objects: readonly ObjectElement[], fail: Fail): void {
  const byId = new Map(objects.map((object) => [object.id, object]));
  const holders = new Map(objects.map((object) => [object, object.parent ? [object.parent] : []]));
  for (const object of objects) {
    for (const { name, text } of object.properties) {
      const held = holdsObject(name) ? byId.get(text) : undefined;
      if (held) holders.get(held)?.push(object);
    }
  }
  // A depth of 0 marks an object whose depth is being worked out, so meeting it again means a cycle.
  const depths = new Map<ObjectElement, number>();
  const depthOf = (object: ObjectElement, steps: number): number => {
    if (depths.get(object) === 0) throw fail(object.line, `this ${object.className} is inside itself`);
    if (!depths.has(object) && steps <= MAX_DEPTH) {
      depths.set(object, 0);
      depths.set(object, 1 + Math.max(0, ...holders.get(object)?.map((holder) => depthOf(holder, steps + 1)) ?? []));
    }
    const depth = depths.get(object) ?? Infinity;
    if (depth > MAX_DEPTH) throw fail(object.line, `objects are nested too deeply: the limit is ${MAX_DEPTH}`);
    return depth;
  };
  for (const object of objects) depthOf(object, 1);
}
