import { manager, managerWith } from "../backend/mod.ts";
import type { Controller } from "../core/controller.ts";
import { matches } from "../core/matching.ts";
import { ownControllers } from "../core/own_controllers.ts";
import { GtkwinError } from "../model/errors.ts";
import { type Kind, listOf, text } from "../model/options/kinds.ts";
import { MAX_SELECTORS, mayMatchUnseen, parseSelector, type Selector, skipsWindowType } from "../model/selector.ts";
import type { DesktopWindow } from "../window/desktop_window.ts";
import { controllerById, wrapperOf } from "../window/wrappers.ts";

/** Options of a search for windows. */
export interface FindOptions {
  /** Further selectors, which must all hold too. */
  where?: readonly string[];
}

/** A selector, or a function that says whether a window is one that is looked for. */
export type WindowMatch = string | ((window: DesktopWindow) => boolean);

/** Checks the `where` option. */
export const where: Kind<readonly string[]> = listOf(text(), MAX_SELECTORS);

/** Checks a {@linkcode WindowMatch}. */
export const windowMatch: Kind<WindowMatch> = {
  ...text(),
  check: (value, name) => typeof value === "function" ? value as WindowMatch : text().check(value, name),
};

/**
 * Every window that is shown and that we can see: on bare Wayland, only our own. One that goes meanwhile is left out.
 */
export function shownWindows(): Controller[] {
  const listed = manager().windowIds().flatMap((id) => controllerById(id) ?? []);
  // Our own windows are added since no window manager lists an override-redirect window.
  return [...new Set([...listed, ...ownControllers])].filter((controller) => !controller.isHidden && !controller.ended);
}

/** Checks a selector and those that narrow it. Throws `invalid`. */
export function parseSelectors(selector: unknown, others: readonly string[] = []): Selector[] {
  return [selector, ...others].map(parseSelector);
}

/** The windows that some selectors all pick out. Not on bare Wayland. */
export function selectWindows(selectors: readonly Selector[]): Controller[] {
  const windowManager = managerWith("foreignWindows");
  const [first] = selectors;
  // An id or `active` names one window, which is looked up directly. Any other selector needs a search.
  const needsSearch = mayMatchUnseen(first);
  if (needsSearch) return shownWindows().filter((each) => picks(selectors, each));
  const id = first.by === "id" ? first.value : windowManager.activeId();
  const found = id ? controllerById(id) : undefined;
  return found && picks(selectors, found, selectors.slice(1)) ? [found] : [];
}

/** The test of whether a window is one that is looked for. */
export interface Matcher {
  /** The selectors that the test uses, which tell a wait what events to listen to. */
  selectors: readonly Selector[];
  isMatch(window: Controller): boolean;
}

/** The matcher for a selector or a function, and the selectors that narrow it. Throws `invalid` for a malformed one. */
export function matcherOf(match: WindowMatch | undefined, others: readonly string[] = []): Matcher {
  const selectors = typeof match === "string" ? parseSelectors(match, others) : others.map(parseSelector);
  const isMatch = (window: Controller): boolean =>
    picks(selectors, window) &&
    (typeof match !== "function" || Boolean(window.unlessEnded(() => match(wrapperOf(window)))));
  return { selectors, isMatch };
}

// Whether all selectors hold of a window. Only those in `unchecked` are tested: the others are known to hold.
function picks(selectors: readonly Selector[], window: Controller, unchecked = selectors): boolean {
  // The desktop's background is picked only by its id or its type.
  const isEligible = (): boolean => selectors[0]?.by === "id" || !skipsWindowType(selectors, window.identity().type);
  return window.unlessEnded(() => unchecked.every((each) => matches(window, each)) && isEligible()) ?? false;
}

/** Throws `unsupported` if there may be windows that we cannot see. `action` follows "Cannot" in the message. */
export function requireWholeView(action: string): void {
  const reason = manager().missing("allWindows");
  if (reason) throw new GtkwinError("unsupported", `Cannot ${action} ${reason}`);
}

let warned = false;

/** Says on standard error, once, that a list of windows is not the whole desktop's. */
export function warnIfPartial(): void {
  const reason = warned ? null : manager().missing("allWindows");
  if (!reason) return;
  warned = true;
  console.warn(`gtkwin: warning: Some windows may be left out. Cannot see every window ${reason}`);
}
