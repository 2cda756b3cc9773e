import type { Feature } from "../features.ts";
import type { Constraints } from "../geometry/types.ts";
import { conflict, option, optionError, words } from "../wording.ts";
import { basicOptions, type BasicPropertiesOf } from "./basics.ts";
import { constraintOptions } from "./constraints.ts";
import { contentOptions, type ContentProperties } from "./content.ts";
import { hintOptions, type HintPropertiesOf } from "./hints.ts";
import { checkFields } from "./kinds.ts";
import { lookOptions, type LookProperties } from "./look.ts";
import { type PlacementOptions, placementOptions, type StateOptions, stateOptions } from "./placement.ts";
import { kindsOf, type OptionSpec, type OptionSpecs, type WindowRef } from "./spec.ts";

/**
 * The settings that a window's own program decides, without the window manager. Each is a plain property that takes
 * effect when it is assigned.
 * @internal
 */
export interface WindowPropertiesOf<W>
  extends BasicPropertiesOf<W>, ContentProperties, Constraints, HintPropertiesOf<W>, LookProperties {}

/**
 * Everything that a window can be opened with, or given through `set()`.
 * @internal
 */
export interface WindowOptionsOf<W> extends Partial<WindowPropertiesOf<W>>, PlacementOptions, StateOptions {}

/** The properties, for code that cannot import the `Window` class. */
export type PropertyValues = WindowPropertiesOf<WindowRef>;

/** The options, for code that cannot import the `Window` class. */
export type OptionValues = WindowOptionsOf<WindowRef>;

/** What `set()` can change about any program's window. */
export interface DesktopWindowOptions extends PlacementOptions, StateOptions {
  /** The title. Of another program's window, only an X11 one's: `_NET_WM_NAME`. */
  title?: string;
  /** Whether the window manager gives it a title bar. Of another program's, only an X11 one's: `_MOTIF_WM_HINTS`. */
  decorated?: boolean;
  /** From 0 to 1. Needs a compositor. Of another program's window, only an X11 one's: `_NET_WM_WINDOW_OPACITY`. */
  opacity?: number;
  /** Whether it asks for attention. X11 only: `WM_HINTS`. */
  urgent?: boolean;
}

/** The specs of {@linkcode PropertyValues}. */
export const propertyOptions: OptionSpecs<PropertyValues> = {
  ...basicOptions,
  ...contentOptions,
  ...constraintOptions,
  ...hintOptions,
  ...lookOptions,
};

/** The specs of {@linkcode OptionValues}. */
export const windowOptions: OptionSpecs<OptionValues> = { ...propertyOptions, ...placementOptions, ...stateOptions };

/**
 * The options by their heading in the help and the reference. `gravity` is also a hint, but is under Placement only.
 */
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

/** In each row, the first option cannot be combined with any of the others. */
const EXCLUSIVE: readonly (readonly (keyof OptionValues)[])[] = [
  ["tile", "geometry", "x", "y", "width", "height", "center"],
  ["center", "x", "y"],
  ["alwaysOnTop", "keepBelow"],
];

/** Checks each option and how they combine, and returns a copy with no `undefined` in it. Throws `invalid`. */
export function checkOptions(options: unknown): OptionValues {
  const checked = checkFields(options, kinds, "the window options") as OptionValues;
  const given = (name: keyof OptionValues): boolean => checked[name] !== undefined && checked[name] !== false;
  for (const [first, ...others] of EXCLUSIVE) {
    if (!given(first)) continue;
    const other = others.find(given);
    if (other) throw conflict(first, other);
  }
  if (checked.sticky && given("workspace")) throw conflict("sticky", "workspace");
  if (given("gap") && !given("tile")) {
    throw optionError("invalid", words`Cannot use ${option("gap")} without ${option("tile")}.`);
  }
  return checked;
}

/** What the desktop must offer for some checked options. */
export function featuresNeeded(options: OptionValues): Feature[] {
  const needed = Object.entries(options).flatMap(([name, value]) => {
    const { needs, initial } = windowOptions[name as keyof OptionValues];
    return needs && value !== initial ? [needs] : [];
  });
  const { geometry = "", monitor, fullscreen } = options;
  const geometryHasOffset = /[+-]/.test(geometry);
  const movesToMonitor = monitor !== undefined && !fullscreen;
  if (geometryHasOffset || movesToMonitor) needed.push("position");
  if (fullscreen === "all") needed.push("fullscreenAllMonitors");
  return needed;
}

/** As {@linkcode checkOptions}, and throws `unsupported` for an option that only a window's own program can set. */
export function checkForeignOptions(options: unknown): DesktopWindowOptions {
  const checked = checkOptions(options);
  const ownOnly = Object.keys(checked).find((name) => !windowOptions[name as keyof OptionValues].foreign);
  if (!ownOnly) return checked;
  throw optionError("unsupported", words`Cannot set ${option(ownOnly)} on another program's window: only it can.`);
}

/**
 * The options that a question fills in itself, which `QuestionOptions` leaves out.
 */
export const QUESTION_CONTENT = [
  "text",
  "markup",
  "ui",
  "progress",
  "titlebar",
  "focusWidget",
  "defaultWidget",
  "hideOnClose",
] as const;
