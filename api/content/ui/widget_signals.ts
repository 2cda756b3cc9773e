import { cString, FundamentalType as Type, glib, readString, structs } from "../../../ffi/mod.ts";
import type { PlainValue } from "../../model/options/content.ts";
import { view } from "../../runtime/c_values.ts";
import type { Emission } from "../../runtime/signals.ts";
import { conversionOf } from "../values.ts";

/** The id of a signal of a class, such as `clicked` or `notify::label`, or 0 if it has none. */
export function signalId(type: bigint, detailed: string): number {
  const id = new Uint32Array(1);
  const detail = new Uint32Array(1);
  if (!/^[a-z][\w-]*(::.+)?$/i.test(detailed)) return 0;
  // GObject registers a class's signals only when the class is first referenced.
  const typeClass = glib.g_type_class_ref(type);
  const found = glib.g_signal_parse_name(cString(detailed), type, id, detail, 1);
  glib.g_type_class_unref(typeClass);
  return found ? id[0] : 0;
}

/** Whether a class has a signal. */
export function hasSignal(type: bigint, detailed: string): boolean {
  return signalId(type, detailed) !== 0;
}

/**
 * Converts a `GValue` to JavaScript, passing an object through `wrap`. `undefined` if JavaScript has no form for it.
 */
export function convert<T>(
  value: Deno.PointerValue,
  wrap: (object: Deno.PointerValue) => T,
): T | PlainValue | undefined {
  const type = view(value).getBigUint64(structs.GValue.fields.g_type);
  const held = (): Deno.PointerValue => view(value).getPointer(structs.GValue.fields.data);
  const fundamental = glib.g_type_fundamental(type);
  if (fundamental === Type.G_TYPE_OBJECT || fundamental === Type.G_TYPE_INTERFACE) return held() && wrap(held());
  if (fundamental === Type.G_TYPE_PARAM) {
    return held() && readString(view(held()).getPointer(structs.GParamSpec.fields.name));
  }
  return conversionOf(type)?.read(value);
}

/** The arguments of a signal, without the object that emits it. One that has no form in JavaScript is `null`. */
export function plainArguments<T>(
  emission: Emission,
  wrap: (object: Deno.PointerValue) => T | undefined,
): (T | PlainValue)[] {
  return Array.from({ length: emission.count - 1 }, (_, at) => convert(emission.value(at + 1), wrap) ?? null);
}

/** The names of a class's signals. */
export function signalNames(type: bigint): string[] {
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
