import type { Day } from "./day.ts";
import { startGnomeDay } from "./gnome.ts";
import { startI3Day } from "./i3.ts";
import { startKwinDay } from "./kwin.ts";
import { startOpenboxDay } from "./openbox.ts";
import { startSwayDay } from "./sway.ts";

const STARTS = {
  gnome: startGnomeDay,
  kwin: startKwinDay,
  sway: startSwayDay,
  openbox: startOpenboxDay,
  i3: startI3Day,
};

/** Starts a desktop that can be locked, stopped, unplugged, scaled and typed at. */
export function startDay(name: keyof typeof STARTS): Promise<Day> {
  return STARTS[name]();
}
