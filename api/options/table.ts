import { invalid } from "../errors.ts";
import type { Feature } from "../features.ts";
import type { Constraints } from "../geometry/types.ts";
import { basicOptions, type BasicProperties } from "./basics.ts";
import { constraintOptions } from "./constraints.ts";
import { contentOptions, type ContentProperties } from "./content.ts";
import { hintOptions, type HintProperties } from "./hints.ts";
import { checkFields } from "./kinds.ts";
import { lookOptions, type LookProperties } from "./look.ts";
import { type PlacementOptions, placementOptions, type StateOptions, stateOptions } from "./placement.ts";
import { kindsOf, type OptionSpec, type OptionSpecs } from "./spec.ts";

/** What is ours alone to decide about a window. Each is a plain property that takes effect when it is assigned. */
export interface WindowProperties
  extends BasicProperties, ContentProperties, Constraints, HintProperties, LookProperties {}

/** Everything that a window can be opened with, or given through `set()`. */
export interface WindowOptions extends Partial<WindowProperties>, PlacementOptions, StateOptions {}

/** What `set()` can change about any program's window. */
export interface DesktopWindowOptions extends PlacementOptions, StateOptions {
  /** The title. */
  title?: string;
}

/** The specs of {@linkcode WindowProperties}. */
export const propertyOptions: OptionSpecs<WindowProperties> = {
  ...basicOptions,
  ...contentOptions,
  ...constraintOptions,
  ...hintOptions,
  ...lookOptions,
};

/** The specs of {@linkcode WindowOptions}. */
export const windowOptions: OptionSpecs<WindowOptions> = { ...propertyOptions, ...placementOptions, ...stateOptions };

/** The options under the headings that help and the reference give them. `gravity` stands under the first of two. */
export const optionGroups: Readonly<Record<string, Readonly<Record<string, OptionSpec>>>> = {
  Window: basicOptions,
  Content: contentOptions,
  Placement: placementOptions,
  State: stateOptions,
  Constraints: constraintOptions,
  Hints: Object.fromEntries(Object.entries(hintOptions).filter(([name]) => !(name in placementOptions))),
  Look: lookOptions,
};

const kinds = kindsOf(windowOptions);

const EXCLUSIVE: readonly (readonly (keyof WindowOptions)[])[] = [
  ["tile", "geometry", "x", "y", "width", "height", "center"],
  ["center", "x", "y"],
  ["alwaysOnTop", "keepBelow"],
];

/** Checks each option and how they combine, and returns a copy with no `undefined` in it. Throws `invalid`. */
export function checkOptions(options: unknown): WindowOptions {
  const checked = checkFields(options, kinds, "the window options") as WindowOptions;
  const given = (name: keyof WindowOptions): boolean => checked[name] !== undefined && checked[name] !== false;
  for (const [first, ...others] of EXCLUSIVE) {
    const other = given(first) && others.find(given);
    if (other) throw invalid(`Cannot use ${first} and ${other} together. Choose one.`);
  }
  if (checked.sticky && given("workspace")) throw invalid("Cannot use sticky and workspace together. Choose one.");
  return checked;
}

/** What the desktop must offer for some checked options. */
export function featuresNeeded(options: WindowOptions): Feature[] {
  const needed = Object.entries(options).flatMap(([name, value]) => {
    const { needs, initial } = windowOptions[name as keyof WindowOptions];
    return needs && value !== initial ? [needs] : [];
  });
  const { geometry = "", monitor, fullscreen } = options;
  if (/[+-]/.test(geometry) || (monitor !== undefined && !fullscreen)) needed.push("position");
  if (fullscreen === "all") needed.push("fullscreenAllMonitors");
  return needed;
}
