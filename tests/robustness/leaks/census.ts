// Counts what a process holds, by asking GObject, the kernel, the X server and malloc.
import { Handle } from "../../../api/runtime/handle.ts";
import { closureCount } from "../../../api/runtime/signals.ts";
import { bind, glib, gtk, readString, xlib } from "../../../ffi/mod.ts";

const native = bind({
  g_object_add_weak_pointer: { parameters: ["pointer", "pointer"], result: "void" },
  gtk_widget_observe_controllers: { parameters: ["pointer"], result: "pointer" },
  gtk_picture_get_paintable: { parameters: ["pointer"], result: "pointer" },
  gtk_native_get_renderer: { parameters: ["pointer"], result: "pointer" },
  XOpenDisplay: { parameters: ["pointer"], result: "pointer" },
  mallinfo2: { parameters: [], result: { struct: Array(10).fill("usize") } },
});
const slots = new Set();
const [MAPPED_BYTES, USED_BYTES] = [4, 7];
let observer;

/** Has GObject itself say when an object is freed, by clearing a pointer to it. */
export function follow(object) {
  // GTK 4.8 never frees a Wayland surface, whoever made it. The comparison with C covers those.
  if (!object || typeOf(object).startsWith("GdkWayland") && gtk.gtk_get_minor_version() < 18) return;
  const slot = glib.g_malloc0(8n);
  new BigUint64Array(Deno.UnsafePointerView.getArrayBuffer(slot, 8))[0] = Deno.UnsafePointer.value(object);
  native.g_object_add_weak_pointer(object, slot);
  slots.add(slot);
}

/** Follows a widget and all that it holds: widgets, event controllers, pictures, a surface and its renderer. */
export function followTree(widget) {
  // There is one for the display, which goes from window to window with the pointer.
  if (typeOf(widget) === "GtkTooltipWindow") return;
  follow(widget);
  const controllers = native.gtk_widget_observe_controllers(widget);
  for (let at = 0; at < glib.g_list_model_get_n_items(controllers); at++) {
    const controller = glib.g_list_model_get_item(controllers, at);
    follow(controller);
    glib.g_object_unref(controller);
  }
  glib.g_object_unref(controllers);
  if (typeOf(widget) === "GtkPicture") follow(native.gtk_picture_get_paintable(widget));
  if (typeOf(widget) === "GtkWindow" && gtk.gtk_widget_get_realized(widget)) {
    follow(gtk.gtk_native_get_surface(widget));
    follow(native.gtk_native_get_renderer(widget));
    follow(gtk.gtk_widget_get_frame_clock(widget));
  }
  for (let child = gtk.gtk_widget_get_first_child(widget); child; child = gtk.gtk_widget_get_next_sibling(child)) {
    followTree(child);
  }
}

/** The class of each object that is followed and still lives. The others are forgotten. */
export function survivors() {
  return [...slots].flatMap((slot) => {
    const object = new Deno.UnsafePointerView(slot).getPointer();
    if (object) return [typeOf(object)];
    slots.delete(slot);
    glib.g_free(slot);
    return [];
  });
}

function typeOf(object) {
  return readString(glib.g_type_name_from_instance(object));
}

/** The resources of the client that owns an id, as the server tells a connection of our own. */
function xResources(xid) {
  observer ??= {
    display: native.XOpenDisplay(null),
    library: Deno.dlopen("libXRes.so.1", {
      XResQueryClientResources: { parameters: ["pointer", "u64", "buffer", "buffer"], result: "i32" },
    }),
  };
  const [length, address] = [new Int32Array(1), new BigUint64Array(1)];
  observer.library.symbols.XResQueryClientResources(observer.display, BigInt(xid), length, address);
  const list = Deno.UnsafePointer.create(address[0]);
  const found = Array.from({ length: length[0] }, (_, at) => {
    const entry = new Deno.UnsafePointerView(list);
    const name = xlib.XGetAtomName(observer.display, entry.getBigUint64(at * 16));
    const pair = [`X ${readString(name)}`, entry.getUint32(at * 16 + 8)];
    xlib.XFree(name);
    return pair;
  });
  xlib.XFree(list);
  return found;
}

/** How many there are of each kind of thing. `xid` is any id that this program has had, or `null` on Wayland. */
export function census(xid) {
  const objects = Object.entries(Object.groupBy(survivors(), String)).map(([type, all]) => [type, all.length]);
  return {
    ...Object.fromEntries([...objects, ...xid ? xResources(xid) : []]),
    descriptors: [...Deno.readDirSync("/proc/self/fd")].length,
    closures: closureCount(),
    handles: Handle.count,
  };
}

/** The bytes in use on the C heap and on JavaScript's, after a collection. */
export function memory() {
  globalThis.gc();
  const heap = new BigUint64Array(native.mallinfo2().buffer);
  return { malloc: Number(heap[MAPPED_BYTES] + heap[USED_BYTES]), javascript: Deno.memoryUsage().heapUsed };
}
