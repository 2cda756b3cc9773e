import type { Desktop } from "../desktop.ts";

/** What a user does with the desktop's own keys. */
export type UserKey = "snapLeft" | "snapRight" | "firstWorkspace" | "secondWorkspace";

/** A private desktop, and what happens to it. */
export interface Day extends DayEvents, AsyncDisposable {
  readonly desktop: Desktop;
}

/** What happens to a desktop in a day. */
export interface DayEvents {
  /** The fewest monitors that it can be left with. It starts with one, and can have two. */
  readonly fewestMonitors: number;
  /** Locks or unlocks the screen, where the desktop has a lock of its own. */
  setLocked?(locked: boolean): Promise<void>;
  /** Stops the compositor or window manager, or lets it go on. Nothing else may be asked of it meanwhile. */
  setStopped(stopped: boolean): void;
  /** Plugs monitors in or out until there are so many. */
  setMonitorCount(count: number): Promise<void>;
  /** Gives the first monitor a scale, where the desktop has scales. */
  setScale?(scale: number): Promise<void>;
  /** Presses the desktop's keys for something. */
  press(key: UserKey): Promise<void>;
}

/** The size of each monitor. GNOME allows a scale of 2 on none that is much smaller. */
export const MONITOR = { width: 1600, height: 1000 };

/** Makes a day of a desktop and its events. The day takes over all that `cleanUp` holds, the desktop included. */
export function dayOf(desktop: Desktop, cleanUp: AsyncDisposableStack, events: DayEvents): Day {
  // A stopped process does not end when it is asked to.
  cleanUp.defer(() => events.setStopped(false));
  const owned = cleanUp.move();
  return { ...events, desktop, [Symbol.asyncDispose]: () => owned.disposeAsync() };
}
