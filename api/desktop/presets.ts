// Gives `desktop` the private method by which the host has its window rules applied before a window's first paint.
import { manager } from "../backend/mod.ts";
import { type PresetRule, SET_PRESETS } from "../model/preset.ts";
import { desktop } from "./desktop.ts";

function setPresets(rules: readonly PresetRule[]): void {
  manager().setPresets?.(rules);
}

Object.defineProperty(desktop, SET_PRESETS, { value: setPresets });
