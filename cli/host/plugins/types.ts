import type { Desktop, DesktopEvents, DesktopWindowOptions, Monitor, Window, WindowOptions } from "../../../mod.ts";

/** A plugin's settings: the object in its config file. */
export type PluginConfig = Readonly<Record<string, unknown>>;

/** What a plugin module exports by default. Each function may be async, and has 10 seconds. */
export interface Plugin {
  /** What commands call it, and the name of its config file: letters, digits, dots and dashes. */
  name: string;
  /** Its own version. */
  version: string;
  /** What it does, on one line. */
  description: string;
  /** The least version of gtkwin that it needs, such as `"0.1.0"`. */
  minVersion: string;
  /** Starts it. If this throws, what it had connected is disconnected, and it is not loaded. */
  init(context: PluginContext): unknown;
  /** Ends what the context does not know of, such as timers and child processes. */
  cleanup(context: PluginContext): unknown;
  /** Takes a changed config. If this throws, the change is refused and the file stays as it was. */
  configure?(config: PluginConfig, context: PluginContext): unknown;
}

/** A plugin's way to the desktop. Unloading removes every listener added through it, or through a window from it. */
export interface PluginContext {
  /** The present config; empty if there is no file. */
  readonly config: PluginConfig;
  /** The path of the config file. */
  readonly configFile: string;
  /** Aborted when the plugin is unloaded. */
  readonly signal: AbortSignal;
  /** The library's `desktop`: every program's windows. */
  readonly desktop: Desktop;
  /** Listens to a signal of any window, ours or another program's. Short for `desktop.on`. */
  on<Name extends keyof DesktopEvents>(name: Name, listener: (event: DesktopEvents[Name]) => unknown): Disposable;
  /** Opens a window, which gets an id like any other and is closed when the plugin is unloaded. */
  open(options?: WindowOptions): Promise<Window>;
  /** Throws `invalid` unless these are options that `set` takes for any program's window. It changes nothing. */
  checkOptions(options: unknown): DesktopWindowOptions;
  /** A snapshot of each monitor. */
  monitors(): Monitor[];
  /** Writes to the host's log. */
  log(...values: unknown[]): void;
}
