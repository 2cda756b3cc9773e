import { BuilderEnums } from "../../../ffi/constants/builder.ts";
import { cString, glib, gtk } from "../../../ffi/mod.ts";
import { heightThatFits, largestSize } from "../../content/column.ts";
import { findInside, gtkBuilder } from "../../content/objects.ts";
import { Actions } from "../../content/ui/actions.ts";
import type { Widget } from "../../content/ui/widget.ts";
import { ownControllerOf } from "../../core/own_controllers.ts";
import type { FileFilter } from "../../model/options/questions.ts";
import { takeString } from "../../runtime/c_values.ts";
import { disposable, Handle } from "../../runtime/handle.ts";
import { keepAlive } from "../../runtime/loop.ts";
import type { Dialog, DialogContent } from "../dialog.ts";
import { gtkDialogs, objectXml } from "../widgets.ts";
import type { FileRequest } from "./request.ts";

const MODES = {
  file: { action: "open", button: "_Open" },
  folder: { action: "select-folder", button: "_Select" },
  save: { action: "save", button: "_Save" },
};
const SIZE = { width: 820, height: 560 };
/** The action by which the chooser asks its dialog to accept, as it does for Enter. */
const ACCEPT_ACTION = "response.activate";
/** How long a slow disk may keep the chooser from being shown, in milliseconds. */
const FOLDER_TIMEOUT = 2000;
const FOLDER_POLL_INTERVAL = 5;

/** GTK's own file chooser, for a desktop that has none. It answers with URIs. */
export function gtkChooser(request: FileRequest): DialogContent<string[]> {
  const width = Math.min(SIZE.width, largestSize().width);
  const height = heightThatFits(SIZE.height);
  return {
    defaults: { ui: chooserXml(request), width, height },
    attach(dialog) {
      const chooser = dialog.widget("chooser");
      setStart(chooser, request);
      for (const filter of request.filters) addFilter(chooser, filter);
      forwardResponses(dialog, chooser);
      dialog.window.on("show", () => focusFirstInput(dialog, request));
      return () => chosenUris(chooser);
    },
    ready: (dialog) => untilFolderIsFound(dialog.widget("chooser")),
  };
}

function chooserXml({ kind, multiple }: FileRequest): string {
  const { action, button } = MODES[kind];
  const buttonProperties = { "use-underline": true, "margin-start": 6 };
  const cancel = objectXml("GtkButton", { id: "cancel", label: "_Cancel", ...buttonProperties });
  const accept = objectXml("GtkButton", {
    id: "accept",
    label: button,
    class: "suggested-action",
    ...buttonProperties,
  });
  return objectXml(
    "GtkFileChooserDialog",
    { "id": "chooser", action, "select-multiple": multiple, "use-header-bar": 0 },
    `<child type="action">${cancel}</child><child type="action">${accept}</child>`,
    `<action-widgets><action-widget response="cancel">cancel</action-widget>
      <action-widget response="accept" default="true">accept</action-widget></action-widgets>`,
  );
}

function setStart(chooser: Widget, { kind, folder, name }: FileRequest): void {
  using start = new Handle(glib.g_file_new_for_path(cString(folder)), "file");
  gtkBuilder.gtk_file_chooser_set_current_folder(chooser.handle, start.peek, null);
  if (kind === "save") gtkBuilder.gtk_file_chooser_set_current_name(chooser.handle, cString(name));
}

function addFilter(chooser: Widget, { name, patterns }: FileFilter): void {
  using filter = new Handle(gtkDialogs.gtk_file_filter_new(), "filter");
  gtkDialogs.gtk_file_filter_set_name(filter.peek, cString(name));
  for (const pattern of patterns) gtkDialogs.gtk_file_filter_add_pattern(filter.peek, cString(pattern));
  gtkDialogs.gtk_file_chooser_add_filter(chooser.handle, filter.peek);
}

function forwardResponses(dialog: Dialog, chooser: Widget): void {
  // The chooser's widgets have moved into our window, and look for their dialog's action there.
  ownControllerOf(dialog.window).use(Actions).ensure({ name: ACCEPT_ACTION, parameter: null, checks: false });
  dialog.window.on("action", () => {
    gtkBuilder.gtk_widget_activate_action_variant(chooser.handle, cString(ACCEPT_ACTION), null);
  });
  chooser.on("response", (response) => {
    if (response === BuilderEnums.GTK_RESPONSE_ACCEPT) dialog.accept();
    else dialog.cancel();
  });
}

function focusFirstInput({ window }: Dialog, { kind }: FileRequest): void {
  // The list of files is a tree view in GTK 4.8, and a column view from 4.10.
  const classNames = kind === "save" ? ["GtkFileChooserEntry"] : ["GtkTreeView", "GtkColumnView"];
  const input = findInside(window.handle, ...classNames);
  if (input) gtk.gtk_widget_grab_focus(input);
}

function chosenUris(chooser: Widget): string[] | undefined {
  using files = new Handle(gtkDialogs.gtk_file_chooser_get_files(chooser.handle), "list");
  const uris = Array.from({ length: glib.g_list_model_get_n_items(files.peek) }, (_, index) => {
    using file = new Handle(glib.g_list_model_get_item(files.peek, index), "file");
    return takeString(glib.g_file_get_uri(file.peek)) ?? "";
  });
  return uris.length > 0 ? uris : undefined;
}

// If GTK 4.8's chooser is hidden while it still looks its folder up, it opens a modal error that belongs to no window.
// No signal tells the end of the look-up, so this polls.
async function untilFolderIsFound(chooser: Widget): Promise<void> {
  const deadline = performance.now() + FOLDER_TIMEOUT;
  // Keep GTK's events running meanwhile, although the window is not shown yet.
  using _ = disposable(keepAlive());
  while (performance.now() < deadline) {
    const folder = gtkBuilder.gtk_file_chooser_get_current_folder(chooser.handle);
    if (folder) {
      glib.g_object_unref(folder);
      return;
    }
    await new Promise((resolve) => setTimeout(resolve, FOLDER_POLL_INTERVAL));
  }
}
