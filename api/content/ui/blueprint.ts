import { glib, gtk } from "../../../ffi/mod.ts";
import { invalid, quote } from "../../model/errors.ts";
import { readTextFile, showPath } from "../../model/files.ts";
import { MAX_TEXT_BYTES } from "../../model/options/content.ts";
import { Handle } from "../../runtime/handle.ts";
import { findClass } from "./classes.ts";
import { locateFile } from "./files.ts";
import { classHazard, isWindow, opensPopup, propertyHazard } from "./gtk_crashes.ts";
import { flattenTemplate, isTrue, NO_CLOSURES, type ObjectElement, readOutline } from "./outline.ts";
import { hasSignal } from "./widget_signals.ts";
import { element, everyElement, type Fail, formatXml, parseXml, type XmlElement } from "./xml.ts";

/** What a list factory makes for each row. */
export interface RowTemplate {
  /** The `GtkBuilderListItemFactory`. */
  readonly factory: ObjectElement;
  readonly xml: string;
  /** The first is the `<template>`. */
  readonly objects: readonly ObjectElement[];
  readonly root: XmlElement;
  readonly closureLine: number | undefined;
}

const MAX_TEMPLATE_DEPTH = 4;

/** A piece of GtkBuilder XML that has been checked and made safe to build. */
export class Blueprint {
  /** The `<interface>`. */
  readonly root: XmlElement;
  readonly objects: readonly ObjectElement[];
  /** The id of the object that replaced the `<template>`, if the XML had one. */
  readonly templateId: string | undefined;
  readonly rowTemplates: RowTemplate[] = [];
  readonly #name: string;
  readonly #file: string | URL | null;
  readonly #types = new Map<string, bigint>();

  /** Reads XML or a file of it. A piece to be added needs no `<interface>`. Throws `invalid` with the file and line. */
  constructor(source: string | URL, outsideIds: ReadonlySet<string> = new Set()) {
    const inline = typeof source === "string" && /^\s*</.test(source);
    this.#name = inline ? "ui" : showPath(source);
    this.#file = inline ? null : source;
    const text = inline ? source.replace(/^\ufeff/, "") : readTextFile(source, "the ui", MAX_TEXT_BYTES);
    const found = parseXml(text.replace(/\r\n?/g, "\n"), this.fail);
    this.root = found.length === 1 && found[0].tag === "interface" ? found[0] : element("interface", {}, found);
    this.templateId = flattenTemplate(this.root);
    const { objects, closureLine } = readOutline(this.root, this.fail);
    if (closureLine) throw this.fail(closureLine, NO_CLOSURES);
    this.objects = objects;
    this.#check(objects, outsideIds, 0);
  }

  /** Makes the error for a line. */
  readonly fail: Fail = (line, problem) =>
    invalid(`${this.#name}${line ? `:${line}` : ""}: ${problem.trim().replace(/[.:]$/, "")}.`);

