import { manager, startFor } from "../backend/mod.ts";
import { showWatchers } from "../core/own_controllers.ts";
import { unlessUnreachable } from "../model/errors.ts";
import { Emitter } from "../runtime/emitter.ts";
import { type DesktopEvents, type TrackedEvent, trackScreen, WindowTracker } from "./tracker.ts";

let tracker: WindowTracker | undefined;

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

/** Calls back now, and whenever a selector may have come to pick a window out, until the result is disposed. */
export function watchMatches(look: () => void): Disposable {
  // The listeners are added before the first call, so that no window can appear unseen in between.
  using listeners = new DisposableStack();
  const lookAgain = (): void => {
    unlessUnreachable(look);
  };
  for (const name of ["opened", "renamed", "identity", "state", "focused", "workspace"] as const) {
    listeners.use(desktopEvents.on(name, lookAgain));
  }
  showWatchers.add(lookAgain);
  listeners.defer(() => showWatchers.delete(lookAgain));
  look();
  return listeners.move();
}

function currentWorkspace(): number {
  startFor(["workspaces"]);
  return manager().workspaces()?.current ?? 0;
}
