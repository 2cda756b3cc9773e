import { GtkwinError, invalid } from "../model/errors.ts";
import { filePath, readTextFile, showPath, writeFileAtomically } from "../model/files.ts";
import { pairUp } from "../model/layout/fitting.ts";
import { formatLayout, MAX_LAYOUT_BYTES, parseLayout, type SavedWindow } from "../model/layout/format.ts";
import type { RequestOptions } from "../runtime/waiting.ts";
import type { Controller } from "./controller.ts";
import { applySaved, capture, identityOf, layoutContext } from "./saved_window.ts";

/** A window in a layout, with the name that it is known by. */
export interface Member {
  controller: Controller;
  name: string | null;
}

/** Writes a layout of some windows. Refuses to overwrite a file that is not a readable layout. */
export async function writeLayout(
  path: string | URL,
  members: readonly Member[],
  options: RequestOptions,
): Promise<void> {
  try {
    // Called only to throw if the file is there and is not a layout.
    readLayout(path);
  } catch (error) {
    const refusal = error instanceof GtkwinError && error.code === "invalid";
    throw refusal ? invalid(`${error.message} It was left as it is: remove it, or choose another file.`, error) : error;
  }
  const context = layoutContext(options);
  const saved = await Promise.all(members.map(({ controller, name }) => capture(controller, name, context)));
  await writeFileAtomically(path, "the layout", new TextEncoder().encode(formatLayout(saved)));
}

/** Restores one window from its own file, and says whether there was a layout. */
export async function restoreWindow(controller: Controller, file: unknown, options: RequestOptions): Promise<boolean> {
  const saved = readLayout(filePath.check(file, "file")) ?? [];
  // A file with one window is used whatever that window was. Among several, take the one that matches.
  const entry = saved.length === 1 ? saved[0] : saved[pairUp([identityOf(controller, null)], saved)[0]];
  if (entry) await applySaved(controller, entry, layoutContext(options));
  return entry !== undefined;
}

/** The windows in a layout file. `null` if the file is missing, or is empty as mktemp leaves it. */
export function readLayout(path: string | URL): readonly SavedWindow[] | null {
  try {
    const content = readTextFile(path, "the layout", MAX_LAYOUT_BYTES);
    return content === "" ? null : parseLayout(content, showPath(path));
  } catch (error) {
    if (error instanceof GtkwinError && error.cause instanceof Deno.errors.NotFound) return null;
    throw error;
  }
}
