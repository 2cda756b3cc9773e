import { isUnreachable } from "../../../api/model/errors.ts";
import { sameData } from "../../../api/model/same_data.ts";
import type { SelectorEvent } from "../../../api/model/selector.ts";
import { desktop, type DesktopWindow, GtkwinError } from "../../../mod.ts";
import { noSuchRule } from "../../table/rule_commands.ts";
import { log } from "../log.ts";
import { isGone } from "../registry.ts";
import { DesktopListeners } from "./desktop_listeners.ts";
import { setPresets } from "./presets.ts";
import { whenReachable } from "./reachable.ts";
import { type PreparedRule, prepareRule, Rule, type RuleInfo, type RuleParams } from "./rule.ts";
import { RuleQueue } from "./rule_queue.ts";

export type { PreparedRule, RuleInfo, RuleParams } from "./rule.ts";

/** The most rules that a host keeps. Each is tried on a window whenever its title, state or focus changes. */
export const MAX_RULES = 256;

/** The host's window rules, in the order in which they were made. */
export class Rules {
  readonly #rules = new Map<number, Rule>();
  readonly #onChange: () => void;
  readonly #listeners = new DesktopListeners((name, window) => this.#onEvent(name, window));
  readonly #queues = new WeakMap<DesktopWindow, RuleQueue>();
  /** What each window has matched, removed rules included, so that `reload` does not apply a rule twice. */
  readonly #history = new WeakMap<DesktopWindow, PreparedRule[]>();
  /** New rules whose present matches have yet to be marked as done. They stay here while the compositor is locked. */
  readonly #unstarted = new Set<Rule>();
  /** The windows that may have come to match a rule, and have yet to be checked. */
  readonly #changed = new Set<DesktopWindow>();
  #allChanged = false;
  #rulesChanged = false;
  #waitsForCompositor = false;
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
  prepare(params: RuleParams): PreparedRule {
    return prepareRule(params);
  }

  /**
   * Puts a rule in force for the windows that do not match it yet, and gives its id. Throws only `refused`, if there are
   * {@linkcode MAX_RULES} already.
   */
  add(prepared: PreparedRule): number {
    if (this.count >= MAX_RULES) {
      throw new GtkwinError("refused", `There are too many rules: the limit is ${MAX_RULES}. Remove one with unrule.`);
    }
    this.#lastId++;
    const rule = new Rule(this.#lastId, prepared);
    this.#rules.set(rule.id, rule);
    this.#unstarted.add(rule);
    this.#rulesChanged = true;
    this.#catchUp();
    this.#onChange();
    return rule.id;
  }

  /** Removes a rule. Throws `not-found`. */
  remove(id: number): void {
    const rule = this.#rules.get(id);
    if (!rule) throw noSuchRule(id);
    this.#rules.delete(id);
    this.#unstarted.delete(rule);
    this.#rulesChanged = true;
    this.#catchUp();
    this.#onChange();
  }

  /** A snapshot of each rule. */
  list(): RuleInfo[] {
    return [...this.#rules.values()].map((rule) => rule.info());
  }

  #onEvent(name: SelectorEvent, window: DesktopWindow | undefined): void {
    if (window && name === "opened") this.#queues.set(window, new RuleQueue(window, performance.now()));
    if (window) this.#changed.add(window);
    else this.#allChanged = true;
    this.#catchUp();
  }

  // Does the outstanding work now. What a locked or stalled compositor prevents is done when it answers again.
  #catchUp(): void {
    try {
      this.#work();
    } catch (error) {
      if (isUnreachable(error)) void this.#workWhenReachable();
      else log("Cannot follow the windows for the rules:", error);
    }
  }

  async #workWhenReachable(): Promise<void> {
    if (this.#waitsForCompositor) return;
    this.#waitsForCompositor = true;
    try {
      await whenReachable(() => this.#work());
    } finally {
      this.#waitsForCompositor = false;
    }
  }

  // Each piece of work is struck off only once it is done, so that this can be repeated after it has thrown.
  #work(): void {
    if (this.#rulesChanged) {
      const rules = [...this.#rules.values()];
      setPresets(rules);
      this.#listeners.listenFor(rules.flatMap((rule) => rule.selectors));
    }
    this.#rulesChanged = false;
    for (const rule of this.#unstarted) {
      this.#passOverPresentMatches(rule);
      this.#unstarted.delete(rule);
    }
    if (this.#allChanged) {
      for (const window of desktop.windows()) this.#changed.add(window);
    }
    this.#allChanged = false;
    for (const window of this.#changed) {
      this.#applyNewMatches(window);
      this.#changed.delete(window);
    }
  }

  #passOverPresentMatches(rule: Rule): void {
    for (const window of desktop.windows()) {
      if (this.#hasMatched(window, rule) || isMatch(rule, window)) this.#markDone(rule, window);
    }
  }

  // Every rule is tried before any is applied, so that all of them see the window in the same state.
  #applyNewMatches(window: DesktopWindow): void {
    const matching = [...this.#rules.values()].filter((rule) => !rule.done.has(window) && isMatch(rule, window));
    if (matching.length === 0) return;
    for (const rule of matching) {
      this.#markDone(rule, window);
      rule.matched++;
    }
    this.#queues.getOrInsertComputed(window, () => new RuleQueue(window)).push(matching);
  }

  #markDone(rule: Rule, window: DesktopWindow): void {
    rule.done.add(window);
    if (!this.#hasMatched(window, rule)) this.#history.getOrInsert(window, []).push(rule.prepared);
  }

  // Whether a window has ever matched this rule, or an earlier one with the same selectors and options.
  #hasMatched(window: DesktopWindow, { prepared }: Rule): boolean {
    return this.#history.get(window)?.some((earlier) => sameData(earlier, prepared)) ?? false;
  }
}

// A rule that cannot be tried on a window keeps the error, and gives the window up. Otherwise a pattern that takes too
// long would hold the host up again at each change of the title.
function isMatch(rule: Rule, window: DesktopWindow): boolean {
  try {
    return rule.matches(window);
  } catch (error) {
    if (isUnreachable(error)) throw error;
    if (!isGone(error)) rule.noteFailure(error);
    rule.done.add(window);
    return false;
  }
}
