import { manager, requireFeature } from "../backend/mod.ts";
import { GtkwinError, invalid, unlessUnreachable } from "../model/errors.ts";
import { middle } from "../model/geometry/rect.ts";
import { type Monitor, usableArea } from "../model/monitor.ts";
import { stateOptions } from "../model/options/placement.ts";
import type { Axis, StateName, WindowId } from "../model/state.ts";
import type { Steps } from "../runtime/pending_tasks.ts";
import type { Controller } from "./controller.ts";
import { freeForPlacement } from "./placing.ts";
import type { WindowRequest } from "./request.ts";

// Each function checks that its request is possible here, and throws before anything has been sent.

const WORDS: Record<StateName, string> = {
  maximized: "maximized",
  minimized: "minimized",
  fullscreen: "fullscreen",
  alwaysOnTop: "always on top",
  keepBelow: "kept below",
  sticky: "sticky",
  skipTaskbar: "left out of the taskbar",
  skipPager: "left out of the pager",
};
const OPPOSITE: Partial<Record<StateName, StateName>> = { alwaysOnTop: "keepBelow", keepBelow: "alwaysOnTop" };

const STACKING_VERBS = { above: "raise", below: "lower" };

/** Turns a state on or off. */
export function stateRequest(controller: Controller, name: StateName, on: boolean): WindowRequest {
  const { driver } = controller;
  const feature = stateOptions[name].needs;
  // Turning off a state that is already off succeeds, even on a desktop that lacks the state.
  if (feature && (on || controller.state()[name])) requireFeature(feature, driver);
  const opposite = on ? OPPOSITE[name] : undefined;
  const words = (state: boolean): string => state ? WORDS[name] : `not ${WORDS[name]}`;
  const isMaximizedOneWay = (): boolean => name === "maximized" && driver.maximizedAlong() !== null;
  return {
    key: name,
    verb: "change",
    awaitsRest: name === "maximized" || name === "fullscreen" || name === "minimized",
    hides: name === "minimized" && on,
    remember({ states }): void {
      states[name] = on;
      if (opposite) states[opposite] = false;
      if (name === "sticky" && on) delete states.workspace;
    },
    plan: () => ({
      asked: words(on),
      actual: () => isMaximizedOneWay() ? "maximized in one direction" : words(driver.state()[name]),
      holds: () => driver.state()[name] === on && !isMaximizedOneWay(),
      send(): void {
        if (opposite && driver.state()[opposite]) driver.sendState(opposite, false);
        driver.sendState(name, on);
      },
    }),
  };
}

/** Maximizes a window in one direction only. The window must not be maximized already. */
export function maximizeAlongRequest({ driver }: Controller, axis: Axis): WindowRequest {
  return {
    key: "maximized",
    verb: "change",
    awaitsRest: true,
    plan: () => ({
      asked: `${axis}ly maximized`,
      actual: () => "not so",
      holds: () => driver.maximizedAlong() === axis,
      send: () => driver.sendMaximizeAlong(axis),
    }),
  };
}

/** Makes a window fullscreen: where it is, on a monitor, or across all of them. */
export function fullscreenRequest(controller: Controller, target: Monitor | "all" | undefined): WindowRequest {
  const { driver } = controller;
  requireFeature("fullscreen", driver);
  if (target === "all") requireFeature("fullscreenAllMonitors", driver);
  const monitor = target === "all" ? undefined : target;
  return {
    key: "fullscreen",
    verb: "change",
    awaitsRest: true,
    remember(nextShow): void {
      nextShow.states.fullscreen = target === "all" ? "all" : true;
      nextShow.monitor = monitor;
    },
    // X11 has no way to name the monitor: a window goes fullscreen on the one that it is on.
    *prepare(): Steps {
      if (!monitor || driver.missing("position") || controller.monitor() === monitor.index) return;
      yield* freeForPlacement(controller);
      const area = usableArea(monitor);
      driver.plan.placement({ ...middle(area), gravity: "center", within: area }).send();
      yield* driver.settle();
    },
    plan: () => driver.plan.fullscreen(target),
  };
}

/** Sends a window to a workspace. */
export function workspaceRequest({ driver }: Controller, wanted: number | "current"): WindowRequest {
  requireFeature("workspaces", driver);
  const workspace = chosenWorkspace(wanted);
  const isThere = (): boolean => {
    const state = driver.state();
    return workspace === "current" ? !state.sticky && driver.isOnCurrentWorkspace() : state.workspace === workspace;
  };
  return {
    key: "workspace",
    verb: "move",
    hides: workspace !== "current" && workspace !== manager().workspaces()?.current,
    remember({ states }): void {
      states.workspace = workspace === "current" ? undefined : workspace;
      states.sticky = false;
    },
    plan: () => ({
      asked: workspace === "current" ? "the current workspace" : `workspace ${workspace}`,
      actual: () => `on workspace ${driver.state().workspace}`,
      holds: isThere,
      send: () => driver.sendWorkspace(workspace),
    }),
  };
}

/** Whether a window has the focus and is not minimized. Its modal dialog having the focus counts too. */
export function holdsFocus({ driver }: Controller): boolean {
  const { focused, minimized } = driver.state();
  if (minimized) return false;
  if (focused) return true;
  const active = unlessUnreachable(() => manager().activeId());
  return active !== null && driver.id !== null && windowsBlockedBy(active).includes(driver.id);
}

/** The chain of windows that a modal dialog blocks: its parent, that window's parent if it is modal too, and so on. */
export function windowsBlockedBy(dialog: WindowId): WindowId[] {
  const blocked: WindowId[] = [];
  // A program can make its dialogs transient for each other in a circle.
  for (let id = manager().blockedBy(dialog); id && !blocked.includes(id); id = manager().blockedBy(id)) {
    blocked.push(id);
  }
  return blocked;
}

/** Gives a window the keyboard focus, which a window manager passes on to its modal dialog. */
export function focusRequest(controller: Controller): WindowRequest {
  return {
    key: "focus",
    verb: "focus",
    // The focus also unminimizes a window, which Openbox animates, so the window must then come to rest.
    get awaitsRest(): boolean {
      return controller.driver.state().minimized;
    },
    plan: () => ({
      asked: "the focus",
      actual: () => "still without it",
      holds: () => holdsFocus(controller),
      send: () => controller.driver.sendFocus(),
    }),
  };
}

/** Raises or lowers a window: to just beside a sibling, or as far as it can go. */
export function stackingRequest(controller: Controller, side: "above" | "below", sibling?: Controller): WindowRequest {
  requireFeature("stacking", controller.driver);
  sibling?.assertAlive();
  if (sibling === controller) throw invalid("Cannot stack a window beside itself.");
  if (sibling?.isHidden) throw invalid("Cannot stack a window beside one that is hidden. Show that one first.");
  return {
    key: "stacking",
    verb: sibling ? "restack" : STACKING_VERBS[side],
    plan: () => controller.driver.plan.stacking(side, sibling?.driver.id ?? null),
  };
}

/**
 * The number of the workspace that a checked option names, or `"current"` if the current workspace has no number.
 * Throws `not-found`.
 */
export function chosenWorkspace(wanted: number | "current"): number | "current" {
  const { count = Infinity, current = 0 } = manager().workspaces() ?? {};
  const workspace = wanted === "current" ? current : wanted;
  // The manager gives a negative number for a workspace that has only a name, as on sway.
  if (workspace < 0) return "current";
  if (workspace >= count) {
    throw new GtkwinError("not-found", `There is no workspace ${workspace}. They are numbered from 0 to ${count - 1}.`);
  }
  return workspace;
}
