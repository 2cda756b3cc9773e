import { Child } from "../child.ts";
import { swaymsg } from "../compositors/sway.ts";
import { startDesktop } from "../desktop.ts";
import { xpropNumbers } from "../properties.ts";
import { query, wmctrl, xdotool } from "../tool.ts";
import { until } from "../until.ts";
import { type Day, dayOf, MONITOR, type UserKey } from "./day.ts";

/** The key that is pressed with Super, and what it is bound to. sway has no snap, so its user tiles and moves. */
const KEYS: Record<UserKey, [key: string, command: string]> = {
  snapLeft: ["Left", "floating disable, move left"],
  snapRight: ["Right", "floating disable, move right"],
  firstWorkspace: ["1", "workspace number 1"],
  secondWorkspace: ["2", "workspace web"],
};

/**
 * A day on sway. Its second workspace has a name and no number. Headless sway 1.7 cannot lose a monitor, so each is a
 * window on an outer display, which is closed to unplug it.
 */
export async function startSwayDay(): Promise<Day> {
  await using cleanUp = new AsyncDisposableStack();
  const outer = cleanUp.use(await startDesktop("openbox", { width: 2 * MONITOR.width, height: MONITOR.height + 100 }));
  const { DISPLAY, XAUTHORITY } = outer.env;
  const launcher = ["env", "WLR_BACKENDS=x11", `DISPLAY=${DISPLAY}`, `XAUTHORITY=${XAUTHORITY}`];
  const desktop = cleanUp.use(await startDesktop("sway", { launcher }));
  let locker: Child | undefined;
  cleanUp.defer(() => locker?.stop());
  swaymsg(desktop, `output * mode --custom ${MONITOR.width}x${MONITOR.height}`);
  for (const [key, command] of Object.values(KEYS)) swaymsg(desktop, `bindsym Mod4+${key} "${command}"`);
  const outputs = () => JSON.parse(query(["swaymsg", "-t", "get_outputs"], desktop)) as { name: string }[];
  const windows = () => xpropNumbers("root", "_NET_CLIENT_LIST", outer) ?? [];
  const untilThereAre = (count: number) => until(() => outputs().length === count && windows().length === count);
  const setMonitorCount = async (count: number) => {
    for (let present; (present = outputs().length) !== count;) {
      if (present < count) swaymsg(desktop, "create_output");
      else await wmctrl(outer, "-i", "-c", windows().at(-1)!);
      await untilThereAre(present + Math.sign(count - present));
    }
  };
  const setLocked = async (locked: boolean) => {
    if (locked) {
      const started = locker = new Child(["swaylock"], { env: desktop.env });
      await until(() => handlesUnlockSignal(started.pid), { message: () => started.describe() });
    } else {
      locker?.kill("SIGUSR1");
      await locker?.wait();
    }
  };
  // sway 1.7 writes to freed memory when its locker exits, with no gtkwin running too, and crashes some time later.
  const locksSafely = !/version 1\.[0-7]\b/.test(query(["sway", "--version"], desktop));
  await untilThereAre(1);
  return dayOf(desktop, cleanUp, {
    fewestMonitors: 0,
    setLocked: locksSafely ? setLocked : undefined,
    setStopped: (stopped) => desktop.compositor.process.kill(stopped ? "SIGSTOP" : "SIGCONT"),
    setMonitorCount,
    setScale: (scale) => Promise.resolve(swaymsg(desktop, `output ${outputs()[0].name} scale ${scale}`)),
    press: async (key) => void await xdotool(outer, "key", `super+${KEYS[key][0]}`),
  });
}

// swaylock starts to listen for SIGUSR1, which unlocks it, once it has the screen.
function handlesUnlockSignal(pid: number): boolean {
  const SIGUSR1 = 10n;
  const [, caught] = /^SigCgt:\s*(\w+)$/m.exec(Deno.readTextFileSync(`/proc/${pid}/status`))!;
  return (BigInt(`0x${caught}`) >> (SIGUSR1 - 1n) & 1n) === 1n;
}
