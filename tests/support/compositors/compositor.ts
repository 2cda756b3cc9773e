import type { Child } from "../child.ts";
import type { Screenshot } from "../screenshot.ts";
import type { Stage } from "../servers.ts";
import type { Place } from "../tool.ts";
import type { Rectangle } from "../windows.ts";

/** A window as its compositor has it, native or X11. Rectangles are in the compositor's logical pixels. */
export interface SeenWindow {
  title: string;
  /** `null` where the compositor does not know it. */
  pid: number | null;
  native: boolean;
  /** What a person sees: decorations in, shadows out. */
  frame: Rectangle;
  focused: boolean;
  maximized: boolean;
  minimized: boolean;
  fullscreen: boolean;
  alwaysOnTop: boolean;
  keepBelow: boolean;
  sticky: boolean;
  skipTaskbar: boolean;
  /** Counted from 0, or null for a sticky window. */
  workspace: number | null;
}

/** A running Wayland desktop, which gives the verdicts. Its queries block, as those of the X server do. */
export interface Compositor {
  readonly process: Child;
  /** The X display that it is nested in, if any. Keys that are pressed there are its user's. */
  readonly outerDisplay?: Place;
  /** The first number of its version. */
  readonly major: number;
  /** Its programs' windows, from bottom to top. */
  windows(): SeenWindow[];
  /** What panels leave free of each monitor, from left to right. */
  workAreas(): Rectangle[];
  screenshot(path?: string): Promise<Screenshot>;
  movePointer(x: number, y: number): Promise<void>;
  /** Gives the window with this title the focus, as a click on it would. */
  focus(title: string): void;
  /** Moves the frame of the window with this title, as its user would. */
  move(title: string, x: number, y: number): void;
  /** Starts to note each place that a window is shown in. The result gives those of one title so far, as "x,y". */
  followPlaces?(): (title: string) => string[];
  /** All that it has logged. */
  log(): string;
}

/** How a compositor is set up. */
export interface CompositorOptions {
  /** The scale of each monitor, from left to right. Each has the desktop's size in device pixels. */
  scales?: readonly number[];
  /** Whether `gtkwin setup` is run before GNOME starts. The default is `true`. */
  extension?: boolean;
  /** The words that run the command which installs it. */
  command?: readonly string[];
  /** GNOME's experimental features, which decide how it lays scaled monitors out. */
  experiments?: readonly string[];
  /** Whether a screenshot will be taken. GNOME otherwise goes through its frames without colouring them in. */
  pixels?: boolean;
  /** Whether a day's events will come. KWin otherwise runs without its lock screen and its own keys. */
  day?: boolean;
  /** Words to put before the command of GNOME or sway, such as `env` and some variables. */
  launcher?: readonly string[];
  /** Whether sway's IPC socket has the usual name, by which it can be found with no `SWAYSOCK`. The default is `true`. */
  usualSocket?: boolean;
}

/** Starts a compositor. */
export type StartCompositor = (stage: Stage, options: CompositorOptions) => Promise<Compositor>;

/** What makes a wlroots compositor run with no screen, GPU or input devices. */
export const HEADLESS_WLROOTS = { WLR_BACKENDS: "headless", WLR_RENDERER: "pixman", WLR_LIBINPUT_NO_DEVICES: "1" };

/** The variables in a file that `env` has written, once it is complete. */
export function readEnvironment(path: string): Record<string, string> {
  const lines = Deno.readTextFileSync(path).split("\n");
  return Object.fromEntries(lines.map((line) => line.split(/=(.*)/s, 2)));
}
