import { GtkwinError } from "../model/errors.ts";
import { type Feature, FEATURES } from "../model/features.ts";
import { backendIsOpen, runtime, startPreferringX11 } from "../runtime/start.ts";
import { type Display, DISPLAY_FEATURES } from "./display/display.ts";
import { createWaylandDisplay } from "./display/wayland/mod.ts";
import { createX11Display } from "./display/x11/mod.ts";
import { chooseManager, compositorOffers } from "./manager/choose.ts";
import type { Manager } from "./manager/manager.ts";
import { needsX11 } from "./wayland_features.ts";

// Chooses a display and a manager, each once. Nothing above this folder knows which they are.

let chosenDisplay: Display | undefined;
let chosenManager: Manager | undefined;

/** The display of the running GTK, which this starts if need be. */
export function display(): Display {
  const { backend, display } = runtime();
  chosenDisplay ??= backend === "x11" ? createX11Display(display) : createWaylandDisplay();
  return chosenDisplay;
}

/** The manager of this desktop's windows. */
export function manager(): Manager {
  display();
  chosenManager ??= chooseManager();
  return chosenManager;
}

/** Starts GTK for a first call that needs some features. In a Wayland session, picks XWayland if only X11 has them. */
export function startFor(features: readonly Feature[]): void {
  const onlyOnX11 = (feature: Feature): boolean =>
    needsX11(feature) && (DISPLAY_FEATURES.includes(feature) || !compositorOffers(feature));
  if (backendIsOpen() && features.some(onlyOnX11)) startPreferringX11();
  runtime();
}

/** Why a feature is not there, in words that follow "Cannot move a window", or `null` if it is. */
export function missing(feature: Feature): string | null {
  return (DISPLAY_FEATURES.includes(feature) ? display() : manager()).missing(feature);
}

/** Something that can say which features it lacks: the desktop, or one window. */
export interface FeatureSource {
  missing(feature: Feature): string | null;
}

/** The sentence that says why a feature is not there and how to get it, or `null` if it is there. */
export function whyMissing(feature: Feature, source: FeatureSource = { missing }): string | null {
  const reason = source.missing(feature);
  return reason && `Cannot ${FEATURES[feature]} ${reason}`;
}

/** Throws `unsupported` unless the desktop, or a window, has a feature. */
export function requireFeature(feature: Feature, source?: FeatureSource): void {
  if (!chosenDisplay) startFor([feature]);
  const message = whyMissing(feature, source);
  if (message) throw new GtkwinError("unsupported", message);
}

/** The manager, if it has a feature. Throws `unsupported`. */
export function managerWith(feature: Feature): Manager {
  requireFeature(feature);
  return manager();
}

export { gnomeExtension } from "./manager/gnome/files.ts";
