import { dirname, join } from "node:path";
import { Child } from "./child.ts";
import type { Compositor, CompositorOptions, StartCompositor } from "./compositors/compositor.ts";
import { startGnome } from "./compositors/gnome.ts";
import { startKwin } from "./compositors/kwin.ts";
import { startLabwc } from "./compositors/labwc.ts";
import { startSway } from "./compositors/sway.ts";
import { startWayfire } from "./compositors/wayfire.ts";
import { changeEnv, type Env, type EnvChanges, privateEnv } from "./environment.ts";
import { launch } from "./launch.ts";
import { xprop, xpropNumbers } from "./properties.ts";
import { type Stage, startBus, startWeston, startXvfb } from "./servers.ts";
import { untilReady } from "./start_up.ts";
import { act, runningDesktops } from "./tool.ts";
import { until } from "./until.ts";
import { WINDOW_MANAGERS, type WindowManager } from "./window_managers.ts";
import { windowExists } from "./windows.ts";

const COMPOSITORS: Record<string, StartCompositor | undefined> = {
  gnome: startGnome,
  kwin: startKwin,
  sway: startSway,
};

const WLR_COMPOSITORS: Record<string, ((stage: Stage) => Promise<Child>) | undefined> = {
  labwc: startLabwc,
  wayfire: startWayfire,
};

/** The Wayland desktops that gtkwin asks through wlr-foreign-toplevel alone. */
export const WLR_DESKTOPS = ["labwc", "wayfire"] as const;

/** The Wayland desktops that people use. Each has XWayland, and leaves GTK to choose. */
export const WAYLAND_DESKTOPS = ["gnome", "kwin", "sway"] as const;

/** "none" is a bare Xvfb, "weston" native Wayland, and "xwayland" X11 inside weston. */
export const DESKTOP_NAMES = [
  ...["openbox", "xfwm4", "mutter", "icewm", "kwin_x11", "cinnamon", "i3", "none", "weston", "xwayland"] as const,
  ...WLR_DESKTOPS,
  ...WAYLAND_DESKTOPS,
] as const;
export type DesktopName = typeof DESKTOP_NAMES[number];

/** Options of {@link startDesktop}. */
export interface DesktopOptions extends CompositorOptions {
  width?: number;
  height?: number;
  /** Changes to `desktop.env`. The desktop's own programs do not see them. */
  env?: EnvChanges;
}

/** A private display with its window manager. */
export class Desktop implements AsyncDisposable {
  /** A temporary folder that goes with the desktop. */
  readonly dir: string = Deno.makeTempDirSync({ prefix: "gtkwin-" });
  /** The complete environment for children: pass it with `clearEnv: true`. */
  env: Env = privateEnv(this.dir);
  readonly #stage: Stage;
  readonly #children: Child[] = [];
  #server?: Child;
  #manager?: Child;
  #compositor?: Compositor;

  constructor(readonly name: DesktopName, readonly width: number, readonly height: number) {
    const env = changeEnv(this.env, { G_DEBUG: undefined });
    const start = (command: string[], changes?: EnvChanges) => {
      this.#children.push(new Child(command, { env: changeEnv(env, changes), cwd: this.dir }));
      return this.#children[this.#children.length - 1];
    };
    this.#stage = { env, width, height, start };
  }

  /** The backend that GTK takes here when nothing else chooses. */
  get backend(): "x11" | "wayland" {
    return this.name === "weston" || this.name in WLR_COMPOSITORS || this.#compositor ? "wayland" : "x11";
  }

