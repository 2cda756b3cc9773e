import { manager, startFor } from "../backend/mod.ts";
import { showWatchers } from "../core/own_controllers.ts";
import { unlessUnreachable } from "../model/errors.ts";
import { type Selector, selectorEvents } from "../model/selector.ts";
import { Emitter } from "../runtime/emitter.ts";
import { type DesktopEvents, type TrackedEvent, trackScreen, WindowTracker } from "./tracker.ts";

let tracker: WindowTracker | undefined;

// The function that starts an event when it gets its first listener. All events about windows share one tracker.
function windowSource(name: TrackedEvent): () => Disposable {
  return () => {
    startFor(["foreignWindows"]);
    if (!tracker || tracker.ended) tracker = new WindowTracker(desktopEvents);
    return tracker.want(name);
  };
}

/** The desktop's events. */
export const desktopEvents: Emitter<DesktopEvents> = new Emitter({
  what: "desktop",
  sources: {
    opened: windowSource("opened"),
    closed: windowSource("closed"),
    focused: windowSource("focused"),
    unfocused: windowSource("unfocused"),
    renamed: windowSource("renamed"),
    identity: windowSource("identity"),
    moved: windowSource("moved"),
    resized: windowSource("resized"),
    state: windowSource("state"),
    monitors: () => trackScreen(() => manager().monitors(), (monitors) => desktopEvents.emit("monitors", { monitors })),
    workspace: () => trackScreen(currentWorkspace, (workspace) => desktopEvents.emit("workspace", { workspace })),
  },
});

/**
 * Calls `search` now, and whenever a window may have come to match some selectors, until the result is disposed. What a
 * later call throws, as for a pattern that takes too long, goes to `fail`.
 */
export function watchMatches(
  selectors: readonly Selector[],
  search: () => void,
  fail: (error: unknown) => void,
): Disposable {
  // The listeners are added before the first call, so that no window can appear unseen in between.
  using listeners = new DisposableStack();
  const searchAgain = (): void => {
    try {
      unlessUnreachable(search);
    } catch (error) {
      fail(error);
    }
  };
  for (const name of selectorEvents(selectors)) listeners.use(desktopEvents.on(name, searchAgain));
  showWatchers.add(searchAgain);
  listeners.defer(() => showWatchers.delete(searchAgain));
  search();
  return listeners.move();
}

function currentWorkspace(): number {
  startFor(["workspaces"]);
  return manager().workspaces()?.current ?? 0;
}
