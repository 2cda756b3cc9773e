import { join } from "node:path";
import { askGnome, callBus, setScales } from "../compositors/gnome.ts";
import { type Desktop, startDesktop } from "../desktop.ts";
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
      return Promise.resolve(gnomeInput(desktop).sendKeys(KEYS[key], KEYS[key].toReversed()));
    },
  });
}

/** The keyboard and the pointer of a GNOME desktop. */
export function gnomeInput(desktop: Desktop) {
  return {
    /** Presses some keys and then releases some, by Linux's codes. */
    sendKeys(downs: number[], ups: number[]): void {
      const send = (code: number, down: boolean) => `global.testDevices[1].notify_key(0, ${code}, ${Number(down)})`;
      askGnome(
        desktop,
        `void [${[...downs.map((code) => send(code, true)), ...ups.map((code) => send(code, false))]}]`,
      );
    },
    async click(x: number, y: number): Promise<void> {
      await desktop.compositor.movePointer(x, y);
      askGnome(desktop, "[1, 0].forEach((state) => global.testDevices[0].notify_button(0, 1, state))");
    },
    /** Gives the user some keyboard layouts, and switches to the last. */
    async useLayouts(names: string[]): Promise<void> {
      const manager = "Main.panel.statusArea.keyboard._inputSourceManager";
      const sources = `new imports.gi.GLib.Variant("a(ss)", ${JSON.stringify(names.map((name) => ["xkb", name]))})`;
      const settings = 'new imports.gi.Gio.Settings({ schema_id: "org.gnome.desktop.input-sources" })';
      askGnome(desktop, `${settings}.set_value("sources", ${sources})`);
      const last = `${manager}.inputSources[${names.length - 1}]`;
      await until(() => askGnome(desktop, `${last}?.id`) === names.at(-1));
      askGnome(desktop, `void ${last}.activate(true)`);
      await until(() => askGnome(desktop, `${manager}.currentSource.id`) === names.at(-1));
    },
  };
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
