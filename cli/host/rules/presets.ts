import { type PresetRule, SET_PRESETS } from "../../../api/model/preset.ts";
import { desktop } from "../../../mod.ts";
import { log } from "../log.ts";
import type { Rule } from "./rule.ts";

/** A method that `desktop` has and its public type leaves out. */
interface PresetDesktop {
  [SET_PRESETS](rules: readonly PresetRule[]): void;
}

/** Has GNOME or KWin place new windows by these rules before it paints them, as far as the rules allow that. */
export function setPresets(rules: readonly Rule[]): void {
  const presetRules = rules.map(({ selectors, prepared }) => ({ selectors, options: prepared.options }));
  try {
    (desktop as typeof desktop & PresetDesktop)[SET_PRESETS](presetRules);
  } catch (error) {
    // The host applies each rule itself as well, so a failure here must not stop the rules.
    log("Cannot have the rules applied before the first paint:", error);
  }
}
