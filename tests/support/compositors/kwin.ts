import { join } from "node:path";
import { screenshot } from "../screenshot.ts";
import { ensureSocketFolder, type Stage, startBus, startXvfb } from "../servers.ts";
import { untilReady } from "../start_up.ts";
import { query, xdotool } from "../tool.ts";
import { KWINRC } from "../window_managers.ts";
import type { Rectangle } from "../windows.ts";
import { readEnvironment, type SeenWindow, type StartCompositor } from "./compositor.ts";
import { setScales } from "./kwin_scales.ts";

// KWin 5 and 6 name things differently, and 5 does not say whether a window is maximized. The pid of KWin's own windows
// is -1, and that of an X11 window which states none is 0.
const LIST = `(workspace.windowList ? workspace.windowList() : workspace.clientList())
  .filter((w) => w.managed && !w.popupWindow && w.pid >= 0)`;
const WINDOWS = `${LIST}.sort((a, b) => a.stackingOrder - b.stackingOrder).map((w) => {
  const rect = (r) => ({ x: Math.round(r.x), y: Math.round(r.y), width: Math.round(r.width), height: Math.round(r.height) });
  const area = workspace.clientArea(KWin.MaximizeArea, w);
  return {
    title: w.caption.replace(/ <\\d+>\\u200e?$/, ""), pid: w.pid || null, native: !/X11|Xwayland/.test(String(w)),
    frame: rect(w.frameGeometry),
    focused: w.active, minimized: w.minimized, fullscreen: w.fullScreen,
    maximized: w.maximizeMode === undefined
      ? !w.fullScreen && w.width === area.width && w.height === area.height
      : w.maximizeMode === 3,
    alwaysOnTop: w.keepAbove, keepBelow: w.keepBelow, sticky: w.onAllDesktops, skipTaskbar: w.skipTaskbar,
    workspace: w.onAllDesktops ? null : workspace.desktops.length ? w.desktops[0].x11DesktopNumber - 1 : w.desktop - 1,
  };
})`;

const WORK_AREAS = `(workspace.screens || Array.from({ length: workspace.numScreens }, (_, index) => index))
  .map((screen) => workspace.clientArea(KWin.MaximizeArea, screen, workspace.currentDesktop))
  .map((r) => ({ x: r.x, y: r.y, width: r.width, height: r.height }))`;
const FOLLOW_PLACES = `void (workspace.windowAdded || workspace.clientAdded).connect((w) => {
  const note = () => console.warn("verdict-place " + w.caption.replace(/[\\u2061-\\u2064]/g, "") + "@" + [w.frameGeometry.x, w.frameGeometry.y]);
  note();
  w.frameGeometryChanged.connect(note);
})`;

const titled = (title: string) => `${LIST}.find((w) => w.caption === ${JSON.stringify(title)})`;

let scripts = 0;

