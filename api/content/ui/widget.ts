import { cString, FundamentalType as Type, glib, GLibFlags, gtk, readString, structs } from "../../../ffi/mod.ts";
import { GtkwinError, invalid, quote } from "../../model/errors.ts";
import { longText, type PlainValue, rows, uiSource } from "../../model/options/content.ts";
import { mustBe, text } from "../../model/options/kinds.ts";
import { suggestion } from "../../model/suggest.ts";
import { isA, view } from "../../runtime/c_values.ts";
import { catchComplaint, undiverted } from "../../runtime/complaints.ts";
import { destroyed, disposable, Handle } from "../../runtime/handle.ts";
import { checkRequest, type RequestOptions, timedOut, waitOn } from "../../runtime/waiting.ts";
import { contains, oversize } from "../column.ts";
import { findInside, gtkBuilder, isOneOf, propertyType, typeOf } from "../objects.ts";
import { opensPopup, propertyHazard } from "./gtk_crashes.ts";
import { checkSelected, selectionOf, setRows } from "./lists.ts";
import { guardPopovers } from "../popover_guard.ts";
import { type Conversion, conversionOf, noConversion, Value } from "../values.ts";
import { convert, plainArguments, signalId, signalNames } from "./widget_signals.ts";

/** A property's value or a signal's argument. An object is its {@linkcode Widget}, if it has an id in the same `ui`. */
export type WidgetValue = PlainValue | Widget;

/**
 * An object of a window's `ui`: a widget, or a helper such as a `GtkAdjustment`. It ends when it is removed, the `ui`
 * replaced or the window destroyed, and any use after that throws `destroyed`. It works on every backend.
 */
export interface Widget {
  /** Its id in the XML. */
  readonly id: string;
  /** Its class, as in `GtkButton`. Calls `g_type_name_from_instance`. */
  readonly type: string;
  /** Whether it has ended. */
  readonly destroyed: boolean;
  /** The `GObject *`, for use with `@gtkwin/gtkwin/ffi`. It is good until the widget ends. */
  readonly handle: Deno.PointerObject;
  /**
   * Reads a property, by its name in GTK. A list or drop-down also has `selected-text`: its `selection`, a line each,
   * or `null`. Throws `invalid` if there is none. Calls `g_object_get_property`.
   */
  get(property: string): WidgetValue;
  /** Sets a property. Throws `invalid` for a wrong name, type or range. Calls `g_object_set_property`. */
  set(property: string, value: PlainValue): void;
  /** Like `set`, with a word from a command line that is read by the property's type. Lists take commas. */
  setFromText(property: string, text: string): void;
  /**
   * Does what Enter or Space does to it. A button shows itself pressed for a moment, and then fires `"clicked"`. Throws
   * `invalid` if it is not on screen, is insensitive or has no such action. Calls `gtk_widget_activate`.
   */
  activate(): void;
  /**
   * Calls a listener on a signal, such as `"clicked"` or `"notify::text"`, until the result is disposed. An argument
   * that has no JavaScript form is `null`. Return `true` to say that an event is handled. Calls
   * `g_signal_connect_closure`.
   */
  on(signal: string, listener: (...args: WidgetValue[]) => unknown): Disposable;
  /** The arguments of the next signal of this name. Rejects with `destroyed` if the widget ends first, or `timeout`. */
  once(signal: string, options?: RequestOptions): Promise<WidgetValue[]>;
  /**
   * Replaces the rows of a list view, grid view, list box, drop-down, `GtkComboBoxText` or `GtkStringList` with literal
   * texts. Throws `invalid` for any other. Calls `gtk_string_list_splice`.
   */
  setRows(rows: readonly string[]): void;
  /** The texts of the selected rows of such a widget. Calls `gtk_selection_model_get_selection`. */
  selection(): string[];
  /**
   * Adds widgets under this one, all or none: `<object>` or `<child>` elements, or a file of them. Their ids must be
   * new, and they may name the ui's other objects. Calls `gtk_builder_add_from_string`.
   */
  add(xml: string | URL): void;
  /** Takes the widget out of its parent, and ends it and all that is in it. Calls `gtk_box_remove` or its like. */
  remove(): void;
}

