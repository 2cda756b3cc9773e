import { GtkwinError, invalid, quote } from "../errors.ts";
import { filePath, readTextFile, showPath, writeFileAtomically } from "../files.ts";
import { checkFields, type Kind, listOf, text } from "../options/kinds.ts";
import { checkRequest, type RequestOptions } from "../runtime/waiting.ts";
import type { Controller } from "../window/controller.ts";
import type { DesktopWindow } from "../window/desktop_window.ts";
import { controllerOf } from "../window/registry.ts";
import { pairUp } from "./fitting.ts";
import { formatLayout, MAX_LAYOUT_BYTES, MAX_LAYOUT_WINDOWS, parseLayout, type SavedWindow } from "./format.ts";
import { applySaved, capture, identityOf } from "./saved_window.ts";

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

interface Member {
  controller: Controller;
  name: string | null;
}

const member: Kind<Member> = {
  check(value, at) {
    const { window, name = null } = checkFields(value, {
      window: { ...text(), check: (each) => each },
      name: text(255),
    }, at);
    return { controller: controllerOf(window, `${at}.window`), name };
  },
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
  const [path, checked, all] = [filePath.check(file, "file"), checkRequest(options), members.check(windows, "windows")];
  try {
    readLayout(path);
  } catch (error) {
    const refusal = error instanceof GtkwinError && error.code === "invalid";
    throw refusal ? invalid(`${error.message} It was left as it is: remove it, or choose another file.`, error) : error;
  }
  const saved = await Promise.all(all.map(({ controller, name }) => capture(controller, name, checked)));
  await writeFileAtomically(path, "the layout", new TextEncoder().encode(formatLayout(saved)));
}

/**
 * Puts those of some windows that a layout file has back as they were, and onto a monitor that exists. What the desktop
 * cannot do is left out: on Wayland, all but size, maximized and fullscreen. If one window is refused, the others are
 * still restored before it rejects. Needs `--allow-read`.
 */
export async function restoreLayout(
  file: string | URL,
  windows: readonly LayoutWindow[],
  options?: RequestOptions,
): Promise<RestoredLayout> {
  const [path, checked] = [filePath.check(file, "file"), checkRequest(options)];
  const present = members.check(windows, "windows").filter(({ controller }) => !controller.gone());
  const saved = readLayout(path);
  if (!saved) throw invalid(`Cannot read the layout from ${showPath(path)}: there is no such file, or it is empty.`);
  const partners = pairUp(saved, present.map(({ controller, name }) => identityOf(controller, name)));
  const outcomes = await Promise.allSettled(
    partners.map((index, at) => index >= 0 && applySaved(present[index].controller, saved[at], checked)),
  );

  const result: RestoredLayout = { restored: [], missing: [] };
  outcomes.forEach((outcome, at) => {
    const [label, controller] = [saved[at].name ?? saved[at].title, present[partners[at]]?.controller];
    if (!controller || controller.ended) result.missing.push(label);
    else if (outcome.status === "fulfilled") result.restored.push(controller.window);
    else if (!(outcome.reason instanceof GtkwinError)) throw outcome.reason;
    else throw new GtkwinError(outcome.reason.code, `Cannot restore ${quote(label)}. ${outcome.reason.message}`);
  });
  return result;
}

/** Restores one window from its own file, and says whether there was a layout. */
export async function restoreWindow(controller: Controller, file: unknown, options: RequestOptions): Promise<boolean> {
  const saved = readLayout(filePath.check(file, "file")) ?? [];
  const entry = saved.length === 1 ? saved[0] : saved[pairUp([identityOf(controller, null)], saved)[0]];
  if (entry) await applySaved(controller, entry, options);
  return entry !== undefined;
}

// An empty file is what mktemp makes, and holds nothing that could be lost.
function readLayout(path: string | URL): readonly SavedWindow[] | null {
  try {
    const content = readTextFile(path, "the layout", MAX_LAYOUT_BYTES);
    return content === "" ? null : parseLayout(content, showPath(path));
  } catch (error) {
    if (error instanceof GtkwinError && error.cause instanceof Deno.errors.NotFound) return null;
    throw error;
  }
}