/** Has KWin run an expression as a script of its own, and returns the value that the script logs. */
export function askKwin({ env }: Pick<Stage, "env">, expression: string, { stay = false } = {}): unknown {
  const name = `verdict-${Deno.pid}-${++scripts}`;
  const path = join(env.XDG_RUNTIME_DIR, `${name}.js`);
  Deno.writeTextFileSync(path, `console.warn("${name} " + encodeURIComponent(JSON.stringify([${expression}])));`);
  const call = (method: string, ...args: string[]) => {
    const target = ["--dest=org.kde.KWin", "/Scripting", `org.kde.kwin.Scripting.${method}`];
    query(["dbus-send", "--print-reply", ...target, ...args.map((arg) => `string:${arg}`)], { env });
  };
  call("loadScript", path, name);
  call("start");
  try {
    for (const deadline = performance.now() + 20_000; performance.now() < deadline;) {
      const [, answer] = new RegExp(`${name} (\\S+)\\n`).exec(readLog(env)) ?? [];
      if (answer) return JSON.parse(decodeURIComponent(answer))[0];
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
    throw new Error(`KWin did not answer ${expression}:\n${readLog(env).slice(-2000)}`);
  } finally {
    if (!stay) call("unloadScript", name);
    Deno.removeSync(path);
  }
}

/** Starts KWin in a window of Xvfb, which gives it a pointer, a keyboard and pixels to look at. */
export const startKwin: StartCompositor = async (stage, { scales = [1], day = false }) => {
  const { env, width, height, start } = stage;
  ensureSocketFolder();
  env.DBUS_SESSION_BUS_ADDRESS = await startBus(stage);
  // The lock screen listens there for logind.
  if (day) env.DBUS_SYSTEM_BUS_ADDRESS = await startBus(stage, "system-bus");
  const outer = { ...stage, env: { ...env }, width: width * scales.length };
  await startXvfb(outer);
  // Plasma gives XWayland the greatest scale. KWin 6 does that by itself.
  Deno.writeTextFileSync(join(env.XDG_CONFIG_HOME, "kwinrc"), `${KWINRC}[Xwayland]\nScale=${Math.max(...scales)}\n`);
  // Debian's carries a file capability, and does not start where that is withheld. A copy has none.
  const [program, ready] = [join(env.HOME, "kwin_wayland"), join(env.XDG_RUNTIME_DIR, "ready")];
  Deno.copyFileSync(query(["sh", "-c", "command -v kwin_wayland"], stage).trim(), program);
  const announce = join(env.HOME, "announce");
  Deno.writeTextFileSync(announce, `#!/bin/sh\nenv > ${ready}.part && mv ${ready}.part ${ready}\n`, { mode: 0o755 });
  const screen =
    `--x11-display ${outer.env.DISPLAY} --width ${width} --height ${height} --output-count ${scales.length}`;
  const flags = [...screen.split(" "), "--xwayland", ...day ? [] : ["--no-lockscreen", "--no-global-shortcuts"]];
  // The log is a file, so that a query that blocks can read it.
  const process = start(["sh", "-c", 'exec "$@" 2>> "$0"', logPath(env), program, ...flags, announce], {
    KWIN_COMPOSE: "Q",
    XAUTHORITY: outer.env.XAUTHORITY,
    QT_FORCE_STDERR_LOGGING: "1",
  });
  const theirs = await untilReady(process, () => readEnvironment(ready), { log: () => readLog(env) });
  for (const name of ["DISPLAY", "WAYLAND_DISPLAY"]) env[name] = theirs[name];
  env.XDG_CURRENT_DESKTOP = "KDE";
  if (scales.some((scale) => scale !== 1)) await setScales(stage, scales);

  return {
    process,
    outerDisplay: outer,
    major: askKwin(stage, "workspace.windowList ? 6 : 5") as number,
    windows: () => askKwin(stage, WINDOWS) as SeenWindow[],
    workAreas: () => (askKwin(stage, WORK_AREAS) as Rectangle[]).sort((a, b) => a.x - b.x),
    screenshot: (path) => screenshot(path, outer),
    movePointer: async (x, y) => void await xdotool(outer, "mousemove", x, y),
    focus: (title) =>
      void askKwin(
        stage,
        `void (workspace[workspace.windowList ? "activeWindow" : "activeClient"] = ${titled(title)})`,
      ),
    move: (title, x, y) =>
      void askKwin(
        stage,
        `[${titled(title)}].forEach((w) => w.frameGeometry = { x: ${x}, y: ${y}, width: w.width, height: w.height })`,
      ),
    followPlaces() {
      askKwin(stage, FOLLOW_PLACES, { stay: true });
      const noted = () => [...readLog(env).matchAll(/verdict-place (.*)@(.*)/g)];
      return (title) => [...new Set(noted().filter(([, each]) => each === title).map(([, , place]) => place))];
    },
    log: () => readLog(env).replace(/^.*verdict-.*\n/gm, ""),
  };
};

function logPath(env: Stage["env"]): string {
  return join(env.HOME, "kwin.log");
}

function readLog(env: Stage["env"]): string {
  return Deno.readTextFileSync(logPath(env));
}
