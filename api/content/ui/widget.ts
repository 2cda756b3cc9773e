import { cString, FundamentalType as Type, glib, GLibFlags, gtk, readString, structs } from "../../../ffi/mod.ts";
import { GtkwinError, invalid, quote } from "../../model/errors.ts";
import { longText } from "../../model/options/content.ts";
import { mustBe, text } from "../../model/options/kinds.ts";
import { suggestion } from "../../model/suggest.ts";
import { isA, view } from "../../runtime/c_values.ts";
import { catchComplaint, undiverted } from "../../runtime/complaints.ts";
import { destroyed, disposable, type Handle } from "../../runtime/handle.ts";
import { defer } from "../../runtime/loop.ts";
import { checkRequest, type RequestOptions, timedOut, waitOn } from "../../runtime/waiting.ts";
import { contains, oversize } from "../column.ts";
import { opensPopup, propertyHazard } from "./gtk_crashes.ts";
import { closeStrandedPopovers } from "./stranded_popovers.ts";
import { type Conversion, conversionOf, noConversion, type PlainValue, Value } from "./values.ts";

/** A property's value or a signal's argument. An object is its {@linkcode Widget}, if it has an id in the same `ui`. */
export type WidgetValue = PlainValue | Widget;

/**
 * An object of a window's `ui`: a widget, or a helper such as a `GtkAdjustment`. It ends when the `ui` is replaced or
 * the window destroyed, and any use after that throws `destroyed`. It works on every backend.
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
  /** Reads a property, by its name in GTK. Throws `invalid` if there is none. Calls `g_object_get_property`. */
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
   * that has no JavaScript form is `null`. Return `true` to say that an event is handled. Calls `g_signal_connect_closure`.
   */
  on(signal: string, listener: (...args: WidgetValue[]) => unknown): Disposable;
  /** The arguments of the next signal of this name. Rejects with `destroyed` if the widget ends first, or `timeout`. */
  once(signal: string, options?: RequestOptions): Promise<WidgetValue[]>;
}

interface Property {
  readonly spec: Deno.PointerValue;
  readonly name: string;
  readonly type: bigint;
  readonly flags: number;
  /** How errors name it. */
  readonly label: string;
}

const name = text(255);
const SPEC = structs.GParamSpec.fields;

/** The wrapper of an object that GtkBuilder made. */
export class BuiltWidget implements Widget {
  readonly id: string;
  readonly type: string;
  readonly #handle: Handle;
  readonly #wrap: (object: Deno.PointerValue) => Widget | undefined;

  /** `wrap` finds the wrapper of another object of the same `ui`. */
  constructor(id: string, handle: Handle, wrap: (object: Deno.PointerValue) => Widget | undefined) {
    this.id = id;
    this.type = readString(glib.g_type_name_from_instance(handle.peek)) ?? "";
    this.#handle = handle;
    this.#wrap = wrap;
  }

  get destroyed(): boolean {
    return this.#handle.disposed;
  }

  get handle(): Deno.PointerObject {
    return this.#handle.pointer;
  }

  get(property: string): WidgetValue {
    const { name, type, flags, label } = this.#property(property);
    if (!(flags & GLibFlags.G_PARAM_READABLE)) throw invalid(`Cannot read ${label}: it can only be set.`);
    using value = new Value(type);
    const complaint = catchComplaint(() => glib.g_object_get_property(this.handle, cString(name), value.pointer));
    if (complaint) throw invalid(`Cannot read ${label}: ${complaint}.`);
    const converted = this.#convert(value.pointer);
    if (converted === undefined) throw noConversion(`read ${label}`, type, "Only objects with an id can be read.");
    return converted;
  }

