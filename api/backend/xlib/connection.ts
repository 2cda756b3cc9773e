import { libc } from "../../../ffi/library.ts";
import { cString, gdk, readString, xlib } from "../../../ffi/mod.ts";
import { onShutdown } from "../../runtime/start.ts";

const EXIT_UNAVAILABLE = 6;
const atoms = new Map<string, number>();

/** GDK's own `Display *`. Sharing it keeps our requests and GTK's in order. */
export let display: Deno.PointerValue = null;
/** The root window. */
export let root = 0;

/** Adopts the X connection of a `GdkDisplay` as `display` and `root`. */
export function openConnection(gdkDisplay: Deno.PointerValue): void {
  display = gdk.gdk_x11_display_get_xdisplay(gdkDisplay);
  root = Number(gdk.gdk_x11_display_get_xrootwindow(gdkDisplay));
  // Any X client may destroy any window at any moment, ours included, and GDK aborts on the X error that follows. So
  // this error trap is never popped. GDK's own traps nest inside it, and our reads check their return status.
  gdk.gdk_x11_display_error_trap_push(gdkDisplay);
  reportLostServer(readString(gdk.gdk_display_get_name(gdkDisplay)));
}

/**
 * Connects to XWayland while GTK runs on Wayland, and calls `read`. Gives `null` if XWayland cannot be reached. The
 * connection is closed straight after, because XWayland may exit, and Xlib ends the process when it loses a server.
 */
export function visitXServer<T>(read: () => T): T | null {
  display = xlib.XOpenDisplay(null);
  if (!display) return null;
  root = Number(xlib.XDefaultRootWindow(display));
  // Xlib's default error handler ends the process if a window has gone. getpid serves as a handler that does nothing.
  const handler = xlib.XSetErrorHandler(libc.dlsym(null, cString("getpid")));
  try {
    return read();
  } finally {
    xlib.XCloseDisplay(display);
    xlib.XSetErrorHandler(handler);
    atoms.clear();
    display = null;
    root = 0;
  }
}

/** The atom of a name. */
export function atom(name: string): number {
  let value = atoms.get(name);
  if (value === undefined) {
    value = Number(xlib.XInternAtom(display, cString(name), 0));
    atoms.set(name, value);
  }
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

// GTK cannot outlive its X server, so the process has to end. GDK's own handler would end it without a message.
function reportLostServer(name: string | null): void {
  const handler = new Deno.UnsafeCallback({ parameters: ["pointer"], result: "i32" }, () => {
    console.error(`gtkwin: Lost the connection to the X server ${name}. GTK cannot go on without it.`);
    libc._exit(EXIT_UNAVAILABLE);
    return 0;
  });
  const previous = xlib.XSetIOErrorHandler(handler.pointer);
  onShutdown(() => xlib.XSetIOErrorHandler(previous));
}
