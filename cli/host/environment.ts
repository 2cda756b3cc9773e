// The host's environment. Plugins' programs inherit it, so it stays the user's wherever it can.
import { type BackendName, init } from "../../mod.ts";
import { type Address, runtimeDirectory } from "../address.ts";
import { BASE_DIRECTORIES, isAnotherUsers, statIfThere, wouldIntrude } from "../ownership.ts";
import { setVariable } from "../temporary_variables.ts";
import { displayIsTunnelled } from "./forwarding.ts";

/** Starts GTK. Some changes to the environment have to last, since its libraries read those variables at any time. */
export async function startGtk(address: Address): Promise<void> {
  const runtime = runtimeDirectory();
  pinWaylandSocket(address.backend);
  // dconf writes in the runtime directory, and the bus and the compositor are found there. GTK needs one for Wayland.
  setVariable("XDG_RUNTIME_DIR", runtime ?? address.directory);
  await useOwnHome(address);
  if (Deno.env.get("SSH_CONNECTION") || displayIsTunnelled(address.backend)) preventBusAutolaunch();
  initWithRenderer(address.backend);
  setVariable("XDG_RUNTIME_DIR", runtime);
}

// Starts GTK with the software renderer, unless GSK_RENDERER names another.
function initWithRenderer(backend: BackendName): void {
  const renderer = Deno.env.get("GSK_RENDERER");
  if (renderer && renderer !== "cairo") return init({ backend });
  init({ backend, gl: false });
  // init sets GSK_RENDERER, which GTK reads at the first window, and which plugins' programs would inherit. GTK first
  // looks for a choice stored on the display, so store the choice there and put the variable back.
  const { symbols: gtk } = Deno.dlopen("libgtk-4.so.1", {
    gdk_display_get_default: { parameters: [], result: "pointer" },
    g_intern_string: { parameters: ["buffer"], result: "pointer" },
    g_object_set_data: { parameters: ["pointer", "pointer", "pointer"], result: "void" },
  });
  const intern = (text: string): Deno.PointerValue => gtk.g_intern_string(new TextEncoder().encode(`${text}\0`));
  gtk.g_object_set_data(gtk.gdk_display_get_default(), intern("gsk-renderer"), intern("cairo"));
  setVariable("GSK_RENDERER", renderer);
}

// Under sudo -E the compositor's socket is in another user's runtime directory. The host stops using that directory,
// so WAYLAND_DISPLAY must hold the socket's whole path.
function pinWaylandSocket(backend: BackendName): void {
  const named = Deno.env.get("XDG_RUNTIME_DIR");
  const socket = Deno.env.get("WAYLAND_DISPLAY") || (backend === "wayland" ? "wayland-0" : undefined);
  if (named && isAnotherUsers(named) && socket && !socket.startsWith("/")) {
    setVariable("WAYLAND_DISPLAY", `${named}/${socket}`);
  }
}

// Under sudo -E, keeps plugins' configs, GTK's recent files and the font and shader caches out of another user's home.
async function useOwnHome({ directory }: Address): Promise<void> {
  for (const name of Object.keys(BASE_DIRECTORIES)) {
    if (wouldIntrude(Deno.env.get(name) ?? "")) setVariable(name, undefined);
  }
  const home = Deno.env.get("HOME");
  if (!home || !wouldIntrude(home)) return;
  const authority = `${home}/.Xauthority`;
  if (!Deno.env.get("XAUTHORITY") && statIfThere(authority)) setVariable("XAUTHORITY", authority);
  setVariable("HOME", await accountHome() ?? directory);
}

async function accountHome(): Promise<string | undefined> {
  try {
    const { homedir } = (await import("node:os")).userInfo();
    return Deno.statSync(homedir).uid === Deno.uid() ? homedir : undefined;
  } catch {
    // The user has no account, or no home.
    return undefined;
  }
}

// With no session bus, GLib runs dbus-launch, which stays connected to the display for good and so holds up a logout.
function preventBusAutolaunch(): void {
  const runtime = Deno.env.get("XDG_RUNTIME_DIR");
  if (Deno.env.get("DBUS_SESSION_BUS_ADDRESS") || (runtime && statIfThere(`${runtime}/bus`))) return;
  setVariable("DBUS_SESSION_BUS_ADDRESS", "disabled:");
}
