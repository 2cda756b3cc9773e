import { join } from "node:path";
import { startDesktop } from "../desktop.ts";
import { setMonitors } from "../monitors.ts";
import { xdotool } from "../tool.ts";
import { type Day, dayOf, MONITOR, type UserKey } from "./day.ts";

/** The key that is pressed with Super, and what it is bound to. i3 has no snapping, so those keys make a tile. */
const KEYS: Record<UserKey, [key: string, command: string]> = {
  snapLeft: ["Left", "floating disable, move left"],
  snapRight: ["Right", "floating disable, move right"],
  firstWorkspace: ["1", "workspace number 1"],
  secondWorkspace: ["2", "workspace number 2"],
};

/** A day on i3, which has no lock and no scale of its own, and always counts at least one monitor. */
export async function startI3Day(): Promise<Day> {
  await using cleanUp = new AsyncDisposableStack();
  const desktop = cleanUp.use(await startDesktop("i3", { ...MONITOR, width: 2 * MONITOR.width }));
  const bindings = Object.values(KEYS).map(([key, command]) => `bindsym Mod4+${key} ${command}\n`);
  Deno.writeTextFileSync(join(desktop.env.XDG_CONFIG_HOME, "i3", "config"), bindings.join(""), { append: true });
  const setMonitorCount = (count: number) =>
    setMonitors(Array.from({ length: count }, (_, index) => ({ ...MONITOR, x: index * MONITOR.width, y: 0 })), desktop);
  await setMonitorCount(1);
  await desktop.restartWindowManager();
  return dayOf(desktop, cleanUp, {
    fewestMonitors: 1,
    setStopped: (stopped) => desktop.signalWindowManager(stopped ? "SIGSTOP" : "SIGCONT"),
    setMonitorCount,
    press: async (key) => void await xdotool(desktop, "key", `super+${KEYS[key][0]}`),
  });
}
