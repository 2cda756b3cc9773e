import { GtkwinError } from "../../../mod.ts";
import { type Bindings, MAX_BINDINGS, tooManyBindings } from "../keys/bindings.ts";
import { keyLabel } from "../keys/label.ts";
import type { Plugins } from "../plugins/plugins.ts";
import { MAX_RULES, type PreparedRule, type Rules } from "../rules/rules.ts";
import type { Failure, Setting } from "./lines.ts";

/** The parts of the host that the startup file puts things in. */
export interface Services {
  readonly bindings: Bindings;
  readonly rules: Rules;
  readonly plugins: Plugins;
}

/** The keys, rules and plugins that have come from the startup file. Those that were made by hand are left alone. */
export class Settings {
  readonly #host: Services;
  #ruleIds: number[] = [];

  constructor(host: Services) {
    this.#host = host;
  }

  /** Puts one line in force. */
  async add(setting: Setting): Promise<void> {
    const { bindings, rules, plugins } = this.#host;
    if (setting.kind === "key") bindings.bind(setting.key, setting.command, setting.line);
    else if (setting.kind === "rule") this.#ruleIds.push(rules.add(rules.prepare(setting.params)));
    else await plugins.loadForStartup(setting.file);
  }

  /** Replaces all that came from the file, unless a line fails or `checkOnly` is set. Resolves with the failures. */
  async replace(settings: readonly Setting[], { checkOnly }: { checkOnly: boolean }): Promise<Failure[]> {
    using reservations = new DisposableStack();
    const failures: Failure[] = [];
    this.#reserveKeys(settings, reservations, failures);
    const rules = this.#prepareRules(settings, failures);
    // A plugin's `init` can fail, so plugins are replaced first. Reserved keys and prepared rules can no longer fail.
    failures.push(...await this.#replacePlugins(settings, { checkOnly: checkOnly || failures.length > 0 }));
    if (checkOnly || failures.length > 0) return failures;
    this.#replaceKeys(settings);
    this.#replaceRules(rules);
    return [];
  }

  #reserveKeys(settings: readonly Setting[], reservations: DisposableStack, failures: Failure[]): void {
    const { bindings } = this.#host;
    // A key with no line was bound by hand. It stays, and so counts towards the limit.
    const labels = new Set(bindings.list().filter(({ line }) => line === null).map(({ key }) => key));
    for (const { key, line } of settings.filter((setting) => setting.kind === "key")) {
      try {
        labels.add(keyLabel(key));
        if (labels.size > MAX_BINDINGS) throw tooManyBindings();
        reservations.use(bindings.reserve(key));
      } catch (error) {
        failures.push({ line, error });
      }
    }
  }

  #prepareRules(settings: readonly Setting[], failures: Failure[]): PreparedRule[] {
    const { rules } = this.#host;
    const madeByHand = rules.count - this.#liveRuleIds().length;
    const prepared: PreparedRule[] = [];
    for (const { params, line } of settings.filter((setting) => setting.kind === "rule")) {
      try {
        if (madeByHand + prepared.length >= MAX_RULES) {
          throw new GtkwinError("refused", `There are too many rules: the limit is ${MAX_RULES}.`);
        }
        prepared.push(rules.prepare(params));
      } catch (error) {
        failures.push({ line, error });
      }
    }
    return prepared;
  }

  async #replacePlugins(settings: readonly Setting[], options: { checkOnly: boolean }): Promise<Failure[]> {
    const lines = settings.filter((setting) => setting.kind === "plugin");
    const errors = await this.#host.plugins.replaceForStartup(lines.map(({ file }) => file), options);
    return lines.filter(({ file }) => errors.has(file)).map(({ file, line }) => ({ line, error: errors.get(file) }));
  }

  // A key that both the old and the new file bind is reserved, so the desktop never gets it back in between.
  #replaceKeys(settings: readonly Setting[]): void {
    const { bindings } = this.#host;
    for (const { key, line } of bindings.list()) {
      if (line !== null) bindings.unbind(key);
    }
    for (const setting of settings) {
      if (setting.kind === "key") bindings.bind(setting.key, setting.command, setting.line);
    }
  }

  #replaceRules(prepared: readonly PreparedRule[]): void {
    const { rules } = this.#host;
    for (const id of this.#liveRuleIds()) rules.remove(id);
    this.#ruleIds = prepared.map((rule) => rules.add(rule));
  }

  /** The ids of the file's rules, less those that `unrule` has removed. */
  #liveRuleIds(): number[] {
    return this.#host.rules.list().map(({ id }) => id).filter((id) => this.#ruleIds.includes(id));
  }
}
