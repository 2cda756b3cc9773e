import { cString, gdk, glib, gtk, loadLibrary, readString } from "../../ffi/mod.ts";
import { GtkwinError, invalid } from "../model/errors.ts";
import { appId } from "../model/options/hints.ts";
import { boolean, checkFields, type Kind, listOf, oneOf } from "../model/options/kinds.ts";
import { requireDeno } from "../model/version.ts";
import { registerApplication } from "./application.ts";
import { displayFailure } from "./display_failure.ts";
import { setVariable, variable } from "./environment.ts";
import { attachLoop, detachLoop, drain, reportUncaught, wakeLoop } from "./loop.ts";
import { portalHangs } from "./portal.ts";
import { acquireContext, takeOwnership } from "./isolate_owner.ts";
import { CompositorSocket } from "./wayland_socket.ts";

/** The window systems that gtkwin knows. XWayland is `"x11"`. */
export type BackendName = "x11" | "wayland";

/** Choices that can only be made before GTK starts. */
export interface InitOptions {
  /** The window system, or several to try in order. It overrules `GDK_BACKEND`. */
  backend?: BackendName | readonly BackendName[];
  /** GTK's renderer; `"cairo"` is the software one. It overrules `GSK_RENDERER`. */
  renderer?: "cairo" | "gl" | "vulkan";
  /** `false` keeps OpenGL from loading, which saves time and memory. It implies the software renderer. */
  gl?: boolean;
  /** Makes the windows those of a `GtkApplication` with this id, such as `org.example.App`. */
  appId?: string;
}

/** A running GTK. */
export interface Runtime {
  readonly display: Deno.PointerValue;
  readonly backend: BackendName;
  /** The `GtkApplication`, if there is one. */
  readonly application: Deno.PointerValue;
}

const OLDEST_GTK_MINOR = 8;
/** From GTK 4.16, OpenGL is turned off through `GDK_DISABLE`, and before that through `GDK_DEBUG`. */
const GDK_DISABLE_SINCE = 16;
/** GTK 4.18 alone calls its OpenGL renderer "ngl", and each version warns if it is given the other name. */
const NGL_MINOR = 18;

const backendList = listOf(oneOf(["x11", "wayland"], "BACKEND"), 2);
/** One backend or a list of them. An empty list is checked as if it were one backend, and so is refused. */
const backends: Kind<readonly BackendName[]> = {
  ...backendList,
  check: (value, name) => backendList.check(Array.isArray(value) && value.length > 0 ? value : [value], name),
};
const initKinds = { backend: backends, renderer: oneOf(["cairo", "gl", "vulkan"], "RENDERER"), gl: boolean, appId };
const cleanups: (() => void)[] = [];

let started: Runtime | undefined;
let chosen: InitOptions = {};
let ended = false;

/**
 * Starts GTK with these choices. Without this call, the first use of anything else starts GTK with its defaults, or on
 * XWayland if that use needs X11. Calling it again is `invalid` unless the choices already hold. Throws `unavailable`
 * with no GTK, display or `--allow-ffi`, and `unsupported` in a Worker. Calls `gtk_init_check`.
 */
export function init(options?: InitOptions): void {
  const wanted = checkFields(options, initKinds, "the init options");
  if (!started) {
    started = start(wanted);
    chosen = wanted;
  }
  const conflict = conflictingChoice(wanted, started);
  if (conflict) throw invalid(`Cannot choose ${conflict} once GTK has started. Call init() before anything else.`);
}

/** The running GTK, which this starts if need be. */
export function runtime(): Runtime {
  if (ended) throw new GtkwinError("unavailable", "Cannot use GTK: the program is ending.");
  wakeLoop();
  started ??= start({});
  return started;
}

/** Whether the backend can still be chosen: GTK has not started, `GDK_BACKEND` is unset, and `DISPLAY` offers X11. */
export function backendIsOpen(): boolean {
  return !started && !variable("GDK_BACKEND") && Boolean(variable("DISPLAY"));
}

/** Starts GTK on X11 if that can be reached, and else on Wayland. */
export function startPreferringX11(): void {
  started ??= start({ backend: ["x11", "wayland"] });
}