/** What a widget's wrapper needs from the `ui` that contains it. */
export interface WidgetOwner {
  /** The wrapper of another object of the ui, if that object has an id. */
  wrap(object: Deno.PointerValue): Widget | undefined;
  add(parent: Widget, xml: string | URL): void;
  remove(widget: Widget): void;
}

interface Property {
  readonly spec: Deno.PointerValue;
  readonly name: string;
  readonly type: bigint;
  readonly flags: number;
  /** How errors name it. */
  readonly label: string;
}

const memberName = text(255);
const SPEC = structs.GParamSpec.fields;

/** The wrapper of an object that GtkBuilder made. */
export class BuiltWidget implements Widget {
  readonly id: string;
  readonly type: string;
  readonly #handle: Handle;
  readonly #owner: WidgetOwner;
  readonly #wrap = (object: Deno.PointerValue): Widget | undefined => this.#owner.wrap(object);

  constructor(id: string, handle: Handle, owner: WidgetOwner) {
    this.id = id;
    this.type = readString(glib.g_type_name_from_instance(handle.peek)) ?? "";
    this.#handle = handle;
    this.#owner = owner;
  }

  get destroyed(): boolean {
    return this.#handle.disposed;
  }

  get handle(): Deno.PointerObject {
    return this.#handle.pointer;
  }

