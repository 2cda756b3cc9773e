import { glib, gtk } from "../../../ffi/mod.ts";
import { GtkwinError, invalid, quote } from "../../model/errors.ts";
import type { ContentEvents } from "../../model/events.ts";
import { suggestion } from "../../model/suggest.ts";
import { isA } from "../../runtime/c_values.ts";
import { undiverted } from "../../runtime/complaints.ts";
import { Handle } from "../../runtime/handle.ts";
import type { Emission } from "../../runtime/signals.ts";
import { contains } from "../column.ts";
import { heldObject, isOneOf, plainProperty, typeOf } from "../objects.ts";
import { Blueprint, type RowTemplate } from "./blueprint.ts";
import { build, buildRow, endWindow, isFreeWidget } from "./builder.ts";
import { MAX_DEPTH, MAX_OBJECTS, NO_CLOSURES, type ObjectElement, outermost } from "./outline.ts";
import { hasSignal, plainArguments } from "./widget_signals.ts";

type Pointer = Deno.PointerValue;

/** One object of a ui. What its handle owns ends with it. */
export interface Entry {
  readonly element: ObjectElement;
  readonly handle: Handle;
}

/** The objects of a window's ui: those of its XML, and of each piece that was added since. */
export class Built implements Disposable {
  /** Told of each signal that the XML gives a handler. */
  onSignal: (event: ContentEvents["signal"]) => void = () => {};
  readonly blueprint: Blueprint;
  /** The top-level window that is adopted, if one is. */
  readonly window: Entry | undefined;
  /** The top-level widgets that nothing holds, in the order of the XML. */
  readonly roots: readonly Entry[];
  readonly #entries = new Map<bigint, Entry>();
  readonly #named = new Map<string, Entry>();

