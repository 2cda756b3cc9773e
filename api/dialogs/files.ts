import { BuilderEnums } from "../../ffi/constants/builder.ts";
import { cString, glib, gtk } from "../../ffi/mod.ts";
import { largestSize } from "../content/column.ts";
import { findInside, gtkBuilder } from "../content/objects.ts";
import { Actions } from "../content/ui/actions.ts";
import { ownControllerOf } from "../core/own_controllers.ts";
import { GtkwinError, invalid, quote } from "../model/errors.ts";
import { takeString } from "../runtime/c_values.ts";
import { disposable, Handle } from "../runtime/handle.ts";
import { keepAlive } from "../runtime/loop.ts";
import type { Window } from "../window/window.ts";
import { option, optionError, words } from "../model/wording.ts";
import { askPortal, type FileRequest } from "./portal.ts";
import { type Asked, type Form, put, unanswered } from "./question.ts";

type Kind = FileRequest["kind"];

const MANNERS = {
  file: { action: "open", title: "Open a file", button: "_Open" },
  folder: { action: "select-folder", title: "Choose a folder", button: "_Select" },
  save: { action: "save", title: "Save as", button: "_Save" },
};
/** How the chooser asks its dialog to accept, as it does for Enter. */
const ACCEPT_ACTION = "response.activate";
/** How long a slow disk may keep the chooser from being shown, in milliseconds. */
const FOLDER_PATIENCE = 2000;

/** Asks for a path, with the desktop's chooser or else with GTK's. Resolves with `null` if it is cancelled. */
export async function choosePath(kind: Kind, asked: Asked<{ value?: string }>): Promise<string | null> {
  const { window, prompt, own, request } = asked;
  const ownButtons = ["buttons", "defaultButton"].find((name) => name in window);
  if (ownButtons) {
    throw optionError("invalid", words`Cannot use ${option(ownButtons)}: a file chooser has its own buttons.`);
  }
  const title = [window.title, prompt].filter(Boolean).join(": ") || MANNERS[kind].title;
  const wanted = { kind, title, parent: window.transientFor?.xid ?? null, ...startOf(own.value ?? "", kind) };
  const started = performance.now();
  let uri = await askPortal(wanted, request);
  if (uri === undefined) {
    const timeout = request.timeout && Math.max(0, Math.round(request.timeout - (performance.now() - started)));
    const room = largestSize();
    const defaults = { ui: chooserOf(kind), width: Math.min(820, room.width), height: Math.min(560, room.height) };
    uri = await put({ ...asked, window: { ...window, title }, request: { ...request, timeout } }, {
      defaults,
      prepare: (form) => prepare(form, wanted),
      ready: hasItsFolder,
    }).catch((error) => {
      // It names the time that was left.
      if (error instanceof GtkwinError && error.code === "timeout") unanswered(request)();
      throw error;
    });
  }
  return uri === null ? null : pathOf(uri);
}

function startOf(value: string, kind: Kind): Pick<FileRequest, "folder" | "name"> {
  using file = new Handle(glib.g_file_new_for_path(cString(value || ".")), "file");
  const path = takeString(glib.g_file_get_path(file.peek)) ?? "/";
  const namesFolder = kind === "folder" || /(^|\/)\.{0,2}$/.test(value) || isFolder(path);
  let folder = namesFolder ? path : parentOf(path);
  // Of a folder that is not there, GTK complains in a dialog of its own, which can outlive the question.
  while (folder !== "/" && !isFolder(folder)) folder = parentOf(folder);
  return { folder, name: namesFolder ? "" : path.slice(path.lastIndexOf("/") + 1) };
}

function isFolder(path: string): boolean {
  return gtkBuilder.g_file_test(cString(path), BuilderEnums.G_FILE_TEST_IS_DIR) !== 0;
}

function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/")) || "/";
}

function chooserOf(kind: Kind): string {
  const button = (id: string, label: string, style = ""): string =>
    `<child type="action"><object class="GtkButton" id="${id}"><property name="label">${label}</property>
      <property name="use-underline">true</property><property name="margin-start">6</property>${style}</object></child>`;
  return `<object class="GtkFileChooserDialog" id="chooser"><property name="action">${MANNERS[kind].action}</property>
    <property name="use-header-bar">0</property>
    ${button("cancel", "_Cancel")}${
    button("accept", MANNERS[kind].button, `<style><class name="suggested-action"/></style>`)
  }
    <action-widgets><action-widget response="cancel">cancel</action-widget>
      <action-widget response="accept" default="true">accept</action-widget></action-widgets></object>`;
}

function prepare(
  { window, widget, accept, cancel }: Form,
  { kind, folder, name }: FileRequest,
): () => string | undefined {
  const chooser = widget("chooser");
  using start = new Handle(glib.g_file_new_for_path(cString(folder)), "file");
  gtkBuilder.gtk_file_chooser_set_current_folder(chooser.handle, start.peek, null);
  if (kind === "save") gtkBuilder.gtk_file_chooser_set_current_name(chooser.handle, cString(name));
  // The chooser looks for its dialog's action in the window that it is in.
  ownControllerOf(window).use(Actions).ensure({ name: ACCEPT_ACTION, parameter: null, checks: false });
  window.on(
    "action",
    () => gtkBuilder.gtk_widget_activate_action_variant(chooser.handle, cString(ACCEPT_ACTION), null),
  );
  chooser.on("response", (response) => response === BuilderEnums.GTK_RESPONSE_ACCEPT ? accept() : cancel());
  window.addShortcut("Escape", cancel);
  window.on("show", () => {
    const classNames = kind === "save" ? ["GtkFileChooserEntry"] : ["GtkTreeView", "GtkColumnView"];
    const first = findInside(window.handle, ...classNames);
    if (first) gtk.gtk_widget_grab_focus(first);
  });
  return () => {
    const chosen = gtkBuilder.gtk_file_chooser_get_file(chooser.handle);
    if (!chosen) return undefined;
    using file = new Handle(chosen, "file");
    return takeString(glib.g_file_get_uri(file.peek)) ?? undefined;
  };
}

// Taken off screen while it still looks its folder up, GTK 4.8's chooser opens a modal error that belongs to no window.
// It has no signal for the end of that.
async function hasItsFolder(window: Window): Promise<void> {
  const [chooser, end] = [window.widget("chooser"), performance.now() + FOLDER_PATIENCE];
  using _ = disposable(keepAlive());
  while (performance.now() < end) {
    const folder = gtkBuilder.gtk_file_chooser_get_current_folder(chooser.handle);
    if (folder) return glib.g_object_unref(folder);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}

function pathOf(uri: string): string {
  using file = new Handle(gtkBuilder.g_file_new_for_uri(cString(uri)), "file");
  const path = takeString(glib.g_file_get_path(file.peek));
  if (path === null) throw invalid(`Cannot answer with ${quote(uri)}: it has no path on this machine.`);
  if (path.includes("\ufffd") && !/%EF%BF%BD/i.test(uri)) {
    throw invalid(`Cannot answer with ${quote(uri)}: its name is not UTF-8. Rename it.`);
  }
  return path;
}
