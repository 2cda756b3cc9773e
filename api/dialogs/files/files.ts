import { BuilderEnums } from "../../../ffi/constants/builder.ts";
import { cairo, cString, glib } from "../../../ffi/mod.ts";
import { gtkBuilder } from "../../content/objects.ts";
import { GtkwinError, invalid, quote } from "../../model/errors.ts";
import type { FileFilter } from "../../model/options/questions.ts";
import { option, optionError, words } from "../../model/wording.ts";
import { takeString } from "../../runtime/c_values.ts";
import { Handle } from "../../runtime/handle.ts";
import { Dialog, unanswered } from "../dialog.ts";
import type { Asked } from "../options.ts";
import { gtkChooser } from "./gtk_chooser.ts";
import { askPortal } from "./portal.ts";
import type { FileRequest } from "./request.ts";

type Kind = FileRequest["kind"];
type AskedPath = Asked<{ value?: string; multiple?: boolean; filters?: readonly FileFilter[] }>;

const TITLES = { file: "Open a file", folder: "Choose a folder", save: "Save as" };

/** Asks for paths, with the desktop's chooser or else with GTK's. Resolves with `null` if it is cancelled. */
export async function choosePaths(kind: Kind, asked: AskedPath): Promise<string[] | null> {
  const buttonOption = ["buttons", "defaultButton", "cancelButton"].find((name) => name in asked.window);
  if (buttonOption) {
    throw optionError("invalid", words`Cannot use ${option(buttonOption)}: a file chooser has its own buttons.`);
  }
  const { value = "", multiple = false, filters = [] } = asked.own;
  const request = { kind, title: titleOf(kind, asked), multiple, filters, ...startOf(value, kind) };
  const started = performance.now();
  let uris = await askPortal(request, asked.window.transientFor?.xid ?? null, asked.request);
  // `undefined` means that the desktop has no chooser, and `null` that the user cancelled.
  if (uris === undefined) uris = await askGtk(request, asked, performance.now() - started);
  return uris === null ? null : uris.map(pathOf);
}

/** Shows GTK's own chooser for what is left of the timeout, of which the portal has taken `spent` milliseconds. */
async function askGtk(request: FileRequest, asked: Asked, spent: number): Promise<string[] | null> {
  const timeout = Math.max(0, Math.round((asked.request.timeout ?? Infinity) - spent));
  const window = { ...asked.window, title: request.title };
  try {
    return await Dialog.run({ ...asked, window, request: { ...asked.request, timeout } }, gtkChooser(request));
  } catch (error) {
    // Throw a new error that names the whole timeout, not the part that was left.
    if (error instanceof GtkwinError && error.code === "timeout") unanswered(asked.request)();
    throw error;
  }
}

// A file chooser has nowhere to show a prompt, so that goes in its title.
function titleOf(kind: Kind, { window, prompt, markup }: Asked): string {
  const plainPrompt = markup ? withoutMarkup(prompt) : prompt;
  return [window.title, plainPrompt].filter(Boolean).join(": ") || TITLES[kind];
}

function withoutMarkup(markup: string): string {
  const text = new BigUint64Array(1);
  cairo.pango_parse_markup(cString(markup), -1, 0, null, text, null, null);
  return takeString(Deno.UnsafePointer.create(text[0])) ?? "";
}

function startOf(value: string, kind: Kind): Pick<FileRequest, "folder" | "name"> {
  using file = new Handle(glib.g_file_new_for_path(cString(value || ".")), "file");
  const path = takeString(glib.g_file_get_path(file.peek)) ?? "/";
  const endsLikeFolder = /(^|\/)\.{0,2}$/.test(value);
  const namesFolder = kind === "folder" || endsLikeFolder || isFolder(path);
  let folder = namesFolder ? path : parentOf(path);
  // GTK reports a missing folder in a dialog of its own, which can outlive the question.
  while (folder !== "/" && !isFolder(folder)) folder = parentOf(folder);
  return { folder, name: namesFolder ? "" : path.slice(path.lastIndexOf("/") + 1) };
}

function isFolder(path: string): boolean {
  return gtkBuilder.g_file_test(cString(path), BuilderEnums.G_FILE_TEST_IS_DIR) !== 0;
}

function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/")) || "/";
}

function pathOf(uri: string): string {
  using file = new Handle(gtkBuilder.g_file_new_for_uri(cString(uri)), "file");
  const path = takeString(glib.g_file_get_path(file.peek));
  if (path === null) throw invalid(`Cannot answer with ${quote(uri)}: it has no path on this machine.`);
  // Bytes that are not UTF-8 are read as U+FFFD. A name that really has that character has it in its URI too.
  if (path.includes("\ufffd") && !/%EF%BF%BD/i.test(uri)) {
    throw invalid(`Cannot answer with ${quote(uri)}: its name is not UTF-8. Rename it.`);
  }
  return path;
}
