import { Window } from "../../mod.ts";
import { type Place, until, xdotool } from "../support/mod.ts";

/** Clicks near the top-left corner of a window with the real pointer, and then presses some keys. */
export function click(place: Place, win: Window, button = 1, ...keys: string[]): Promise<string> {
  const typing = keys.length > 0 ? ["key", ...keys] : [];
  return xdotool(place, "mousemove", "--window", win.xid!, 24, 24, "click", button, ...typing);
}

/** Fails unless a fresh window gets a real click and a real key. */
export async function assertTakesInput(place: Place): Promise<void> {
  const ui = '<interface><object class="GtkToggleButton" id="toggle"/></interface>';
  using win = await Window.open({ ui, x: 50, y: 50, width: 120, height: 80 }, { timeout: 30_000 });
  await win.focus({ timeout: 30_000 });
  const isOn = () => win.widget("toggle").get("active");
  const heard: string[] = [];
  for (const name of ["pointer-enter", "pointer-down", "pointer-up", "pointer-leave"] as const) {
    win.on(name, () => heard.push(name));
  }
  await click(place, win);
  await until(isOn, { message: () => `a fresh window to take a click. It has heard: ${heard}` });
  await xdotool(place, "key", "space");
  await until(() => !isOn(), { message: "a fresh window to take a key" });
}
