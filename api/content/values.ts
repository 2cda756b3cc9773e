import { cString, FundamentalType as Type, gdk, glib, readString, structs } from "../../ffi/mod.ts";
import { invalid } from "../model/errors.ts";
import { longText, type PlainValue } from "../model/options/content.ts";
import { boolean, type Kind, listOf, mustBe, oneOf, parseNumber, text } from "../model/options/kinds.ts";
import { readStrings, takeString, view } from "../runtime/c_values.ts";
import { parseColor } from "./color.ts";

// Conversions between JavaScript's values and GValue.

/** How the values of one `GType` are checked, parsed, read and written. */
export interface Conversion {
  readonly kind: Kind;
  read(value: Deno.PointerValue): PlainValue;
  /** Writes what `kind` has checked. */
  write(value: Deno.PointerValue, checked: never): void;
}

const MAX_STRINGS = 10_000;

/** A `GValue`. */
export class Value implements Disposable {
  readonly pointer: Deno.PointerValue = glib.g_malloc0(BigInt(structs.GValue.size));

  constructor(type: bigint) {
    glib.g_value_init(this.pointer, type);
  }

  [Symbol.dispose](): void {
    glib.g_value_unset(this.pointer);
    glib.g_free(this.pointer);
  }
}

/** The conversion for a type, or `undefined` if JavaScript has no form for it. */
export function conversionOf(type: bigint): Conversion | undefined {
  const fundamental = glib.g_type_fundamental(type);
  if (fundamental === Type.G_TYPE_BOOLEAN) {
    return {
      kind: boolean,
      read: (value) => glib.g_value_get_boolean(value) !== 0,
      write: (value, checked) => glib.g_value_set_boolean(value, Number(checked)),
    };
  }
  if (fundamental === Type.G_TYPE_STRING) {
    return {
      kind: longText,
      read: (value) => readString(glib.g_value_get_string(value)),
      write: (value, checked) => glib.g_value_set_string(value, cString(checked)),
    };
  }
  if (fundamental === Type.G_TYPE_ENUM) return enumeration(type);
  if (fundamental === Type.G_TYPE_FLAGS) return flags(type);
  // The types left in this range of GObject's ids are all numbers.
  if (fundamental >= Type.G_TYPE_CHAR && fundamental <= Type.G_TYPE_DOUBLE) return numeric(type);
  if (type === gdk.gdk_rgba_get_type()) return color;
  return type === glib.g_strv_get_type() ? strings : undefined;
}

/** The error for a property that has no conversion. */
export function noConversion(action: string, type: bigint, advice: string): Error {
  return invalid(`Cannot ${action}: it holds a ${readString(glib.g_type_name(type))}. ${advice}`);
}

function numeric(type: bigint): Conversion {
  const whole = type !== Type.G_TYPE_FLOAT && type !== Type.G_TYPE_DOUBLE;
  const read = (value: Deno.PointerValue): number => {
    using double = new Value(Type.G_TYPE_DOUBLE);
    glib.g_value_transform(value, double.pointer);
    const number = glib.g_value_get_double(double.pointer);
    // Round a 32-bit float to the digits that it can hold, so that 0.3 does not come back as 0.30000001192.
    return type === Type.G_TYPE_FLOAT ? Number(number.toPrecision(7)) : number;
  };
  const write = (value: Deno.PointerValue, number: number): void => {
    using double = new Value(Type.G_TYPE_DOUBLE);
    glib.g_value_set_double(double.pointer, number);
    glib.g_value_transform(double.pointer, value);
  };
  const check = (number: unknown, name: string): number => {
    if (typeof number !== "number" || !(whole ? Number.isInteger(number) : Number.isFinite(number))) {
      throw mustBe(name, whole ? "a whole number" : "a number", number);
    }
    using value = new Value(type);
    write(value.pointer, number);
    // A number that the type cannot hold comes back changed, or infinite.
    const stored = read(value.pointer);
    if (whole ? stored === number : Number.isFinite(stored)) return number;
    throw invalid(`${name} cannot be ${number}: that is out of range for a ${readString(glib.g_type_name(type))}.`);
  };
  return { kind: { check, parse: parseNumber }, read, write };
}

function enumeration(type: bigint): Conversion {
  const members = membersOf(type, structs.GEnumClass.fields);
  return {
    kind: oneOf([...members.keys()], "NAME"),
    read(value): PlainValue {
      const number = glib.g_value_get_enum(value);
      return members.keys().find((name) => members.get(name) === number) ?? number;
    },
    write: (value, name) => glib.g_value_set_enum(value, members.get(name) ?? 0),
  };
}

function flags(type: bigint): Conversion {
  const members = membersOf(type, structs.GFlagsClass.fields);
  return {
    kind: listOf(oneOf([...members.keys()], "NAME"), 64),
    read(value): PlainValue {
      const set = glib.g_value_get_flags(value);
      return [...members].filter(([, bits]) => bits !== 0 && (set & bits) === bits).map(([name]) => name);
    },
    write: (value, names: string[]) =>
      glib.g_value_set_flags(value, names.reduce((set, name) => set | (members.get(name) ?? 0), 0) >>> 0),
  };
}

// The members of an enum or flags type, by nickname. GFlagsValue is laid out like GEnumValue, so both are read alike.
function membersOf(type: bigint, fields: { n_values: number; values: number }): Map<string, number> {
  const { size, fields: member } = structs.GEnumValue;
  const typeClass = glib.g_type_class_ref(type);
  const values = view(view(typeClass).getPointer(fields.values));
  const members = Array.from({ length: view(typeClass).getUint32(fields.n_values) }, (_, index): [string, number] => [
    readString(values.getPointer(index * size + member.value_nick)) ?? "",
    values.getInt32(index * size + member.value),
  ]);
  glib.g_type_class_unref(typeClass);
  return new Map(members);
}

const color: Conversion = {
  kind: { check: parseColor, parse: (word) => word },
  read(value): PlainValue {
    const rgba = glib.g_value_get_boxed(value);
    return rgba && takeString(gdk.gdk_rgba_to_string(new Float32Array(view(rgba).getArrayBuffer(16))));
  },
  write: (value, rgba: Float32Array<ArrayBuffer>) => glib.g_value_set_boxed(value, rgba),
};

const strings: Conversion = {
  kind: listOf(text(), MAX_STRINGS),
  read: (value) => readStrings(glib.g_value_get_boxed(value)),
  write(value, items: string[]): void {
    const copies = items.map((item) => glib.g_strdup(cString(item)));
    glib.g_value_set_boxed(value, BigUint64Array.from([...copies, null], Deno.UnsafePointer.value));
    for (const copy of copies) glib.g_free(copy);
  },
};
