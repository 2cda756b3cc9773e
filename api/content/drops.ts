import { gdk, GdkEnums, glib, gtk, structs } from "../../ffi/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import type { ContentEvents } from "../model/events.ts";
import { takeString, view } from "../runtime/c_values.ts";
import type { Sources } from "../runtime/emitter.ts";
import { Handle } from "../runtime/handle.ts";
import { outsideSignals } from "../runtime/signals.ts";

/** What to connect when a content event gets its first listener. `null` means that the event needs no connection. */
export const contentSources: Sources<ContentEvents, OwnController> = {
  button: null,
  signal: null,
  action: null,
  drop: acceptDrops,
};

function acceptDrops(controller: OwnController): Disposable {
  // Read the pointer before creating anything: it throws if the listener is added from the window's "closed" event.
  const window = controller.handle.pointer;
  const pointer = gtk.gtk_drop_target_new(gdk.gdk_file_list_get_type(), GdkEnums.GDK_ACTION_COPY);
  const target = new Handle(glib.g_object_ref(pointer), "window", () => {
    if (!controller.handle.disposed) gtk.gtk_widget_remove_controller(controller.handle.pointer, pointer);
  });
  target.connect("drop", (emission) => {
    const paths = pathsOf(glib.g_value_get_boxed(emission.pointer(1)));
    // The signal's arguments are the target, the dropped value, x and y.
    const x = emission.double(2);
    const y = emission.double(3);
    // Fire after the signal: a listener may destroy the window before GTK has told the drag's source that the drop is
    // done.
    if (paths.length > 0) outsideSignals(() => controller.emitter.emit("drop", { paths, x, y }));
    return paths.length > 0;
  });
  gtk.gtk_widget_add_controller(window, pointer);
  return controller.handle.own(target);
}

function pathsOf(fileList: Deno.PointerValue): string[] {
  const { data, next } = structs.GSList.fields;
  const files = fileList && gdk.gdk_file_list_get_files(fileList);
  const paths: string[] = [];
  for (let link = files; link; link = view(link).getPointer(next)) {
    const path = takeString(glib.g_file_get_path(view(link).getPointer(data)));
    if (path !== null) paths.push(path);
  }
  glib.g_slist_free(files);
  return paths;
}
