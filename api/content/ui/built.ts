import { glib, gtk } from "../../../ffi/mod.ts";
import { GtkwinError, invalid, quote } from "../../model/errors.ts";
import type { ContentEvents } from "../../model/events.ts";
import { suggestion } from "../../model/suggest.ts";
import { isA } from "../../runtime/c_values.ts";
import { undiverted } from "../../runtime/complaints.ts";
import { Handle } from "../../runtime/handle.ts";
import type { Emission } from "../../runtime/signals.ts";
import { contains } from "../column.ts";
import { isOneOf, objectProperty, plainProperty, typeOf } from "../objects.ts";
import { Blueprint, type RowTemplate } from "./blueprint.ts";
import { build, buildRow, endWindow, isFreeWidget } from "./builder.ts";
import { holdsObject, MAX_DEPTH, MAX_OBJECTS, NO_CLOSURES, type ObjectElement, outermost } from "./outline.ts";
import { hasSignal, plainArguments } from "./widget_signals.ts";

type Pointer = Deno.PointerValue;

/** One object of a ui. Disposing its handle also disposes whatever the handle owns, such as listeners. */
export interface Entry {
  readonly element: ObjectElement;
  readonly handle: Handle;
}

/** The objects of a window's ui: those of its XML, and of each piece that was added since. */
export class Built implements Disposable {
  /** Called for each signal that has a `<signal>` element in the XML. */
  onSignal: (event: ContentEvents["signal"]) => void = () => {};
  readonly blueprint: Blueprint;
  /** The top-level window of the XML whose widgets and settings our window takes over, if there is one. */
  readonly window: Entry | undefined;
  /** The top-level widgets that have no parent. Without `window`, the one to show comes first. */
  readonly roots: readonly Entry[];
  // The top-level objects that could be shown: windows, and widgets that have no parent.
  readonly #showable: readonly Entry[];
  readonly #entries = new Map<bigint, Entry>();
  readonly #named = new Map<string, Entry>();

