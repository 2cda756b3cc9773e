import type { Feature } from "../model/features.ts";
import { DISPLAY_FEATURES } from "./display/display.ts";

let compositorAdvice: (feature: Feature) => string | null = () => null;

/**
 * Sets the advice for a feature that the compositor has but that gtkwin cannot reach, such as to install an extension.
 */
export function adviseOnCompositor(advice: (feature: Feature) => string | null): void {
  compositorAdvice = advice;
}

/** The advice that ends an error about a feature that Wayland lacks: any advice on the compositor, and then `usual`. */
export function wayOut(feature: Feature, usual: string): string {
  const advice = DISPLAY_FEATURES.includes(feature) ? null : compositorAdvice(feature);
  return advice ? `${advice} Or: ${usual}` : usual;
}