/** Runs a function when the program or test file ends, while GTK is still usable. The last one given runs first. */
export function onShutdown(cleanup: () => void): void {
  cleanups.unshift(cleanup);
}

/** The version of the GTK that is installed: major, minor and micro. */
export function gtkVersion(): [number, number, number] {
  return [gtk.gtk_get_major_version(), gtk.gtk_get_minor_version(), gtk.gtk_get_micro_version()];
}

/** The name of the first wanted option that differs from how GTK was started. */
function conflictingChoice(wanted: InitOptions, running: Runtime): string | undefined {
  if (wanted.backend && !wanted.backend.includes(running.backend)) return "backend";
  return (["renderer", "gl", "appId"] as const).find((name) => name in wanted && wanted[name] !== chosen[name]);
}

function requireGtk(): void {
  if (gtk.gtk_get_major_version() === 4 && gtk.gtk_get_minor_version() >= OLDEST_GTK_MINOR) return;
  const found = gtkVersion().join(".");
  throw new GtkwinError("unavailable", `gtkwin needs GTK 4.${OLDEST_GTK_MINOR} or newer, and this is ${found}.`);
}

function backendOf(display: Deno.PointerValue): BackendName {
  const type = readString(glib.g_type_name_from_instance(display));
  if (type === "GdkX11Display") return "x11";
  if (type === "GdkWaylandDisplay") return "wayland";
  throw new GtkwinError("unsupported", `Cannot use ${type}. Set GDK_BACKEND to x11 or wayland.`);
}

function start(options: InitOptions): Runtime {
  requireDeno();
  loadLibrary();
  requireGtk();
  useNativeHeap();
  if (options.appId && !glib.g_application_id_is_valid(cString(options.appId))) {
    throw invalid(`appId must have two or more parts, none starting with a digit, as in org.example.App.`);
  }
  const context = acquireContext();
  try {
    const display = openDisplay(options);
    const backend = backendOf(display);
    const application = options.appId ? registerApplication(options.appId) : null;
    takeOwnership(context, shutDown);
    attachLoop(context, display, backend === "wayland" ? new CompositorSocket(display) : undefined);
    return { display, backend, application };
  } catch (error) {
    glib.g_main_context_release(context);
    throw error;
  }
}

// V8 shrinks the heap of an idle program once, and until then wakes every 8 s to look. It never takes a program for
// idle that has allocated nothing on its C++ heap. Deno keeps the state of a streaming decoder there.
function useNativeHeap(): void {
  new TextDecoder("latin1").decode(new Uint8Array(1), { stream: true });
}

function openDisplay({ backend, renderer, gl, appId }: InitOptions): Deno.PointerValue {
  if (appId || !glib.g_get_prgname()) glib.g_set_prgname(cString(appId ?? "gtkwin"));
  // GTK reads GSK_RENDERER only when it draws the first window, so unlike the variables below it is not restored.
  if (renderer || gl === false) setVariable("GSK_RENDERER", rendererName(renderer ?? "cairo"));

  using restore = new DisposableStack();
  const override = (name: string, value: string): void => {
    restore.adopt(variable(name), (before) => setVariable(name, before));
    setVariable(name, value);
  };
  if (backend) override("GDK_BACKEND", String(backend));
  const addWord = (name: string, word: string): void => override(name, [variable(name), word].filter(Boolean).join());
  if (gl === false) {
    if (gtk.gtk_get_minor_version() < GDK_DISABLE_SINCE) addWord("GDK_DEBUG", "gl-disable");
    else addWord("GDK_DISABLE", "gl");
  }
  if (portalHangs()) addWord("GDK_DEBUG", "no-portals");
  // Once gtk_init_check has failed, later calls report success and open no display, so the display is opened here.
  const display = gtk.gtk_init_check() ? gdk.gdk_display_get_default() ?? gdk.gdk_display_open(null) : null;
  if (display) return display;
  throw displayFailure(backend && [backend].flat());
}

function rendererName(renderer: string): string {
  return renderer === "gl" && gtk.gtk_get_minor_version() === NGL_MINOR ? "ngl" : renderer;
}

function shutDown(): void {
  for (const cleanup of cleanups) {
    try {
      cleanup();
    } catch (error) {
      reportUncaught(error);
    }
  }
  drain();
  detachLoop();
  ended = true;
}
