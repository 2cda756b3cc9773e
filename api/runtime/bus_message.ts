import { DBusMessage } from "../../ffi/constants/socket.ts";
import { cString, glib, readString } from "../../ffi/mod.ts";
import { gio } from "./socket.ts";

/** A method to call on the session bus. Its arguments are strings, but for `options` and `body`. */
export interface BusCall {
  destination: string;
  path: string;
  interface: string;
  member: string;
  args?: readonly string[];
  /** One more argument after `args`, of any type, in the text format of `GVariant`. */
  options?: string;
  /** All the arguments, in place of `args` and `options`, as a tuple in the text format of `GVariant`. */
  body?: string;
  /** Whether the bus may start the destination's service if that is not running. */
  autoStart?: boolean;
}

/** A received message. An argument that is not a string is given in the text format of `GVariant`. */
export interface BusMessage {
  kind: "call" | "reply" | "error" | "signal";
  serial: number;
  /** The serial of the call that it answers, or 0. */
  answers: number;
  sender: string;
  /** The name of the method, signal or error. */
  name: string;
  args: string[];
}

/** The bytes from which the length of a message can be told. */
export const HEADER_BYTES = 16;

const KINDS: Record<number, BusMessage["kind"]> = {
  [DBusMessage.G_DBUS_MESSAGE_TYPE_METHOD_CALL]: "call",
  [DBusMessage.G_DBUS_MESSAGE_TYPE_METHOD_RETURN]: "reply",
  [DBusMessage.G_DBUS_MESSAGE_TYPE_ERROR]: "error",
  [DBusMessage.G_DBUS_MESSAGE_TYPE_SIGNAL]: "signal",
};

/** The bytes to send for a call. */
export function encodeCall(call: BusCall, serial: number): Uint8Array<ArrayBuffer> {
  const message = gio.g_dbus_message_new_method_call(
    cString(call.destination),
    cString(call.path),
    cString(call.interface),
    cString(call.member),
  );
  if (!call.autoStart) gio.g_dbus_message_set_flags(message, DBusMessage.G_DBUS_MESSAGE_FLAGS_NO_AUTO_START);
  if (call.body === undefined) setBody(message, call.args ?? [], call.options);
  else setParsedBody(message, call.body);
  return serializeAndFree(message, serial);
}

/** The bytes to send for the reply to a call. */
export function encodeReply(call: BusMessage, args: readonly string[], serial: number): Uint8Array<ArrayBuffer> {
  const message = gio.g_dbus_message_new();
  gio.g_dbus_message_set_message_type(message, DBusMessage.G_DBUS_MESSAGE_TYPE_METHOD_RETURN);
  gio.g_dbus_message_set_reply_serial(message, call.serial);
  gio.g_dbus_message_set_destination(message, cString(call.sender));
  setBody(message, args);
  return serializeAndFree(message, serial);
}

/** The length of the message that starts with some bytes. It is negative if they are not the start of one. */
export function messageLength(bytes: Uint8Array<ArrayBuffer>): number {
  return Number(gio.g_dbus_message_bytes_needed(bytes, BigInt(HEADER_BYTES), null));
}

/** Reads a whole message, or gives `null` for one that is malformed. */
export function decodeMessage(bytes: Uint8Array<ArrayBuffer>): BusMessage | null {
  const message = gio.g_dbus_message_new_from_blob(bytes, BigInt(bytes.length), 0, null);
  if (!message) return null;
  const body = gio.g_dbus_message_get_body(message);
  const decoded = {
    kind: KINDS[gio.g_dbus_message_get_message_type(message)],
    serial: gio.g_dbus_message_get_serial(message),
    answers: gio.g_dbus_message_get_reply_serial(message),
    sender: readString(gio.g_dbus_message_get_sender(message)) ?? "",
    name: readString(gio.g_dbus_message_get_member(message) ?? gio.g_dbus_message_get_error_name(message)) ?? "",
    args: readArguments(body),
  };
  glib.g_object_unref(message);
  return decoded;
}

function readArguments(body: Deno.PointerValue): string[] {
  const count = body ? Number(gio.g_variant_n_children(body)) : 0;
  return Array.from({ length: count }, (_, index) => readArgument(body, index));
}

function readArgument(body: Deno.PointerValue, index: number): string {
  const value = gio.g_variant_get_child_value(body, BigInt(index));
  const isString = readString(gio.g_variant_get_type_string(value)) === "s";
  const printed = isString ? null : gio.g_variant_print(value, 0);
  const text = readString(printed ?? gio.g_variant_get_string(value, null)) ?? "";
  glib.g_free(printed);
  gio.g_variant_unref(value);
  return text;
}

function setBody(message: Deno.PointerValue, args: readonly string[], options?: string): void {
  const parsedOptions = options === undefined ? null : gio.g_variant_parse(null, cString(options), null, null, null);
  const values = args.map((text) => gio.g_variant_new_string(cString(text)));
  if (parsedOptions) values.push(parsedOptions);
  const addresses = BigUint64Array.from(values, Deno.UnsafePointer.value);
  if (values.length > 0) {
    gio.g_dbus_message_set_body(message, gio.g_variant_new_tuple(addresses, BigInt(values.length)));
  }
  // The tuple took over the floating references of the strings, but `g_variant_parse` gave us a full reference.
  if (parsedOptions) gio.g_variant_unref(parsedOptions);
}

function setParsedBody(message: Deno.PointerValue, text: string): void {
  const body = gio.g_variant_parse(null, cString(text), null, null, null);
  if (!body) throw new TypeError(`Cannot read ${text} as a GVariant.`);
  gio.g_dbus_message_set_body(message, body);
  gio.g_variant_unref(body);
}

function serializeAndFree(message: Deno.PointerValue, serial: number): Uint8Array<ArrayBuffer> {
  gio.g_dbus_message_set_serial(message, serial);
  const size = new BigUint64Array(1);
  const blob = gio.g_dbus_message_to_blob(message, size, 0, null) as Deno.PointerObject;
  const bytes = new Uint8Array(Number(size[0]));
  Deno.UnsafePointerView.copyInto(blob, bytes);
  glib.g_free(blob);
  glib.g_object_unref(message);
  return bytes;
}
