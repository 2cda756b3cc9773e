import { Child } from "./child.ts";
import { changeEnv } from "./environment.ts";
import type { Place } from "./tool.ts";

// Another program in plain GTK. The dialog comes last, so that it is after the third window in every list.
const SOURCE = `imports.gi.versions.Gtk = "4.0";
  const { GLib, Gtk } = imports.gi;
  GLib.set_prgname("threefold");
  Gtk.init();
  const windows = ["One", "Two", "Three"].map((title) => new Gtk.Window({ title }));
  windows.push(new Gtk.Window({ title: "Dialog", modal: true, transient_for: windows[1] }));
  const showFrom = (index) => {
    if (index === windows.length) return print("ready");
    // A window gets a third frame only once the desktop has taken it on.
    let frames = 0;
    windows[index].add_tick_callback(() => ++frames < 3 || Boolean(showFrom(index + 1)));
    windows[index].present();
  };
  showFrom(0);
  new GLib.MainLoop(null, false).run();`;

/** Starts a program of class "threefold" with windows One, Two and Three. A modal Dialog blocks the second. */
export async function launchModalProgram({ env }: Place, backend: "x11" | "wayland"): Promise<Child> {
  const child = new Child(["gjs", "-c", SOURCE], { env: changeEnv(env, { G_DEBUG: undefined, GDK_BACKEND: backend }) });
  await child.readLine();
  return child;
}
