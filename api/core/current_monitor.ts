import { manager } from "../backend/mod.ts";
import { unlessUnreachable } from "../model/errors.ts";
import { logicalGeometry } from "../model/geometry/measures.ts";
import { findMonitor, type Monitor, monitorAt, monitorUnder, requireMonitors } from "../model/monitor.ts";
import { foreignWindows } from "./foreign_window.ts";

const NO_OBSERVER = { changed() {}, renamed() {}, lost() {} };

/**
 * The monitor that the user works on: the focused window's, or else the pointer's. Where the desktop tells neither, it
 * is the primary one. Throws `unavailable` if there is no monitor.
 */
export function currentMonitor(monitors: readonly Monitor[]): Monitor {
  if (requireMonitors(monitors).length === 1) return monitors[0];
  return unlessUnreachable(() => withFocus(monitors) ?? withPointer(monitors)) ?? findMonitor("primary", monitors);
}

function withFocus(monitors: readonly Monitor[]): Monitor | undefined {
  // sway keeps the focus on a monitor also while no window has it.
  const index = manager().focusedMonitor?.() ?? null;
  if (index !== null) return monitors[index];
  const id = manager().activeId();
  if (!id) return undefined;
  // X11 reuses ids. An earlier window with this one has to be found gone before the new one is followed.
  foreignWindows.get(id)?.gone();
  using window = manager().follow(id, NO_OBSERVER);
  const measures = window?.measure();
  // The window that draws the desktop's background may span every monitor.
  if (!measures?.located || window?.identity().type === "desktop") return undefined;
  return monitorUnder(logicalGeometry(measures).frame, monitors);
}

function withPointer(monitors: readonly Monitor[]): Monitor | undefined {
  return manager().missing("pointer") ? undefined : monitorAt(manager().pointer(), monitors);
}
