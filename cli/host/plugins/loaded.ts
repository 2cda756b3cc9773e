import { invalid } from "../../../api/model/errors.ts";
import { checkOptions, windowOptions } from "../../../api/model/options/table.ts";
import { desktop, type DesktopWindowOptions, monitors, Window } from "../../../mod.ts";
import { messageOf } from "../../protocol.ts";
import { log } from "../log.ts";
import { isGone, type Registry } from "../registry.ts";
import { configFileOf, readConfig, withSettings, writeConfig } from "./config.ts";
import { runPluginCode } from "./module.ts";
import { Scope } from "./scope.ts";
import type { Plugin, PluginConfig, PluginContext } from "./types.ts";

/** A plugin as `plugin list` gives it. */
export interface PluginInfo extends Pick<Plugin, "name" | "version" | "description"> {
  file: string;
  configFile: string;
  /** How often its code has thrown since it was loaded. */
  errors: number;
  lastError: string | null;
}

/** One plugin in the host. */
export class LoadedPlugin {
  readonly info: PluginInfo;
  readonly #plugin: Plugin;
  readonly #scope = new Scope((error) => this.report(error));
  readonly #context: PluginContext & { config: PluginConfig };

  constructor(plugin: Plugin, file: string, windows: Registry) {
    this.#plugin = plugin;
    const { name, version, description } = plugin;
    const configFile = configFileOf(name);
    const scope = this.#scope;
    this.info = { name, version, description, file, configFile, errors: 0, lastError: null };
    this.#context = {
      config: readConfig(configFile),
      configFile,
      signal: scope.signal,
      desktop: scope.proxyOf(desktop),
      on: (signal, listener) => scope.proxyOf(desktop).on(signal, listener),
      async open(options): Promise<Window> {
        scope.signal.throwIfAborted();
        const window = new Window(scope.original(options));
        const ownership = scope.own(window, () => window.destroy());
        // Making the entry gives the window its id.
        windows.entry(window);
        await window.show().catch((error) => {
          ownership[Symbol.dispose]();
          throw error;
        });
        return scope.proxyOf(window);
      },
      checkOptions(options): DesktopWindowOptions {
        const checked = checkOptions(options);
        const ownOnly = Object.entries(windowOptions).find(([name, { foreign }]) => name in checked && !foreign);
        if (ownOnly) throw invalid(`Cannot set ${ownOnly[0]} on another program's window: only it can.`);
        return checked;
      },
      monitors,
      log: (...values) => log(`${name}:`, ...values),
    };
  }

  /** Runs the plugin's `init`. If that fails, its listeners and windows are removed. */
  async start(): Promise<void> {
    try {
      await runPluginCode(`The plugin ${this.info.name} failed in init`, () => this.#plugin.init(this.#context));
    } catch (error) {
      this.#scope[Symbol.dispose]();
      throw error;
    }
  }

  /** Runs the plugin's `cleanup`, and removes its listeners and windows even if that fails. */
  async stop(): Promise<void> {
    // Disposes of the scope on the way out.
    using _ = this.#scope;
    await runPluginCode(
      `The plugin ${this.info.name} is unloaded, but failed in cleanup`,
      () => this.#plugin.cleanup(this.#context),
    );
  }

  /** Reads the config file again, applies some settings, and gives the result to the plugin before saving it. */
  async configure(settings: readonly string[]): Promise<PluginConfig> {
    const { name, configFile } = this.info;
    const apply = async (config: PluginConfig): Promise<void> => {
      await runPluginCode(
        `The plugin ${name} refused the config`,
        () => this.#plugin.configure?.(config, this.#context),
      );
      this.#context.config = config;
    };
    const before = this.#context.config;
    const config = withSettings(readConfig(configFile), settings);
    await apply(structuredClone(config));
    if (settings.length === 0) return config;
    await writeConfig(configFile, config).catch(async (error) => {
      await apply(before);
      throw error;
    });
    return config;
  }

  /** Counts and logs an error in the plugin's code, unless it only says that a window or the plugin has gone. */
  report(error: unknown): void {
    if (isGone(error)) return;
    this.info.errors++;
    this.info.lastError = messageOf(error).slice(0, 200);
    log(`The plugin ${this.info.name} threw:`, error);
  }
}
