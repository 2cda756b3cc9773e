import { askGnome } from "../support/compositors/gnome.ts";
import { Child, xdotool } from "../support/mod.ts";
import { act } from "../support/tool.ts";

const KEYSYMS = { a: 0x61, p: 0x70, w: 0x77, space: 0x20, Return: 0xff0d, Up: 0xff52, Down: 0xff54 };

/** Gives a desktop a keyboard until the process ends. Returns a function that presses keys as the user would. */
export function useKeyboard(desktop) {
  // A headless sway has a keyboard only while a wtype runs, and a program that has yet to hear of it misses keys.
  if (desktop.name === "sway") {
    const keyboard = new Child(["wtype", "-s", "600000"], { env: desktop.env });
    addEventListener("unload", () => keyboard.kill());
  }
  return {
    gnome(...names) {
      for (const name of names) {
        askGnome(desktop, `[1, 0].forEach((state) => global.testDevices[1].notify_keyval(0, ${KEYSYMS[name]}, state))`);
      }
    },
    kwin: (...names) => xdotool(desktop.compositor.outerDisplay, "key", ...names),
    // wtype's first key has the code of Escape, and on sid an X11 program reads that one by the keymap from before.
    sway: (...names) => act(["wtype", "-p", "Shift_L", ...names.flatMap((name) => ["-k", name])], desktop),
  }[desktop.name];
}
