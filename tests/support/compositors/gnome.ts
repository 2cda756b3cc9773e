import { join } from "node:path";
import { GTKWIN } from "../programs.ts";
import { readImage } from "../screenshot.ts";
import { ensureSocketFolder, type Stage, startBus } from "../servers.ts";
import { untilReady } from "../start_up.ts";
import { act, type Place, query } from "../tool.ts";
import { until } from "../until.ts";
import { MUTTER } from "../window_managers.ts";
import type { Rectangle } from "../windows.ts";
import type { SeenWindow, StartCompositor } from "./compositor.ts";

const LIST = `global.display.sort_windows_by_stacking(global.display.list_all_windows()
  .filter((w) => !w.is_override_redirect() && w.get_frame_rect().width > 1 && w.get_window_type() < 9 &&
    (w.get_compositor_private()?.visible || !w.showing_on_its_workspace() || !w.located_on_workspace(global.workspace_manager.get_active_workspace()))))`;
const WINDOWS = `${LIST}.map((w) => {
  const rect = ({ x, y, width, height }) => ({ x, y, width, height });
  const [frame, native] = [w.get_frame_rect(), w.get_client_type() === 0];
  return {
    title: w.title ?? "", pid: w.get_pid() > 0 ? w.get_pid() : null, native, frame: rect(frame),
    focused: w.has_focus(), maximized: w.maximized_horizontally && w.maximized_vertically, minimized: w.minimized,
    fullscreen: w.fullscreen, alwaysOnTop: w.above, keepBelow: w.get_layer() === 1, sticky: w.on_all_workspaces,
    skipTaskbar: w.skip_taskbar, workspace: w.on_all_workspaces ? null : w.get_workspace().index(),
  };
})`;
const WORK_AREAS = `Main.layoutManager.monitors.map(({ index }) => Main.layoutManager.getWorkAreaForMonitor(index))
  .map(({ x, y, width, height }) => ({ x, y, width, height }))`;
const FOLLOW_PLACES = `(global.testPlaces = {}, global.stage.connect("after-paint", () => {
  for (const { meta_window: w } of global.get_window_actors().filter((actor) => actor.visible)) {
    (global.testPlaces[w.title?.replace(/[\\u2061-\\u2064]/g, "")] ??= new Set()).add([w.get_frame_rect().x, w.get_frame_rect().y].join());
  }
}))`;
const titled = (title: string) => `${LIST}.find((w) => w.title === ${JSON.stringify(title)})`;
/** The first release that is tested with GTK 4.24. */
const FRAMES_RACE_SINCE = 51;
const SETTINGS = `${MUTTER}[org/gnome/shell]
welcome-dialog-last-shown-version='999'
[org/gnome/desktop/background]
picture-options='none'
picture-uri=''
[org/gnome/desktop/session]
idle-delay=uint32 0
`;

/** Calls a method of a service whose path and interface go by its name. */
export function callBus(place: Place, name: string, method: string, ...args: string[]): string {
  const path = `/${name.replaceAll(".", "/")}`;
  return query(["gdbus", "call", "--session", "-d", name, "-o", path, "-m", `${name}.${method}`, "--", ...args], place);
}

/** Has the shell evaluate an expression, which only one that was started with --unsafe-mode does. */
export function askGnome(place: Place, expression: string): unknown {
  const code = JSON.stringify(`encodeURIComponent(JSON.stringify([${expression}])).replaceAll("'", "%27")`);
  const output = callBus(place, "org.gnome.Shell", "Eval", code);
  const [, answer] = /^\(true, '"(.*)"'\)$/m.exec(output) ?? [];
  if (!answer) throw new Error(`GNOME Shell did not evaluate ${expression}:\n${output}`);
  return JSON.parse(decodeURIComponent(answer))[0];
}

// mutter's helper that draws X11 windows' frames starts together with XWayland, and can miss a pointer that exists by
// then. With GTK 4.24 it then crashes at the first motion over a frame, with no gtkwin running too, and may take windows
// with it. So have the helper frame a window before the pointer is plugged in.
async function startFramesHelper(stage: Stage): Promise<void> {
  const count = () => askGnome(stage, `${LIST}.length`);
  const probe = stage.start(["xlogo"]);
  await untilReady(probe, () => count() === 1);
  await probe.stop();
  await until(() => askGnome(stage, "global.display.list_all_windows().length") === 0);
}

