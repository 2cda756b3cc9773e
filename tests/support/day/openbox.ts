import { join } from "node:path";
import { startDesktop } from "../desktop.ts";
import { setMonitors } from "../monitors.ts";
import { act, xdotool } from "../tool.ts";
import { type Day, dayOf, MONITOR, type UserKey } from "./day.ts";

const snap = (x: string) =>
  `<action name="Unmaximize"/><action name="MoveResizeTo"><x>${x}</x><y>0</y><width>50%</width></action>
  <action name="Maximize"><direction>vertical</direction></action>`;
const goTo = (workspace: number) => `<action name="GoToDesktop"><to>${workspace}</to></action>`;

/** The key that is pressed with Super, and what it is bound to. */
const KEYS: Record<UserKey, [key: string, actions: string]> = {
  snapLeft: ["Left", snap("0")],
  snapRight: ["Right", snap("-0")],
  firstWorkspace: ["1", goTo(1)],
  secondWorkspace: ["2", goTo(2)],
};

/** A day on X11 with openbox, which has no lock and no scale of its own. */
export async function startOpenboxDay(): Promise<Day> {
  await using cleanUp = new AsyncDisposableStack();
  const desktop = cleanUp.use(await startDesktop("openbox", { ...MONITOR, width: 2 * MONITOR.width }));
  const path = join(desktop.env.XDG_CONFIG_HOME, "openbox", "rc.xml");
  const keys = Object.values(KEYS).map(([key, actions]) => `<keybind key="W-${key}">${actions}</keybind>`);
  const keyboard = `<keyboard>${keys.join("")}</keyboard>`;
  Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace("<mouse>", `${keyboard}<mouse>`));
  await desktop.restartWindowManager();
  const setMonitorCount = async (count: number) => {
    const monitors = Array.from({ length: count }, (_, index) => ({ ...MONITOR, x: index * MONITOR.width, y: 0 }));
    await setMonitors(monitors, desktop);
    const size = `${desktop.width}x${desktop.height}`;
    await act(["xrandr", "--fb", size, "--output", "screen", count === 0 ? "--off" : "--auto"], desktop);
  };
  await setMonitorCount(1);
  return dayOf(desktop, cleanUp, {
    fewestMonitors: 0,
    setStopped: (stopped) => desktop.signalWindowManager(stopped ? "SIGSTOP" : "SIGCONT"),
    setMonitorCount,
    press: async (key) => void await xdotool(desktop, "key", `super+${KEYS[key][0]}`),
  });
}
