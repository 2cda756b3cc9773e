import { invalid } from "../../../api/model/errors.ts";
import { checkForeignOptions } from "../../../api/model/options/table.ts";
import { desktop, type DesktopWindowOptions, GtkwinError } from "../../../mod.ts";
import { noSuchRule } from "../../table/rule_commands.ts";

/** The most rules that a host keeps. */
export const MAX_RULES = 256;

/** The params of `rule`, as `checkParams` gives them: the selectors, and window options beside them. */
export interface RuleParams {
  window: string;
  where?: readonly string[];
}

/** A rule that has been checked, and is not in force yet. */
export interface PreparedRule {
  readonly window: string;
  readonly where: readonly string[];
  readonly options: DesktopWindowOptions;
}

/** A rule as `rules` lists it. */
export interface RuleInfo extends PreparedRule {
  id: number;
  /** How many windows the rule has been applied to. */
  applied: number;
  lastError: string | null;
}

/** The host's window rules, in the order in which they were made. */
export class Rules {
  readonly #rules = new Map<number, RuleInfo>();
  readonly #onChange: () => void;
  #lastId = 0;

  /** `onChange` is called when a rule comes or goes. */
  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** How many rules there are. */
  get count(): number {
    return this.#rules.size;
  }

  /** Checks a rule against this desktop, and changes nothing. Throws `invalid` or `unsupported`. */
  prepare({ window, where = [], ...given }: RuleParams): PreparedRule {
    const options = checkForeignOptions(given);
    if (Object.keys(options).length === 0) throw invalid("The rule has nothing to set.");
    desktop.find(window, { where });
    return { window, where, options };
  }

  /** Puts a rule in force, and gives its id. Throws only `refused`, if there are {@linkcode MAX_RULES} already. */
  add(prepared: PreparedRule): number {
    if (this.count >= MAX_RULES) {
      throw new GtkwinError("refused", `There are too many rules: the limit is ${MAX_RULES}. Remove one with unrule.`);
    }
    this.#lastId++;
    const id = this.#lastId;
    this.#rules.set(id, { id, ...prepared, applied: 0, lastError: null });
    this.#onChange();
    return id;
  }

  /** Removes a rule. Throws `not-found`. */
  remove(id: number): void {
    if (!this.#rules.delete(id)) throw noSuchRule(id);
    this.#onChange();
  }

  /** A snapshot of each rule. */
  list(): RuleInfo[] {
    return [...this.#rules.values()].map((rule) => ({ ...rule }));
  }
}
