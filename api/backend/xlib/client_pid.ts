import { bind, cString, gdk, glib, readString, structs, xlib } from "../../../ffi/mod.ts";
import { xcbTable } from "../../../ffi/tables/xcb.ts";
import { onShutdown, runtime } from "../../runtime/start.ts";
import { display } from "./connection.ts";

// The X-Resource extension's QueryClientIds, by hand and on a connection of its own, as GTK does not bring libXRes.

const xcb = bind(xcbTable);
const QUERY_CLIENT_IDS = 4;
const LOCAL_CLIENT_PID = 2;
/** Where the reply has the number of ids, and the first one's value. */
const [COUNT_AT, PID_AT] = [8, 44];

// Kept here, since C is given only its address.
const request = new Uint32Array(new ArrayBuffer(16));

let link: { connection: Deno.PointerValue; opcode: number } | null | undefined;

/** The process that made a window, if it is on the X server's machine. */
export function clientPid(window: number): number | null {
  if (link === undefined) link = connect();
  if (!link) return null;
  // XCB fills in the major opcode and the length.
  request.set([QUERY_CLIENT_IDS << 8, 1, window, LOCAL_CLIENT_PID]);
  // It wants room for two more pieces before ours.
  const address = Deno.UnsafePointer.value(Deno.UnsafePointer.of(request));
  const pieces = BigUint64Array.of(0n, 0n, 0n, 0n, BigInt(address), BigInt(request.byteLength));
  const { size, fields } = structs.xcb_protocol_request_t;
  const description = new Uint8Array(size);
  [description[fields.count], description[fields.opcode]] = [1, link.opcode];
  const sequence = xcb.xcb_send_request(link.connection, 0, pieces.subarray(4), description);
  const reply = sequence ? xcb.xcb_wait_for_reply(link.connection, sequence, null) : null;
  if (!reply) return null;
  const view = new Deno.UnsafePointerView(reply);
  const pid = view.getUint32(COUNT_AT) > 0 ? view.getUint32(PID_AT) : 0;
  glib.g_free(reply);
  return pid || null;
}

function connect(): typeof link {
  const [opcode, unused] = [new Int32Array(1), new Int32Array(1)];
  if (!xlib.XQueryExtension(display, cString("X-Resource"), opcode, unused, unused)) return null;
  // One that has failed answers every request with nothing.
  const connection = xcb.xcb_connect(cString(readString(gdk.gdk_display_get_name(runtime().display))), null);
  onShutdown(() => xcb.xcb_disconnect(connection));
  return { connection, opcode: opcode[0] };
}