/** Starts a headless GNOME Shell. */
export const startGnome: StartCompositor = async (
  stage,
  { scales = [1], experiments = [], extension = true, command = GTKWIN, pixels = false, launcher = [] },
) => {
  const { env, width, height, start } = stage;
  ensureSocketFolder();
  env.DBUS_SESSION_BUS_ADDRESS = await startBus(stage);
  const settings = join(env.XDG_CONFIG_HOME, "glib-2.0", "settings");
  Deno.mkdirSync(settings, { recursive: true });
  const major = Number(/\d+/.exec(query(["gnome-shell", "--version"], stage))![0]);
  // One that it does not know would void them all.
  const known = experiments.filter((name) => major >= 47 || name !== "xwayland-native-scaling");
  const chosen = `[org/gnome/mutter]\nexperimental-features=@as ${JSON.stringify(known)}\n`;
  Deno.writeTextFileSync(join(settings, "keyfile"), SETTINGS + chosen);
  const session = { GSETTINGS_BACKEND: "keyfile", XDG_CURRENT_DESKTOP: "GNOME" };
  if (extension) await act([...command, "setup"], { env: { ...env, ...session } });
  const monitors = scales.flatMap(() => ["--virtual-monitor", `${width}x${height}`]);
  const flags = "--headless --wayland --wayland-display wayland-0 --unsafe-mode".split(" ");
  const process = start([...launcher, "gnome-shell", ...flags, ...monitors], {
    DBUS_SYSTEM_BUS_ADDRESS: await startBus(stage, "system-bus"),
    ...session,
    // With no GPU one whole frame can take over a second, in which the shell answers nobody. So Mesa skips the pixels.
    ...!pixels && { LP_NO_RAST: "1" },
  });
  const log = () => process.stdout + process.stderr;
  await untilReady(process, () => log().includes("GNOME Shell started"), { timeout: 90_000 });
  const cookie = [...Deno.readDirSync(env.XDG_RUNTIME_DIR)].find(({ name }) => name.startsWith(".mutter-Xwayland"));
  env.DISPLAY = /public X11 display (:\d+)/.exec(log())![1];
  env.XAUTHORITY = join(env.XDG_RUNTIME_DIR, cookie!.name);
  env.WAYLAND_DISPLAY = "wayland-0";
  env.XDG_CURRENT_DESKTOP = "GNOME";
  if (major >= FRAMES_RACE_SINCE) await startFramesHelper(stage);
  // It starts in the overview, and with no devices.
  const seat = "(global.stage.context?.get_backend() ?? imports.gi.Clutter.get_default_backend()).get_default_seat()";
  askGnome(stage, `void (global.testDevices = [0, 1].map((kind) => ${seat}.create_virtual_device(kind)))`);
  askGnome(stage, "Main.overview.hide()");
  await untilReady(process, () => !askGnome(stage, "Main.overview.visible"));
  if (extension) {
    const isServing = () =>
      callBus(stage, "org.freedesktop.DBus", "NameHasOwner", "gtkwin.GnomeShell").includes("true");
    await untilReady(process, isServing, { timeout: 10_000 });
  }
  if (scales.some((scale) => scale !== 1)) setScales(stage, scales);

  return {
    process,
    major,
    windows: () => askGnome(stage, WINDOWS) as SeenWindow[],
    workAreas: () => (askGnome(stage, WORK_AREAS) as Rectangle[]).sort((a, b) => a.x - b.x),
    screenshot(path = join(env.HOME, "screen.png")) {
      if (!pixels) throw new Error("This GNOME draws nothing. Start it with pixels: true.");
      callBus(stage, "org.gnome.Shell.Screenshot", "Screenshot", "false", "false", path);
      return readImage(path);
    },
    async movePointer(x, y) {
      askGnome(stage, `global.testDevices[0].notify_absolute_motion(0, ${x}, ${y})`);
      await until(() => String(askGnome(stage, "global.get_pointer().slice(0, 2)")) === `${x},${y}`);
    },
    focus: (title) => void askGnome(stage, `Main.activateWindow(${titled(title)})`),
    move: (title, x, y) => void askGnome(stage, `${titled(title)}.move_frame(true, ${x}, ${y})`),
    followPlaces() {
      askGnome(stage, FOLLOW_PLACES);
      return (title) => askGnome(stage, `[...global.testPlaces[${JSON.stringify(title)}] ?? []]`) as string[];
    },
    log,
  };
};

/** Gives each monitor its scale, and lays them side by side. */
export function setScales(stage: Place & { width: number }, scales: readonly number[]): void {
  const name = "org.gnome.Mutter.DisplayConfig";
  const state = callBus(stage, name, "GetCurrentState");
  const monitors = [...state.matchAll(/\(\('([^']+)'[^)]*\), \[\('([^']+)'/g)];
  // Where monitors are laid out in device pixels, a scale does not change a monitor's size.
  const logical = /'layout-mode': <uint32 1>/.test(state);
  const left = (index: number) =>
    scales.slice(0, index).reduce((sum, scale) => sum + stage.width / (logical ? scale : 1), 0);
  const layout = monitors.map(([, connector, mode], index) =>
    `(${left(index)}, 0, ${scales[index].toFixed(2)}, 0, ${index === 0}, [('${connector}', '${mode}', {})])`
  );
  callBus(stage, name, "ApplyMonitorsConfig", /uint32 (\d+)/.exec(state)![1], "1", `[${layout}]`, "{}");
}