  /** Builds XML or a file of it. Throws `invalid` with the file and line. */
  constructor(source: string | URL) {
    const blueprint = new Blueprint(source);
    this.blueprint = blueprint;
    try {
      const topLevel = this.#register(blueprint, build(blueprint)).filter(({ element }) => !element.parent);
      this.#showable = topLevel.filter(({ handle }) => isFreeWidget(handle.peek) || isOneOf(handle.peek, "GtkWindow"));
      const shown = this.#chooseShown();
      if (!shown) throw nothingToShow(blueprint, topLevel);
      const free = topLevel.filter(({ handle }) => isFreeWidget(handle.peek));
      this.window = free.includes(shown) ? undefined : shown;
      this.roots = this.window ? free : [...new Set([shown, ...free])];
      // Rows that use a <closure> cannot be filled. Allow them only in a top-level widget that is not shown.
      const isUnseen = (object: ObjectElement): boolean =>
        free.some((each) => each !== shown && each.element === object);
      refuseClosures(blueprint, ({ factory }) => !isUnseen(outermost(factory)));
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  /** A warning that names the shown widget, if other top-level widgets are left out. `titlebar` is that option's id. */
  unshownWarning(titlebar: string | null): string | undefined {
    const candidates = this.#showable.filter(({ element }) => element.id !== titlebar);
    const shown = this.window ?? this.roots.find((root) => candidates.includes(root));
    // GTK gives some children no parent until they appear, such as the child of a collapsed GtkExpander.
    const properties = this.blueprint.objects.flatMap(({ properties }) => properties);
    const heldIds = new Set(properties.filter(({ name }) => holdsObject(name)).map(({ text }) => text));
    const unshown = candidates.filter((each) => each !== shown && !heldIds.has(each.element.id));
    if (!shown || unshown.length === 0) return undefined;
    const { className, id, named, line } = shown.element;
    const name = named ? `${className} ${quote(id)}` : className;
    const problem = `of ${unshown.length + 1} top-level widgets, only this ${name} is shown`;
    return this.blueprint.fail(line, `${problem}. To show another, move it into this one or into its own file`).message;
  }

  /** The object with an id, if there is one. */
  find(id: string): Entry | undefined {
    return this.#named.get(id);
  }

  /** The object with an id. Throws `not-found`. */
  entry(id: string): Entry {
    const entry = this.find(id);
    if (entry) return entry;
    throw new GtkwinError("not-found", `The ui has no widget ${quote(id)}.${suggestion(id, this.#named.keys())}`);
  }

  /** The id that the XML's author gave an object of this ui. */
  idOf(object: Pointer): string | undefined {
    const element = this.#entries.get(Deno.UnsafePointer.value(object))?.element;
    return element?.named ? element.id : undefined;
  }

  /** Whether an object belongs to this ui. */
  has(object: Pointer): boolean {
    return this.#entries.has(Deno.UnsafePointer.value(object));
  }

  /** The objects that are nested directly in an object's XML element. */
  childrenOf(entry: Entry): Entry[] {
    return [...this.#entries.values()].filter(({ element }) => element.parent === entry.element);
  }

  /** Builds a piece of XML under a widget, all of it or none. `check` may refuse it first. Throws `invalid`. */
  add(parent: Pointer, source: string | URL, check: (piece: Blueprint) => void): Blueprint {
    const piece = new Blueprint(source, new Set(this.#named.keys()));
    this.#checkPiece(piece, parent);
    check(piece);
    const entries = this.#register(piece, build(piece, { parent, outside: this.#objectsNamedIn(piece) }));
    this.#endHelpersWithWidgets(entries.filter(({ element }) => !element.parent));
    return piece;
  }

  #checkPiece(piece: Blueprint, parent: Pointer): void {
    const taken = piece.objects.find(({ id, named }) => named && this.#named.has(id));
    if (taken) throw piece.fail(taken.line, `the ui has an object ${quote(taken.id)} already`);
    if (this.#entries.size + piece.objects.length > MAX_OBJECTS) {
      throw piece.fail(undefined, `the ui would have too many objects: the limit is ${MAX_OBJECTS}`);
    }
    const window = piece.objects.find((object) => piece.is(object, gtk.gtk_window_get_type()));
    if (window) throw piece.fail(window.line, "a window cannot go under a widget");
    const ancestors = (widget: Pointer): number => widget ? 1 + ancestors(gtk.gtk_widget_get_parent(widget)) : 0;
    if (ancestors(parent) > MAX_DEPTH) throw invalid(`Cannot add to a widget that is nested over ${MAX_DEPTH} deep.`);
    // All of a piece is shown, so none of its rows may use a <closure>.
    refuseClosures(piece, () => true);
  }

  // The objects of this ui that a piece may refer to: those whose id is the value of any of its texts or attributes.
  #objectsNamedIn(piece: Blueprint): Map<string, Pointer> {
    const words = piece.elements().flatMap(({ text, attributes }) => [text.trim(), ...attributes.values()]);
    const ids = words.filter((word) => this.#named.has(word));
    return new Map(ids.map((id) => [id, this.entry(id).handle.peek]));
  }

  // A piece's other top-level objects, such as adjustments, end when the last of the piece's widgets is removed.
  #endHelpersWithWidgets(topLevel: readonly Entry[]): void {
    const widgets = topLevel.filter(({ handle }) => isA(handle.peek, gtk.gtk_widget_get_type()));
    const helpers = topLevel.filter((entry) => !widgets.includes(entry));
    const endHelpersIfLast = (): void => {
      if (widgets.every(({ handle }) => handle.disposed)) this.#end(helpers);
    };
    for (const { handle } of widgets) handle.own({ [Symbol.dispose]: endHelpersIfLast });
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

  // Disposes some entries, and those that are nested in them in the XML.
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

  #register(blueprint: Blueprint, made: readonly Pointer[]): Entry[] {
    const entries = blueprint.objects.flatMap((element, at) => {
      const address = Deno.UnsafePointer.value(made[at]);
      // Two elements can name the same internal child. Keep one entry and one reference for it.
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

  /** Reports an element's `<signal>`s to `onSignal` until the result is disposed. Skips those that the object lacks. */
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
      const row = emission.pointer(1);
      const handles = new DisposableStack();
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

  // A file often has dialogs and spare widgets beside its main one, in any order. Prefer its <template>, then a plain
  // window that is not another's dialog, then whatever comes first.
  #chooseShown(): Entry | undefined {
    const isMainWindow = ({ element, handle }: Entry): boolean =>
      /^(Gtk|Adw)(Application)?Window$/.test(element.className) && !objectProperty(handle.peek, "transient-for");
    const template = this.#showable.find(({ element }) => element.id === this.blueprint.templateId);
    return template ?? this.#showable.find(isMainWindow) ?? this.#showable[0];
  }
}

// The error for XML in which no top-level object can be shown.
function nothingToShow(blueprint: Blueprint, topLevel: readonly Entry[]): Error {
  const popover = topLevel.find(({ handle }) => isOneOf(handle.peek, "GtkPopover"));
  if (!popover) return blueprint.fail(1, "there is no widget to show. Add one, such as a GtkBox");
  return blueprint.fail(
    popover.element.line,
    "a popover cannot be shown by itself: it opens from another widget. Make it the popover of a GtkMenuButton",
  );
}

// Throws for the first row template that has a <closure>, among those for which `matters` is true.
function refuseClosures(blueprint: Blueprint, matters: (template: RowTemplate) => boolean): void {
  const line = blueprint.rowTemplates.find((each) => each.closureLine && matters(each))?.closureLine;
  if (line) throw blueprint.fail(line, NO_CLOSURES);
}
