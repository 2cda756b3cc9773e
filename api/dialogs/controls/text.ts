import { gtkBuilder } from "../../content/objects.ts";
import { ownControllerOf, secretWindows } from "../../core/own_controllers.ts";
import type { Control } from "../frame.ts";
import { objectXml } from "../widgets.ts";

/** A line of text, which starts selected. */
export function textControl(id: string, value = ""): Control<string> {
  return entryControl("GtkEntry", id, value);
}

/** A line of hidden text. To keep it secret, its window fires no key event and refuses `widget()`. */
export function passwordControl(id: string, value = ""): Control<string> {
  const entry = entryControl("GtkPasswordEntry", id, value);
  return {
    ...entry,
    attach(dialog) {
      secretWindows.add(ownControllerOf(dialog.window));
      return entry.attach(dialog);
    },
  };
}

function entryControl(className: string, id: string, value: string): Control<string> {
  return {
    xml: objectXml(className, { id, hexpand: true }),
    focus: id,
    attach(dialog) {
      dialog.widget(id).set("text", value);
      if (dialog.window.focusWidget === id) gtkBuilder.gtk_editable_select_region(dialog.widget(id).handle, 0, -1);
      return () => dialog.textOf(id);
    },
  };
}
