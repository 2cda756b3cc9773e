import { gdk } from "../../ffi/mod.ts";
import { manager, whyMissing } from "../backend/mod.ts";
import { type Feature, FEATURES } from "../model/features.ts";
import { type BackendName, gtkVersion, runtime } from "../runtime/start.ts";

/** What this desktop is, and what it offers. */
export interface Capabilities {
  /** The window system. XWayland is `"x11"`. */
  backend: BackendName;
  /** The version of GTK, such as `4.8.3`. */
  gtk: string;
  /** The window manager's name. `null` if there is none, and on bare Wayland, which does not say. */
  windowManager: string | null;
  /** Whether there is a compositor, which transparency and shadows need. */
  compositor: boolean;
  /**
   * Why the compositor cannot be asked just now, and what to do, as on a locked GNOME. `null` if it can, and on X11.
   */
  problem: string | null;
  /** Whether each feature is offered. A window manager can still refuse a request for one that is. */
  features: Record<Feature, boolean>;
  /** For each feature that is not: why, and how to get it. */
  reasons: Partial<Record<Feature, string>>;
}

/** Says what this backend and window manager can do, as of now. Reads `_NET_SUPPORTED` on X11. */
export function capabilities(): Capabilities {
  const features = {} as Record<Feature, boolean>;
  const reasons: Capabilities["reasons"] = {};
  for (const feature of Object.keys(FEATURES) as Feature[]) {
    const reason = whyMissing(feature);
    features[feature] = !reason;
    if (reason) reasons[feature] = reason;
  }
  return {
    backend: runtime().backend,
    gtk: gtkVersion().join("."),
    windowManager: manager().name(),
    compositor: gdk.gdk_display_is_composited(runtime().display) !== 0,
    problem: manager().problem?.() ?? null,
    features,
    reasons,
  };
}
