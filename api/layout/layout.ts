import { type Member, readLayout, writeLayout } from "../core/layout_file.ts";
import { controllerOf } from "../core/registry.ts";
import { applySaved, identityOf, layoutContext } from "../core/saved_window.ts";
import { GtkwinError, invalid, quote } from "../model/errors.ts";
import { filePath, showPath } from "../model/files.ts";
import { pairUp } from "../model/layout/fitting.ts";
import { MAX_LAYOUT_WINDOWS } from "../model/layout/format.ts";
import { checkFields, type Kind, listOf, text } from "../model/options/kinds.ts";
import { checkRequest, type RequestOptions } from "../runtime/waiting.ts";
import type { DesktopWindow } from "../window/desktop_window.ts";
import { wrapperOf } from "../window/wrappers.ts";

/** A window to save or restore. */
export interface LayoutWindow {
  /** The window. */
  window: DesktopWindow;
  /** What to know it by. Without one, its class, role and title are used. */
  name?: string;
}

/** What `restoreLayout` did. */
export interface RestoredLayout {
  /** The windows that were put back. */
  restored: DesktopWindow[];
  /** The name, or else the title, of each saved window that had no match. */
  missing: string[];
}

const MAX_WINDOW_NAME_BYTES = 255;

const member: Kind<Member> = {
  check(value, at) {
    const { window, name = null } = checkFields(value, {
      // Any value passes here, and `controllerOf` checks it below.
      window: { ...text(), check: (each) => each },
      name: text(MAX_WINDOW_NAME_BYTES),
    }, at);
    return { controller: controllerOf(window, `${at}.window`), name };
  },
  // A `Kind` must have a parser for the command line, though no flag is of this kind.
  parse: (word) => word,
};
const members = listOf(member, MAX_LAYOUT_WINDOWS);

/**
 * Saves the place, size and state of some windows as JSON, in one step. A file that is there and is not a layout that
 * this version can read is `invalid`, and stays as it is. Another program's maximized window is restored for a moment,
 * as that is the only way to learn its normal size. Needs `--allow-read` and `--allow-write`.
 */
export async function saveLayout(
  file: string | URL,
  windows: readonly LayoutWindow[],
  options?: RequestOptions,
): Promise<void> {
  const path = filePath.check(file, "file");
  const checked = checkRequest(options);
  const all = members.check(windows, "windows");
  await writeLayout(path, all, checked);
}

/**
 * Puts each of the given windows that the layout file lists back as it was, on a monitor that exists. What the desktop
 * cannot do is left out: on bare Wayland, all but size, maximized and fullscreen. If one window is refused, the others
 * are still restored before the promise rejects. Needs `--allow-read`.
 */
export async function restoreLayout(
  file: string | URL,
  windows: readonly LayoutWindow[],
  options?: RequestOptions,
): Promise<RestoredLayout> {
  const path = filePath.check(file, "file");
  const checked = checkRequest(options);
  const present = members.check(windows, "windows").filter(({ controller }) => !controller.gone());
  const saved = readLayout(path);
  if (!saved) throw invalid(`Cannot read the layout from ${showPath(path)}: there is no such file, or it is empty.`);
  // For each saved window, the index of its match in `present`, or -1.
  const matchIndexes = pairUp(saved, present.map(({ controller, name }) => identityOf(controller, name)));
  const context = layoutContext(checked);
  const outcomes = await Promise.allSettled(
    matchIndexes.map((index, at) => index >= 0 ? applySaved(present[index].controller, saved[at], context) : undefined),
  );

  const result: RestoredLayout = { restored: [], missing: [] };
  outcomes.forEach((outcome, at) => {
    const label = saved[at].name ?? saved[at].title;
    const controller = present[matchIndexes[at]]?.controller;
    if (!controller || controller.ended) result.missing.push(label);
    else if (outcome.status === "fulfilled") result.restored.push(wrapperOf(controller));
    else if (!(outcome.reason instanceof GtkwinError)) throw outcome.reason;
    else throw new GtkwinError(outcome.reason.code, `Cannot restore ${quote(label)}. ${outcome.reason.message}`);
  });
  return result;
}
