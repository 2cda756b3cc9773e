import { cString, glib, gtk } from "../../../ffi/mod.ts";
import { GtkwinError, invalid, quote } from "../../model/errors.ts";
import { readTextFile, showPath } from "../../model/files.ts";
import { MAX_TEXT_BYTES } from "../../model/options/content.ts";
import { suggestion } from "../../model/suggest.ts";
import { isA } from "../../runtime/c_values.ts";
import { catchComplaint } from "../../runtime/complaints.ts";
import { ErrorSlot } from "../../runtime/gerror.ts";
import { Handle } from "../../runtime/handle.ts";
import { oversize } from "../column.ts";
import { locateFile } from "./files.ts";
import { classHazard, opensPopup, propertyHazard } from "./gtk_crashes.ts";
import { type ObjectElement, readOutline } from "./outline.ts";
import { BuiltWidget, type Widget } from "./widget.ts";

/** The objects that were made from one piece of GtkBuilder XML. Their wrappers end when it does. */
export class Built implements Disposable {
  /** The ids of the widgets that nothing holds, in the order of the XML. */
  readonly roots: readonly string[];
  readonly #builder = new Handle(gtk.gtk_builder_new(), "widget");
  readonly #name: string;
  readonly #wrappers = new Map<string, Widget>();
  readonly #ids = new Map<bigint, string>();

  /** Builds XML or a file of it. Throws `invalid` with the file and line. */
  constructor(source: string | URL) {
    const inline = typeof source === "string" && /^\s*</.test(source);
    this.#name = inline ? "ui" : showPath(source);
    try {
      const objects = this.#build(
        inline ? source.replace(/^\ufeff/, "") : readTextFile(source, "the ui", MAX_TEXT_BYTES),
        inline ? null : source,
      );
      for (const { id, named } of objects) if (named) this.#ids.set(Deno.UnsafePointer.value(this.object(id)), id);
      this.roots = objects.filter(({ id, parent }) => !parent && isFreeWidget(this.object(id))).map(({ id }) => id);
      if (this.roots.length === 0) throw this.#fail(1, "there is no widget to show. Add one, such as a GtkBox");
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  /** The object with an id. Throws `not-found`. */
  object(id: string): Deno.PointerObject {
    const object = gtk.gtk_builder_get_object(this.#builder.pointer, cString(id));
    if (object) return object;
    throw new GtkwinError("not-found", `The ui has no widget ${quote(id)}.${suggestion(id, this.#ids.values())}`);
  }

  /** The id that the author gave an object, if it is one of these. */
  idOf(object: Deno.PointerValue): string | undefined {
    return this.#ids.get(Deno.UnsafePointer.value(object));
  }

  /** The one wrapper of the object with an id. Throws `not-found`. */
  widget(id: string): Widget {
    let wrapper = this.#wrappers.get(id);
    if (!wrapper) {
      const handle = new Handle(glib.g_object_ref(this.object(id)), "widget");
      this.#builder.own(handle);
      wrapper = new BuiltWidget(id, handle, (object) => {
        const other = this.#builder.disposed ? undefined : this.idOf(object);
        return other === undefined ? undefined : this.widget(other);
      });
      this.#wrappers.set(id, wrapper);
    }
    return wrapper;
  }

  [Symbol.dispose](): void {
    this.#builder[Symbol.dispose]();
  }

  #build(text: string, source: string | URL | null): readonly ObjectElement[] {
    const fail = (line: number, problem: string): Error => this.#fail(line, problem);
    // An image is a file or the id of an object, which may come later.
    const ids = new Set(readOutline(text, fail).objects.map(({ id }) => id));
    const { xml, objects } = readOutline(
      text,
      fail,
      (object, property) => locateFile(object, property, { source, ids }, fail),
    );
    const error = new ErrorSlot();
    const add = (builder: Deno.PointerValue): number =>
      gtk.gtk_builder_add_from_string(builder, cString(xml), -1n, error.buffer);
    let tooLarge: string | undefined;
    // Some mistakes show only when a widget is measured or freed, so a copy goes through all of that first.
    const complaint = catchComplaint(() => {
      for (const object of objects) this.#checkClass(object);
      const trial = gtk.gtk_builder_new();
      const made = add(trial) ? objects.map(({ id }) => gtk.gtk_builder_get_object(trial, cString(id))) : [];
      tooLarge = made.filter(isFreeWidget).map(oversize).find(Boolean);
      glib.g_object_unref(trial);
    });
    const problem = error.take() ?? complaint ?? tooLarge ?? (add(this.#builder.pointer) ? null : error.take());
    if (!problem) return objects;
    const [, line, rest] = /^(?:\S*?:|.*? line )(\d+)(?::\d+| char \d+)?:? (.*)/s.exec(problem) ?? [];
    throw line ? this.#fail(Number(line), rest) : this.#fail(lineAbout(problem, objects), problem);
  }

  #checkClass({ className, line, properties }: ObjectElement): void {
    // GtkBuilder finds a class by calling a function of that name, from any library.
    const type = /^Gtk[A-Za-z]+$/.test(className)
      ? gtk.gtk_builder_get_type_from_name(this.#builder.peek, cString(className))
      : 0n;
    if (!type) throw this.#fail(line, `GTK has no class ${quote(className)}`);
    const hazard = classHazard(type, className, properties.map(({ name }) => name));
    if (hazard) throw this.#fail(line, `${className} ${hazard}`);
    for (const { name, text, line } of properties) {
      const opens = opensPopup(type, name) && !/^(0|f|n)/i.test(text);
      const reason = opens ? "a popover cannot start open" : propertyHazard(type, name);
      if (reason) throw this.#fail(line, `${name} cannot be set here: ${reason}`);
    }
  }

  #fail(line: number | undefined, problem: string): Error {
    return invalid(`${this.#name}${line ? `:${line}` : ""}: ${problem.trim().replace(/[.:]$/, "")}.`);
  }
}

function isFreeWidget(object: Deno.PointerValue): boolean {
  return isA(object, gtk.gtk_widget_get_type()) && !isA(object, gtk.gtk_native_get_type()) &&
    !gtk.gtk_widget_get_parent(object);
}

// A warning has no line, but mostly names the property and value, or the class, that it is about.
function lineAbout(complaint: string, objects: readonly ObjectElement[]): number | undefined {
  const words = new Set(complaint.split(/[^\w-]+/));
  const properties = objects.flatMap(({ properties }) => properties).filter(({ name }) => words.has(name));
  const property = properties.find(({ text }) => text && complaint.includes(text)) ?? properties[0];
  return (property ?? objects.find(({ className }) => words.has(className)))?.line;
}
