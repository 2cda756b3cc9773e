// What the command's host needs of the library beyond its public interface. The keys are symbols, so they add no name.
import { manager } from "../backend/mod.ts";
import { HOTKEY_LABEL, labelOf } from "../model/hotkey.ts";
import { type PresetRule, SET_PRESETS } from "../model/preset.ts";
import { POLLS_FOR_MOVES } from "../model/polling.ts";
import { parseHotkey } from "./hotkeys.ts";

/** The private methods of `desktop`. */
export const methodsForHost: object = {
  [SET_PRESETS]: (rules: readonly PresetRule[]): void => manager().setPresets?.(rules),
  [POLLS_FOR_MOVES]: (): boolean => manager().pollsForMoves?.() ?? false,
  [HOTKEY_LABEL]: (combination: string): string => labelOf(parseHotkey(combination)),
};
