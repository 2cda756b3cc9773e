import type { Feature } from "../../../api/model/features.ts";
import { invalid } from "../../../api/model/errors.ts";
import { checkForeignOptions, featuresNeeded } from "../../../api/model/options/table.ts";
import { parseSelector, type Selector, skipsWindowType } from "../../../api/model/selector.ts";
import { capabilities, type DesktopWindow, type DesktopWindowOptions, GtkwinError } from "../../../mod.ts";
import { log } from "../log.ts";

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
  /** How many windows have come to match the rule. */
  matched: number;
  lastError: string | null;
}

const STATE_SELECTOR = /^(not:)*state:/;

/** Checks a rule, also against what this desktop offers. Throws `invalid` or `unsupported`. */
export function prepareRule({ window, where = [], ...given }: RuleParams): PreparedRule {
  // Parsing throws for a bad selector.
  for (const word of [window, ...where]) parseSelector(word);
  const options = checkForeignOptions(given);
  if (Object.keys(options).length === 0) throw invalid("The rule has nothing to set.");
  // On X11 the compositing manager that opacity needs may start later at login than the host does.
  const neededNow = featuresNeeded(options).filter((feature) => feature !== "transparency");
  requireFeatures(["foreignWindows", ...neededNow]);
  return { window, where, options };
}

function requireFeatures(features: readonly Feature[]): void {
  const { reasons } = capabilities();
  const missing = features.find((feature) => reasons[feature]);
  if (missing) throw new GtkwinError("unsupported", `The rule could not apply here. ${reasons[missing]}`);
}

/** A rule that is in force. */
export class Rule {
  readonly id: number;
  readonly prepared: PreparedRule;
  readonly selectors: readonly Selector[];
  /** The windows that the rule is finished with: it has been applied to them, or they matched before it was made. */
  readonly done: WeakSet<DesktopWindow> = new WeakSet();
  /** How many windows have come to match. */
  matched = 0;
  readonly #words: readonly string[];
  #lastError: string | null = null;

  constructor(id: number, prepared: PreparedRule) {
    this.id = id;
    this.prepared = prepared;
    this.#words = [prepared.window, ...prepared.where];
    this.selectors = this.#words.map(parseSelector);
  }

  /** Whether the rule's selectors pick a window out, as `desktop.find` would. */
  matches(window: DesktopWindow): boolean {
    if (!this.#words.every((word) => window.matches(word))) return false;
    const { visible, type } = window.info();
    return visible && !skipsWindowType(this.selectors, type);
  }

  /** Whether a window matches those of the rule's selectors that are about states. */
  matchesStates(window: DesktopWindow): boolean {
    return this.#words.filter((word) => STATE_SELECTOR.test(word)).every((word) => window.matches(word));
  }

  /** Keeps an error for `rules` to show, and logs it unless it repeats the last one. */
  noteFailure(error: unknown): void {
    const message = error instanceof Error ? error.message : String(error);
    if (message !== this.#lastError) log(`Rule ${this.id} failed:`, error instanceof GtkwinError ? message : error);
    this.#lastError = message;
  }

  /** A snapshot of the rule. */
  info(): RuleInfo {
    return { id: this.id, ...this.prepared, matched: this.matched, lastError: this.#lastError };
  }
}
