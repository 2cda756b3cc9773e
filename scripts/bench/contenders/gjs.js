// The work of typed.ts, in GJS. Its methods are quicker than its properties.
imports.gi.versions.Gtk = "4.0";
const { GLib, Gtk } = imports.gi;

const LAPS = 5;
const TITLES = ["Compiling main.c", "Linking the program"];
const [work, count] = [ARGV[0], Number(ARGV[1])];
let heard = 0;

Gtk.init();
const win = new Gtk.Window();

function readModal() {
  let sum = 0;
  for (let index = 0; index < count; index++) if (win.get_modal()) sum++;
  return sum;
}

function setTitle() {
  for (let index = 0; index < count; index++) win.set_title(TITLES[index & 1]);
  return win.get_title() === TITLES[1] ? count : 0;
}

function setTitleHeard() {
  heard = 0;
  setTitle();
  return heard;
}

function laps(run) {
  for (let lap = 0; lap < LAPS; lap++) {
    const started = GLib.get_monotonic_time();
    if (run() !== count) throw new Error("The work was not done.");
    print((GLib.get_monotonic_time() - started) * 1e3 / count);
  }
}

if (work === "modal") {
  win.set_modal(true);
  laps(readModal);
} else if (work === "title") {
  laps(setTitle);
} else if (work === "listener") {
  win.connect("notify::title", () => void heard++);
  laps(setTitleHeard);
} else {
  win.set_title("Bench");
  win.set_default_size(400, 300);
  win.set_child(new Gtk.Label({ label: "Hello" }));
  if (work === "input") {
    const motion = new Gtk.EventControllerMotion();
    motion.connect("motion", () => print("."));
    win.add_controller(motion);
  }
  win.present();
  new GLib.MainLoop(null, false).run();
}
