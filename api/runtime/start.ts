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
import { acquireContext, moveIn } from "./tenancy.ts";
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

const backendList = listOf(oneOf(["x11", "wayland"], "BACKEND"), 2);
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
 * Starts GTK with these choices. The first use of anything else starts it with GTK's own, or on XWayland if that
 * use needs it. Calling it again is
 * `invalid` unless the choices already hold. Throws `unavailable` with no GTK, display or `--allow-ffi`, and
 * `unsupported` in a Worker. Calls `gtk_init_check`.
 */
export function init(options?: InitOptions): void {
  const wanted = checkFields(options, initKinds, "the init options");
  if (!started) {
    started = start(wanted);
    chosen = wanted;
  }
  const conflict = wanted.backend?.includes(started.backend) === false
    ? "backend"
    : (["renderer", "gl", "appId"] as const).find((name) => name in wanted && wanted[name] !== chosen[name]);
  if (conflict) throw invalid(`Cannot choose ${conflict} once GTK has started. Call init() before anything else.`);
}

/** The running GTK, which this starts if need be. */
export function runtime(): Runtime {
  if (ended) throw new GtkwinError("unavailable", "Cannot use GTK: the program is ending.");
  wakeLoop();
  return started ??= start({});
}

/** Whether there is still a choice to make: GTK has not started, `GDK_BACKEND` does not choose, and there may be X11. */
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

function start(options: InitOptions): Runtime {
  requireDeno();
  loadLibrary();
  if (gtk.gtk_get_major_version() !== 4 || gtk.gtk_get_minor_version() < 8) {
    throw new GtkwinError("unavailable", `gtkwin needs GTK 4.8 or newer, and this is ${gtkVersion().join(".")}.`);
  }
  if (options.appId && !glib.g_application_id_is_valid(cString(options.appId))) {
    throw invalid(`appId must have two or more parts, none starting with a digit, as in org.example.App.`);
  }
  const context = acquireContext();
  try {
    const display = openDisplay(options);
    const type = readString(glib.g_type_name_from_instance(display));
    const backend = type === "GdkX11Display" ? "x11" : type === "GdkWaylandDisplay" ? "wayland" : undefined;
    if (!backend) throw new GtkwinError("unsupported", `Cannot use ${type}. Set GDK_BACKEND to x11 or wayland.`);
    const application = options.appId ? registerApplication(options.appId) : null;
    moveIn(context, shutDown);
    attachLoop(context, display, backend === "wayland" ? new CompositorSocket(display) : undefined);
    return { display, backend, application };
  } catch (error) {
    glib.g_main_context_release(context);
    throw error;
  }
}

function openDisplay({ backend, renderer, gl, appId }: InitOptions): Deno.PointerValue {
  if (appId || !glib.g_get_prgname()) glib.g_set_prgname(cString(appId ?? "gtkwin"));
  // GTK reads this one when it draws the first window, so it has to stay.
  if (renderer || gl === false) setVariable("GSK_RENDERER", rendererName(renderer ?? "cairo"));

  using restore = new DisposableStack();
  const override = (name: string, value: string): void => {
    restore.adopt(variable(name), (before) => setVariable(name, before));
    setVariable(name, value);
  };
  if (backend) override("GDK_BACKEND", String(backend));
  const addWord = (name: string, word: string): void => override(name, [variable(name), word].filter(Boolean).join());
  if (gl === false && gtk.gtk_get_minor_version() < 16) addWord("GDK_DEBUG", "gl-disable");
  else if (gl === false) addWord("GDK_DISABLE", "gl");
  if (portalHangs()) addWord("GDK_DEBUG", "no-portals");
  // After one failure, gtk_init_check reports success and opens nothing.
  const display = gtk.gtk_init_check() ? gdk.gdk_display_get_default() ?? gdk.gdk_display_open(null) : null;
  if (display) return display;
  throw displayFailure(backend && [backend].flat());
}

// GTK 4.18 alone has another name for its OpenGL renderer, and each version warns of the other's.
function rendererName(renderer: string): string {
  return renderer === "gl" && gtk.gtk_get_minor_version() === 18 ? "ngl" : renderer;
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
