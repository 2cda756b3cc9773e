import { LoaderFlags } from "../../ffi/constants/loader.ts";
import { libc } from "../../ffi/library.ts";
import { cString, gdk, glib, gtk } from "../../ffi/mod.ts";
import { GtkwinError } from "../model/errors.ts";
import { createRelay, silence } from "./lasting_callback.ts";

// A process has one GTK, which outlives a V8 isolate, and `deno test` makes an isolate for each file, on any thread.
// Isolates therefore take turns to own GTK. The owner has GLib's main context to itself, and its windows and callbacks
// are removed when it ends.

const TOKEN_KEY = cString("gtkwin-tenant");
const RELAY_KEY = cString("gtkwin-relay");
const INSPECTOR_KEY = cString("-gtk-inspector");
/** Marks the global object of an isolate in which some copy of gtkwin has started GTK. */
const STARTED_HERE = Symbol.for("gtkwin.tenant");
const RETRY_MICROSECONDS = 20_000;
/** How long an owner that has had an uncaught error gets to take the main context back. */
const GRACE_MICROSECONDS = 300_000;
const WAIT_LIMIT_MINUTES = 10;
const RELEASE_THREAD = { parameters: [], result: "u32" } as const;

/**
 * A GObject that stands for this isolate's ownership. It is stored on the display, where the next isolate can find it,
 * and freeing it invalidates all of this isolate's closures.
 */
let token: Deno.PointerValue = null;

/** Takes GLib's main context for this thread, waiting for the test file that has it, and returns it. */
export function acquireContext(): Deno.PointerValue {
  if ("WorkerGlobalScope" in globalThis) {
    throw new GtkwinError("unsupported", "Cannot use GTK in a Worker. Open windows on the main thread.");
  }
  if (STARTED_HERE in globalThis) {
    throw new GtkwinError("unsupported", "Cannot start GTK: another copy of gtkwin has it. Import one version only.");
  }
  const context = glib.g_main_context_default();
  waitForContext(context);
  if (tokenOnDisplay()) {
    // The last owner released the context after an uncaught error, and has not cleaned up. If that isolate is still
    // alive, it takes the context back during this pause.
    glib.g_main_context_release(context);
    glib.g_usleep(BigInt(GRACE_MICROSECONDS));
    waitForContext(context);
    cleanUpAfterOwner();
  }
  return context;
}

/** Makes this isolate the owner of GTK until the isolate ends, when `onLeave` runs. */
export function takeOwnership(context: Deno.PointerValue, onLeave: () => void): void {
  Object.defineProperty(globalThis, STARTED_HERE, { value: true });
  token = gtk.gtk_window_group_new();
  glib.g_object_set_data(gdk.gdk_display_get_default(), TOKEN_KEY, token);

  releaseAtExit(context, onLeave);
}

function releaseAtExit(context: Deno.PointerValue, onLeave: () => void): void {
  let acquired = true;
  const reacquire = (): void => {
    if (!acquired) waitForContext(context);
    acquired = true;
  };
  // A test file that throws while it loads ends with no unload event. Any uncaught error therefore releases the
  // context, and a timer takes it back if the isolate survives.
  const releaseOnError = (event: Event): void => {
    if (event.defaultPrevented || !acquired) return;
    acquired = false;
    releaseGL();
    glib.g_main_context_wakeup(context);
    glib.g_main_context_release(context);
    setTimeout(reacquire);
  };
  addEventListener("unhandledrejection", releaseOnError);
  addEventListener("error", releaseOnError);
  addEventListener("unload", () => {
    if (!acquired && !glib.g_main_context_acquire(context)) return;
    if (Deno.UnsafePointer.equals(tokenOnDisplay(), token)) {
      onLeave();
      cleanUpAfterOwner();
    }
    glib.g_main_context_release(context);
  });
}

/** Makes GLib invalidate a closure when this isolate stops owning GTK, whatever the reason. */
export function watchClosure(closure: Deno.PointerValue): void {
  glib.g_object_watch_closure(token, closure);
}

/** A C function of three pointers that calls `target` while this isolate owns GTK. An isolate can make only one. */
export function watchCallback(target: (...args: Deno.PointerValue[]) => void): Deno.PointerValue {
  const { relay, code } = createRelay(target);
  glib.g_object_set_data(token, RELAY_KEY, relay);
  return code;
}

function waitForContext(context: Deno.PointerValue): void {
  const deadline = Date.now() + WAIT_LIMIT_MINUTES * 60_000;
  while (!glib.g_main_context_acquire(context)) {
    if (Date.now() > deadline) {
      throw new GtkwinError("unavailable", `Another thread has had GTK for ${WAIT_LIMIT_MINUTES} minutes.`);
    }
    glib.g_usleep(BigInt(RETRY_MICROSECONDS));
  }
}

function tokenOnDisplay(): Deno.PointerValue {
  const display = gtk.gtk_is_initialized() ? gdk.gdk_display_get_default() : null;
  return display && glib.g_object_get_data(display, TOKEN_KEY);
}

/** Removes the callbacks and windows of the isolate that last owned GTK, which may be this one. */
function cleanUpAfterOwner(): void {
  const current = tokenOnDisplay();
  if (!current) return;
  const display = gdk.gdk_display_get_default();
  glib.g_object_set_data(display, TOKEN_KEY, null);
  const relay = glib.g_object_get_data(current, RELAY_KEY);
  if (relay) silence(relay);
  glib.g_object_unref(current);
  leakInspector(display);
  destroyAllWindows();
  releaseGL();
  gdk.gdk_display_flush(display);
}

/** GTK 4.8 warns when it frees its inspector window, which the user may have opened, so keep that window for ever. */
function leakInspector(display: Deno.PointerValue): void {
  const inspector = glib.g_object_get_data(display, INSPECTOR_KEY);
  if (inspector) {
    glib.g_object_ref(inspector);
    glib.g_object_set_data(display, INSPECTOR_KEY, null);
  }
}

function destroyAllWindows(): void {
  const toplevels = gtk.gtk_window_get_toplevels();
  for (let index = glib.g_list_model_get_n_items(toplevels) - 1; index >= 0; index--) {
    const window = glib.g_list_model_get_item(toplevels, index);
    if (!window) continue;
    gtk.gtk_window_destroy(window);
    glib.g_object_unref(window);
  }
}

function releaseGL(): void {
  // The next owner may run on another thread, and cannot use a GL context that is still current on this thread.
  gdk.gdk_gl_context_clear_current();
  // libglvnd frees a thread's EGL state when the process exits, and again if the thread ends after that. GTK uses EGL
  // as it starts, whatever the renderer.
  const egl = libc.dlopen(cString("libEGL.so.1"), LoaderFlags.RTLD_LAZY | LoaderFlags.RTLD_NOLOAD);
  const release = egl && libc.dlsym(egl, cString("eglReleaseThread"));
  if (release) new Deno.UnsafeFnPointer(release as Deno.PointerObject<typeof RELEASE_THREAD>, RELEASE_THREAD).call();
}
