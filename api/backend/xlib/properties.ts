import { readString, structs, X, xlib } from "../../../ffi/mod.ts";
import { WINDOW_TYPES, type WindowType } from "../../model/window_type.ts";
import { cached, sendHarmless } from "./cache.ts";
import { atom, display, root } from "./connection.ts";

/** Xlib holds each item of a 32-bit property, and of a client message, in a C long. */
const LONG_BYTES = 8;

/** Longer properties are cut to 256 kB, so that no other program can make us read without end. */
const MAX_WORDS = 65536n;
const encoder = new TextEncoder();
// The out-parameters of XGetWindowProperty. They describe the property that was read last.
const type = new BigUint64Array(1);
const format = new Int32Array(1);
const count = new BigUint64Array(1);
const remaining = new BigUint64Array(1);
const data = new BigUint64Array(1);

/** EWMH's source indication for a direct action of the user, which window managers trust more than a program's. */
export const FROM_USER = 2;

/** The items of a 32-bit property, as signed numbers. Empty if it, or the window, does not exist. */
export function readNumbers(window: number, name: string): readonly number[] {
  const value = cached(window, atom(name), () => read(window, name));
  return Array.isArray(value) ? value : [];
}

/** A text property in any of the encodings that ICCCM allows, or `null`. */
export function readText(window: number, name: string): string | null {
  const value = cached(window, atom(name), () => read(window, name));
  return typeof value === "string" ? value : null;
}

/** A window's title. */
export function titleOf(window: number): string {
  return (readText(window, "_NET_WM_NAME") ?? readText(window, "WM_NAME") ?? "").split("\0")[0];
}

/** Sets a 32-bit property, or deletes it if there are no values. */
export function writeNumbers(window: number, name: string, typeName: string, values: readonly number[]): void {
  if (values.length === 0) return deleteProperty(window, name);
  write(window, [name, typeName], 32, BigInt64Array.from(values, BigInt));
}

/** Sets a text property in UTF-8, or deletes it. */
export function writeText(window: number, name: string, text: string | null): void {
  if (text === null) return deleteProperty(window, name);
  write(window, [name, "UTF8_STRING"], 8, encoder.encode(text));
}

/**
 * Sets or deletes one of ICCCM's text properties. Text that fits Latin-1 is written as that, and other text as UTF-8.
 */
export function writeLatin1(window: number, name: string, text: string | null): void {
  if (text === null || /[^\p{ASCII}\xa0-\xff]/u.test(text)) return writeText(window, name, text);
  write(window, [name, "STRING"], 8, Uint8Array.from(text, (character) => character.charCodeAt(0)));
}

/** What a window is for: the first type in its list that EWMH knows. */
export function typeOf(window: number): WindowType {
  for (const listed of readNumbers(window, "_NET_WM_WINDOW_TYPE")) {
    const known = WINDOW_TYPES.find((type) => typeAtom(type) === listed);
    if (known) return known;
  }
  const [parent] = readNumbers(window, "WM_TRANSIENT_FOR");
  return parent ? "dialog" : "normal";
}

/** The atom that stands for a type in `_NET_WM_WINDOW_TYPE`. */
export function typeAtom(type: WindowType): number {
  return atom(`_NET_WM_WINDOW_TYPE_${type.toUpperCase().replace("-", "_")}`);
}

/** Deletes a property. */
export function deleteProperty(window: number, name: string): void {
  xlib.XDeleteProperty(display, BigInt(window), BigInt(atom(name)));
}

/** Sends a client message about a window: to the window manager, or else to the window's own program. */
export function sendMessage(
  window: number,
  name: string,
  values: readonly number[],
  to: "manager" | "owner" = "manager",
): void {
  const { fields } = structs.XClientMessageEvent;
  const event = new DataView(new ArrayBuffer(structs.XEvent.size));
  event.setInt32(fields.type, X.ClientMessage, true);
  event.setBigUint64(fields.window, BigInt(window), true);
  event.setBigUint64(fields.message_type, BigInt(atom(name)), true);
  event.setInt32(fields.format, 32, true);
  values.forEach((value, index) => event.setBigInt64(fields.data + index * LONG_BYTES, BigInt(value), true));
  const target = to === "owner" ? window : root;
  const mask = to === "owner" ? 0 : X.SubstructureRedirectMask | X.SubstructureNotifyMask;
  sendHarmless(() => xlib.XSendEvent(display, BigInt(target), 0, BigInt(mask), event));
}

// A property's own format decides how it is decoded, so that one kept value serves every reader.
function read(window: number, name: string): number[] | string | null {
  const id = BigInt(window);
  const property = BigInt(atom(name));
  data[0] = 0n;
  // The three zeros mean: from the start, without deleting the property, and of any type.
  const failed = xlib.XGetWindowProperty(
    display,
    id,
    property,
    0n,
    MAX_WORDS,
    0,
    0n,
    type,
    format,
    count,
    remaining,
    data,
  );
  const pointer = failed ? null : Deno.UnsafePointer.create(data[0]);
  if (!pointer) return null;
  try {
    const length = Number(count[0]);
    if (format[0] === 32) return decodeNumbers(pointer, length);
    return format[0] === 8 ? decodeText(pointer, length) : null;
  } finally {
    xlib.XFree(pointer);
  }
}

function write(
  window: number,
  names: [name: string, type: string],
  bits: number,
  items: BigInt64Array | Uint8Array,
): void {
  const [property, kind] = names.map((name) => BigInt(atom(name)));
  xlib.XChangeProperty(display, BigInt(window), property, kind, bits, X.PropModeReplace, items, items.length);
}

function decodeNumbers(pointer: Deno.PointerObject, length: number): number[] {
  const view = new Deno.UnsafePointerView(pointer);
  return Array.from({ length }, (_, index) => view.getInt32(index * LONG_BYTES));
}

function decodeText(pointer: Deno.PointerObject, length: number): string {
  if (length === 0) return "";
  const converted = Number(type[0]) === atom("COMPOUND_TEXT") ? readCompoundText(pointer, length) : null;
  if (converted !== null) return converted;
  const bytes = new Uint8Array(Deno.UnsafePointerView.getArrayBuffer(pointer, length));
  try {
    // STRING means Latin-1, but many programs put UTF-8 in it, and real Latin-1 is hardly ever valid UTF-8.
    const fatal = Number(type[0]) !== atom("UTF8_STRING");
    return new TextDecoder("utf-8", { fatal, ignoreBOM: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1").decode(bytes);
  }
}

function readCompoundText(pointer: Deno.PointerObject, length: number): string | null {
  const { size, fields } = structs.XTextProperty;
  const property = new DataView(new ArrayBuffer(size));
  property.setBigUint64(fields.value, Deno.UnsafePointer.value(pointer), true);
  property.setBigUint64(fields.encoding, type[0], true);
  property.setInt32(fields.format, 8, true);
  property.setBigUint64(fields.nitems, BigInt(length), true);
  const list = new BigUint64Array(1);
  const items = new Int32Array(1);
  if (xlib.Xutf8TextPropertyToTextList(display, property, list, items) < 0) return null;
  const strings = Deno.UnsafePointer.create(list[0]);
  const text = strings && items[0] > 0 ? readString(new Deno.UnsafePointerView(strings).getPointer(0)) : null;
  xlib.XFreeStringList(strings);
  return text;
}
