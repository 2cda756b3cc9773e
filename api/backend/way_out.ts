import type { Feature } from "../model/features.ts";
import { DISPLAY_FEATURES } from "./display/display.ts";

let compositorAdvice: (feature: Feature) => string | null = () => null;

/** Sets what is said of a feature that the compositor would give, if only it could be asked. */
export function adviseOnCompositor(advice: (feature: Feature) => string | null): void {
  compositorAdvice = advice;
}

/** How to get a feature that Wayland keeps from us: from the compositor where that would help, or else the usual way. */
export function wayOut(feature: Feature, usual: string): string {
  const advice = DISPLAY_FEATURES.includes(feature) ? null : compositorAdvice(feature);
  return advice ? `${advice} Or: ${usual}` : usual;
}
