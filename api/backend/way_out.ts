import type { Feature } from "../model/features.ts";
import { DISPLAY_FEATURES } from "./display/display.ts";

/** What gets the extension onto GNOME Shell. */
export const SET_UP = 'Run "gtkwin setup", and log in again.';

let extensionGives: (feature: Feature) => boolean = () => false;

/** Notes that this is GNOME without our extension, and which features that would bring. */
export function adviseExtension(gives: (feature: Feature) => boolean): void {
  extensionGives = gives;
}

/** How to get a feature that Wayland keeps from us: the extension where that helps, and the usual way. */
export function wayOut(feature: Feature, usual: string): string {
  if (DISPLAY_FEATURES.includes(feature) || !extensionGives(feature)) return usual;
  return `${usual} Or on GNOME, get gtkwin's extension. ${SET_UP}`;
}
