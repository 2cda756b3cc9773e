// Another program, in plain GTK: a window from which the URIs in its arguments can be dragged.
import { bind, cString, gdk, glib, gtk } from "../../ffi/mod.ts";

const drag = bind({
  gtk_drag_source_new: { parameters: [], result: "pointer" },
  gtk_drag_source_set_content: { parameters: ["pointer", "pointer"], result: "void" },
});

gtk.gtk_init_check();
const list = new TextEncoder().encode(Deno.args.map((uri) => `${uri}\r\n`).join(""));
const bytes = glib.g_bytes_new(list, BigInt(list.length));
const window = gtk.gtk_window_new();
const source = drag.gtk_drag_source_new();
drag.gtk_drag_source_set_content(source, gdk.gdk_content_provider_new_for_bytes(cString("text/uri-list"), bytes));
gtk.gtk_widget_add_controller(window, source);
gtk.gtk_window_present(window);
while (true) glib.g_main_context_iteration(null, 1);
