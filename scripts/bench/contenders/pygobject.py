# The work of typed.ts, in PyGObject. Its methods are quicker than its `props`.
import os
import sys
import time

import gi

gi.require_version("Gtk", "4.0")
from gi.repository import GLib, Gtk

LAPS = 5
TITLES = ("Compiling main.c", "Linking the program")
heard = 0


def read_modal(window, count):
    total = 0
    for _ in range(count):
        total += window.get_modal()
    return total


def set_title(window, count):
    for index in range(count):
        window.set_title(TITLES[index & 1])
    return count if window.get_title() == TITLES[1] else 0


def set_title_heard(window, count):
    before = heard
    set_title(window, count)
    return heard - before


def on_title(_window, _property):
    global heard
    heard += 1


def laps(run):
    count = int(sys.argv[2])
    for _ in range(LAPS):
        started = time.perf_counter_ns()
        if run(window, count) != count:
            sys.exit("The work was not done.")
        print((time.perf_counter_ns() - started) / count)


work = sys.argv[1]
window = Gtk.Window()
if work == "modal":
    window.set_modal(True)
    laps(read_modal)
elif work == "title":
    laps(set_title)
elif work == "listener":
    window.connect("notify::title", on_title)
    laps(set_title_heard)
else:
    window.set_title("Bench")
    window.set_default_size(400, 300)
    window.set_child(Gtk.Label(label="Hello"))
    if work == "input":
        motion = Gtk.EventControllerMotion()
        motion.connect("motion", lambda *_: os.write(1, b"."))
        window.add_controller(motion)
    window.present()
    GLib.MainLoop().run()
