import type { Feature } from "../../../model/features.ts";
import { managerIs } from "../../xlib/window_manager.ts";
import type { I3Link } from "./link.ts";

const NO_SUCH_STATE = "it has no such state";

/** What i3 has no way to do, with the reason. From 4.24 it lists the atoms for maximizing, but only to mark tiles. */
const LACKS: Partial<Record<Feature, string>> = {
  maximize: NO_SUCH_STATE,
  alwaysOnTop: NO_SUCH_STATE,
  keepBelow: NO_SUCH_STATE,
  skipTaskbar: NO_SUCH_STATE,
  skipPager: NO_SUCH_STATE,
  stacking: "it raises a window only by focusing it",
};

/** What i3 does only when it is asked through its socket. */
const NEEDS_SOCKET: readonly Feature[] = ["minimize", "fullscreenAllMonitors"];

/** As `Manager.missing`. `ewmh` answers for the features in which i3 is like any other window manager. */
export function missingOnI3(
  link: I3Link,
  feature: Feature,
  ewmh: { missing(feature: Feature): string | null },
): string | null {
  const reason = LACKS[feature];
  const isDifferent = reason !== undefined || NEEDS_SOCKET.includes(feature);
  if (!isDifferent || !(link.linked || managerIs("i3"))) return ewmh.missing(feature);
  if (reason) return `on i3: ${reason}. Use a desktop that has it.`;
  return link.linked ? null : withoutSocket(link);
}

/** Why something that needs i3's socket cannot be done, in words that follow "Cannot minimize a window". */
export function withoutSocket(link: I3Link): string {
  return `on i3 without its socket. ${link.problem()}`;
}