  /** Whether an object is of a type. */
  is({ className }: ObjectElement, type: bigint): boolean {
    return glib.g_type_is_a(this.#types.get(className) ?? 0n, type) !== 0;
  }

  /** Every XML element, including those of the row templates. */
  elements(): XmlElement[] {
    return [this.root, ...this.rowTemplates.map(({ root }) => root)].flatMap((root) => everyElement(root));
  }

  /** Turns an error or warning of GTK's into our error, with the line of the XML if that can be found. */
  failure(problem: string): Error {
    // Finds the line in messages that start like "<input>:3:5 ", "<GtkListItem template>:3:5 " or "Error on line 3 char
    // 5: ".
    const [, line, rest] = /^(?:.*? template>:|\S*?:|.*? line )(\d+)(?::\d+| char \d+)?:? (.*)/s.exec(problem) ?? [];
    if (line) return this.fail(Number(line), rest);
    // GTK's warnings give no line, but most name the property and value, or the class. Look those up in the XML.
    const words = new Set(problem.split(/[^\w-]+/));
    const objects = [this, ...this.rowTemplates].flatMap(({ objects }) => objects);
    const properties = objects.flatMap(({ properties }) => properties).filter(({ name }) => words.has(name));
    const property = properties.find(({ text }) => text && problem.includes(text)) ?? properties[0];
    return this.fail((property ?? objects.find(({ className }) => words.has(className)))?.line, problem);
  }

  // `depth` is the number of row templates that the objects are inside.
  #check(objects: readonly ObjectElement[], outsideIds: ReadonlySet<string>, depth: number): void {
    // An image property holds a file name or the id of an object, which may come later in the XML.
    const ids = new Set([...outsideIds, ...objects.map(({ id }) => id)]);
    using builder = new Handle(gtk.gtk_builder_new(), "widget");
    for (const object of objects) {
      const { className, line } = object;
      const type = this.#types.getOrInsertComputed(
        className,
        () => findClass(className, builder.peek, line, this.fail),
      );
      this.#checkClass(object, type, depth);
      this.#checkProperties(object, type, { ids, depth });
      this.#checkSignalsAndBindings(object, type);
    }
  }

  #checkClass(object: ObjectElement, type: bigint, depth: number): void {
    const { className, line, properties } = object;
    const hazard = classHazard(type, className, properties.map(({ name }) => name));
    if (hazard) throw this.fail(line, `gtkwin refuses this ${className}: it ${hazard}`);
    const isOutsideButton = className === "AdwButtonContent" && !object.parent?.className.endsWith("Button");
    if (isOutsideButton) {
      throw this.fail(line, "gtkwin refuses an AdwButtonContent that is not in a button: libadwaita fails on it");
    }
    if (depth > 0 && isWindow(type)) throw this.fail(line, "gtkwin refuses a window in a row: nothing would end it");
  }

  // Also changes the XML: file names become absolute, row templates are read, and a window loses `visible`.
  #checkProperties(object: ObjectElement, type: bigint, { ids, depth }: { ids: Set<string>; depth: number }): void {
    const { className, source, properties } = object;
    for (const property of properties) {
      const { name, text } = property;
      const file = locateFile(object, property, { source: this.#file, ids });
      const opens = opensPopup(type, name) && (isTrue(text) || property.source.attributes.has("bind-source"));
      const reason = propertyHazard(type, name) ?? (opens ? "a popover cannot start open" : undefined);
      if (file?.problem) this.#dropMissingFile(object, property.source, file.problem);
      else if (file) property.source.text = file.text;
      else if (name === "bytes" && className === "GtkBuilderListItemFactory") {
        this.#readRows(object, property.source, depth + 1);
      } else if (name === "visible" && isWindow(type)) drop(source, property.source);
      else if (reason) throw this.fail(property.line, `gtkwin refuses ${name} here: ${reason}`);
    }
  }

  #checkSignalsAndBindings({ className, source, signals }: ObjectElement, type: bigint): void {
    const unknown = signals.find(({ name }) => !hasSignal(type, name));
    if (unknown) throw this.fail(unknown.line, `${className} has no signal ${quote(unknown.name)}`);
    for (const binding of source.children.filter(({ tag }) => tag === "binding")) {
      const name = binding.attributes.get("name") ?? "";
      const reason = propertyHazard(type, name) ?? (opensPopup(type, name) ? "it could open a popover" : undefined);
      if (reason) throw this.fail(binding.line, `gtkwin refuses to bind ${name} here: ${reason}`);
    }
  }

  // A file with a window or template usually comes from a program whose pictures are installed elsewhere. There a
  // missing picture is only a warning, and a GtkImage shows the "image-missing" icon. In other files it is an error.
  #dropMissingFile({ className, source }: ObjectElement, property: XmlElement, problem: string): void {
    const error = this.fail(property.line, problem);
    const hasWindow = this.objects.some(({ parent, className }) =>
      !parent && /Window$|Dialog$/.test(className) && className !== "GtkScrolledWindow"
    );
    if (!hasWindow && this.templateId === undefined) throw error;
    console.warn(`gtkwin: warning: ${error.message}`);
    drop(source, property);
    if (className !== "GtkImage") return;
    source.children.push({ ...element("property", { name: "icon-name" }, [], source.endLine), text: "image-missing" });
  }

  #readRows(factory: ObjectElement, bytes: XmlElement, depth: number): void {
    if (depth > MAX_TEMPLATE_DEPTH) {
      throw this.fail(bytes.line, `lists are nested too deeply: the limit is ${MAX_TEMPLATE_DEPTH}`);
    }
    const [root] = parseXml(bytes.text, this.fail, bytes.line);
    const { objects, closureLine } = readOutline(root ?? bytes, this.fail);
    if (objects[0]?.source.tag !== "template") {
      throw this.fail(bytes.line, "a list factory's bytes must hold a <template>");
    }
    this.#check(objects, new Set(), depth);
    const xml = formatXml(root);
    bytes.text = xml;
    this.rowTemplates.push({ factory, xml, objects, root, closureLine });
    if (!objects.some(({ signals }) => signals.length > 0)) return;
    if (depth > 1) throw this.fail(bytes.line, "gtkwin refuses <signal> in a list inside a row: it cannot reach those");
    // A GtkBuilderListItemFactory gives no access to a row's objects, so their signals could not be connected. Replace
    // it with a signal factory, whose rows `Built` makes.
    factory.source.attributes.set("class", "GtkSignalListItemFactory");
    factory.source.children = [];
  }
}

function drop(parent: XmlElement, child: XmlElement): void {
  parent.children = parent.children.filter((each) => each !== child);
}