  get(property: string): WidgetValue {
    // `selected-text` is gtkwin's addition, so a real property of that name comes first.
    if (property === "selected-text" && !propertyType(this.handle, property)) {
      const selection = this.selection();
      return selection.length > 0 ? selection.join("\n") : null;
    }
    const { name, type, flags, label } = this.#property(property);
    if (!(flags & GLibFlags.G_PARAM_READABLE)) throw invalid(`Cannot read ${label}: it can only be set.`);
    using value = new Value(type);
    const complaint = catchComplaint(() => glib.g_object_get_property(this.handle, cString(name), value.pointer));
    if (complaint) throw invalid(`Cannot read ${label}: ${complaint}.`);
    const converted = convert(value.pointer, this.#wrap);
    if (converted === undefined) throw noConversion(`read ${label}`, type, "Only objects with an id can be read.");
    return converted;
  }

  set(property: string, given: PlainValue): void {
    const writable = this.#writable(property);
    const { spec, name, type, label, conversion } = writable;
    using value = new Value(type);
    // GTK accepts null safely only for a string property whose default is null.
    const clears = given === null && type === Type.G_TYPE_STRING && glib.g_param_value_defaults(spec, value.pointer);
    if (!clears) conversion.write(value.pointer, conversion.kind.check(given, label) as never);
    // GLib changes a value that is out of range to the nearest valid one, and says whether it did.
    const wasOutOfRange = glib.g_param_value_validate(spec, value.pointer);
    if (wasOutOfRange) {
      throw invalid(
        `${label} cannot be ${quote(given)}: the nearest value is ${quote(conversion.read(value.pointer))}.`,
      );
    }
    if (name === "selected" && typeof given === "number") checkSelected(this.handle, given, label);
    if (given === true && opensPopup(this.#gtype, name) && !this.#parentOnScreen()) {
      throw invalid(`Cannot set ${label} while it is not on screen. Show the window first.`);
    }
    if (given === false && name === "sensitive") this.#giveUpFocus();
    guardPopovers(this.handle);
    const complaint = this.#writeOrRollBack(writable, value, typeof given === "number");
    if (complaint) throw invalid(`Cannot set ${label} to ${quote(given)}: ${complaint}.`);
  }

  // Sets a property. If GTK warns, or a number makes the widget too large, restores the old value and returns the
  // reason.
  #writeOrRollBack({ name, type, flags }: Property, value: Value, isNumber: boolean): string | undefined {
    // Hold a reference meanwhile: a listener may destroy the window, which would free the object.
    const object = glib.g_object_ref(this.handle);
    using before = new Value(type);
    let tooLarge: string | undefined;
    const complaint = catchComplaint(() => {
      if (flags & GLibFlags.G_PARAM_READABLE) glib.g_object_get_property(object, cString(name), before.pointer);
      glib.g_object_set_property(object, cString(name), value.pointer);
      if (isNumber && isA(object, gtk.gtk_widget_get_type())) tooLarge = oversize(object);
    }) ?? tooLarge;
    if (complaint && flags & GLibFlags.G_PARAM_READABLE && !this.destroyed) {
      // Drop any warning from restoring the value: the first one is the reason to report.
      catchComplaint(() => glib.g_object_set_property(object, cString(name), before.pointer));
    }
    glib.g_object_unref(object);
    return complaint;
  }

  setFromText(property: string, text: string): void {
    this.set(property, this.#writable(property).conversion.kind.parse(longText.check(text, "text")) as PlainValue);
  }

  activate(): void {
    const refusal = (why: string): Error => invalid(`Cannot activate the ${this.type} ${quote(this.id)}: ${why}.`);
    if (!isA(this.handle, gtk.gtk_widget_get_type())) throw refusal("it is no widget");
    // gtk_widget_activate ignores a button that is not on screen, and presses an insensitive one, so check both here.
    if (!gtk.gtk_widget_get_mapped(this.handle)) throw refusal("it is not on screen. Show the window first");
    if (!gtk.gtk_widget_is_sensitive(this.handle)) throw refusal("it is insensitive");
    guardPopovers(this.handle);
    // Hold a reference meanwhile: a listener may destroy the window, which would free the object.
    const widget = glib.g_object_ref(this.handle);
    const activated = gtk.gtk_widget_activate(widget) || pressEnterIn(widget);
    glib.g_object_unref(widget);
    if (!activated) throw refusal("it has no such action");
  }

  on(signal: string, listener: (...args: WidgetValue[]) => unknown): Disposable {
    const { detailed, returnsBoolean } = this.#signal(signal);
    if (typeof listener !== "function") throw mustBe("The listener", "a function", listener);
    return this.#handle.connect(detailed, (emission) => {
      const args = plainArguments(emission, this.#wrap);
      return undiverted(() => listener(...args)) === true && returnsBoolean;
    });
  }

  async once(signal: string, options?: RequestOptions): Promise<WidgetValue[]> {
    const checked = checkRequest(options);
    return await waitOn<WidgetValue[]>(
      (resolve, reject) => {
        const stack = new DisposableStack();
        stack.use(this.on(signal, (...args) => resolve(args)));
        const rejectIfDestroyed = (): void => {
          if (this.destroyed) reject(destroyed("widget"));
        };
        stack.use(this.#handle.own(disposable(rejectIfDestroyed)));
        return stack;
      },
      checked,
      timedOut(`the signal ${quote(signal)}`, checked),
    );
  }

  setRows(texts: readonly string[]): void {
    // Hold a reference meanwhile: a listener may destroy the window, which would free the object.
    using object = new Handle(glib.g_object_ref(this.handle), "widget");
    setRows(object.peek, rows.check(texts, "rows"), this.id);
  }

  selection(): string[] {
    return selectionOf(this.handle, this.id);
  }

  add(xml: string | URL): void {
    this.#owner.add(this, uiSource.check(xml, "xml"));
  }

  remove(): void {
    this.#owner.remove(this);
  }

  // An instance starts with a pointer to its class, and a class starts with its `GType`.
  get #class(): Deno.PointerValue {
    return view(this.#handle.peek).getPointer(0);
  }

  get #gtype(): bigint {
    return view(this.#class).getBigUint64(0);
  }

  // Whether the widget that a popup opens from is on screen: a popover's parent, or a menu button itself.
  #parentOnScreen(): boolean {
    const parent = gtk.gtk_widget_get_parent(this.handle);
    return parent !== null &&
      gtk.gtk_widget_get_mapped(isA(this.handle, gtk.gtk_native_get_type()) ? parent : this.handle) !== 0;
  }

  // GTK does not tell a focused entry that it has lost the focus by becoming insensitive, and warns at the next cursor
  // blink.
  #giveUpFocus(): void {
    const window = isA(this.handle, gtk.gtk_widget_get_type()) ? gtk.gtk_widget_get_root(this.handle) : null;
    if (window && contains(this.handle, gtk.gtk_window_get_focus(window))) gtk.gtk_window_set_focus(window, null);
  }

