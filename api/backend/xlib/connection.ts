import { libc } from "../../../ffi/library.ts";
import { cString, gdk, readString, xlib } from "../../../ffi/mod.ts";
import { onShutdown } from "../../runtime/start.ts";

const EXIT_UNAVAILABLE = 6;
const atoms = new Map<string, number>();

/** GDK's own `Display *`. Sharing it keeps our requests and GTK's in order. */
export let display: Deno.PointerValue = null;
/** The root window. */
export let root = 0;

/** Takes up the X connection of a `GdkDisplay`. */
export function openConnection(gdkDisplay: Deno.PointerValue): void {
  display = gdk.gdk_x11_display_get_xdisplay(gdkDisplay);
  root = Number(gdk.gdk_x11_display_get_xrootwindow(gdkDisplay));
  // Any client may destroy any window at any moment, ours included, and GDK aborts on the error that its next request
  // then gets. So this trap is never popped. GDK's own traps nest inside it, and our reads go by their return status.
  gdk.gdk_x11_display_error_trap_push(gdkDisplay);
  reportLostServer(readString(gdk.gdk_display_get_name(gdkDisplay)));
}

/**
 * Reads from XWayland while our display is Wayland, or gives `null` if it cannot be reached. The connection lasts only
 * as long as `read`, since Xlib ends the process when a server goes, and XWayland may.
 */
export function visitXServer<T>(read: () => T): T | null {
  display = xlib.XOpenDisplay(null);
  if (!display) return null;
  root = Number(xlib.XDefaultRootWindow(display));
  // Xlib's own handler ends the process for a window that has gone. Any function that returns will do in its place.
  const handler = xlib.XSetErrorHandler(libc.dlsym(null, cString("getpid")));
  try {
    return read();
  } finally {
    xlib.XCloseDisplay(display);
    xlib.XSetErrorHandler(handler);
    atoms.clear();
    [display, root] = [null, 0];
  }
}

/** The atom of a name. */
export function atom(name: string): number {
  let value = atoms.get(name);
  if (value === undefined) atoms.set(name, value = Number(xlib.XInternAtom(display, cString(name), 0)));
  return value;
}

/** The name of an atom. */
export function atomName(value: number): string | null {
  const pointer = xlib.XGetAtomName(display, BigInt(value));
  const name = readString(pointer);
  if (pointer) xlib.XFree(pointer);
  return name;
}

/** Stops the server from serving anyone else until the result is disposed. That freezes the desktop, so be brief. */
export function grabServer(): Disposable {
  xlib.XGrabServer(display);
  return {
    [Symbol.dispose](): void {
      xlib.XUngrabServer(display);
      xlib.XFlush(display);
    },
  };
}

// Xlib ends the process when the server goes, and GTK cannot outlive it. GDK's handler would do so without a word.
function reportLostServer(name: string | null): void {
  const handler = new Deno.UnsafeCallback({ parameters: ["pointer"], result: "i32" }, () => {
    console.error(`gtkwin: Lost the connection to the X server ${name}. GTK cannot go on without it.`);
    libc._exit(EXIT_UNAVAILABLE);
    return 0;
  });
  const previous = xlib.XSetIOErrorHandler(handler.pointer);
  onShutdown(() => xlib.XSetIOErrorHandler(previous));
}