  /** Builds XML or a file of it. Throws `invalid` with the file and line. */
  constructor(source: string | URL) {
    const blueprint = this.blueprint = new Blueprint(source);
    try {
      const topLevel = this.#take(blueprint, build(blueprint)).filter(({ element }) => !element.parent);
      const shown = this.#chooseShown(topLevel);
      if (!shown) throw blueprint.fail(1, "there is no widget to show. Add one, such as a GtkBox");
      const free = topLevel.filter(({ handle }) => isFreeWidget(handle.peek));
      this.window = free.includes(shown) ? undefined : shown;
      this.roots = this.window ? free : [...new Set([shown, ...free])];
      // Such rows cannot be filled, which does not matter in a list that is not shown.
      const isUnseen = (object: ObjectElement): boolean =>
        free.some((each) => each !== shown && each.element === object);
      refuseClosures(blueprint, ({ factory }) => !isUnseen(outermost(factory)));
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  /** The object with an id, if there is one. */
  find(id: string): Entry | undefined {
    return this.#named.get(id);
  }

  /** The same, or throws `not-found`. */
  entry(id: string): Entry {
    const entry = this.find(id);
    if (entry) return entry;
    throw new GtkwinError("not-found", `The ui has no widget ${quote(id)}.${suggestion(id, this.#named.keys())}`);
  }

  /** The id that the author gave an object, if it is one of these. */
  idOf(object: Pointer): string | undefined {
    const element = this.#entries.get(Deno.UnsafePointer.value(object))?.element;
    return element?.named ? element.id : undefined;
  }

  /** Whether an object is one of these. */
  has(object: Pointer): boolean {
    return this.#entries.has(Deno.UnsafePointer.value(object));
  }

  /** The objects that the XML has directly in one. */
  childrenOf(entry: Entry): Entry[] {
    return [...this.#entries.values()].filter(({ element }) => element.parent === entry.element);
  }

  /** Builds a piece of XML under a widget, all of it or none. Throws `invalid`. */
  add(parent: Pointer, source: string | URL, check: (piece: Blueprint) => void): Blueprint {
    const piece = new Blueprint(source, new Set(this.#named.keys()));
    const taken = piece.objects.find(({ id, named }) => named && this.#named.has(id));
    if (taken) throw piece.fail(taken.line, `the ui has an object ${quote(taken.id)} already`);
    if (this.#entries.size + piece.objects.length > MAX_OBJECTS) {
      throw piece.fail(undefined, `the ui would have too many objects: the limit is ${MAX_OBJECTS}`);
    }
    const window = piece.objects.find((object) => piece.is(object, gtk.gtk_window_get_type()));
    if (window) throw piece.fail(window.line, "a window cannot go under a widget");
    const ancestors = (widget: Pointer): number => widget ? 1 + ancestors(gtk.gtk_widget_get_parent(widget)) : 0;
    if (ancestors(parent) > MAX_DEPTH) throw invalid(`Cannot add to a widget that is nested over ${MAX_DEPTH} deep.`);
    refuseClosures(piece, () => true);
    check(piece);
    const words = piece.elements().flatMap(({ text, attributes }) => [text.trim(), ...attributes.values()]);
    const outside = new Map(
      words.flatMap((word) => this.#named.has(word) ? [[word, this.entry(word).handle.peek]] : []),
    );
    const entries = this.#take(piece, build(piece, { parent, outside }));
    // A helper that came with the piece goes with the last of its widgets.
    const [widgets, helpers] = [true, false].map((wanted) =>
      entries.filter(({ element, handle }) => !element.parent && isA(handle.peek, gtk.gtk_widget_get_type()) === wanted)
    );
    const tidy = (): void => void (widgets.every(({ handle }) => handle.disposed) && this.#end(helpers));
    for (const { handle } of widgets) handle.own({ [Symbol.dispose]: tidy });
    return piece;
  }

  /** Ends the entry of a widget, and of all that is in it. */
  forget(widget: Pointer): void {
    const isInside = ({ handle }: Entry): boolean =>
      isA(handle.peek, gtk.gtk_widget_get_type()) && contains(widget, handle.peek);
    this.#end([...this.#entries.values()].filter(isInside));
  }

  [Symbol.dispose](): void {
    this.#end([...this.#entries.values()]);
  }

  #end(some: readonly Entry[]): void {
    const elements = new Set(some.map(({ element }) => element));
    const isGoing = (element?: ObjectElement): boolean =>
      !!element && (elements.has(element) || isGoing(element.parent));
    const going = [...this.#entries].filter(([, { element }]) => isGoing(element));
    for (const [address, { element }] of going) {
      this.#entries.delete(address);
      if (element.named) this.#named.delete(element.id);
    }
    // Innermost first, so that no listener is left when a container lets go of its children.
    for (const [, { handle }] of going.toReversed()) handle[Symbol.dispose]();
  }

  #take(blueprint: Blueprint, made: readonly Pointer[]): Entry[] {
    const entries = blueprint.objects.flatMap((element, at) => {
      const address = Deno.UnsafePointer.value(made[at]);
      // An internal child can be named twice.
      if (this.#entries.has(address)) glib.g_object_unref(made[at]);
      if (!made[at] || this.#entries.has(address)) return [];
      const entry = { element, handle: new Handle(made[at], "widget", endWindow) };
      this.#entries.set(address, entry);
      if (element.named) this.#named.set(element.id, entry);
      return entry;
    });
    for (const { element, handle } of entries) this.connect(element, handle);
    for (const template of blueprint.rowTemplates) {
      const factory = entries.find(({ element }) => element === template.factory)?.handle;
      if (factory && isOneOf(factory.peek, "GtkSignalListItemFactory")) this.#buildRows(factory, template);
    }
    return entries;
  }

  /** Has those signals of an element that an object has passed on, until the result is disposed. */
  connect({ signals, id, named }: ObjectElement, handle: Handle, row: Pointer = null): Disposable {
    const connections = new DisposableStack();
    for (const { name, handler, after } of signals.filter(({ name }) => hasSignal(typeOf(handle.peek), name))) {
      const pass = (emission: Emission): void => {
        const args = plainArguments(emission, (object) => this.idOf(object));
        const position = row && plainProperty(row, "position") as number;
        undiverted(() => this.onSignal({ handler, signal: name, widget: named ? id : null, row: position, args }));
      };
      connections.use(handle.connect(name, pass, after));
    }
    return connections;
  }

  #buildRows(factory: Handle, template: RowTemplate): void {
    const rows = new Map<bigint, Disposable>();
    factory.connect("setup", (emission) => {
      const [row, handles] = [emission.pointer(1), new DisposableStack()];
      buildRow(template, row).forEach((object, at) => {
        if (object) this.connect(template.objects[at], handles.use(new Handle(object, "widget")), row);
      });
      rows.set(Deno.UnsafePointer.value(row), factory.own(handles));
    });
    factory.connect("teardown", (emission) => {
      const address = Deno.UnsafePointer.value(emission.pointer(1));
      rows.get(address)?.[Symbol.dispose]();
      rows.delete(address);
    });
  }

  // A file often has dialogs and spare widgets beside what it is about, in any order.
  #chooseShown(topLevel: readonly Entry[]): Entry | undefined {
    const usable = topLevel.filter(({ handle }) => isFreeWidget(handle.peek) || isOneOf(handle.peek, "GtkWindow"));
    const isMain = ({ element }: Entry): boolean => /^(Gtk|Adw)(Application)?Window$/.test(element.className);
    return usable.find(({ element }) => element.id === this.blueprint.templateId) ??
      usable.find((each) => isMain(each) && !heldObject(each.handle.peek, "transient-for")) ?? usable[0];
  }
}

function refuseClosures(blueprint: Blueprint, matters: (template: RowTemplate) => boolean): void {
  const line = blueprint.rowTemplates.find((each) => each.closureLine && matters(each))?.closureLine;
  if (line) throw blueprint.fail(line, NO_CLOSURES);
}
