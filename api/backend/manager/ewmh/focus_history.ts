import { atom, root } from "../../xlib/connection.ts";
import { listen } from "../../xlib/events.ts";
import { activeWindow, clientList } from "../../xlib/window_manager.ts";

const REMEMBERED = 256;

const watchers = new Set<(active: number | null) => void>();
// The windows that have had the focus since anyone first watched, the latest first.
let history: number[] = [];
let listener: Disposable | undefined;

/** Tells a watcher of each new active window, with one read for all watchers, until the result is disposed. */
export function watchActive(watcher: (active: number | null) => void): Disposable {
  listener ??= listen(root, (_, property) => {
    if (property !== atom("_NET_ACTIVE_WINDOW") || watchers.size === 0) return;
    const active = activeWindow();
    if (active) history = [active, ...history.filter((each) => each !== active)].slice(0, REMEMBERED);
    for (const each of watchers) each(active);
  });
  watchers.add(watcher);
  return { [Symbol.dispose]: () => watchers.delete(watcher) };
}

/** Every window, the one that was used last first. EWMH does not say, so those from before go by the stack. */
export function recentWindows(): number[] {
  const fromTop = clientList("stacking").toReversed();
  return [...new Set([...history.filter((each) => fromTop.includes(each)), ...fromTop])];
}
