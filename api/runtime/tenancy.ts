import { LoaderFlags } from "../../ffi/constants/loader.ts";
import { libc } from "../../ffi/library.ts";
import { cString, gdk, glib, gtk } from "../../ffi/mod.ts";
import { GtkwinError } from "../model/errors.ts";
import { createRelay, silence } from "./lasting_callback.ts";

// GTK is one per process and outlives an isolate, and `deno test` makes an isolate for each file, on any thread.
// So an isolate is GTK's tenant: it has the main context to itself, and leaves no callback behind when it goes.

const TOKEN_KEY = cString("gtkwin-tenant");
const RELAY_KEY = cString("gtkwin-relay");
const INSPECTOR_KEY = cString("-gtk-inspector");
const LOADED = Symbol.for("gtkwin.tenant");
const RETRY_MICROSECONDS = 20_000;
const GRACE_MICROSECONDS = 300_000;
const WAIT_LIMIT_MINUTES = 10;
const RELEASE_THREAD = { parameters: [], result: "u32" } as const;

let token: Deno.PointerValue = null;

/** Takes GLib's main context for this thread, waiting for the test file that has it, and returns it. */
export function acquireContext(): Deno.PointerValue {
  if ("WorkerGlobalScope" in globalThis) {
    throw new GtkwinError("unsupported", "Cannot use GTK in a Worker. Open windows on the main thread.");
  }
  if (LOADED in globalThis) {
    throw new GtkwinError("unsupported", "Cannot start GTK: another copy of gtkwin has it. Import one version only.");
  }
  const context = glib.g_main_context_default();
  waitFor(context);
  if (tokenOnDisplay()) {
    // The tenant let go because of an uncaught error. If it lives on, it takes the context back at once.
    glib.g_main_context_release(context);
    glib.g_usleep(BigInt(GRACE_MICROSECONDS));
    waitFor(context);
    evict();
  }
  return context;
}

/** Makes this isolate the tenant until it ends, when `onLeave` runs. */
export function moveIn(context: Deno.PointerValue, onLeave: () => void): void {
  Object.defineProperty(globalThis, LOADED, { value: true });
  token = gtk.gtk_window_group_new();
  glib.g_object_set_data(gdk.gdk_display_get_default(), TOKEN_KEY, token);

  let acquired = true;
  const reacquire = (): void => {
    if (!acquired) waitFor(context);
    acquired = true;
  };
  // A test file that throws while it loads ends with no unload event.
  const mayEnd = (event: Event): void => {
    if (event.defaultPrevented || !acquired) return;
    acquired = false;
    releaseGL();
    glib.g_main_context_wakeup(context);
    glib.g_main_context_release(context);
    setTimeout(reacquire);
  };
  addEventListener("unhandledrejection", mayEnd);
  addEventListener("error", mayEnd);
  addEventListener("unload", () => {
    if (!acquired && !glib.g_main_context_acquire(context)) return;
    if (Deno.UnsafePointer.equals(tokenOnDisplay(), token)) {
      onLeave();
      evict();
    }
    glib.g_main_context_release(context);
  });
}

/** Has a closure invalidated when this isolate's tenancy ends, however it ends. */
export function watchClosure(closure: Deno.PointerValue): void {
  glib.g_object_watch_closure(token, closure);
}

/** A C function of three pointers that calls `target` while this isolate is the tenant. There can be only one. */
export function watchCallback(target: (...args: Deno.PointerValue[]) => void): Deno.PointerValue {
  const { relay, code } = createRelay(target);
  glib.g_object_set_data(token, RELAY_KEY, relay);
  return code;
}

function waitFor(context: Deno.PointerValue): void {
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

function evict(): void {
  const current = tokenOnDisplay();
  if (!current) return;
  const display = gdk.gdk_display_get_default();
  glib.g_object_set_data(display, TOKEN_KEY, null);
  const relay = glib.g_object_get_data(current, RELAY_KEY);
  if (relay) silence(relay);
  glib.g_object_unref(current);
  // GTK 4.8 warns when it frees its inspector, which the user may have opened. So that one is never freed.
  const inspector = glib.g_object_get_data(display, INSPECTOR_KEY);
  if (inspector) {
    glib.g_object_ref(inspector);
    glib.g_object_set_data(display, INSPECTOR_KEY, null);
  }
  const toplevels = gtk.gtk_window_get_toplevels();
  for (let index = glib.g_list_model_get_n_items(toplevels) - 1; index >= 0; index--) {
    const window = glib.g_list_model_get_item(toplevels, index);
    if (!window) continue;
    gtk.gtk_window_destroy(window);
    glib.g_object_unref(window);
  }
  releaseGL();
  gdk.gdk_display_flush(display);
}

function releaseGL(): void {
  // A GL context that is current on this thread could not be made current on the next.
  gdk.gdk_gl_context_clear_current();
  // libglvnd frees a thread's EGL state when the process exits, and again if the thread ends after that. GTK uses EGL
  // as it starts, whatever the renderer.
  const egl = libc.dlopen(cString("libEGL.so.1"), LoaderFlags.RTLD_LAZY | LoaderFlags.RTLD_NOLOAD);
  const release = egl && libc.dlsym(egl, cString("eglReleaseThread"));
  if (release) new Deno.UnsafeFnPointer(release as Deno.PointerObject<typeof RELEASE_THREAD>, RELEASE_THREAD).call();
}
