import { askGnome } from "../support/compositors/gnome.ts";
import { Child, xdotool } from "../support/mod.ts";
import { act } from "../support/tool.ts";

// The keysym of a letter is its character code.
const KEYSYMS = { space: 0x20, Return: 0xff0d, Up: 0xff52, Down: 0xff54 };

/** Gives a desktop a keyboard until the process ends. Returns a function that presses keys as the user would. */
export function useKeyboard(desktop) {
  // A headless sway has a keyboard only while a wtype runs, and a program that has yet to hear of it misses keys.
  if (desktop.name === "sway") {
    const keyboard = new Child(["wtype", "-s", "600000"], { env: desktop.env });
    addEventListener("unload", () => keyboard.kill());
  }
  return {
    gnome: (...names) => pressOnGnome(desktop, names),
    kwin: (...names) => xdotool(desktop.compositor.outerDisplay, "key", ...names),
    // wtype's first key has the code of Escape, and on sid an X11 program reads that one by the keymap from before.
    sway: (...names) => act(["wtype", "-p", "Shift_L", ...names.flatMap((name) => ["-k", name])], desktop),
  }[desktop.name];
}

/** Types some lower-case letters and Enter into the X11 window that has the focus. It needs no `useKeyboard`. */
export async function typeLine(desktop, letters) {
  const names = [...letters, "Return"];
  if (desktop.name === "gnome") return pressOnGnome(desktop, names);
  // A headless sway has no keyboard, so there the keys go straight to XWayland. On sid the first is lost.
  await xdotool(desktop.compositor.outerDisplay ?? desktop, "key", "Shift_L", ...names);
}

function pressOnGnome(desktop, names) {
  for (const name of names) {
    const keysym = KEYSYMS[name] ?? name.charCodeAt(0);
    askGnome(desktop, `[1, 0].forEach((state) => global.testDevices[1].notify_keyval(0, ${keysym}, state))`);
  }
}
