import { invalid, quote } from "../../../api/model/errors.ts";
import { showPath } from "../../../api/model/files.ts";
import { suggestion } from "../../../api/model/suggest.ts";
import { GtkwinError } from "../../../mod.ts";
import { log } from "../log.ts";
import type { Registry } from "../registry.ts";
import type { LoadedPlugin, PluginInfo } from "./loaded.ts";
import type { PluginConfig } from "./types.ts";

/** The host's plugins. Changes to them take turns, so that two clients cannot load the same one at once. */
export class Plugins {
  readonly #windows: Registry;
  readonly #onChange: () => void;
  readonly #loaded = new Map<string, { plugin: LoadedPlugin; url: string }>();
  #queue: Promise<unknown> = Promise.resolve();

  /** `onChange` is called when a plugin comes or goes. */
  constructor(windows: Registry, onChange: () => void) {
    this.#windows = windows;
    this.#onChange = onChange;
  }

  /** How many are loaded. */
  get count(): number {
    return this.#loaded.size;
  }

  /** Describes each, oldest first. */
  list(): PluginInfo[] {
    return [...this.#loaded.values()].map(({ plugin }) => plugin.info);
  }

  /** Loads a plugin from a file, as that file now is. */
  load(file: string): Promise<PluginInfo> {
    return this.#enqueue(async () => {
      // Most hosts never load a plugin, and start sooner without these modules.
      const [{ importPlugin }, { LoadedPlugin }] = await Promise.all([import("./module.ts"), import("./loaded.ts")]);
      // Even importing runs a module's code, so a file that is loaded is refused before that.
      this.#refuseIfLoaded(this.list().find((info) => info.file === file));
      const { plugin: module, url } = await importPlugin(file);
      this.#refuseIfLoaded(this.#loaded.get(module.name)?.plugin.info);
      const plugin = new LoadedPlugin(module, file, this.#windows);
      await plugin.start();
      this.#loaded.set(plugin.info.name, { plugin, url });
      log(`Loaded the plugin ${plugin.info.name} from ${file}`);
      return plugin.info;
    });
  }

  /** Unloads a plugin. */
  unload(name: string): Promise<void> {
    return this.#enqueue(() => {
      const plugin = this.#find(name);
      this.#loaded.delete(name);
      log(`Unloading the plugin ${name}`);
      return plugin.stop();
    });
  }

  /** Unloads every plugin, newest first. One that fails does not stop the rest. */
  async unloadAll(): Promise<void> {
    await this.#queue;
    for (const { name } of this.list().reverse()) await this.unload(name).catch(log);
  }

  /** Changes a plugin's config, and resolves with all of it. */
  configure(name: string, settings: readonly string[]): Promise<PluginConfig> {
    return this.#enqueue(() => this.#find(name).configure(settings));
  }

  /** Reports an uncaught error as that of the plugin that its stack names, and returns whether it names one. */
  blame(error: unknown): boolean {
    const stack = error instanceof Error ? String(error.stack) : "";
    const culprit = [...this.#loaded.values()].find(({ url }) => stack.includes(`${url}:`));
    culprit?.plugin.report(error);
    return culprit !== undefined;
  }

  #find(name: string): LoadedPlugin {
    const found = this.#loaded.get(name);
    if (found) return found.plugin;
    const advice = suggestion(name, this.#loaded.keys()) || ` See "gtkwin plugin list".`;
    throw new GtkwinError("not-found", `There is no plugin ${quote(name)}.${advice}`);
  }

  #refuseIfLoaded(loaded?: PluginInfo): void {
    if (loaded) {
      throw invalid(`The plugin ${loaded.name} is already loaded, from ${showPath(loaded.file)}. Unload it first.`);
    }
  }

  #enqueue<T>(change: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(change).finally(this.#onChange);
    this.#queue = result.catch(() => {});
    return result;
  }
}
