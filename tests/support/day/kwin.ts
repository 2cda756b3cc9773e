import { join } from "node:path";
import { Child } from "../child.ts";
import { setMonitorEnabled, setScales } from "../compositors/kwin_scales.ts";
import { type Desktop, startDesktop } from "../desktop.ts";
import { query, xdotool } from "../tool.ts";
import { until } from "../until.ts";
import { type Day, dayOf, MONITOR, type UserKey } from "./day.ts";

const KEYS: Record<UserKey, string> = {
  snapLeft: "super+Left",
  snapRight: "super+Right",
  firstWorkspace: "ctrl+F1",
  secondWorkspace: "ctrl+F2",
};
const LOCK_SCREEN = ["--dest=org.freedesktop.ScreenSaver", "/ScreenSaver"];
const LOGIND_SESSION = ["--dest=org.freedesktop.login1", "/org/freedesktop/login1/session/test"];

/** A day on KWin, which does not let its last monitor be turned off. */
export async function startKwinDay(): Promise<Day> {
  await using cleanUp = new AsyncDisposableStack();
  const desktop = cleanUp.use(await startDesktop("kwin", { ...MONITOR, scales: [1, 1], day: true }));
  const { compositor, env } = desktop;
  const logind = cleanUp.use(new Child(["gjs", join(import.meta.dirname!, "logind.js")], { env }));
  await logind.readLine();
  const call = (...words: string[]) => query(["dbus-send", "--print-reply", ...words], desktop);
  const isLocked = () => call(...LOCK_SCREEN, "org.freedesktop.ScreenSaver.GetActive").includes("true");
  const setMonitorCount = async (count: number) => {
    await setMonitorEnabled(desktop, 1, count > 1);
    await until(() => compositor.workAreas().length === count);
  };
  await setMonitorCount(1);
  return dayOf(desktop, cleanUp, {
    fewestMonitors: 1,
    async setLocked(locked) {
      if (locked) call(...LOCK_SCREEN, "org.freedesktop.ScreenSaver.SetActive", "boolean:true");
      else call("--system", ...LOGIND_SESSION, "org.freedesktop.login1.Session.Unlock");
      await until(() => isLocked() === locked, { timeout: 30_000, message: () => compositor.log().slice(-3000) });
    },
    setStopped: (stopped) => compositor.process.kill(stopped ? "SIGSTOP" : "SIGCONT"),
    setMonitorCount,
    setScale: (scale) => setScales(desktop, [scale, 1]),
    async press(key) {
      // With no window manager on the outer display, keys go to the window under the pointer.
      await compositor.movePointer(MONITOR.width - 5, MONITOR.height / 2);
      await xdotool(compositor.outerDisplay!, "key", KEYS[key]);
    },
  });
}

/** The keyboard of a KWin desktop. */
export function kwinInput(desktop: Desktop) {
  const { compositor, env } = desktop;
  const gdbus = (verb: string, ...words: string[]) => query(["gdbus", verb, "--session", ...words], desktop);
  const callLayouts = (method: string, ...args: string[]) =>
    gdbus("call", "-d", "org.kde.keyboard", "-o", "/Layouts", "-m", `org.kde.KeyboardLayouts.${method}`, ...args);
  return {
    /** Presses some keys and then releases some, by Linux's codes. */
    async sendKeys(downs: number[], ups: number[]): Promise<void> {
      await compositor.movePointer(MONITOR.width - 5, MONITOR.height / 2);
      // KWin repeats a held key by itself. The outer X server's repeats would reach it as new presses.
      query(["xset", "r", "off"], compositor.outerDisplay!);
      // An X key code is Linux's plus 8. The leading zero keeps xdotool from reading the code 9 as the digit's key.
      const send = (verb: string, codes: number[]) => codes.flatMap((code) => [verb, `0${code + 8}`]);
      await xdotool(compositor.outerDisplay!, ...send("keydown", downs), ...send("keyup", ups));
    },
    /** Gives the user two or more keyboard layouts, and switches to the last. */
    async useLayouts(names: string[]): Promise<void> {
      Deno.writeTextFileSync(join(env.XDG_CONFIG_HOME, "kxkbrc"), `[Layout]\nUse=true\nLayoutList=${names}\n`);
      // Older releases of KWin listen for the first signal, and newer ones for the second.
      gdbus("emit", "-o", "/Layouts", "-s", "org.kde.keyboard.reloadConfig");
      const changedKeys = `{'Layout': [[byte ${new TextEncoder().encode("LayoutList").join()}]]}`;
      gdbus("emit", "-o", "/kxkbrc", "-s", "org.kde.kconfig.notify.ConfigChanged", changedKeys);
      await until(() => names.every((name) => callLayouts("getLayoutsList").includes(`'${name}'`)));
      await until(() => callLayouts("setLayout", String(names.length - 1)).includes("true"));
    },
  };
}
