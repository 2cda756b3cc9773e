import { GtkwinError } from "../errors.ts";
import { type Feature, FEATURES } from "../features.ts";
import { runtime, startPreferringX11 } from "../runtime/start.ts";
import type { Backend, Screen } from "./backend.ts";
import { needsX11 } from "./wayland/features.ts";
import { createWaylandBackend } from "./wayland/mod.ts";
import { createX11Backend } from "./x11/mod.ts";

let chosen: Backend | undefined;

/** The backend of the running GTK, which this starts if need be. */
export function backend(): Backend {
  const { backend: name, display } = runtime();
  return chosen ??= name === "x11" ? createX11Backend(display) : createWaylandBackend();
}

/** Starts GTK for a first use that needs some features: on XWayland if only that has them. */
export function startFor(features: readonly Feature[]): void {
  if (features.some(needsX11)) startPreferringX11();
  runtime();
}

/** The sentence that says why a feature is not there and how to get it, or `null` if it is there. */
export function whyMissing(feature: Feature, source: Pick<Backend, "missing"> = backend()): string | null {
  const reason = source.missing(feature);
  return reason && `Cannot ${FEATURES[feature]} ${reason}`;
}

/** Throws `unsupported` unless the backend, or the driver of a window, has a feature. */
export function requireFeature(feature: Feature, source?: Pick<Backend, "missing">): void {
  if (!chosen) startFor([feature]);
  const message = whyMissing(feature, source);
  if (message) throw new GtkwinError("unsupported", message);
}

/** The view of the whole screen that a feature needs. Throws `unsupported`. */
export function requireScreen(feature: Feature): Screen {
  requireFeature(feature);
  return backend().screen as Screen;
}