  /** What gives the verdicts on a Wayland desktop. */
  get compositor(): Compositor {
    if (!this.#compositor) throw new Error(`The ${this.name} desktop has no compositor that can be asked.`);
    return this.#compositor;
  }

  /** Brings the desktop up; {@link startDesktop} calls this. */
  async start({ env: changes, ...options }: DesktopOptions): Promise<void> {
    const stage = this.#stage;
    const weston = this.name === "weston" || this.name === "xwayland";
    this.#compositor = await COMPOSITORS[this.name]?.(stage, options);
    this.#server = await WLR_COMPOSITORS[this.name]?.(stage);
    this.#server ??= this.#compositor?.process ??
      await (weston ? startWeston(stage, this.name === "xwayland") : startXvfb(stage));
    this.env = changeEnv({ ...this.env, ...stage.env }, changes);
    if (this.name === "xwayland") await this.#managesWindows(this.#server);
    if (!(this.name in WINDOW_MANAGERS)) return;
    const { files = {}, needsBus, needsBareBuses } = this.#recipe();
    for (const [name, text] of Object.entries(files)) {
      const path = join(stage.env.XDG_CONFIG_HOME, name);
      Deno.mkdirSync(dirname(path), { recursive: true });
      Deno.writeTextFileSync(path, text);
    }
    if (needsBus) stage.env.DBUS_SESSION_BUS_ADDRESS = await startBus(stage, "wm-bus", true);
    if (needsBareBuses) {
      stage.env.DBUS_SESSION_BUS_ADDRESS = await startBus(stage, "wm-bus");
      stage.env.DBUS_SYSTEM_BUS_ADDRESS = await startBus(stage, "system-bus");
    }
    await this.restartWindowManager();
  }

  /** Ends the window manager and leaves the X server running. SIGKILL leaves its root properties stale, as a crash does. */
  async stopWindowManager(signal: Deno.Signal = "SIGTERM"): Promise<void> {
    this.#recipe();
    if (!this.#manager) return;
    const check = this.#checkWindow();
    this.#manager.kill(signal);
    await this.#manager.stop();
    this.#manager = undefined;
    if (check) await until(() => !windowExists(check, this.#stage), { message: `${this.name} to leave the display` });
  }

  /** Sends the window manager a signal, such as SIGSTOP to have it hang. */
  signalWindowManager(signal: Deno.Signal): void {
    this.#manager?.kill(signal);
  }

  /** Starts the window manager, ending it first if it runs, and waits until it manages windows. */
  async restartWindowManager(): Promise<void> {
    await this.stopWindowManager();
    const { command, env } = this.#recipe();
    const manager = this.#manager = this.#stage.start(command(this.#stage.env.XDG_CONFIG_HOME), env);
    await untilReady(manager, () => {
      const check = this.#checkWindow();
      return check && xpropNumbers(check, "_NET_SUPPORTING_WM_CHECK", this.#stage)?.[0] === check;
    });
    await this.#managesWindows(manager);
  }

  /** Ends the X server or compositor under its clients' feet. */
  async killServer(signal: Deno.Signal = "SIGTERM"): Promise<void> {
    this.#server?.kill(signal);
    await this.#server?.stop();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const child of this.#children.toReversed()) await child.stop();
    this.abandon();
  }

  /** Disposal for where nothing can be awaited. */
  abandon(): void {
    if (runningDesktops.includes(this)) runningDesktops.splice(runningDesktops.indexOf(this), 1);
    for (const child of this.#children.splice(0).reverse()) child.kill();
    // Programs on their way out may still be adding or removing files.
    for (let attempt = 0; attempt < 5; attempt++) {
      try {
        return Deno.removeSync(this.dir, { recursive: true });
      } catch {
        continue;
      }
    }
  }

  #recipe(): WindowManager {
    const recipe = (WINDOW_MANAGERS as Record<string, WindowManager | undefined>)[this.name];
    if (!recipe) throw new Error(`The ${this.name} desktop has no separate window manager.`);
    return recipe;
  }

  #checkWindow(): number | undefined {
    return xpropNumbers("root", "_NET_SUPPORTING_WM_CHECK", this.#stage)?.[0];
  }

  /** A window manager announces itself before it handles requests, so have it take in a window and let go of it. */
  async #managesWindows(manager: Child): Promise<void> {
    const stage = this.#stage;
    // openbox can sleep on a request that it queued while starting, until some other event arrives.
    const nudge = () => act(["xprop", "-root", "-f", "_TEST_NUDGE", "8s", "-set", "_TEST_NUDGE", "1"], stage);
    const nudging = setInterval(() => nudge().catch(() => {}), 250);
    try {
      const probe = await launch(stage, "xlogo");
      await untilReady(manager, () => xprop(probe.xid, "WM_STATE", stage)).finally(() => probe[Symbol.asyncDispose]());
      await untilReady(manager, () => !xpropNumbers("root", "_NET_CLIENT_LIST", stage)?.includes(probe.xid));
    } finally {
      clearInterval(nudging);
    }
  }
}

/** Starts a private desktop, which the X queries then ask by default. Dispose of it with `await using`. */
export async function startDesktop(name: DesktopName = "openbox", options: DesktopOptions = {}): Promise<Desktop> {
  if (!DESKTOP_NAMES.includes(name)) throw new Error(`No desktop "${name}". Choose from ${DESKTOP_NAMES.join(", ")}.`);
  const desktop = new Desktop(name, options.width ?? 1280, options.height ?? 1024);
  try {
    await desktop.start(options);
  } catch (error) {
    await desktop[Symbol.asyncDispose]();
    throw error;
  }
  runningDesktops.push(desktop);
  return desktop;
}
