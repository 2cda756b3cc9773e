import { libc } from "../../ffi/library.ts";
import { bind, gdk, GLibFlags, readString } from "../../ffi/mod.ts";
import { waylandTable } from "../../ffi/tables/wayland.ts";
import type { PollWatcher } from "./loop.ts";

const EXIT_UNAVAILABLE = 6;

/**
 * Ends the process with a message once the compositor of a `GdkWaylandDisplay` has hung up. GDK would end it as well,
 * with status 1, and still does if it is the first to notice.
 */
export function watchCompositor(display: Deno.PointerValue): PollWatcher {
  const socket = bind(waylandTable).wl_display_get_fd(gdk.gdk_wayland_display_get_wl_display(display));
  return (descriptor, events) => {
    if (descriptor !== socket || !(events & GLibFlags.G_IO_HUP)) return;
    const name = readString(gdk.gdk_display_get_name(display));
    console.error(`gtkwin: Lost the connection to the Wayland compositor ${name}. GTK cannot go on without it.`);
    libc._exit(EXIT_UNAVAILABLE);
  };
}
