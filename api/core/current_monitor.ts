import { manager } from "../backend/mod.ts";
import { unlessUnreachable } from "../model/errors.ts";
import { findMonitor, type Monitor, monitorAt, requireMonitors } from "../model/monitor.ts";
import type { WindowId } from "../model/state.ts";
import type { Controller } from "./controller.ts";

type WindowLookup = (id: WindowId) => Controller | undefined;

let lookUp: WindowLookup = () => undefined;

/** Sets the function that finds a window by its id. It may make a public window, whose class core cannot import. */
export function setWindowLookup(lookup: WindowLookup): void {
  lookUp = lookup;
}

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
  const index = manager().focusedMonitor?.() ?? monitorOfActiveWindow();
  return index === null ? undefined : monitors[index];
}

function monitorOfActiveWindow(): number | null {
  const id = manager().activeId();
  const active = id === null ? undefined : lookUp(id);
  // The window that draws the desktop's background may span every monitor.
  return active?.unlessEnded(() => active.identity().type === "desktop" ? null : active.monitor()) ?? null;
}

function withPointer(monitors: readonly Monitor[]): Monitor | undefined {
  return manager().missing("pointer") ? undefined : monitorAt(manager().pointer(), monitors);
}
