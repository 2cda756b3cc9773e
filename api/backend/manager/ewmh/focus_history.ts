import { atom, root } from "../../xlib/connection.ts";
import { listen } from "../../xlib/events.ts";
import { activeWindow, clientList } from "../../xlib/window_manager.ts";

const MAX_HISTORY = 256;

const watchers = new Set<(active: number | null) => void>();
// The windows that have had the focus since anyone first watched, the latest first.
let history: number[] = [];
let listener: Disposable | undefined;

/** Calls a watcher with each new active window, until the result is disposed. One X request serves all watchers. */
export function watchActive(watcher: (active: number | null) => void): Disposable {
  listener ??= listen(root, (_, property) => {
    if (property !== atom("_NET_ACTIVE_WINDOW") || watchers.size === 0) return;
    const active = activeWindow();
    if (active) history = [active, ...history.filter((each) => each !== active)].slice(0, MAX_HISTORY);
    for (const each of watchers) each(active);
  });
  watchers.add(watcher);
  return { [Symbol.dispose]: () => watchers.delete(watcher) };
}

/**
 * Every window, the most recently used first. EWMH keeps no such order, so the windows that we have not seen get the
 * focus come last, from the top of the stack down.
 */
export function recentWindows(): number[] {
  const fromTop = clientList("stacking").toReversed();
  const seenFocused = history.filter((each) => fromTop.includes(each));
  return [...new Set([...seenFocused, ...fromTop])];
}