  #property(property: string): Property {
    const spec = glib.g_object_class_find_property(this.#class, cString(memberName.check(property, "property")));
    if (!spec) {
      const advice = suggestion(property, propertyNames(this.#class));
      throw invalid(`The ${this.type} ${quote(this.id)} has no property ${quote(property)}.${advice}`);
    }
    const fields = view(spec);
    const canonical = readString(fields.getPointer(SPEC.name)) ?? property;
    const type = fields.getBigUint64(SPEC.value_type);
    const flags = fields.getUint32(SPEC.flags);
    return { spec, name: canonical, type, flags, label: `${canonical} of ${quote(this.id)}` };
  }

  #writable(name: string): Property & { conversion: Conversion } {
    if (name === "selected-text" && !propertyType(this.handle, name)) {
      throw invalid(
        `Cannot set selected-text of ${quote(this.id)}: it can only be read. Set selected to a row's number.`,
      );
    }
    const property = this.#property(name);
    const { flags, type, label } = property;
    if (!(flags & GLibFlags.G_PARAM_WRITABLE)) throw invalid(`Cannot set ${label}: it can only be read.`);
    if (flags & GLibFlags.G_PARAM_CONSTRUCT_ONLY) throw invalid(`Cannot change ${label}. Set it in the XML.`);
    const hazard = propertyHazard(this.#gtype, property.name);
    if (hazard) throw invalid(`Cannot set ${label}: ${hazard}.`);
    const conversion = conversionOf(type);
    if (!conversion) throw noConversion(`set ${label}`, type, "Set it in the XML.");
    return { ...property, conversion };
  }

  #signal(signal: string): { detailed: string; returnsBoolean: boolean } {
    const gtype = this.#gtype;
    const [, base = "", detail] = /^([a-z][\w-]*)(?:::(.+))?$/i.exec(memberName.check(signal, "signal")) ?? [];
    const detailed = base === "notify" && detail ? `notify::${this.#property(detail).name}` : signal;
    const id = signalId(gtype, detailed);
    if (!id) {
      const advice = suggestion(signal, signalNames(gtype));
      throw invalid(`The ${this.type} ${quote(this.id)} has no signal ${quote(signal)}.${advice}`);
    }
    const query = new DataView(new ArrayBuffer(structs.GSignalQuery.size));
    glib.g_signal_query(id, query);
    const result = query.getBigUint64(structs.GSignalQuery.fields.return_type, true);
    if (result !== Type.G_TYPE_NONE && result !== Type.G_TYPE_BOOLEAN) {
      const needed = readString(glib.g_type_name(result));
      throw new GtkwinError("unsupported", `Cannot listen to ${quote(signal)}: its handler must return a ${needed}.`);
    }
    return { detailed, returnsBoolean: result === Type.G_TYPE_BOOLEAN };
  }
}

// gtk_widget_activate does nothing for an entry. Enter is the "activate" signal of the GtkText inside, so emit that.
function pressEnterIn(widget: Deno.PointerValue): boolean {
  const text = isOneOf(widget, "GtkEditable") ? findInside(widget, "GtkText") : null;
  if (!text) return false;
  using instance = new Value(typeOf(text));
  gtkBuilder.g_value_set_object(instance.pointer, text);
  gtkBuilder.g_signal_emitv(instance.pointer, signalId(typeOf(text), "activate"), 0, null);
  return true;
}

function propertyNames(objectClass: Deno.PointerValue): string[] {
  const count = new Uint32Array(1);
  const specs = glib.g_object_class_list_properties(objectClass, count);
  const nameAt = (index: number): string =>
    readString(view(view(specs).getPointer(index * 8)).getPointer(SPEC.name)) ?? "";
  const names = Array.from({ length: count[0] }, (_, index) => nameAt(index));
  glib.g_free(specs);
  return names;
}
