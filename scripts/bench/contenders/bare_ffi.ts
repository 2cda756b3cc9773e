// The work of typed.ts on Deno.dlopen alone, with no check and a main loop that blocks: the floor for any Deno binding.
import { laps, TITLES } from "./laps.ts";

const { symbols: gtk } = Deno.dlopen("libgtk-4.so.1", {
  gtk_init: { parameters: [], result: "void" },
  gtk_window_new: { parameters: [], result: "pointer" },
  gtk_window_get_modal: { parameters: ["pointer"], result: "i32" },
  gtk_window_set_modal: { parameters: ["pointer", "i32"], result: "void" },
  gtk_window_get_title: { parameters: ["pointer"], result: "pointer" },
  gtk_window_set_title: { parameters: ["pointer", "buffer"], result: "void" },
  gtk_window_set_default_size: { parameters: ["pointer", "i32", "i32"], result: "void" },
  gtk_window_set_child: { parameters: ["pointer", "pointer"], result: "void" },
  gtk_window_present: { parameters: ["pointer"], result: "void" },
  gtk_label_new: { parameters: ["buffer"], result: "pointer" },
  gtk_event_controller_motion_new: { parameters: [], result: "pointer" },
  gtk_widget_add_controller: { parameters: ["pointer", "pointer"], result: "void" },
  g_signal_connect_data: { parameters: ["pointer", "buffer", "function", "pointer", "pointer", "u32"], result: "u64" },
  g_main_context_iteration: { parameters: ["pointer", "i32"], result: "i32" },
});

const encoder = new TextEncoder();
const scratch = new Uint8Array(256);

function cString(text: string): Uint8Array<ArrayBuffer> {
  scratch[encoder.encodeInto(text, scratch).written] = 0;
  return scratch;
}

function connect(object: Deno.PointerValue, signal: string, listener: () => void): void {
  const { pointer } = new Deno.UnsafeCallback({ parameters: [], result: "void" }, listener);
  gtk.g_signal_connect_data(object, cString(signal), pointer, null, null, 0);
}

gtk.gtk_init();
const win = gtk.gtk_window_new();

function readModal(count: number): number {
  let sum = 0;
  for (let index = 0; index < count; index++) if (gtk.gtk_window_get_modal(win)) sum++;
  return sum;
}

function setTitle(count: number): number {
  for (let index = 0; index < count; index++) gtk.gtk_window_set_title(win, cString(TITLES[index & 1]));
  return Deno.UnsafePointerView.getCString(gtk.gtk_window_get_title(win)!) === TITLES[1] ? count : 0;
}

const [work] = Deno.args;
if (work === "modal") {
  gtk.gtk_window_set_modal(win, 1);
  laps(readModal);
} else if (work === "title") {
  laps(setTitle);
} else if (work === "listener") {
  let heard = 0;
  connect(win, "notify::title", () => void heard++);
  laps((count) => {
    heard = 0;
    setTitle(count);
    return heard;
  });
} else {
  gtk.gtk_window_set_title(win, cString("Bench"));
  gtk.gtk_window_set_default_size(win, 400, 300);
  gtk.gtk_window_set_child(win, gtk.gtk_label_new(cString("Hello")));
  if (work === "input") {
    const [motion, dot] = [gtk.gtk_event_controller_motion_new(), Uint8Array.of(46)];
    connect(motion, "motion", () => void Deno.stdout.writeSync(dot));
    gtk.gtk_widget_add_controller(win, motion);
  }
  gtk.gtk_window_present(win);
  while (true) gtk.g_main_context_iteration(null, 1);
}
