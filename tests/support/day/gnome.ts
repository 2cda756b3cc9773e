import { join } from "node:path";
import { askGnome, callBus, setScales } from "../compositors/gnome.ts";
import { startDesktop } from "../desktop.ts";
import { headlessEnv } from "../environment.ts";
import { act } from "../tool.ts";
import { until } from "../until.ts";
import { type Day, dayOf, MONITOR, type UserKey } from "./day.ts";

/** Linux's codes of the keys. */
const Key = { control: 29, alt: 56, left: 105, right: 106, super: 125 };
const KEYS: Record<UserKey, number[]> = {
  snapLeft: [Key.super, Key.left],
  snapRight: [Key.super, Key.right],
  firstWorkspace: [Key.control, Key.alt, Key.left],
  secondWorkspace: [Key.control, Key.alt, Key.right],
};
// With no GDM the shell has no lock screen. This is the step of locking that turns extensions and keys off.
const LOCKED_MODE = '"unlock-dialog"';

/** A day on GNOME Shell. `command` installs the extension, in place of gtkwin. */
export async function startGnomeDay(command?: readonly string[]): Promise<Day> {
  await using cleanUp = new AsyncDisposableStack();
  const folder = Deno.makeTempDirSync({ prefix: "gtkwin-hotplug-" });
  cleanUp.defer(() => Deno.removeSync(folder, { recursive: true }));
  const [library, fifo] = await buildHotplug(folder);
  const launcher = ["env", `LD_PRELOAD=${library}`, `HOTPLUG_FIFO=${fifo}`];
  const experiments = ["scale-monitor-framebuffer"];
  const desktop = cleanUp.use(await startDesktop("gnome", { ...MONITOR, scales: [], launcher, experiments, command }));
  const monitorCount = () => askGnome(desktop, "Main.layoutManager.monitors.length") as number;
  const isServing = () =>
    callBus(desktop, "org.freedesktop.DBus", "NameHasOwner", "gtkwin.GnomeShell").includes("true");
  return dayOf(desktop, cleanUp, {
    fewestMonitors: 0,
    async setLocked(locked) {
      askGnome(desktop, `Main.sessionMode.${locked ? "pushMode" : "popMode"}(${LOCKED_MODE})`);
      await until(() => isServing() !== locked);
    },
    setStopped: (stopped) => desktop.compositor.process.kill(stopped ? "SIGSTOP" : "SIGCONT"),
    async setMonitorCount(count) {
      await Deno.writeTextFile(fifo, String(count));
      await until(() => monitorCount() === count, { message: () => desktop.compositor.log().slice(-3000) });
    },
    setScale(scale) {
      const scales = Array.from({ length: monitorCount() }, (_, index) => index === 0 ? scale : 1);
      return Promise.resolve(setScales(desktop, scales));
    },
    press(key) {
      const send = (code: number, down: boolean) => `global.testDevices[1].notify_key(0, ${code}, ${Number(down)})`;
      const downs = KEYS[key].map((code) => send(code, true));
      const ups = KEYS[key].toReversed().map((code) => send(code, false));
      askGnome(desktop, `void [${[...downs, ...ups]}]`);
      return Promise.resolve();
    },
  });
}

async function buildHotplug(folder: string): Promise<[library: string, fifo: string]> {
  const place = { env: headlessEnv() };
  const library = join(folder, "hotplug.so");
  const fifo = join(folder, "monitors");
  const glib = (await act(["pkg-config", "--cflags", "--libs", "gobject-2.0"], place)).split(" ").filter(Boolean);
  const flags = ["-std=gnu17", "-shared", "-fPIC", `-DWIDTH=${MONITOR.width}`, `-DHEIGHT=${MONITOR.height}`];
  await act(["gcc", ...flags, "-o", library, join(import.meta.dirname!, "hotplug.c"), ...glib], place);
  await act(["mkfifo", fifo], place);
  return [library, fifo];
}
