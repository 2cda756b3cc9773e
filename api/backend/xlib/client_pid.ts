import { bind, cString, gdk, glib, readString, structs, xlib } from "../../../ffi/mod.ts";
import { xcbTable } from "../../../ffi/tables/xcb.ts";
import { onShutdown, runtime } from "../../runtime/start.ts";
import { display } from "./connection.ts";

// Sends the X-Resource extension's QueryClientIds request. GTK does not depend on libXRes, which would do this, so the
// request is encoded here and sent on an XCB connection of its own.

const xcb = bind(xcbTable);
const QUERY_CLIENT_IDS = 4;
const LOCAL_CLIENT_PID = 2;
/** The byte offset in the reply of the number of ids. */
const COUNT_AT = 8;
/** The byte offset in the reply of the first id's value. */
const PID_AT = 44;

// XCB gets only this buffer's address, so it is a module constant, safe from the garbage collector.
const request = new Uint32Array(new ArrayBuffer(16));

// `undefined` until the first use, and `null` if the server lacks the extension.
let extension: { connection: Deno.PointerValue; opcode: number } | null | undefined;

/** The process that made a window, if it is on the X server's machine. */
export function clientPid(window: number): number | null {
  if (extension === undefined) extension = connect();
  if (!extension) return null;
  // XCB fills in the major opcode and the length.
  request.set([QUERY_CLIENT_IDS << 8, 1, window, LOCAL_CLIENT_PID]);
  // The request is passed as an array of struct iovec (address, length). xcb_send_request needs two spare ones before
  // it.
  const address = Deno.UnsafePointer.value(Deno.UnsafePointer.of(request));
  const iovecs = BigUint64Array.of(0n, 0n, 0n, 0n, BigInt(address), BigInt(request.byteLength));
  const { size, fields } = structs.xcb_protocol_request_t;
  const description = new Uint8Array(size);
  description[fields.count] = 1;
  description[fields.opcode] = extension.opcode;
  const sequence = xcb.xcb_send_request(extension.connection, 0, iovecs.subarray(4), description);
  const reply = sequence ? xcb.xcb_wait_for_reply(extension.connection, sequence, null) : null;
  if (!reply) return null;
  const view = new Deno.UnsafePointerView(reply);
  const pid = view.getUint32(COUNT_AT) > 0 ? view.getUint32(PID_AT) : 0;
  glib.g_free(reply);
  return pid || null;
}

function connect(): typeof extension {
  const opcode = new Int32Array(1);
  const unused = new Int32Array(1);
  if (!xlib.XQueryExtension(display, cString("X-Resource"), opcode, unused, unused)) return null;
  // A failed XCB connection needs no check here: it is safe to use, and gives no reply to any request.
  const connection = xcb.xcb_connect(cString(readString(gdk.gdk_display_get_name(runtime().display))), null);
  onShutdown(() => xcb.xcb_disconnect(connection));
  return { connection, opcode: opcode[0] };
}
