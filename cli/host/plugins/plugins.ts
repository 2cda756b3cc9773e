import { invalid, quote } from "../../../api/model/errors.ts";
import { showPath } from "../../../api/model/files.ts";
import { suggestion } from "../../../api/model/suggest.ts";
import { GtkwinError } from "../../../mod.ts";
import { log } from "../log.ts";
import type { Registry } from "../registry.ts";
import type { LoadedPlugin, PluginInfo } from "./loaded.ts";
import type { ImportedPlugin } from "./module.ts";
import type { PluginConfig } from "./types.ts";

interface Entry {
  plugin: LoadedPlugin;
  module: ImportedPlugin;
  /** Whether the startup file loaded the plugin, so that `reload` may unload it. */
  fromStartup: boolean;
}

/** What a reload has to start and to stop, and the error of each file that cannot be loaded. */
interface Replacement {
  incoming: ImportedPlugin[];
  outgoing: ImportedPlugin[];
  errors: Map<string, unknown>;
}

/** The host's plugins. Changes to them take turns, so that two clients cannot load the same one at once. */
export class Plugins {
  readonly #windows: Registry;
  readonly #onChange: () => void;
  readonly #loaded = new Map<string, Entry>();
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
    return this.#enqueue(() => this.#load(file, { fromStartup: false }));
  }

  /** Loads a plugin for a line of the startup file, unless the same file is loaded already. */
  loadForStartup(file: string): Promise<void> {
    return this.#enqueue(async () => {
      if (!this.#entryOf(file)) await this.#load(file, { fromStartup: true });
    });
  }

  /**
   * Makes these files the plugins of the startup file, all or none, and resolves with the error of each that fails. A
   * plugin whose file has not changed keeps running. With `checkOnly`, the others are imported and not started.
   */
  replaceForStartup(files: readonly string[], { checkOnly }: { checkOnly: boolean }): Promise<Map<string, unknown>> {
    return this.#enqueue(async () => {
      const { incoming, outgoing, errors } = await this.#planReplacement(files);
      if (checkOnly || errors.size > 0) return errors;
      return await this.#swap(outgoing, incoming);
    });
  }

  /** Unloads a plugin. */
  unload(name: string): Promise<void> {
    return this.#enqueue(() => this.#stop(name));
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
    const culprit = [...this.#loaded.values()].find(({ module }) => stack.includes(`${module.url}:`));
    culprit?.plugin.report(error);
    return culprit !== undefined;
  }

  async #load(file: string, { fromStartup }: Pick<Entry, "fromStartup">): Promise<PluginInfo> {
    // Most hosts never load a plugin, and start sooner without this module and loaded.ts.
    const { importPlugin } = await import("./module.ts");
    // Even importing runs a module's code, so a file that is loaded is refused before that.
    refuseIfLoaded(this.#entryOf(file)?.module);
    const module = await importPlugin(file);
    refuseIfLoaded(this.#loaded.get(module.plugin.name)?.module);
    return await this.#start(module, { fromStartup });
  }

  async #start(module: ImportedPlugin, { fromStartup }: Pick<Entry, "fromStartup">): Promise<PluginInfo> {
    const { LoadedPlugin } = await import("./loaded.ts");
    const plugin = new LoadedPlugin(module.plugin, module.file, this.#windows);
    await plugin.start();
    this.#loaded.set(plugin.info.name, { plugin, module, fromStartup });
    log(`Loaded the plugin ${plugin.info.name} from ${module.file}`);
    return plugin.info;
  }

  #stop(name: string): Promise<void> {
    const plugin = this.#find(name);
    this.#loaded.delete(name);
    log(`Unloading the plugin ${name}`);
    return plugin.stop();
  }

  async #planReplacement(files: readonly string[]): Promise<Replacement> {
    const { importPlugin, readSource } = await import("./module.ts");
    const entries = [...this.#loaded.values()];
    const staying = entries.filter(({ fromStartup }) => !fromStartup).map(({ module }) => module);
    const incoming: ImportedPlugin[] = [];
    const errors = new Map<string, unknown>();
    for (const file of new Set(files)) {
      try {
        const present = this.#entryOf(file);
        if (present && !present.fromStartup) continue;
        const isUnchanged = present !== undefined && present.module.source === readSource(file);
        const module = isUnchanged ? present.module : await importPlugin(file);
        refuseIfLoaded([...staying, ...incoming].find(({ plugin }) => plugin.name === module.plugin.name));
        if (isUnchanged) staying.push(module);
        else incoming.push(module);
      } catch (error) {
        errors.set(file, error);
      }
    }
    const outgoing = entries.map(({ module }) => module).filter((module) => !staying.includes(module));
    return { incoming, outgoing, errors };
  }

  // Two copies of a plugin cannot run at once, so the old ones stop first. If a new one fails, they are started again.
  async #swap(outgoing: ImportedPlugin[], incoming: ImportedPlugin[]): Promise<Map<string, unknown>> {
    await this.#stopEach(outgoing);
    for (const [index, module] of incoming.entries()) {
      try {
        await this.#start(module, { fromStartup: true });
      } catch (error) {
        await this.#stopEach(incoming.slice(0, index));
        for (const old of outgoing) await this.#start(old, { fromStartup: true }).catch(log);
        return new Map([[module.file, error]]);
      }
    }
    return new Map();
  }

  async #stopEach(modules: readonly ImportedPlugin[]): Promise<void> {
    for (const { plugin } of modules.toReversed()) await this.#stop(plugin.name).catch(log);
  }

  #entryOf(file: string): Entry | undefined {
    return [...this.#loaded.values()].find(({ module }) => module.file === file);
  }

  #find(name: string): LoadedPlugin {
    const found = this.#loaded.get(name);
    if (found) return found.plugin;
    const advice = suggestion(name, this.#loaded.keys()) || ` See "gtkwin plugin list".`;
    throw new GtkwinError("not-found", `There is no plugin ${quote(name)}.${advice}`);
  }

  #enqueue<T>(change: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(change).finally(this.#onChange);
    // The caller gets the error, and the next change still runs.
    this.#queue = result.catch(() => {});
    return result;
  }
}

function refuseIfLoaded(loaded?: ImportedPlugin): void {
  if (!loaded) return;
  throw invalid(`The plugin ${loaded.plugin.name} is already loaded, from ${showPath(loaded.file)}. Unload it first.`);
}