  set(property: string, given: PlainValue): void {
    const { spec, name, type, flags, label, conversion } = this.#writable(property);
    using value = new Value(type);
    // Null is safe for just those strings that start as null.
    const clears = given === null && type === Type.G_TYPE_STRING && glib.g_param_value_defaults(spec, value.pointer);
    if (!clears) conversion.write(value.pointer, conversion.kind.check(given, label) as never);
    if (glib.g_param_value_validate(spec, value.pointer)) {
      throw invalid(
        `${label} cannot be ${quote(given)}: the nearest value is ${quote(conversion.read(value.pointer))}.`,
      );
    }
    if (given === true && opensPopup(this.#gtype, name) && !this.#parentOnScreen()) {
      throw invalid(`Cannot set ${label} while it is not on screen. Show the window first.`);
    }
    if (given === false && name === "sensitive") this.#giveUpFocus();
    defer(closeStrandedPopovers);
    // A listener may destroy the window, and with it every other reference.
    const object = glib.g_object_ref(this.handle);
    using before = new Value(type);
    let tooLarge: string | undefined;
    const complaint = catchComplaint(() => {
      if (flags & GLibFlags.G_PARAM_READABLE) glib.g_object_get_property(object, cString(name), before.pointer);
      glib.g_object_set_property(object, cString(name), value.pointer);
      if (typeof given === "number" && isA(object, gtk.gtk_widget_get_type())) tooLarge = oversize(object);
    }) ?? tooLarge;
    if (complaint && flags & GLibFlags.G_PARAM_READABLE && !this.destroyed) {
      catchComplaint(() => glib.g_object_set_property(object, cString(name), before.pointer));
    }
    glib.g_object_unref(object);
    if (complaint) throw invalid(`Cannot set ${label} to ${quote(given)}: ${complaint}.`);
  }

  setFromText(property: string, text: string): void {
    this.set(property, this.#writable(property).conversion.kind.parse(longText.check(text, "text")) as PlainValue);
  }

  activate(): void {
    const refusal = (why: string): Error => invalid(`Cannot activate the ${this.type} ${quote(this.id)}: ${why}.`);
    if (!isA(this.handle, gtk.gtk_widget_get_type())) throw refusal("it is no widget");
    // GTK ignores it for a button that is not on screen, and goes ahead for one that the user could not press.
    if (!gtk.gtk_widget_get_mapped(this.handle)) throw refusal("it is not on screen. Show the window first");
    if (!gtk.gtk_widget_is_sensitive(this.handle)) throw refusal("it is insensitive");
    defer(closeStrandedPopovers);
    // A listener may destroy the window, and with it every other reference.
    const widget = glib.g_object_ref(this.handle);
    const activated = gtk.gtk_widget_activate(widget);
    glib.g_object_unref(widget);
    if (!activated) throw refusal("it has no such action");
  }

  on(signal: string, listener: (...args: WidgetValue[]) => unknown): Disposable {
    const { detailed, answers } = this.#signal(signal);
    if (typeof listener !== "function") throw mustBe("The listener", "a function", listener);
    return this.#handle.connect(detailed, (emission) => {
      const args = Array.from({ length: emission.count - 1 }, (_, at) => this.#convert(emission.value(at + 1)) ?? null);
      return undiverted(() => listener(...args)) === true && answers;
    });
  }

  async once(signal: string, options?: RequestOptions): Promise<WidgetValue[]> {
    const checked = checkRequest(options);
    return await waitOn<WidgetValue[]>(
      (resolve, reject) => {
        const stack = new DisposableStack();
        stack.use(this.on(signal, (...args) => resolve(args)));
        stack.use(this.#handle.own(disposable(() => this.destroyed && reject(destroyed("widget")))));
        return stack;
      },
      checked,
      timedOut(`the signal ${quote(signal)}`, checked),
    );
  }

  get #class(): Deno.PointerValue {
    return view(this.#handle.peek).getPointer(0);
  }

  get #gtype(): bigint {
    return view(this.#class).getBigUint64(0);
  }

  #parentOnScreen(): boolean {
    const parent = gtk.gtk_widget_get_parent(this.handle);
    return parent !== null &&
      gtk.gtk_widget_get_mapped(isA(this.handle, gtk.gtk_native_get_type()) ? parent : this.handle) !== 0;
  }

  // An entry that is made insensitive never hears that it has lost the focus, and warns at its cursor's next blink.
  #giveUpFocus(): void {
    const window = isA(this.handle, gtk.gtk_widget_get_type()) ? gtk.gtk_widget_get_root(this.handle) : null;
    if (window && contains(this.handle, gtk.gtk_window_get_focus(window))) gtk.gtk_window_set_focus(window, null);
  }

  #convert(value: Deno.PointerValue): WidgetValue | undefined {
    const type = view(value).getBigUint64(structs.GValue.fields.g_type);
    const held = (): Deno.PointerValue => view(value).getPointer(structs.GValue.fields.data);
    const fundamental = glib.g_type_fundamental(type);
    if (fundamental === Type.G_TYPE_OBJECT || fundamental === Type.G_TYPE_INTERFACE) {
      return held() && this.#wrap(held());
    }
    if (fundamental === Type.G_TYPE_PARAM) return held() && readString(view(held()).getPointer(SPEC.name));
    return conversionOf(type)?.read(value);
  }

  #property(property: string): Property {
    const spec = glib.g_object_class_find_property(this.#class, cString(name.check(property, "property")));
    if (!spec) {
      const advice = suggestion(property, propertyNames(this.#class));
      throw invalid(`The ${this.type} ${quote(this.id)} has no property ${quote(property)}.${advice}`);
    }
    const fields = view(spec);
    const canonical = readString(fields.getPointer(SPEC.name)) ?? property;
    const [type, flags] = [fields.getBigUint64(SPEC.value_type), fields.getUint32(SPEC.flags)];
    return { spec, name: canonical, type, flags, label: `${canonical} of ${quote(this.id)}` };
  }

  #writable(name: string): Property & { conversion: Conversion } {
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

  #signal(signal: string): { detailed: string; answers: boolean } {
    const gtype = this.#gtype;
    const [, base = "", detail] = /^([a-z][\w-]*)(?:::(.+))?$/i.exec(name.check(signal, "signal")) ?? [];
    const detailed = base === "notify" && detail ? `notify::${this.#property(detail).name}` : signal;
    const [id, quark] = [new Uint32Array(1), new Uint32Array(1)];
    if (!base || !glib.g_signal_parse_name(cString(detailed), gtype, id, quark, 1)) {
      const advice = suggestion(signal, signalNames(gtype));
      throw invalid(`The ${this.type} ${quote(this.id)} has no signal ${quote(signal)}.${advice}`);
    }
    const query = new DataView(new ArrayBuffer(structs.GSignalQuery.size));
    glib.g_signal_query(id[0], query);
    const result = query.getBigUint64(structs.GSignalQuery.fields.return_type, true);
    if (result !== Type.G_TYPE_NONE && result !== Type.G_TYPE_BOOLEAN) {
      const needed = readString(glib.g_type_name(result));
      throw new GtkwinError("unsupported", `Cannot listen to ${quote(signal)}: its handler must return a ${needed}.`);
    }
    return { detailed, answers: result === Type.G_TYPE_BOOLEAN };
  }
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

function signalNames(type: bigint): string[] {
  if (!type) return [];
  const count = new Uint32Array(1);
  const ids = glib.g_signal_list_ids(type, count);
  const names = Array.from(
    { length: count[0] },
    (_, at) => readString(glib.g_signal_name(view(ids).getUint32(at * 4))) ?? "",
  );
  glib.g_free(ids);
  return [...names, ...signalNames(glib.g_type_parent(type))];
}
